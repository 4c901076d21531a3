"""BESK, SAM, and the command's own start."""

import sys

import numpy as np
from metpy.interpolate import inverse_distance_to_grid
from timing import OLDCAST, peer_seconds, process, row, seconds

from emulator import besk
from emulator.besk.method.update import equation_14
from emulator.besk.running.analysing import analyse, analyse_on_machine


def besk_analysis(data, _scratch):
    normal = data / "normals"
    done = besk.run(normal=normal, arithmetic="float")
    at, (x, y) = done.stations, done.grid.xy
    peer = peer_seconds(
        lambda: inverse_distance_to_grid(at.x, at.y, at.height_m, x, y, r=5, min_neighbors=1), 10
    )
    beside = f"MetPy's Cressman ({1000 * peer:.0f} ms)"
    ours = seconds(lambda: equation_14(at, done.preliminary[0], done.code.constants), 30)
    row("BESK analysis, floating point", beside, f"{peer / ours:.1f} times as fast")
    fixed = besk.run(normal=normal)
    whole = seconds(lambda: analyse(fixed.code, fixed.tape, None, fixed.normals))
    row("BESK's parts II to VII from tape, fixed point", "", f"{whole:.2f} s")


def besk_machine(data, _scratch):
    done = besk.run(normal=data / "normals", machine=True)
    ours = seconds(lambda: analyse_on_machine(done.code, done.tape, None, done.normals))
    beside = f"BESK's own clock ({done.machine_seconds:.0f} s)"
    row("`besk run --machine`", beside, f"{done.machine_seconds / ours:.0f} times as fast")


def besk_at_ten_times(data, scratch):
    runs, grid = [], besk.run(normal=data / "normals").grid
    for count in (500, 5000):
        random = np.random.RandomState(count)
        lat, lon = grid.to_lat_lon(
            random.uniform(0.1, 39.9, count), random.uniform(0.1, 30.9, count)
        )
        rows = (
            f"{number:05},2008-12-08 12:00,{a:.2f},{o:.2f},{5900 - 12 * (a - 20):.0f},270,20\n"
            for number, (a, o) in enumerate(zip(lat, lon, strict=True))
        )
        (scratch / "reports.csv").write_text(
            "station,time,lat,lon,height_m,wind_dir_deg,wind_speed_kt\n" + "".join(rows)
        )
        runs.append(
            process(*OLDCAST, "besk", "run", scratch / "reports.csv", "--normal", data / "normals")
        )
    ratio = runs[1].seconds / runs[0].seconds
    row(
        "`besk run`, 5,000 reports",
        "500 reports",
        f"{ratio:.1f} times as long, {runs[1].megabytes:.0f} MB",
    )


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
