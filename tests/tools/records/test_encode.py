"""Period records both ways."""

import datetime as dt
import json
import os
import re
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import oldcast as api
from emulator.core.embedded import FIXTURES, SIMULATED_ARCHIVE
from emulator.sam.running.inputs import EMBEDDED_REPORTS
from emulator.tools.records.encoding import encode_file
from formats.errors import InputError, gathering
from formats.files import File
from formats.period import airways, baudot, besk_tape, dates_message, sam_bulletin
from oldcast import strategies
from tests import loopback
from tests.made_up import days
from tests.reaching import reached, reaches
from tests.strategies.inputs import spoiled_summaries

RUNS, SAMPLES = FIXTURES / "runs", Path(__file__).parents[2] / "samples"
RECORDS = [
    path
    for folder in (RUNS, SAMPLES / "runs-1.0.0")
    for path in sorted([*folder.glob("*/*.tape"), *folder.glob("*/*.txt")])
    if path.name != "printout.txt"
] + [SAMPLES / "daily_weather.txt"]
BULLETIN = (RUNS / "sam" / "bulletin.txt").read_text()
pytestmark = pytest.mark.usefixtures("no_charts")


@pytest.fixture(scope="module")
def scratch(tmp_path_factory):
    return tmp_path_factory.mktemp("encode")


def decoded(folder, record, **options):
    (folder / "record").write_bytes(record)
    with gathering():
        return api.decode(folder / "record", **options).summary


def encoded_from(folder, found, code=None):
    (folder / "a.json").write_text(json.dumps(found))
    with gathering() as warnings:
        return encode_file(File(folder / "a.json"), code)[1], warnings


@pytest.mark.parametrize("path", RECORDS, ids=lambda path: "/".join(path.parts[-3:]))
def test_every_stored_record_comes_back_byte_for_byte(oldcast, tmp_path, path):
    (tmp_path / "a.json").write_text(oldcast.text("decode", path, "--json"))
    finished = oldcast("encode", tmp_path / "a.json", tmp_path / "again")
    assert (finished.status, finished.err) == (0, "")
    assert (tmp_path / "again").read_bytes() == path.read_bytes()


def comes_back(folder, record):
    return encoded_from(folder, decoded(folder, record))[0] == record


@reaches("one tape", "joined tapes")
@settings(max_examples=25)
@given(st.lists(strategies.besk_tapes(kinds=["data", "corrections"]), min_size=1, max_size=2))
def test_tapes_come_back_byte_for_byte(scratch, tapes):
    reached("one tape" if len(tapes) == 1 else "joined tapes")
    assert comes_back(scratch, b"".join(map(besk_tape.punch, tapes)))


@reaches("-00", "000", "-99", "///", "////", "0000")
@given(strategies.sam_bulletins().map(sam_bulletin.build))
def test_a_bulletin_comes_back_byte_for_byte(scratch, record):
    for line in record.decode().splitlines()[4:]:
        for group in line.split()[1:9]:
            reached(group)
    assert comes_back(scratch, record)


@reaches("/////", "-1.0000", "1.0000", "YES", "NO")
@settings(max_examples=25)
@given(strategies.dates_messages().map(dates_message.build))
def test_a_dates_message_comes_back_byte_for_byte(scratch, record):
    for group in record.decode().split():
        reached(group)
    assert comes_back(scratch, record)


@reaches("sky in symbols", "sky in words", "a calm", "a correction")
@given(strategies.airways_collectives().map(airways.build_collective))
def test_airways_reports_come_back_byte_for_byte(scratch, record):
    reached("sky in symbols", not record.isascii())
    reached("sky in words", re.search(b"CLR|SCT|BKN|OVC", record))
    reached("a calm", b"/0000" in record)
    reached("a correction", b" COR " in record)
    assert comes_back(scratch, record)


@pytest.mark.filterwarnings("ignore::formats.errors.InputWarning")
def test_a_pressure_that_its_neighbours_settled_is_not_taken_for_an_edit(scratch):
    record = b"BIS SA 1200 CLR 15 503/-20/-30/3210/=\nFAR SA 1200 CLR 15 472/-18/-27/3312/=\n"
    found = decoded(scratch, record)
    assert [each["sea_level_pressure_hpa"] for each in found["records"]] == [1050.3, 1047.2]
    assert encoded_from(scratch, found)[0] == record

    found["records"][1]["sea_level_pressure_hpa"] = 1020.0  # which no longer shows BIS's hundred
    again = decoded(scratch, encoded_from(scratch, found)[0])
    assert [each["sea_level_pressure_hpa"] for each in again["records"]] == [1050.3, 1020.0]


