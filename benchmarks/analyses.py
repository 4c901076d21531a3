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


def besk_three_stations(data, _scratch):
    """CPU time. With OLDCAST_BASELINE, a checkout of an earlier release, the two take turns."""

    def measure(checkout):
        words = sys.executable, "-c", _THREE_STATIONS, sized(30, 1), data / "normals"
        ms, checksum = process(*words, repeats=1, checkout=checkout).output.split()
        return float(ms), checksum

    baseline, ours, theirs = os.environ.get("OLDCAST_BASELINE"), [], []
    for _ in range(sized(3, 1)):
        ours.append(measure(None))
        if baseline:
            theirs.append(measure(baseline))
    our_ms, our_checksum = min(ours)
    beside, measured = "", f"{our_ms:.0f} ms"
    if baseline:
        their_ms, their_checksum = min(theirs)
        assert our_checksum == their_checksum, "from the same normal, the two analyses differ"
        release = process(*OLDCAST, "--version", repeats=1, checkout=baseline).output.split()[-1]
        beside = f"release {release} ({their_ms:.0f} ms)"
        measured = f"{their_ms / our_ms:.1f} times as fast ({measured})"
    row("`besk.run`, a DataFrame of three stations", beside, measured)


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
