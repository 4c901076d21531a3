"""BESK, SAM, and the command's own start."""

import json
import os
import sys

import numpy as np
from metpy.interpolate import inverse_distance_to_grid
from timing import OLDCAST, peer_seconds, process, row, seconds, sized

from emulator import besk
from emulator.besk.constants import GRIDS
from emulator.besk.method.update import equation_14
from emulator.besk.running.analysing import analyse


def besk_analysis(data, _scratch):
    normal = data / "normals"
    done = besk.run(normal=normal, arithmetic="float").computed
    at, (x, y) = done.stations, done.grid.xy
    peer = peer_seconds(
        lambda: inverse_distance_to_grid(at.x, at.y, at.height_m, x, y, r=5, min_neighbors=1), 10
    )
    beside = f"MetPy's Cressman ({1000 * peer:.0f} ms)"
    ours = seconds(lambda: equation_14(at, done.preliminary[0], done.code.constants), 30)
    row("BESK analysis, floating point", beside, f"{peer / ours:.1f} times as fast")
    fixed = besk.run(normal=normal).computed
    whole = seconds(lambda: analyse(fixed.code, fixed.tape, None, fixed.normals))
    row("BESK's parts II to VII from tape, fixed point", "", f"{whole:.2f} s")


# Any release can run this. Each run has new reports, as in a property test.
_THREE_STATIONS = """
import statistics, sys, time, zlib
import pandas
from oldcast import besk

def reports(step):
    return pandas.DataFrame(dict(
        station=["A", "B", "C"], time="2010-01-15T12:00", lat=[55, 57, 60], lon=[10, 15, 5],
        height_m=[5500 - step, 5480 - step, 5400 + step], wind_dir_deg=270, wind_speed_kt=30,
    ))

times = []
for table in map(reports, range(int(sys.argv[1]))):
    start = time.process_time()
    besk.run(table)
    times.append(time.process_time() - start)
# Untimed: the releases' default normals differ, so their answers are compared on a given one.
heights = besk.run(reports(0), normal=sys.argv[2]).z500_m
print(1000 * statistics.median(times), zlib.crc32(heights.tobytes()))
"""


def _in_turns(script, *arguments):
    """Return a script's figures here and in OLDCAST_BASELINE, a checkout, and that one's release.

    The script prints its figure, and a checksum of its result.
    """
    baseline, ours, theirs, checksums = os.environ.get("OLDCAST_BASELINE"), [], [], set()
    sides = [(None, ours), (baseline, theirs)] if baseline else [(None, ours)]
    for checkout, figures in sides * sized(3, 1):
        run = process(sys.executable, "-c", script, *arguments, repeats=1, checkout=checkout)
        figure, checksum = run.output.split()
        figures.append(float(figure))
        checksums.add(checksum)
    assert len(checksums) == 1, "the two releases' results differ"
    if not baseline:
        return ours, theirs, None
    version = process(*OLDCAST, "--version", repeats=1, checkout=baseline)
    return ours, theirs, version.output.split()[-1]


def besk_three_stations(data, _scratch):
    ours, theirs, release = _in_turns(_THREE_STATIONS, sized(30, 1), data / "normals")
    beside, measured = "", f"{min(ours):.0f} ms"
    if release:
        beside = f"release {release} ({min(theirs):.0f} ms)"
        measured = f"{min(theirs) / min(ours):.1f} times as fast ({measured})"
    row("`besk.run`, a DataFrame of three stations", beside, measured)


# Any release can run this. It writes a file, since 1.2.0 cannot keep a hindcast in memory.
_HINDCAST = """
import sys, time, zlib
start = time.perf_counter()
from oldcast import besk

besk.hindcast(sys.argv[1], sys.argv[2], "2072-12-01T12", sys.argv[3], every=1)
seconds = time.perf_counter() - start

import netCDF4
print(seconds, zlib.crc32(netCDF4.Dataset(sys.argv[1])["geopotential"][:].filled(0).tobytes()))
"""


def besk_hindcast(data, scratch):
    years, last = data / "simulated" / "years", sized("2073-11-30T12", "2072-12-02T12")
    ours, theirs, release = _in_turns(_HINDCAST, scratch / "besk.nc", years, last)
    beside, measured = "", f"{min(ours):.1f} s"
    if release:
        beside = f"release {release} ({min(theirs):.1f} s)"
        measured = f"{min(theirs) / min(ours):.1f} times as fast ({measured})"
    row("`besk hindcast`, daily for a year, to 3 days", beside, measured)