def test_an_edited_value_is_coded_and_a_doubtful_one_is_told(scratch):
    found = decoded(scratch, "ICT SP 1432 M8⦷11/2TRW 132/72/64/0214G25/992/=\n".encode())
    found["records"][0] |= {"temperature_c": 30, "wind_from_deg": 270}
    assert encoded_from(scratch, found) == (
        "ICT SP 1432 M8⦷11/2 TRW 132/86/64/2714G25/992/=\n".encode(),
        [],
    )
    found = decoded(scratch, BULLETIN.encode())
    found["records"][0]["by_15z_deficit_m"] = -7
    record, (warning,) = encoded_from(scratch, found)
    assert b"\nCAR -07 " in record
    assert "record 1: by_15z_rain is False, and will read as True" in warning
    found["records"][1]["at_15z_wind_from_deg"] = 400
    with pytest.raises(InputError, match="record 2: no wind blows from 400"):
        encoded_from(scratch, found)


@reaches("refused", "encoded", "encoded with a warning")
@settings(max_examples=150)
@given(st.sampled_from([path for path in RECORDS if path.stat().st_size < 6000]), st.data())
def test_json_with_any_one_value_spoiled_is_refused_or_reads_back(scratch, path, drawing):
    spoiled = drawing.draw(spoiled_summaries(decoded(scratch, path.read_bytes())))
    try:
        record, warnings = encoded_from(scratch, spoiled)
    except InputError:
        reached("refused")
    else:
        reached("encoded with a warning" if warnings else "encoded")
        again = decoded(scratch, record, code=spoiled.get("code") and "weather")
        assert len(again["records"]) == len(spoiled["records"])


@reaches("refused", "read")
@settings(max_examples=150)
@given(st.sampled_from([path for path in RECORDS if path.stat().st_size < 16000]), st.data())
def test_a_damaged_record_is_refused_or_read(scratch, path, drawing):
    try:
        found = decoded(scratch, drawing.draw(strategies.damaged(path.read_bytes())))
    except InputError:
        reached("refused")
    else:
        reached("read")
        assert "records" in found


@pytest.mark.parametrize("code", baudot.CODES)
@pytest.mark.parametrize("program", ["sam", "ho", "fnwc"])
def test_any_printout_goes_on_tape_in_any_code(oldcast, tmp_path, program, code):
    printout = RUNS / program / "printout.txt"
    assert (
        oldcast.json("encode", printout, tmp_path / "t", "--code", code)["format"]
        == "teletype_tape"
    )
    found = oldcast.json("decode", tmp_path / "t", "--code", code)
    text = "\n".join(record["text"] for record in found["records"])
    assert re.findall(r"-?[\d.]+", text) == re.findall(r"-?[\d.]+", printout.read_text())


def test_in_ita2_the_minus_sign_is_the_figure_of_a(scratch):
    assert baudot.build("-", "ita2")[12:14] == bytes([27, 3])
    ita2, weather = (decoded(scratch, baudot.build(BULLETIN, code)) for code in ("ita2", "weather"))
    assert (ita2["code"], ita2["records"]) == ("ita2", weather["records"])
    with pytest.raises(InputError, match="say which"):
        decoded(scratch, baudot.build("ZCZC\nWHY?\nNNNN\n", "ita2"))


@pytest.mark.parametrize("name", ["besk/data.tape", "sam/bulletin.tape"])
@pytest.mark.parametrize("length", [30, 100_000])
def test_leader_trailer_and_rub_outs_are_ordinary(scratch, name, length):
    rows = (RUNS / name).read_bytes()
    place = rows.index(bytes([2]), 200) + 1 if "besk" in name else 12
    off_a_reader = (
        bytes(length) + b"\x1f" * 5 + rows[:place] + b"\x1f\x1f" + rows[place:] + bytes(length)
    )
    assert decoded(scratch, off_a_reader) == decoded(scratch, rows)


def test_joined_tapes_are_both_read(oldcast, tmp_path):
    found = decoded(tmp_path, rows := (RUNS / "besk" / "data.tape").read_bytes())
    (tmp_path / "both").write_bytes(
        rows + encoded_from(tmp_path, found | {"time": "2008-12-09T00:00"})[0]
    )
    assert [
        turn["stations"] for turn in oldcast.json("besk", "cycle", tmp_path / "both")["cycles"]
    ] == [213, 213]


