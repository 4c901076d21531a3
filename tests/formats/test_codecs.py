"""The public codecs, on what our runs wrote and on what the public strategies draw."""

import importlib
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from attrs import evolve
from hypothesis import given, settings
from hypothesis import strategies as st

from emulator.core.embedded import FIXTURES
from oldcast import InputError, InputWarning, formats, strategies
from oldcast.formats import airways, besk_order, besk_tape, sam_bulletin, teletype_tape
from tests.reaching import reached, reaches

RUNS, SAMPLES = FIXTURES / "runs", Path(__file__).parents[1] / "samples"
STRATEGIES = {
    "airways": strategies.airways_collectives(),
    "besk_machine_tape": strategies.besk_machine_tapes(),
    "besk_order": strategies.besk_orders(),
    "besk_program": strategies.besk_programs(),
    "besk_rows": strategies.besk_rows(),
    "besk_tape": strategies.besk_tapes(),
    "daily_weather": strategies.daily_weather_messages(),
    "data_bank": strategies.data_banks(),
    "dates_message": strategies.dates_messages(),
    "packed_field": strategies.packed_fields(),
    "sam_bulletin": strategies.sam_bulletins(),
    "teletype_tape": strategies.teletype_tapes(),
}
STORED = {
    "airways": ["**/airways.txt"],
    "besk_machine_tape": ["machine-tapes-1/data.tape"],
    "besk_program": ["machine-tapes-1/program.tape"],
    "besk_rows": ["machine-tapes-1/*.tape"],
    "besk_tape": ["**/besk/*.tape", "**/besk-forecast*/*.tape", "operation-1/*/*T12/*.tape"],
    "daily_weather": ["**/daily_weather.txt"],
    "data_bank": ["**/*.bank"],
    "dates_message": ["**/dates_message.txt"],
    "sam_bulletin": ["**/bulletin.txt"],
    "teletype_tape": ["**/bulletin.tape"],
}
BULLETIN = (RUNS / "sam" / "bulletin.txt").read_bytes()
AIRWAYS = (RUNS / "sam" / "airways.txt").read_bytes()
DATES = (FIXTURES / "runs" / "fnwc" / "dates_message.txt").read_bytes()
WEATHER = (SAMPLES / "daily_weather.txt").read_bytes()
TAPE = (RUNS / "besk" / "corrections.tape").read_bytes()
BANK = (SAMPLES / "version-1.bank").read_bytes()
pytestmark = pytest.mark.filterwarnings("error::formats.errors.InputWarning")


@pytest.mark.parametrize("name", STORED)
def test_what_our_runs_wrote_comes_back_byte_for_byte(name):
    codec = getattr(formats, name)
    for pattern in STORED[name]:
        files = {path.read_bytes() for root in (RUNS, SAMPLES) for path in root.glob(pattern)}
        assert files
        for data in files:
            assert codec.build(codec.parse(data)) == data


@pytest.mark.parametrize("name", formats.__all__)
@settings(max_examples=20)
@given(st.data())
def test_what_is_drawn_comes_back(name, drawing):
    codec, record = getattr(formats, name), drawing.draw(STRATEGIES[name])
    code = {"code": record.code} if codec is teletype_tape else {}
    assert codec.parse(codec.build(record), **code) == record


@pytest.mark.parametrize("name", formats.__all__)
@pytest.mark.filterwarnings("ignore::formats.errors.InputWarning")
@reaches("refused")
@settings(max_examples=20)
@given(st.data())
def test_damage_is_read_or_refused_in_one_line(name, drawing):
    codec = getattr(formats, name)
    data = drawing.draw(strategies.damaged(codec.build(drawing.draw(STRATEGIES[name]))))
    try:
        codec.parse(data)
    except InputError as error:
        reached("refused")
        message = str(error)
    else:
        return
    assert message.startswith(f"{name}: ")
    assert "\n" not in message


