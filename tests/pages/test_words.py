"""The plain words of the pages: verdicts, reasons and the glossary."""

import re
from pathlib import Path

import pytest

from emulator.pages.columns import first_columns
from emulator.pages.glossary import Glossary
from emulator.pages.in_site import compared, without_advice
from formats.lineage import STAND_IN_NORMAL

INPUTS = Path(__file__).parents[1] / "samples" / "release-1.1.0" / "inputs"  # small, and so quick
VERIFICATIONS = {
    "ho": "daily --fit 1930:1932 --normals 1930:1932 --test 1933",
    "besk": "soundings.csv --against waves.nc --area north-america --station K021",
    "sam": "hourly.csv.gz --upper waves.nc --perfect-prog --time 1980-05-05T07",
    "fnwc": "--archive europe.nc --from 2003-01-10 --to 2003-01-20",
    "dool": "--archive europe.nc --at 46,0 --radius 1 --from 2003-01-10 --to 2003-01-14",
}
PLAIN = (
    "TIME OURS PAPER TABLE II ANALYSED LESS OBSERVED HEIGHTS SEA-LEVEL PRESSURE RAIN IN HOURS "
    "FORECAST DOWN ACROSS HEIGHT CITY SAM SCORE IS BEST"
)
OF_THE_PROGRAMS_KEY = {"ANA1", "ANA5"}


@pytest.mark.parametrize(
    ("error", "words"), [(40, "better"), (43.6, "no better"), (44.4, "no better"), (48, "worse")]
)
def test_a_near_tie_is_no_better(error, words):
    assert compared(error, 44) == f"{words} than assuming that nothing changes"


def test_a_visitor_sees_a_caution_without_its_flag():
    assert without_advice(STAND_IN_NORMAL) == "STAND-IN NORMAL, FROM SIMULATED DATA"


def test_a_term_is_found_as_a_word_and_explained_once():
    glossary = Glossary()
    assert list(glossary.new_terms("The 00Z soundings of a lazy farms' day")) == [
        "Sounding",
        "Z, UTC",
    ]
    assert list(glossary.new_terms("12Z, by 3 m rms")) == ["rms, RMSE"]


@pytest.mark.parametrize("program", VERIFICATIONS)
def test_every_heading_of_a_verification_table_is_explained(program, oldcast, monkeypatch):
    monkeypatch.chdir(INPUTS)
    printout = oldcast.text(program, "verify", *VERIFICATIONS[program].split())
    glossary = Glossary()
    entries = [*glossary.headings(program, printout), *glossary.new_terms(printout)]
    explained = set(re.split("[, ]+", " ".join(entries).upper()))
    # A line of headings is in columns, and does not end in a figure of the table.
    headings = [
        line
        for line in printout.splitlines()
        if re.search(r"\S  +\S.*  \S", line) or line.startswith(" " * 20)
        if not re.search(r" [-./\d]+$", line) or line.startswith("DAYS")
    ]
    words = {
        word for line in headings for word in re.split("[, ]+", line) if re.search("[A-Z]", word)
    }
    assert words
    assert words - explained - set(PLAIN.split()) - OF_THE_PROGRAMS_KEY == set()


def test_the_first_column_is_a_rows_name_and_never_prose():
    lines = [
        "SAN ANTONIO   --   1.0",
        "RENO          --   2.0",
        "A LINE OF PROSE.",
        "CAR 027 1348 -34 1355",
    ]
    cut = first_columns(lines)
    firsts = ["".join(piece.text for piece in first) for first, _ in cut]
    assert firsts == ["SAN ANTONIO ", "RENO        ", "", "CAR "]