@pytest.mark.parametrize(
    ("line", "old", "new", "cause"),
    [(6, " -55", "  -5", "line 6, group 2"), (83, " ", "  ", "line 83, group")],
)
def test_an_edited_bulletin_names_its_line_and_group(oldcast, tmp_path, line, old, new, cause):
    lines = BULLETIN.splitlines(keepends=True)
    lines[line - 1] = lines[line - 1].replace(old, new, 1)
    (tmp_path / "b").write_text("".join(lines))
    assert cause in oldcast.refusal("decode", tmp_path / "b")


@pytest.mark.parametrize(
    ("words", "a_second"),
    [
        (["--pace"], 10),
        (["--wpm", 60], 6.125),
        (["--wpm", 75, "--crcrlf"], 7.668),
        (["--pace", "--code", "ita2"], 10),
    ],
)
def test_a_serial_port_gets_the_very_bytes_at_the_machines_speed(
    oldcast, monkeypatch, words, a_second
):
    (ours, port), clock, received = os.openpty(), [0.0], bytearray()

    class Time:
        monotonic = staticmethod(lambda: clock[0])

        @staticmethod
        def sleep(seconds):
            clock[0] += seconds
            received.extend(os.read(ours, 9))

    monkeypatch.setattr("emulator.commands.teletype.time", Time)
    assert oldcast.text("sam", "run", "--device", os.ttyname(port), *words) == ""
    os.close(ours), os.close(port)
    expected = BULLETIN.replace("\n", "\r\r\n" if "--crcrlf" in words else "\n").encode()
    assert received == (baudot.build(BULLETIN, "ita2") if "--code" in words else expected)
    assert len(received) / clock[0] == pytest.approx(a_second, abs=0.01)


def test_sams_own_airways_text_feeds_back(oldcast, tmp_path):
    words = "--upper", SIMULATED_ARCHIVE, "--time", "2073-03-27T07"
    again = oldcast.json(
        "sam", "run", RUNS / "sam" / "airways.txt", *words, "--out", tmp_path / "run"
    )
    assert again["stations"] == oldcast.json("sam", "run")["stations"]
    assert oldcast.json("replay", tmp_path / "run")["identical"]


def test_the_sky_symbols_and_corrected_reports_of_1969(oldcast, tmp_path):
    (tmp_path / "a").write_text(
        "BOS SA 0656 -⦶7 142/72/60/2306/995\nBOS COR SA 0656 M8⊕7 152/72/60/2306/995\n",
        encoding="utf-8",
    )
    assert [record["sky"] for record in oldcast.json("decode", tmp_path / "a")["records"]] == [
        ["-SCT"],
        ["OVC at 244 m"],
    ]
    assert (
        oldcast.json("read", tmp_path / "a", "--time", "1969-07-03T07", "--station", "BOS")[
            "values"
        ]["slp_hpa"]
        == 1015.2
    )
    reports = pd.read_csv(EMBEDDED_REPORTS, comment="#").assign(
        valid="1969-07-03 07:00", skyc1="OVC"
    )
    (tmp_path / "u.nc").write_bytes(loopback.reanalysis(days("1969-07-03", "1969-07-05", 6), [500]))
    assert "⊕" in api.sam.run(reports, tmp_path / "u.nc").records()["airways.txt"].decode()


def test_a_station_takes_its_dates_from_the_message(oldcast, tmp_path):
    message, days_kept = RUNS / "fnwc" / "dates_message.txt", pd.date_range("2046", "2074")
    pd.DataFrame({"date": days_kept, "tmax_f": 60, "tmin_f": 40}).to_csv(
        station := tmp_path / "s.csv", index=False
    )
    found = oldcast.json("fnwc", "weather", station, "--dates", message, "--out", tmp_path / "run")
    assert found["dates"] == sorted(str(date) for date in api.fnwc.run(days=0).funnel().members)
    assert (found["date"], found["simulated"]) == ("2073-12-01T12:00", True)
    assert oldcast.json("replay", tmp_path / "run")["identical"]
    assert (
        oldcast.json("fnwc", "weather", station, "--dates", message, "--sectors", 2)["dates"]
        != found["dates"]
    )


def test_an_emptied_correction_does_not_become_a_removal(scratch):
    label = besk_tape.Label("corrections", "atlantic", dt.datetime(1955, 5, 23, 3), 1)
    tape = besk_tape.Tape(label, items=[besk_tape.Correction("03005", 5520.0)])
    found = decoded(scratch, besk_tape.punch(tape))
    found["records"][0]["height_m"] = None
    with pytest.raises(InputError, match="record 1: a correction needs a height"):
        encoded_from(scratch, found)
    found["records"][0]["removed"] = True
    assert decoded(scratch, encoded_from(scratch, found)[0])["records"] == found["records"]