@pytest.mark.parametrize(
    ("name", "data", "place"),
    [
        ("sam_bulletin", BULLETIN.replace(b"BTV -", b"BTV ?"), "line 6, group 2"),
        ("sam_bulletin", BULLETIN.replace(b" 059 39", b" 159 39"), "line 5, group 10"),
        ("sam_bulletin", BULLETIN.replace(b" 059 39", b" 059 -9"), "line 5, group 11"),
        ("sam_bulletin", BULLETIN.replace(b"KWBC 27", b"KWBC 37"), "line 2, group 3"),
        ("sam_bulletin", BULLETIN.replace(b"KWBC 270", b"KWBC 272"), "line 2, group 3"),
        ("dates_message", DATES.replace(b" .7752", b"1.7752"), "line 12, group 2"),
        ("daily_weather", WEATHER.replace(b"R 100", b"R 900"), "line 31"),
        ("daily_weather", WEATHER.replace(b"W  9 3324", b"W -9 3324"), "line 22"),
        ("sam_bulletin", BULLETIN.decode(), "parses bytes, not str"),
        ("airways", AIRWAYS.replace(b"010/M/52", b"010/M/5A"), "line 4: not an airways"),
        ("airways", b"SAUS KWBC 010000\nSACN CWAO 010000\n", "line 2: a second collective"),
        ("airways", b"BOS SA 0700 M M 2306/=\nSACN CWAO 010000\n", "line 2: a second collective"),
        ("airways", b"", "holds no airways report"),
        ("besk_tape", TAPE[:40], "row 40: the tape is torn"),
        ("besk_tape", TAPE + TAPE, f"row {len(TAPE) + 1}: a second tape"),
        ("besk_rows", b"\x11\x55", "row 2: an impossible row"),
        ("besk_order", b"\x10\x00\x00", "byte 1"),
        ("data_bank", BANK[:-1] + b"\xff", "entry 2, slp: its checksum is wrong"),
        ("data_bank", BANK[:-1], "entry 2: is cut off"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_a_bad_record_is_refused_with_its_place(name, data, place):
    with pytest.raises(InputError, match=place):
        getattr(formats, name).parse(data)


def bulletin(deficit_m=0.0, wind=(90, 12), station="BOS"):
    row = sam_bulletin.Row(station, (sam_bulletin.Period(deficit_m, wind),) * 4)
    return sam_bulletin.Bulletin("030800", (15, 18, 21, 0), (row,))


def test_rain_of_no_depth_is_not_the_same_as_none():
    assert b"\nBOS -00 0912 -00" in sam_bulletin.build(bulletin(-0.0))
    assert bulletin(-0.0) != bulletin(0.0)
    assert [bulletin(m).rows[0].periods[0].rain for m in (-0.0, 0.0, None)] == [True, False, None]


def test_tapes_differ_by_one_point_of_a_field():
    tape = besk_tape.parse((RUNS / "besk" / "result.tape").read_bytes())
    height_m = tape.fields["height_m"].copy()
    assert evolve(tape, fields={"height_m": height_m}) == tape
    height_m[3, 4] = 5500.04
    assert evolve(tape, fields={"height_m": height_m}) != tape
    with pytest.warns(InputWarning, match=r"\['height_m'\]\[3, 4\] is 5500.04, .* as 5500.0$"):
        besk_tape.build(evolve(tape, fields={"height_m": height_m}))


def test_a_number_that_will_read_as_another_is_told():
    with pytest.warns(InputWarning, match=r"periods\[0\].wind\[1\] is 250, .* as 199; 4 such"):
        sam_bulletin.build(bulletin(wind=(90, 250)))


@pytest.mark.parametrize(
    ("codec", "record", "cause"),
    [
        (sam_bulletin, bulletin(station="BOSTON"), "BOSTON does not fit 3 columns"),
        (sam_bulletin, bulletin(station="b?s"), "as built: line 5, group 1"),
        (sam_bulletin, bulletin(np.nan), "cannot be built"),
        (airways, bulletin(), "builds a Collective, not Bulletin"),
        (airways, airways.Collective((airways.Report("BOS", "SA", "2500"),)), "line 1"),
        (besk_order, besk_order.Order(0x1000, False, False, False, 0), "address"),
        (teletype_tape, teletype_tape.Message("ZCZC\n$\nNNNN\n"), r"has no '\$'"),
        (teletype_tape, teletype_tape.Message("A", "morse"), "not one of weather, ita2, us"),
    ],
)
def test_what_a_record_cannot_hold_is_refused(codec, record, cause):
    with pytest.raises(InputError, match=cause):
        codec.build(record)


def test_an_order_and_a_row_bit_by_bit():
    order = besk_order.parse(bytes([0x01, 0x02, 0b0_1_1_10000]))
    assert order == besk_order.Order(0x102, prints=False, clears=True, whole=True, operation=0x10)
    assert [row.character for row in formats.besk_rows.parse(b"\x1b\x13\x04")] == ["B", "3", "-"]


def test_a_heading_alone_and_a_sky_in_symbols_come_back():
    for text in ("SAUS KWBC 010000\n", "ICT SP 1432 M8⦷11/2 TRW 132/72/64/0214G25/992/=\n"):
        assert airways.build(airways.parse(text.encode())) == text.encode()


def test_the_codecs_load_nothing_heavy():
    code = (
        "import sys, oldcast; oldcast.formats.sam_bulletin\n"
        "assert not {'pandas', 'scipy', 'xarray', 'matplotlib', 'hypothesis'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize("name", formats.__all__)
def test_each_codec_is_a_module(name):
    module = importlib.import_module(f"oldcast.formats.{name}")
    assert module is getattr(formats, name)
    assert {"parse", "build"} < set(module.__all__)
