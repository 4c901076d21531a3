"""Programs in service, beside a shell's loop and beside a tenth of the turns."""

import numpy as np
from analyses import invented_soundings
from timing import OLDCAST, process, row, sized


def fnwc_operate(data, scratch):
    given = "--archive", data / "simulated" / "years", "--charts", "none"
    year = "--from", "2073-01-01", "--to", sized("2073-12-31", "2073-01-04")
    ours = process(*OLDCAST, "fnwc", "operate", *given, *year, "--out", scratch / "year", repeats=1)
    turns = sorted(folder.name for folder in (scratch / "year").glob("2073-*"))
    loop_s, tried = 0, turns[::26]
    for turn in tried:
        words = "fnwc", "run", *given, "--date", turn, "--out", scratch / "one"
        loop_s += process(*OLDCAST, *words, repeats=1).seconds / len(tried)
        printouts = [scratch / name / "printout.txt" for name in ("one", f"year/{turn}")]
        assert printouts[0].read_text() == printouts[1].read_text(), "the messages differ"
    row(
        f"`fnwc operate`, a year of {len(turns)} turns",
        f"a shell loop over `fnwc run --out` ({loop_s:.1f} s a turn, from every 26th)",
        f"{loop_s * len(turns) / ours.seconds:.1f} times as fast, {ours.megabytes:.0f} MB",
    )
    tenth = "--from", turns[0], "--to", turns[:10][-1], "--out", scratch / "weeks"
    short = process(*OLDCAST, "fnwc", "operate", *given, *tenth, repeats=1)
    _beside_fewer("`fnwc operate`, the same year", ours, "its first 10 turns", short)


def besk_operate(data, scratch):
    def in_service(turns):
        times = np.datetime64("2008-12-08T12:00") + np.arange(turns) * np.timedelta64(12, "h")
        reports = invented_soundings(scratch / "reports.csv", 100, times)
        given = reports, "--normal", data / "normals", "--charts", "none"
        out = scratch / f"{turns}-turns"
        return process(*OLDCAST, "besk", "operate", *given, "--out", out, repeats=1)

    week, ten_weeks = in_service(sized(14, 1)), in_service(sized(140, 2))
    _beside_fewer("`besk operate`, ten weeks of 100 reports a turn", ten_weeks, "one week", week)


def _beside_fewer(work, long, beside, short):
    row(
        work,
        f"{beside} ({short.seconds:.0f} s, {short.megabytes:.0f} MB)",
        f"{long.seconds / short.seconds:.1f} times as long, {long.megabytes:.0f} MB",
    )