def invented_soundings(path, count, times=("2008-12-08T12:00",)):
    """Write a westerly flow, as so many stations scattered over BESK's grid report it."""
    random = np.random.RandomState(count)
    x, y = random.uniform(0.1, 39.9, count), random.uniform(0.1, 30.9, count)
    places = np.column_stack(GRIDS["atlantic"].to_lat_lon(x, y))
    rows = (
        f"{number:05},{time},{lat:.2f},{lon:.2f},{5900 - 12 * (lat - 20):.0f},270,10\n"
        for time in times
        for number, (lat, lon) in enumerate(places)
    )
    path.write_text("station,time,lat,lon,height_m,wind_dir_deg,wind_speed_kt\n" + "".join(rows))
    return path


def _besk_run(data, *words):
    return process(*OLDCAST, "besk", "run", "--normal", data / "normals", *words, repeats=2)


def besk_machine(data, scratch):
    """The drum is full at 640 stations, so the larger run is set beside one of 64."""

    def on_machine(count):
        reports = invented_soundings(scratch / "reports.csv", count)
        run = _besk_run(data, reports, "--machine", "--json")
        return run, json.loads(run.output)["machine"]

    few, few_clock = on_machine(sized(64, 10))
    row(
        "`besk run --machine`, 64 reports",
        f"BESK's own clock ({few_clock['seconds']:.0f} s)",
        f"{few_clock['seconds'] / few.seconds:.0f} times as fast ({few.seconds:.1f} s)",
    )
    many, many_clock = on_machine(sized(640, 11))
    row(
        "`besk run --machine`, 640 reports",
        f"64 reports, with 1/{many_clock['orders'] / few_clock['orders']:.1f} of the orders",
        f"{many.seconds / few.seconds:.1f} times as long, {many.megabytes:.0f} MB",
    )


# Any release can run this. It times the emulator within a whole analysis, in a new process, so the
# decoding of each order counts. Releases before the controller worked the machine directly.
_EMULATOR = """
import sys, time, zlib
from emulator.besk.running import attending
from oldcast import besk

def timed(function):
    def call(*arguments, **options):
        start = time.process_time()
        why = function(*arguments, **options)
        times.append(time.process_time() - start)
        return why
    return call

times = []
besk.Machine.run = timed(besk.Machine.run)
if hasattr(attending, "Controller"):
    attending.Controller.advance = timed(attending.Controller.advance)
run = besk.run(sys.argv[1], normal=sys.argv[2], machine=True)
print(run.summary["machine"]["orders"] / sum(times), zlib.crc32(run.z500_m.tobytes()))
"""


def besk_orders_a_second(data, scratch):
    reports = invented_soundings(scratch / "reports.csv", sized(64, 3))
    ours, theirs, release = _in_turns(_EMULATOR, reports, data / "normals")
    beside, measured = "", f"{max(ours) / 1e6:.1f} million"
    if release:
        beside = f"release {release} ({max(theirs) / 1e6:.1f} million)"
        measured = f"{max(ours) / max(theirs):.1f} times as many ({measured})"
    row("BESK's orders a second, in an analysis of 64 reports", beside, measured)


def besk_at_ten_times(data, scratch):
    few = _besk_run(data, invented_soundings(scratch / "reports.csv", sized(500, 10)))
    many = _besk_run(data, invented_soundings(scratch / "reports.csv", sized(5000, 100)))
    measured = f"{many.seconds / few.seconds:.1f} times as long, {many.megabytes:.0f} MB"
    row("`besk run`, 5,000 reports", "500 reports", measured)


def sam_run(data, _scratch):
    case = data / "1991-08-19"
    run = process(
        *OLDCAST,
        "sam",
        "run",
        case / "surface.csv",
        "--upper",
        case / "forecast.nc",
        "--time",
        "1991-08-19",
    )
    row("`sam run`, Hurricane Bob", "", f"{run.seconds:.1f} s")


def start(_data, _scratch):
    ours, peer = (
        process(*OLDCAST, "--help", repeats=15),
        process(sys.executable, "-c", "import numpy; print()", repeats=15),
    )
    ratio = ours.seconds / peer.seconds
    row("`oldcast --help`", f"`import numpy` ({peer.seconds:.2f} s)", f"{ratio:.2f} times as long")
