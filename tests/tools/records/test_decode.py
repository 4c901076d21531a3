from pathlib import Path

import pytest

from emulator.core.embedded import FIXTURES, paper
from emulator.tools.records.table import table_lines
from formats.period.rows import RecordRows

RUNS, SAMPLES = FIXTURES / "runs", Path(__file__).parents[2] / "samples"


@pytest.mark.parametrize(
    ("path", "kind", "count"),
    [
        (RUNS / "fnwc" / "dates_message.txt", "dates_message", 40),
        (RUNS / "besk" / "data.tape", "besk_tape", 213),
        (RUNS / "besk" / "corrections.tape", "besk_tape", 1),
        (RUNS / "besk" / "normals.tape", "besk_tape", 1312),
        (RUNS / "besk" / "result.tape", "besk_tape", 1312),
        (RUNS / "sam" / "bulletin.txt", "sam_bulletin", 79),
        (RUNS / "sam" / "bulletin.tape", "teletype_tape", 79),
        (RUNS / "sam" / "airways.txt", "airways", 248),
        (SAMPLES / "version-1.bank", "bank", 4),
        (SAMPLES / "daily_weather.txt", "daily_weather", 15),
    ],
)
def test_every_stored_record_decodes_to_a_table_that_fits(oldcast, monkeypatch, path, kind, count):
    monkeypatch.setenv("COLUMNS", "60")
    found = oldcast.json("decode", path)
    assert (found["format"], len(found["records"])) == (kind, count)
    lines = oldcast.text("decode", path).splitlines()
    assert (len(lines) > count, max(map(len, lines)) <= 60) == (True, True)


def test_the_sample_bank_holds_what_was_packed(oldcast):
    assert (
        oldcast.json("decode", SAMPLES / "version-1.bank")["records"][0]["time"]
        == "2073-12-01T00:00"
    )
    words = "--time", "2073-12-01T12", "--at", "90,0"
    banked, source = (
        oldcast.json("read", path, *words)["values"]
        for path in (SAMPLES / "version-1.bank", FIXTURES / "embedded" / "compact.nc")
    )
    assert banked == pytest.approx(source, abs=0.02)


def test_figure_3_in_plain_words(oldcast, tmp_path):
    (tmp_path / "b").write_text(paper("sam")["figure_3"], encoding="utf-16", newline="\r\n")
    finished = oldcast("decode", tmp_path / "b")
    rows = [line.split() for line in finished.out.splitlines() if line.startswith("SDF")]
    assert rows[0][:8] == ["SDF", "Louisville,", "Kentucky", "15Z", "no", "63", "240", "5.7"]
    assert rows[2][1:3] == ["21Z", "yes"]
    assert "of the 79 stations, and no NNNN at its end; it is not whole" in finished.err


def test_an_airways_report_in_modern_units(oldcast, tmp_path):
    (tmp_path / "a").write_text("ICT SP1432 M8 BKN 11/2TRW 132/72/64/0214G25/992\n")
    (found,) = oldcast.json("decode", tmp_path / "a")["records"]
    assert (found["temperature_c"], found["visibility_km"], found["gust_ms"]) == (22.2, 2.4, 12.9)
    assert (found["sky"], found["weather"]) == (["BKN at 244 m"], ["rain", "thunder"])


def test_other_files_and_torn_tapes_are_refused(oldcast, tmp_path):
    assert "not one of the period records" in oldcast.refusal("decode", RUNS / "sam" / "run.json")
    (tmp_path / "t").write_bytes((RUNS / "sam" / "bulletin.tape").read_bytes()[:500])
    assert "row 500: the tape is torn" in oldcast.refusal("decode", tmp_path / "t")


def test_a_cell_wider_than_the_terminal_is_whole(monkeypatch):
    monkeypatch.setenv("COLUMNS", "40")
    rows = RecordRows(
        "airways", "Reports", {}, [{"n": 1, "place": "x" * 99}, {"n": 2, "place": "y"}]
    )
    assert [line.rstrip() for line in table_lines(rows)][-2:] == ["1  " + "x" * 99, "2  y"]


def test_a_folded_table_shows_only_its_cells_own_backslashes(monkeypatch):
    monkeypatch.setenv("COLUMNS", "40")
    rows = RecordRows("airways", "", {}, [{"n": 1, "a": "x" * 30, "b": "y" * 30, "c": "z\\"}])
    lines = list(table_lines(rows))
    assert lines.count("") == 2
    assert [line for line in lines if "\\" in line] == ["1  " + "y" * 30 + "  z\\"]


def test_a_run_folder_is_refused_as_a_folder(oldcast, tmp_path):
    for name in ("run.json", "fields.nc"):
        (tmp_path / name).write_text("{}")
    for words in (["decode", tmp_path], ["encode", tmp_path, tmp_path / "new.tape"]):
        assert f"{tmp_path}: is a run folder; name one of" in oldcast.refusal(*words)
