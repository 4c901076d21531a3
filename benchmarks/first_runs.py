"""What a new user waits for."""

import os

from timing import OLDCAST, process, row, sized


def day(data, scratch):
    """With OLDCAST_BASELINE, a checkout of an earlier release, the two take turns."""
    files = sized(data / "gempak", data / "gempak" / "hrcbob.snd")  # which lacks the date
    words = *OLDCAST, "day", "1974-04-03", files, "--into", scratch / "no-downloads", "--out"
    baseline = os.environ.get("OLDCAST_BASELINE")
    ours, theirs = [], []
    for _ in range(sized(3, 1)):
        ours.append(process(*words, scratch / "day", repeats=1).seconds)
        if baseline:
            theirs.append(process(*words, scratch / "old", repeats=1, checkout=baseline).seconds)
    beside, measured = "", f"{min(ours):.1f} s"
    if baseline:
        release = process(*OLDCAST, "--version", repeats=1, checkout=baseline).output.split()[-1]
        beside = f"release {release} ({min(theirs):.1f} s)"
        measured = f"{min(ours) / min(theirs):.2f} times as long"
    row("`day 1974-04-03 --out`", beside, measured)


def embedded(_data, scratch):
    run = process(*OLDCAST, "fnwc", "run")
    row("`fnwc run`, embedded", "", f"{run.seconds:.1f} s, {run.megabytes:.0f} MB")
    fewer = sized([], ["--days", 1, "--charts", "none"])
    saved = process(*OLDCAST, "fnwc", "run", *fewer, "--out", scratch / "run")
    page = (scratch / "run" / "report.html").stat().st_size / 1e6
    row(
        "`fnwc run --out`, with its charts and page",
        "the run alone",
        f"{saved.seconds / run.seconds:.1f} times as long; the page is {page:.1f} MB",
    )
    demo = process(*OLDCAST, "demo", *sized(["--out", scratch / "demo"], []))
    row("`demo --out`", "", f"{demo.seconds:.0f} s")
