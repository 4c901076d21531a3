"""A DataFrame is read by its columns, and as the file that a run folder stores for it."""

import io

import attrs
import numpy as np
import pandas as pd
import pytest

import oldcast
from emulator.core.reports import open_station_files
from formats.memory import held
from formats.modern.hints import NO_HINTS, Hints
from formats.modern.surface.reports import Surface

NOON = np.datetime64("1991-08-19T12:00")


def hourly(**columns):
    times = pd.date_range("1991-08-19 11:00", periods=3, freq="h")
    usual = {"station": "JFK", "valid": times, "tmpf": [70.5, 71.0, np.nan], "mslp": 1013.2}
    return pd.DataFrame(usual | columns)


def read_both_ways(frame, folder, hints=NO_HINTS):
    table = held(frame, "reports")
    (folder / table.name).write_bytes(table.content)
    in_memory, saved = (
        open_station_files(given, None, Surface).read(Surface, hints)
        for given in (table, folder / table.name)
    )
    np.testing.assert_equal(attrs.asdict(in_memory), attrs.asdict(saved))
    return in_memory


@pytest.mark.parametrize(
    ("index", "row"), [([0, 1, 2], 2), ([7, 8, 40], 40), (list("abc"), 2), ([5, 5, 5], 2)]
)
def test_a_bad_cell_is_reported_by_its_row(index, row):
    days = {"date": pd.date_range("2001-01-01", periods=3), "tmax_f": [50, 51, "warm"]}
    with pytest.raises(oldcast.InputError, match=f": row {row}: tmax_f 'warm' is not a number"):
        oldcast.read(pd.DataFrame(days, index=index))


def test_no_text_is_written(monkeypatch):
    monkeypatch.delattr(pd.core.generic.NDFrame, "to_csv")
    assert oldcast.read(hourly(), time="1991-08-19T12").summary["values"]["temperature_f"] == 71


@pytest.mark.parametrize("kind", ["float64", "float32", "Float32", "object", "string", "category"])
def test_numbers_of_any_type(tmp_path, kind):
    frame = hourly(mslp=pd.Series([1013.2, -9999, None]).astype(kind))
    np.testing.assert_equal(read_both_ways(frame, tmp_path).slp_hpa, [1013.2, np.nan, np.nan])


def test_times_become_utc_to_the_nearest_minute(tmp_path):
    local = pd.date_range("1991-08-19 07:59:30", periods=3, freq="h", tz="America/New_York")
    assert read_both_ways(hourly(valid=local), tmp_path).time[0] == NOON


@pytest.mark.parametrize("column", [{"tmpf": [70, np.inf, 72]}, {"valid": [NOON, pd.NaT, NOON]}])
def test_an_impossible_cell_garbles_its_report(tmp_path, column):
    with pytest.warns(UserWarning, match="(row 1|line 4): .*1 garbled report"):
        assert len(read_both_ways(hourly(**column), tmp_path)) == 2


def test_rows_that_are_not_data(tmp_path):
    header = "station,valid,tmpf\n"
    text = f"{header},UTC,degC\nJFK,1991-08-19 12:00,25\n,,\n# checked\n{header}"
    assert read_both_ways(pd.read_csv(io.StringIO(text)), tmp_path).temperature_f.tolist() == [77]


def test_a_column_of_metar_text(tmp_path):
    texts = [
        f"KJFK 19{hour}51Z 04015KT 10SM OVC010 {c}/19 A2992" for hour, c in [(11, 20), (12, 25)]
    ]
    found = read_both_ways(pd.DataFrame({"metar": texts}), tmp_path, Hints(near=NOON))
    assert (found.temperature_f.tolist(), found.garbled) == ([68, 77], 0)


@pytest.mark.parametrize(
    ("text", "header"),
    [
        ("station,valid,tmpf\n,UTC,degC\nJFK,1991-08-19 12:00,25\n", [0, 1]),
        ("station;valid;tmpf\nJFK;1991-08-19 12:00;77\n", 0),
        ("My reports,,\nstation,valid,tmpf\nJFK,1991-08-19 12:00,77\n", 0),
    ],
)
def test_a_header_that_is_not_the_column_names(tmp_path, text, header):
    frame = pd.read_csv(io.StringIO(text), header=header)
    assert read_both_ways(frame, tmp_path).temperature_f.tolist() == [77]


@pytest.mark.parametrize(("large", "reports", "garbled"), [(11, 1, 0), (12, 2, 1)])
@pytest.mark.filterwarnings("ignore:.*garbled")
def test_only_a_large_table_is_cut_to_the_period(tmp_path, monkeypatch, large, reports, garbled):
    monkeypatch.setattr("formats.modern.tables.table_file._LARGE_CELLS", large)
    frame, hints = hourly(tmpf=["?", 71, 72]), Hints(period=(NOON, NOON))  # 12 cells
    found = read_both_ways(frame, tmp_path, hints)
    assert (len(found), found.garbled) == (reports, garbled)
    frame.to_csv(tmp_path / "own.csv", index=False)
    found = open_station_files(tmp_path / "own.csv", None, Surface).read(Surface, hints)
    assert (len(found), found.garbled) == (reports, garbled)
