import csv

import numpy as np
import pytest
import xarray as xr

from emulator.core.scores import s1
from formats.units import GRAVITY
from oldcast import InputError, fnwc, score
from tests.made_up import weather

LEADS = np.array([0, 24, 72], "m8[h]").astype("m8[ns]")


@pytest.fixture(scope="module")
def truth(tmp_path_factory):
    path = weather("1998-01-01T12").write(tmp_path_factory.mktemp("score") / "a.nc")
    return xr.load_dataset(path).rename(lat="latitude", lon="longitude")


def model(truth, error_m, seed=0, members=0):
    """The truth with noise, laid out as WeatherBench 2 has it: longitude before latitude."""
    starts = truth.time.sel(time=slice("2003-01-01", "2003-12-31"))[::5]
    valid = starts + xr.DataArray(LEADS, {"prediction_timedelta": LEADS})
    observed = truth.z500.rename(time="valid").sel(valid=valid).drop_vars("valid")
    heights = observed.expand_dims(number=members) if members else observed
    heights = heights + error_m * np.random.RandomState(seed).normal(size=heights.shape)
    fields = (
        (heights * GRAVITY).expand_dims(level=[500]).transpose("time", ..., "longitude", "latitude")
    )
    return fields.assign_attrs(units="m**2 s**-2").to_dataset(name="geopotential"), observed


@pytest.mark.filterwarnings("ignore")
def test_the_arithmetic_agrees_with_the_scores_package(truth):
    scores = pytest.importorskip("scores")
    ensemble, observed = model(truth, 30, members=4)
    ours = score({"mine": ensemble}, truth).summary["forecasts"]
    heights, weights = (
        ensemble.geopotential.sel(level=500) / GRAVITY,
        np.cos(np.radians(truth.latitude)),
    )
    weights, lead = weights / weights.mean(), {"prediction_timedelta": LEADS[2]}
    heights, start, observed = (
        heights.sel(lead),
        observed.isel(prediction_timedelta=0, drop=True),
        observed.sel(lead),
    )
    for name, forecast in {"mine": heights.mean("number"), "persistence": start}.items():
        theirs = scores.continuous.rmse(forecast, observed, weights=weights)
        assert ours[name]["72"]["rmse_m"] == pytest.approx(float(theirs), abs=1e-4)
    for key, method in {"crps_m": "ecdf", "fair_crps_m": "fair"}.items():
        theirs = scores.probability.crps_for_ensemble(
            heights, observed, "number", method=method, weights=weights
        )
        assert ours["mine"]["72"][key] == pytest.approx(float(theirs), abs=1e-4)


def test_climatology_correlation_and_s1_by_plain_means(truth):
    forecast, observed = model(truth, 40)
    ours = score({"mine": forecast}, truth).summary["forecasts"]
    observed, heights = (
        observed.isel(prediction_timedelta=1),
        forecast.geopotential.isel(prediction_timedelta=1, level=0) / GRAVITY,
    )
    earlier = truth.z500.sel(time=slice(None, "2002")).groupby("time.month").mean()
    climate = earlier.sel(month=(observed.time + LEADS[1]).dt.month)

    def mean(field):
        return field.weighted(np.cos(np.radians(truth.latitude))).mean(["latitude", "longitude"])

    a, b = heights - climate, observed - climate
    assert ours["climatology"]["24"]["rmse_m"] == pytest.approx(float(np.sqrt(mean(b**2).mean())))
    assert ours["mine"]["24"]["acc"] == pytest.approx(
        float((mean(a * b) / np.sqrt(mean(a**2) * mean(b**2))).mean()), abs=1e-5
    )
    assert ours["mine"]["24"]["s1"] == pytest.approx(
        s1(heights.transpose(*observed.dims).values, observed.values)
    )


def test_a_climatology_needs_five_years(truth):
    board = score({"mine": model(truth, 40)[0]}, truth.sel(time=slice("1999", None)))
    assert board.forecasts["climatology"] == {}
    assert np.isnan(board.forecasts["mine"][24]["acc"])
    assert "give `climatology`" in board.left_out[-1]


