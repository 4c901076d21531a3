import re
import subprocess
import sys
from pathlib import Path

import pytest

import emulator
from emulator import besk, dool, fnwc, ho, sam
from emulator.commands import registry
from tests.made_up import weather


@pytest.fixture
def sixth_program(monkeypatch):
    monkeypatch.setattr(emulator, "__path__", [*emulator.__path__, str(Path(__file__).parent)])
    registry.programs.cache_clear()
    yield
    registry.programs.cache_clear()


def test_a_sixth_program_is_one_folder(oldcast, sixth_program, tmp_path):
    made = weather(last="2000-01-03T12")
    archive = made.write(tmp_path / "a.nc")
    assert re.search(r"toy +1900: tomorrow as today", oldcast.text("--help"))
    assert "drift_m = 0  [ours]" in oldcast.text("toy", "explain")
    assert "toy, anywhere" in oldcast.json("read", archive)["programs"]
    words = "toy", "run", "--archive", archive, "--set", "drift_m=7"
    assert oldcast.json(*words)["height_m"] == pytest.approx(made.z500[-1, 3, 6] + 7)
    printed = oldcast.printout(*words, "--out", tmp_path / "run")
    assert "CONSTANT CHANGED: DRIFT_M = 7, NOT 0" in printed
    assert (tmp_path / "run" / "printout.txt").read_text() == printed
    assert oldcast.json("replay", tmp_path / "run")["identical"]


@pytest.mark.parametrize("program", [ho, besk, sam, fnwc, dool], ids=lambda module: module.__name__)
def test_python_gets_what_the_command_prints(oldcast, program):
    name, result = program.__name__.split(".")[1], program.run()
    assert result.printout == oldcast.printout(name, "run")
    assert result.summary == oldcast.json(name, "run")
    assert result.constants == registry.programs()[name].constants()
    assert bool(result.cautions) == (name != "besk")  # whose embedded case is wholly real
    assert all(caution[:40] in result.printout for caution in result.cautions)
    assert result.to_xarray().attrs["simulated"] == str(result.simulated).lower()


def test_an_error_speaks_the_callers_language(oldcast):
    assert "--hours must be from 1 to 17" in oldcast.refusal("sam", "run", "--hours", 99)
    with pytest.raises(emulator.InputError, match=r"^`hours` must be from 1 to 17"):
        sam.run(hours=99)


@pytest.mark.parametrize("name", registry.programs())
def test_constants_are_checked_however_they_are_made(name):
    usual = registry.programs()[name].constants()
    for entry in usual.entries():
        if entry.within:
            for value in (entry.within[0] - 1, entry.within[1] + 1, float("nan")):
                with pytest.raises(emulator.InputError, match=f"^{entry.name} must be .* from"):
                    type(usual)(**{entry.name: value})


def test_a_run_imports_nothing_that_only_other_commands_need():
    script = (
        "import sys; from emulator.commands.main import main; main(['sam', 'run']); "
        "print(*sys.modules, file=sys.stderr)"
    )
    ran = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    unwanted = {
        "jinja2",
        "matplotlib",
        "xarray",
        "emulator.runs.hindcasts",
        "emulator.sam.operating",
    }
    assert unwanted.isdisjoint(ran.stderr.split())


def test_a_mistyped_command_line_points_to_its_help(oldcast):
    assert "(see `oldcast --help`)" in oldcast.refusal("run")
    assert "'rnu'" in (refusal := oldcast.refusal("sam", "rnu"))
    assert "(see `oldcast sam --help`)" in refusal
    assert "(see `oldcast fnwc run --help`)" in oldcast.refusal("fnwc", "run", "a.nc")


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("verify", "name a program first, as in `oldcast sam verify`"),
        ("besk run --date 2008-12-08", "calls it --time"),
        ("dool run --at 38 -80", "as in --at 38,-80"),
        ("fnwc run --archive a.nc b.nc", "(b.nc); put --archive before each"),
        ("fnwc run --date 2073-02-30", "is not a time; day "),
        ("dool run --date 1989-01-15", "(simulated years)"),
        ("besk run --bundle", "--bundle needs --out\n"),
    ],
)
def test_a_common_slip_is_told_its_own_cause(oldcast, typed, words):
    assert words in oldcast.refusal(*typed.split()) + "\n"


def test_a_missing_argument_is_not_blamed_on_one_that_was_given(oldcast):
    refusal = oldcast.refusal("besk", "punch", "reports.txt")
    assert "an argument is missing; the command takes [OPTIONS] REPORTS... TAPE" in refusal
