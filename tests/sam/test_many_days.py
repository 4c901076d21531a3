"""`sam verify` over many days, and against the model that drives it."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from emulator import sam
from emulator.core.archive import open_archive
from emulator.core.embedded import SIMULATED_ARCHIVE
from emulator.runs.target import ANY_TABLE
from emulator.sam.running.inputs import EMBEDDED_REPORTS
from formats.errors import InputError, InputWarning
from formats.files import File
from tests.made_up import at

DAYS = ["2073-11-29", "2073-11-30", "2073-12-02"]
HOURS = [7, 12, 18, 24]


@pytest.fixture(scope="module")
def reports(tmp_path_factory):
    """Three days of four, with the simulated pressure, and rain wherever that is low."""
    stations = pd.read_csv(EMBEDDED_REPORTS, comment="#")[["station", "lat", "lon", "dwpf"]]
    archive, tables = open_archive(None), []
    for day in DAYS:
        for hour in HOURS:
            time = at(day) + np.timedelta64(hour, "h")
            chart = (time + np.timedelta64(6, "h")).astype("M8[12h]").astype("M8[m]")
            slp = archive.read("slp", np.array([chart]), stations.lat.values, stations.lon.values)[
                0
            ]
            rain = np.where(slp < np.median(slp), 0.1, 0)
            tables.append(stations.assign(valid=time, mslp=slp.round(1), p06i=rain))
    path = tmp_path_factory.mktemp("days") / "reports.csv"
    pd.concat(tables).to_csv(path, index=False)
    return path


def test_days_are_pooled_by_season_and_a_gap_is_counted(reports, monkeypatch):
    ones = [sam.verify(reports, SIMULATED_ARCHIVE, day, perfect_prog=True) for day in DAYS]
    readings, pieces = [], File.pieces
    monkeypatch.setattr(
        File, "pieces", lambda file, most: readings.append(file) or pieces(file, most)
    )
    with pytest.warns(InputWarning, match="1 day skipped; the first is 2073-12-01T07:00"):
        many = sam.verify(
            reports, SIMULATED_ARCHIVE, first=DAYS[0], last=DAYS[-1], perfect_prog=True
        )
    assert [file.path for file in readings] == [reports]
    assert (many.summary["cases"], many.summary["skipped"]) == (3, 1)
    np.testing.assert_array_equal(many.table(), sum(one.table() for one in ones))
    squares, points = zip(
        *[(one.pressure[17].rmse ** 2, one.pressure[17].points) for one in ones], strict=True
    )
    assert many.pressure[17].rmse == pytest.approx(np.sqrt(np.average(squares, weights=points)))
    assert {name: part["cases"] for name, part in many.summary["seasons"].items()} == {
        "fall": 2,
        "winter": 1,
    }
    assert all(f"TABLE {number} -" in many.printout for number in range(1, 9))
    rain, winds = many.summary["precipitation"], [one.summary["wind"] for one in ones]
    briers = [one.summary["precipitation"]["brier"] for one in ones]
    assert rain["brier"] == pytest.approx(np.mean(briers))  # each day has the same stations
    assert sum(each["forecasts"] for each in rain["reliability"]) == many.table().sum()
    assert ("RELIABILITY" in many.printout, "RELIABILITY" in ones[0].printout) == (True, False)
    squares = [wind["rmse_kt"] ** 2 for wind in winds]
    assert many.summary["wind"]["rmse_kt"] == pytest.approx(np.sqrt(np.mean(squares)))
    assert np.isnan(many.pressure[17].driver_rmse)  # analyses are no rival
    with pytest.raises(InputError, match="period must be one of both, first, second"):
        many.table("third")


def test_a_skipped_day_does_not_give_its_own_span_as_the_files(reports):
    table = pd.read_csv(reports)
    without_a_start = table[pd.to_datetime(table.valid) != f"{DAYS[1]} 07:00"]
    with pytest.warns(InputWarning, match=f"within half an hour of {DAYS[1]}T07:00$"):
        sam.verify(
            without_a_start, SIMULATED_ARCHIVE, first=DAYS[0], last=DAYS[1], perfect_prog=True
        )


def test_the_command_writes_a_row_a_day_and_replays(oldcast, reports, tmp_path, no_charts):
    words = "sam", "verify", reports, "--upper", SIMULATED_ARCHIVE, "--from", DAYS[0]
    oldcast.printout(*words, "--every", 3, "--csv", tmp_path / "a.csv", "--out", tmp_path / "run")
    assert list(pd.read_csv(tmp_path / "a.csv").time) == ["2073-11-29T07:00", "2073-12-02T07:00"]
    assert ANY_TABLE.is_ours(tmp_path / "a.csv")
    assert oldcast.json("replay", tmp_path / "run")["identical"]
    assert "is for one case" in oldcast.refusal(*words, "--time", DAYS[0])


def test_one_case_stands_beside_its_own_seasons_row(reports):
    printed = sam.verify(reports, SIMULATED_ARCHIVE, DAYS[-1]).printout
    assert "PAPER, 39 CASES                52     4.1     3.3" in printed  # Table 1, winter


def test_a_later_run_of_the_model_is_not_used(tmp_path):
    heights = np.array([5500.0, 5600])[:, None, None, None] + np.zeros((2, 3, 2, 2))
    coordinates = {
        "time": np.array(["2020-01-01T00", "2020-01-01T12"], "M8[ns]"),
        "step": np.array([0, 12, 24], "m8[h]").astype("m8[ns]"),
        "lat": [30.0, 50],
        "lon": [-90.0, -70],
    }
    xr.Dataset({"z500": (tuple(coordinates), heights, {"units": "m"})}, coordinates).to_netcdf(
        tmp_path / "a.nc"
    )
    archive, place = open_archive(tmp_path / "a.nc"), (np.array([40.0]), np.array([-80.0]))
    noon = np.array([at("2020-01-01T12")])
    assert archive.read("z500", noon, *place) == 5600
    assert archive.issued_by(at("2020-01-01T07")).read("z500", noon, *place) == 5500


def test_the_driving_models_own_rain_and_pressure(data):
    """Its rain is looked up here by gempakio, at the grid point nearest each station."""
    from gempakio import GempakGrid

    model = data / "gempak" / "hrcbob.grd"
    result = sam.verify(data / "1991-08-19" / "surface.csv", model, "1991-08-19T07")
    (rain,) = [
        grid
        for grid in GempakGrid(str(model)).gdxarray(parameter="P12M")
        if str(grid.time.values[0]).startswith("1991-08-20T00")
    ]
    stations = result.hourly.initial.reports
    apart = np.hypot(
        rain.lat.values.ravel()[:, None] - stations.lat,
        rain.lon.values.ravel()[:, None] - stations.lon,
    )
    nearest_wet = rain.values.ravel()[apart.argmin(axis=0)] >= 0.254
    at_start = np.isin(result.scores.cases[0].stations, stations.station)
    assert (nearest_wet == result.scores.cases[0].rain.driver[0, at_start]).mean() > 0.9
    assert 0 < result.pressure[17].driver_rmse < result.pressure[17].persistence_rmse


@pytest.mark.parametrize("year", [2010, 2080])
def test_a_period_outside_the_reports_is_refused_with_their_span(oldcast, year):
    finished = oldcast("sam", "verify", "--from", f"{year}-01-01", "--to", f"{year}-01-03")
    assert "has none of the dates asked for; it runs from 2073-03-" in finished.err
