"""FNWC and van den Dool, on 28 years and on 280."""

import json
import sys
from pathlib import Path

import numpy as np
from sklearn.neighbors import NearestNeighbors
from timing import OLDCAST, THREAD_COUNTS, peer_seconds, process, row, seconds, sized

from emulator import dool
from emulator.core.archive import open_archive
from emulator.core.workers import workers
from emulator.dool.method.grid import circles, nearest_point
from emulator.dool.running.inputs import onto_grid
from emulator.dool.verification.cases import point_forecasts
from formats.period import bank

DATE = "2073-12-01T12:00"
MONTHS_47 = sized("2070-01-15", "2073-12-01"), "2073-12-14"


def ten_dates(run):
    return " ".join(
        sorted(each["date"] for each in json.loads(run.output)["analogs"] if each["accepted"])
    )


def run_from(archive, repeats=3):
    return process(
        *OLDCAST, "fnwc", "run", "--archive", archive, "--date", DATE, "--json", repeats=repeats
    )


def packing(data, scratch):
    packed = process(
        *OLDCAST,
        "fnwc",
        "bank",
        scratch / "28.bank",
        "--archive",
        data / "simulated" / "years",
        repeats=1,
    )
    row("`fnwc bank`, 28 years", "", f"{packed.megabytes:.0f} MB ({packed.seconds:.0f} s)")


def fnwc_run(data, scratch):
    years, script = data / "simulated" / "years", Path(__file__).with_name("plain_fnwc.py")
    peers = (
        process(sys.executable, script, years, DATE, repeats=1, threads=count)
        for count in THREAD_COUNTS
    )
    peer = min(peers, key=lambda run: run.seconds)
    beside = f"`plain_fnwc.py` ({peer.seconds:.1f} s, {peer.megabytes:.0f} MB)"
    for name, archive in (("a bank", scratch / "28.bank"), ("netCDF files", years)):
        ours = run_from(archive)
        assert ten_dates(ours) == peer.output, "the peer found other dates"
        ratio = peer.seconds / ours.seconds
        measured = f"{ratio:.1f} times as fast, {ours.megabytes:.0f} MB"
        row(f"`fnwc run` from {name}", beside, measured)


def fnwc_verify(_data, scratch):
    """The products are each day of the hindcast with each day within 30 of it in earlier years."""
    period = "--from", MONTHS_47[0], "--to", MONTHS_47[1], "--every", 1
    ours = process(
        *OLDCAST, "fnwc", "verify", "--archive", scratch / "28.bank", *period, "--json", repeats=2
    )
    found = json.loads(ours.output)
    days, others = (
        np.random.RandomState(0).rand(4, count, found["points"]) for count in (32, 32 + 60)
    )
    blocks = sum((found["cases"] + 25) / 4 / 32 * earlier for earlier in range(24, 28))
    bare = peer_seconds(lambda: [days @ others.transpose(0, 2, 1) for _ in range(round(blocks))])
    ratio = ours.seconds / bare
    measured = f"{ratio:.1f} times as long, {ours.megabytes:.0f} MB"
    row(
        f"`fnwc verify`, {found['cases']} daily cases",
        f"its bare products ({bare:.1f} s)",
        measured,
    )


def _searches(archive, place, research):
    """Both sides start from the same charts in memory, and must give the same lists."""
    first = sized(None, "2073-12-20")
    result = dool.verify(
        archive, first=first, at=place, research=research, settings={"map_cases": 1}
    ).computed
    method, dates = result.choices, result.cases.dates
    source, _ = onto_grid(open_archive(archive), dates[0], method)
    target = nearest_point(*result.place)
    circle = np.unique(circles(np.array([target]), method.radius))
    with workers() as pool:
        charts = source.read(source.times_needed(dates, 1, method), circle, pool)
    followed = charts.rows(charts.times + method.step) >= 0
    allowed = [
        rows[followed[rows]] for rows in (charts.candidate_rows(date, method) for date in dates)
    ]
    anomalies, bases = charts.z500_m - charts.z500_m.mean(axis=0), charts.rows(dates)

    def peer():
        searches = (
            (NearestNeighbors(n_neighbors=10, algorithm="brute").fit(anomalies[rows]), rows)
            for rows in allowed
        )
        return [
            rows[search.kneighbors(anomalies[[base]], return_distance=False)[0]]
            for (search, rows), base in zip(searches, bases, strict=True)
        ]

    assert np.array_equal(
        np.sort(charts.times[np.array(peer())]), np.sort(result.cases.analogues.dates)
    ), "the lists differ"
    return (
        len(dates),
        peer_seconds(peer, 1),
        seconds(lambda: point_forecasts(charts, dates, target, method)),
    )


def dool_verify(data, _scratch):
    europe = "Europe", data / "europe-2000-2010", "46,-5"
    simulated = "28 years", data / "simulated" / "years", "38,-80"
    for name, archive, place in sized([europe, simulated], [simulated]):
        count, peer, ours = _searches(archive, place, research=True)
        row(
            f"`dool verify`'s {count} searches, {name}",
            f"scikit-learn ({peer:.1f} s)",
            f"{peer / ours:.0f} times as fast",
        )
    whole = process(
        *OLDCAST,
        "dool",
        "verify",
        "--archive",
        archive,
        "--research",
        "--json",
        *sized([], ["--set", "map_cases=1"]),
    )
    script = Path(__file__).with_name("plain_dool.py")
    plain = min(
        (
            process(sys.executable, script, archive, repeats=1, threads=count)
            for count in THREAD_COUNTS
        ),
        key=lambda run: run.seconds,
    )
    found = json.loads(whole.output)
    table_2 = [found["cases"], *(found["rms_m"][name] for name in ("ana1", "ana5", "persistence"))]
    assert np.allclose(table_2, np.array(plain.output.split(), float), atol=0.06), "Table 2 differs"
    row(
        "`dool verify`, whole process",
        f"`plain_dool.py` ({plain.seconds:.1f} s)",
        f"{plain.seconds / whole.seconds:.1f} times as fast",
    )
    step = process(
        *OLDCAST, "dool", "run", "--archive", archive, "--date", DATE, "--area", "hemisphere"
    )
    row("`dool run --area hemisphere`, 28 years", "", f"{step.seconds:.1f} s")


def _ten_times_over(short, long):
    """The same fields again every 28 years. Only the cards are dated anew, for speed."""
    source = bank.open_bank(short, short.name)
    span = source.times[-1] - source.times[0] + (source.times[1] - source.times[0])
    with long.open("wb") as stream:
        stream.write(bank.build_header(source.covered, source.simulated))
        for repeat in reversed(range(sized(10, 1))):
            for entries in source.in_pieces():
                for time, entry in zip(
                    source.times[entries] - repeat * span, source.raw(entries), strict=True
                ):
                    card = {"minutes": int(time.astype(np.int64)), "sources": ["", ""]}
                    stream.write(
                        bank.CARD.build({"body": {"value": card}})
                        + entry[bank.CARD_BYTES :].tobytes()
                    )


def fnwc_at_ten_times(_data, scratch):
    _ten_times_over(scratch / "28.bank", scratch / "280.bank")
    short, long = run_from(scratch / "28.bank"), run_from(scratch / "280.bank", repeats=2)
    work = json.loads(long.output)["candidates"] / json.loads(short.output)["candidates"]
    ratio = long.seconds / short.seconds
    row(
        "`fnwc run`, 280 years of bank",
        f"28 years, which is 1/{work:.1f} of the work",
        f"{ratio:.1f} times as long, {long.megabytes:.0f} MB",
    )
