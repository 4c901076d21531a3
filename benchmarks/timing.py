"""Timing a function or a process, and printing a row of the table."""

import io
import os
import subprocess
import sys
import time
from contextlib import redirect_stdout
from pathlib import Path

from attrs import frozen
from threadpoolctl import threadpool_limits

from emulator.commands.main import main

OLDCAST = sys.executable, "-m", "emulator"
CHECKOUT = Path(__file__).resolve().parents[1]
TINY = "--tiny" in sys.argv  # each benchmark once, on little data, only to show that it runs


def sized(usual, tiny):
    return tiny if TINY else usual


THREAD_COUNTS = sized((1, os.cpu_count()), (1,))


@frozen
class Process:
    seconds: float
    megabytes: float
    output: str


def test_data():
    beside = CHECKOUT.parent / "shared" / "data"
    if not (data := Path(os.environ.get("OLDCAST_TEST_DATA", beside))).is_dir():
        sys.exit("the test data are absent; set OLDCAST_TEST_DATA to their folder")
    return data.resolve()


def seconds(function, repeats=3):
    """The best of several, since noise only ever adds."""
    times = []
    for _ in range(sized(repeats, 1)):
        start = time.perf_counter()
        function()
        times.append(time.perf_counter() - start)
    return min(times)


def peer_seconds(function, repeats=3):
    """At whichever thread count suits it."""
    times = []
    for threads in THREAD_COUNTS:
        with threadpool_limits(threads):
            times.append(seconds(function, repeats))
    return min(times)


# A child's peak memory starts at its parent's, so a small process stands between.
_METER = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], check=True)
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print(time.perf_counter() - start, peak / (2**20 if sys.platform == "darwin" else 2**10))
"""


def process(*words, repeats=3, threads=None, checkout=None):
    """The best of several runs. With `checkout`, oldcast is the one in that folder."""
    if TINY and words[: len(OLDCAST)] == OLDCAST:
        return _in_this_process(words[len(OLDCAST) :])
    environment = os.environ | ({"OMP_NUM_THREADS": str(threads)} if threads else {})
    runs = []
    for _ in range(sized(repeats, 1)):
        command = sys.executable, "-c", _METER, *map(str, words)
        printed = subprocess.run(
            command, cwd=checkout, env=environment, stdout=subprocess.PIPE, text=True, check=True
        ).stdout
        output, _, figures = printed.rstrip().rpartition("\n")
        runs.append(Process(*map(float, figures.split()), output))
    return min(runs, key=lambda run: run.seconds)


def _in_this_process(arguments):
    """This spares a tiny run the imports, which would be most of its time."""
    start = time.perf_counter()
    with redirect_stdout(io.TextIOWrapper(io.BytesIO(), write_through=True)) as printed:
        assert main(list(map(str, arguments))) == 0, "the command failed"
    return Process(time.perf_counter() - start, 0, printed.buffer.getvalue().decode().rstrip())


def row(work, beside, measured):
    if not TINY:
        print(f"| {work} | {beside} | {measured} |", flush=True)