def test_a_given_climatology_never_holds_the_outcome(truth):
    forecast, observed = (part.isel(time=[3, 4]) for part in model(truth, 40))
    starts = forecast.time.values

    def board_with(analyses):
        return score({"mine": forecast}, truth, climatology=analyses)

    board = board_with(truth)
    spoiled = truth.assign(z500=truth.z500.where(truth.time < starts[-1], 6000))
    assert board_with(spoiled).summary == board.summary
    januaries = truth.z500.sel(time=truth.time.dt.month == 1)
    means = [januaries.sel(time=januaries.time < start).mean("time") for start in starts]
    errors = observed.isel(prediction_timedelta=1) - xr.concat(means, observed.time)
    expected = np.sqrt((errors**2).weighted(np.cos(np.radians(truth.latitude))).mean())
    assert board.forecasts["climatology"][24]["rmse_m"] == pytest.approx(float(expected))
    assert board.cautions == []
    with pytest.raises(InputError, match="analyses of 5 years"):
        board_with(truth.sel(time=slice("1999", None)))


def test_only_what_all_share_is_scored_and_the_rest_is_told(oldcast, truth, tmp_path):
    good, poor = (
        model(truth, 10)[0],
        model(truth, 50, seed=1)[0].isel(time=slice(3, None), prediction_timedelta=[0, 1]),
    )
    poor["geopotential"] = poor.geopotential.where(poor.latitude > 30)
    poor.geopotential[5, 0, 0, 4, 4] = np.nan
    for name, fields in {"good": good, "=poor": poor, "truth": truth}.items():
        fields.to_netcdf(tmp_path / f"{name}.nc")
    words = "score", tmp_path / "good.nc", tmp_path / "=poor.nc", "--archive", tmp_path / "truth.nc"
    found = oldcast.json(*words, "--out", tmp_path / "board", "--csv", tmp_path / "a.csv")
    assert (found["starts"], found["points"]) == (70, 7 * 13)
    assert [row["starts"] for row in found["forecasts"]["good"].values()] == [69, 70, 70]
    assert list(found["forecasts"]["=poor"]) == ["0", "24"]
    assert [note.split()[0] for note in found["left_out"]] == ["3", "13", "1"]
    difference = found["rmse_differences_m"]["good"]["=poor"]["24"]
    assert difference["low"] < difference["value"] < difference["high"]
    assert difference["value"] == pytest.approx(10 - 50, abs=1.5)
    assert oldcast.text(*words) == (tmp_path / "board" / "board.txt").read_text()
    assert "'=poor" in [
        row["forecast"] for row in csv.DictReader((tmp_path / "a.csv").read_text().splitlines())
    ]
    assert "left alone" in oldcast.refusal(*words, "--out", tmp_path)


def test_what_cannot_be_compared_is_refused(truth):
    forecast = model(truth, 10)[0]
    for forecasts, cause in [
        ({"a": truth}, "holds analyses"),
        ({"a": forecast.isel(time=[0, 1]), "b": forecast.isel(time=[2, 3])}, "named before it"),
        ({"persistence": forecast}, "is taken"),
    ]:
        with pytest.raises(InputError, match=cause):
            score(forecasts, truth)


def test_europe(samples, tmp_path):
    """The figures are from a separate trial calculation, in plain NumPy, on the same starts."""
    europe = samples / "europe-2000-2010"
    board = score(
        fnwc.hindcast(tmp_path / "fnwc.nc", europe, "2009-01-01", "2010-12-13", days=10), europe
    ).summary
    assert (board["starts"], board["points"]) == (102, 504)
    for name, expected in {
        "fnwc": [76, 103, 120],
        "persistence": [67, 115, 139],
        "climatology": [111, 110, 115],
    }.items():
        assert [
            board["forecasts"][name][lead]["rmse_m"] for lead in ("24", "72", "120")
        ] == pytest.approx(expected, abs=1)
