import datetime as dt
import io

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from formats.errors import InputError
from formats.period.besk_tape import Label, Report, Tape, TapeContents, punch, read_tapes
from oldcast.strategies import besk_tapes
from tests.reaching import reached, reaches


def label(kind, count):
    return Label(kind, "atlantic", dt.datetime(1954, 9, 28, 3), count)


def reading(rows):
    return TapeContents(io.BytesIO(rows), "tape")


TWO = [Report("02963", 60.8, 23.5, 5470, None), Report("SHIP M", 66, 2, 5310, (270, 45))]
TAPE = punch(Tape(label("data", 2), 1, TWO))


@reaches("no reports", "a number", "a name beyond ASCII", "no wind", "a calm", "version 1")
@given(besk_tapes(kinds=["data"]))
def test_a_data_tape_survives_a_round_trip(sent):
    reached("no reports", not sent.items)
    reached("version 1", sent.version == 1)
    for report in sent.items:
        reached("a number", report.station.isdecimal())
        reached("a name beyond ASCII", not report.station.isascii())
        reached("no wind", report.wind is None)
        reached("a calm", report.wind and report.wind[1] == 0)
    read = reading(punch(sent))
    assert (read.label, list(read.reports())) == (sent.label, sent.items)


@reaches("a removal", "a height", "a wind alone")
@given(besk_tapes(kinds=["corrections"]))
def test_a_correction_tape_survives_a_round_trip(sent):
    for correction in sent.items:
        reached("a removal", correction.removes)
        reached("a height", correction.height_m)
        reached("a wind alone", correction.wind and correction.height_m is None)
    assert reading(punch(sent)).whole().items == sent.items


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize("kind", ["forecast", "result", "normals"])
@settings(max_examples=4)
@given(st.data())
def test_a_field_tape_survives_a_round_trip(kind, version, drawing):
    sent = drawing.draw(besk_tapes(kinds=[kind], versions=[version]))
    read = reading(punch(sent)).whole()
    assert read.label == sent.label
    np.testing.assert_equal(read.fields, sent.fields)


def test_no_single_changed_row_decodes_to_other_values():
    rows = punch(Tape(label("data", 2), 2, TWO))
    for place in range(len(rows)):
        for holes in range(32):
            try:
                tapes = read_tapes(rows[:place] + bytes([holes]) + rows[place + 1 :], "tape")
            except InputError:
                continue
            assert [(tape.label, tape.items) for tape, _ in tapes] == [(label("data", 2), TWO)]


def test_a_failed_check_names_the_row_and_the_station():
    rows = punch(Tape(label("data", 2), 2, TWO))
    place = rows.index(bytes([0x15, 0x14, 0x17, 0x10, 0x10])) + 1  # the 4 of 5470.0
    with pytest.raises(InputError, match=f"row {place + 1}: the record of station 02963"):
        reading(rows[:place] + b"\x18" + rows[place + 1 :]).whole()


def test_a_digit_is_four_holes_and_the_fifth():
    assert bytes([0x10, 0x12, 0x19, 0x16, 0x13]) in TAPE
    assert max(TAPE) < 32


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (TAPE[:80], "row 80: the tape is torn"),
        (TAPE[:70] + b"\x55" + TAPE[71:], "row 71: an impossible row"),
        (TAPE[:70] + b"\x1c" + TAPE[71:], "the digit C in a decimal field"),
        (TAPE[:70] + TAPE[75:], r"row \d+"),
    ],
)
def test_damage_names_its_position(rows, cause):
    with pytest.raises(InputError, match=cause):
        list(reading(rows).reports())
