"""Hindcasts in memory, the table of starts, sea-level pressure, and lead 0."""

import os

import numpy as np
import pytest
import xarray as xr

from oldcast import InputError, dool, fnwc, score
from tests.made_up import weather
from tests.tools.scoreboard.test_page import board_of

PERIOD = {"first": "2003-12-26", "last": "2004-01-07", "every": 4, "days": 2}
DAY = np.timedelta64(1, "D")


@pytest.fixture(scope="module")
def made():
    return weather("1998-01-01T12", lat=np.arange(30.0, 63, 4))


@pytest.fixture(scope="module")
def archive(made, tmp_path_factory):
    return made.write(tmp_path_factory.mktemp("sweep") / "a.nc")


@pytest.fixture(scope="module")
def held(archive):
    return fnwc.hindcast(None, archive, members=True, **PERIOD)


def rms(made, errors):
    """Return the root of the mean square of (..., lat, lon), weighted by area."""
    return np.sqrt(np.average((errors**2).mean(-1), -1, np.cos(np.radians(made.lat))))


@pytest.mark.parametrize("name", ["a.nc", "a.zarr"])
def test_a_hindcast_in_memory_is_its_file_and_scores_as_it(held, archive, tmp_path, name):
    written = fnwc.hindcast(tmp_path / name, archive, members=True, **PERIOD)
    xr.testing.assert_identical(held.to_xarray(), written.to_xarray())
    assert held.summary == written.summary | {"file": None}
    held.to_xarray().geopotential.values[:] = 0  # which must change only the caller's copy
    expected = score({"forecast-1": written}, archive).summary
    for given in (held, [held], {"forecast-1": held}):
        assert score(given, archive).summary == expected


def test_the_refusal_of_an_unknown_table_offers_the_starts(held, archive):
    with pytest.raises(InputError, match=r"called 'start'; there are: .*starts"):
        score(held, archive).to_dataframe("start")


def test_only_python_may_give_no_file(oldcast, held):
    assert "FILE" in oldcast.refusal("fnwc", "hindcast")
    with pytest.raises(InputError, match="kept in memory"):
        os.fspath(held)


def test_a_replaced_stage_marks_the_hindcast_and_its_board(archive):
    def roughly(base_m, candidate_m):
        return np.abs(candidate_m - base_m).mean(axis=-1)

    one_start = {"first": "2003-12-26", "last": "2003-12-26", "days": 1}
    mine = dool.hindcast(None, archive, stages={"quality": roughly}, **one_start)
    caution = "EXPERIMENT: STAGE QUALITY REPLACED BY ROUGHLY"
    assert caution in mine.printout.upper()
    for given in (mine, mine.to_xarray().geopotential):
        assert f"MINE: {caution}" in score({"mine": given}, archive).printout.upper()


@pytest.mark.parametrize(("field", "key"), [("z500", "rmse_m"), ("slp", "rmse_hpa")])
def test_each_start_has_a_row_and_the_board_pools_them(made, held, archive, field, key):
    board = score({"fnwc": held}, archive, field=field)
    table = board.to_dataframe("starts")
    assert len(table) == len(table.groupby(["forecast", "start", "lead_hours"])) == 3 * 4 * 3
    assert ((table.valid - table.start) / np.timedelta64(1, "h") == table.lead_hours).all()
    fields, charts = held.to_xarray(), getattr(made, field)
    starts = np.searchsorted(made.times, fields.time.values)
    analogs = np.searchsorted(made.times, fields.analog_date.values)
    earlier = made.times < fields.time.values[-1].astype("M8[Y]")
    january = made.times.astype("M8[M]").astype(int) % 12 == 0
    for name, forecast in {
        "fnwc": charts[analogs + 2].mean(1),
        "persistence": charts[starts],
    }.items():
        rows = table[(table.forecast == name) & (table.lead_hours == 48)]
        errors = rms(made, forecast - charts[starts + 2])
        np.testing.assert_array_equal(rows.start, fields.time)
        np.testing.assert_allclose(rows[key], errors, atol=0.01)
        assert board.forecasts[name][48][key] == pytest.approx(np.sqrt((rows[key] ** 2).mean()))
        assert board.forecasts[name][48]["acc"] == pytest.approx(rows.acc.mean())
        assert not rows.blown_up.any()
    climate_error = rms(made, charts[earlier & january].mean(0) - charts[starts[-1] + 2])
    assert table[key].iloc[-1] == pytest.approx(climate_error, abs=0.01)


def test_pressure_is_called_by_its_own_name_and_unit(oldcast, held, archive, tmp_path):
    held.to_xarray().to_netcdf(tmp_path / "f.nc")
    words = "score", tmp_path / "f.nc", "--archive", archive, "--field", "slp"
    printout = oldcast.text(*words, "--out", tmp_path / "board")
    assert printout.startswith("Sea-level pressure at")
    assert "RMSE, hPa" in printout
    assert "Forecasts of sea-level pressure" in (tmp_path / "board/index.html").read_text()
    for name in ("board.json", "board.csv"):
        assert '_m"' not in (text := (tmp_path / "board" / name).read_text())
        assert "fair_crps_hpa" in text


def test_a_forecast_needs_pressure_or_1000_mb_height(held, archive):
    fields = held.to_xarray()
    with pytest.raises(InputError, match="has no sea-level pressure"):
        score(fields[["geopotential"]], archive, field="slp")
    heights = 8.3 * (fields.mean_sea_level_pressure / 100 - 1000)
    heights.attrs = {"units": "m"}
    board = score({"p": held, "z": heights.rename("z1000")}, archive, field="slp")
    assert board.forecasts["z"][24] == pytest.approx(board.forecasts["p"][24], abs=1e-3)


def test_lead_0_gets_no_verdict(held, archive):
    board = board_of()
    margins = board.summary["rmse_differences_m"]["fnwc"]["climatology"]
    assert margins["0"] == {"value": -49, "low": None, "high": None}
    assert margins["24"]["high"] == -40
    table = board.printout.split("RMSE of fnwc less")[1].split("\n\n")[0]
    assert [line.split()[0] for line in table.splitlines()[2:]] == ["24", "48", "72"]
    heights = held.to_xarray().geopotential
    with pytest.raises(InputError, match="no start has a whole forecast"):
        score(heights.where(heights.prediction_timedelta < DAY), archive)
