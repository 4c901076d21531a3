"""The functions to which the manual points are those that the commands run."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from emulator.commands import registry
from tests.docs.test_equations import table

INPUTS = Path(__file__).parents[1] / "samples" / "release-1.1.0" / "inputs"
SOUNDINGS = "soundings.csv --area north-america"
EUROPE = "--archive europe.nc"
COMMANDS = {
    "ho": ["verify daily --fit 1930:1932 --normals 1930:1932 --test 1933", "run"],
    "besk": [
        f"verify {SOUNDINGS} --to 1980-05-05T12 --against waves.nc",
        f"cycle {SOUNDINGS} --statistics-after 1 --arithmetic float",
    ],
    "sam": ["verify hourly.csv.gz --upper waves.nc --perfect-prog --time 1980-05-05T07 --json"],
    "fnwc": [
        "run --days 1",
        f"run {EUROPE} --date 2003-01-15 --days 1 --as-of 1969-06-01 --bank-hour 12",
        f"run {EUROPE} --date 2003-01-15 --days 1 --history ten-day --composite regression",
        f"verify {EUROPE} --from 2003-01-10 --to 2003-01-10",
        f"sea {EUROPE} --date 2003-01-15 --at 47N,10W --days 3",
        "weather station.dly.gz --date 1971-12-20 --dates 1950-01-11,1961-12-05",
    ],
    "dool": [
        f"run {EUROPE} --date 2003-01-15 --at 46,0 --radius 1 --antilogues --gradients",
        f"verify {EUROPE} --at 46,0 --radius 1 --from 2003-01-10 --to 2003-01-14",
    ],
}
# In a process of its own, where no other test has filled a cache.
WATCHING = """
import json, sys, threading
from emulator.commands.main import main

called = set()
def note(frame, event, argument):
    called.add((frame.f_globals.get("__name__"), frame.f_code.co_name))
sys.settrace(note)
threading.settrace(note)
for command in sys.argv[1:]:
    assert main(command.split()) == 0, command
print(json.dumps(list(called)))
"""


@pytest.mark.parametrize("program", registry.programs())
def test_a_command_reaches_each_function_of_the_table(program):
    commands = [f"{program} {command}" for command in COMMANDS[program]]
    finished = subprocess.run(
        [sys.executable, "-c", WATCHING, *commands], cwd=INPUTS, capture_output=True, text=True
    )
    assert finished.returncode == 0, finished.stderr
    called = set(map(tuple, json.loads(finished.stdout.splitlines()[-1])))
    listed = {(f"emulator.{program}.method.{module}", name) for _, module, name in table(program)}
    assert listed - called == set()
