"""A year in service, beside a shell's loop."""

from timing import OLDCAST, process, row


def fnwc_operate(data, scratch):
    given = "--archive", data / "simulated" / "years", "--charts", "none"
    year = "--from", "2073-01-01", "--to", "2073-12-31"
    ours = process(*OLDCAST, "fnwc", "operate", *given, *year, "--out", scratch / "year", repeats=1)
    turns = sorted(folder.name for folder in (scratch / "year").glob("2073-*"))
    loop_s, tried = 0, turns[::13]
    for turn in tried:
        words = "fnwc", "run", *given, "--date", turn, "--out", scratch / "one"
        loop_s += process(*OLDCAST, *words, repeats=1).seconds / len(tried)
        printouts = [scratch / name / "printout.txt" for name in ("one", f"year/{turn}")]
        assert printouts[0].read_text() == printouts[1].read_text(), "the messages differ"
    row(
        f"`fnwc operate`, a year of {len(turns)} turns",
        f"a shell loop over `fnwc run --out` ({loop_s:.1f} s a turn, from every 13th)",
        f"{loop_s * len(turns) / ours.seconds:.1f} times as fast, {ours.megabytes:.0f} MB",
    )
