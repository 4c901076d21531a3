import json

import numpy as np
import pytest
import xarray as xr

from formats.units import GRAVITY
from oldcast import InputError, besk, dool, fnwc, score
from tests.made_up import weather

PERIOD = {"first": "2003-12-26", "last": "2004-01-07", "every": 4}


@pytest.fixture(scope="module")
def made():
    return weather(lat=np.arange(30.0, 63, 4))  # van den Dool's own points


@pytest.fixture(scope="module")
def archive(made, tmp_path_factory):
    return made.write(tmp_path_factory.mktemp("hindcast") / "a.nc")


def opened(hindcast):
    options = {"engine": "zarr", "consolidated": False} if hindcast.file.is_dir() else {}
    return xr.load_dataset(hindcast.file, decode_timedelta=True, **options)


@pytest.mark.parametrize("name", ["a.nc", "a.zarr"])
def test_fnwc_writes_the_mean_of_runs_dates_in_weatherbenchs_layout(made, archive, tmp_path, name):
    fields = opened(fnwc.hindcast(tmp_path / name, archive, days=3, **PERIOD))
    assert fields.geopotential.dims == (
        "time",
        "prediction_timedelta",
        "level",
        "latitude",
        "longitude",
    )
    assert fields.geopotential.shape == (4, 4, 1, 9, 13)
    assert fields.prediction_timedelta[1] == np.timedelta64(1, "D")
    for start in fields.time.values:
        members, own = fnwc.run(archive, start).funnel().members, fields.sel(time=start)
        np.testing.assert_array_equal(own.analog_date, members)
        rows = np.searchsorted(made.times, members) + 2
        np.testing.assert_allclose(
            own.geopotential[2, 0] / GRAVITY, made.z500[rows].mean(0), atol=0.01
        )
        np.testing.assert_allclose(
            own.mean_sea_level_pressure[2] / 100, made.slp[rows].mean(0), atol=0.01
        )


def test_all_three_start_at_12z_where_the_archive_has_00z_too(tmp_path):
    period = {"first": "2073-01-01", "last": "2073-01-01", "days": 1}
    for program in (fnwc, dool, besk):
        (start,) = opened(
            program.hindcast(tmp_path / f"{program.__name__}.nc", **period)
        ).time.values
        assert start == np.datetime64("2073-01-01T12")


def test_members_and_another_grid(archive, tmp_path):
    grid = weather(
        last="2000-01-02T12", lat=np.array([70.0, 50, 42]), lon=np.array([0.0, 5])
    ).write(tmp_path / "g.nc")
    mean, ensemble = (
        opened(
            fnwc.hindcast(
                tmp_path / f"{kept}.nc", archive, days=1, grid=grid, members=kept, **PERIOD
            )
        )
        for kept in (False, True)
    )
    assert (ensemble.sizes["number"], mean.latitude.values.tolist()) == (10, [42, 50, 70])
    np.testing.assert_allclose(ensemble.geopotential.mean("number"), mean.geopotential, rtol=1e-6)
    assert mean.geopotential.isnull().all(
        ["time", "prediction_timedelta", "level", "longitude"]
    ).values.tolist() == [False, False, True]


def test_dools_values_are_those_of_run(archive, tmp_path):
    fields = opened(dool.hindcast(tmp_path / "a.nc", archive, days=3, **PERIOD))
    for start in fields.time.values:
        one = dool.run(archive, start, at=(46, 0), steps=3, area=(30, 62, -30, 30))
        np.testing.assert_allclose(
            fields.geopotential.sel(time=start, level=500) / GRAVITY, one.z500_m, atol=0.01
        )


def test_besks_values_are_those_of_its_forecast(oldcast, tmp_path):
    grid = weather(last="2000-01-02T12", lat=np.array([-40.0, 90]), lon=np.array([0.0, 5])).write(
        tmp_path / "g.nc"
    )
    found = oldcast.json(
        "besk",
        "hindcast",
        tmp_path / "a.nc",
        "--from",
        "2073-12-01",
        "--to",
        "2073-12-01",
        "--days",
        1,
        "--grid",
        grid,
    )
    heights = xr.load_dataset(tmp_path / "a.nc").geopotential[0, :, 0, :, 0] / GRAVITY
    np.testing.assert_allclose(
        heights[:, 1], besk.forecast(hours=24).z500_m[:, 25, 20], atol=0.01
    )  # the pole
    assert (found["starts"], found["simulated"], bool(heights[:, 0].isnull().all())) == (
        1,
        True,
        True,
    )


@pytest.mark.parametrize("program", [fnwc, dool], ids=["fnwc", "dool"])
def test_nothing_after_the_start_is_used(made, archive, tmp_path, program):
    cut = made.only(slice(made.index("2004-01-03T12") + 1)).write(tmp_path / "cut.nc")
    whole, short = (
        program.hindcast(tmp_path / f"{number}.nc", given, days=2, **PERIOD)
        for number, given in enumerate((archive, cut))
    )
    assert (short.starts, short.skipped) == (3, 1)
    np.testing.assert_array_equal(opened(short).geopotential, opened(whole).geopotential[:3])


def test_the_file_appears_whole_and_replaces_only_a_hindcast(archive, tmp_path):
    with pytest.raises(InputError, match="not a hindcast by fnwc, so it is left alone"):
        fnwc.hindcast(archive, archive)
    with pytest.raises(InputError, match="no start from"):
        fnwc.hindcast(tmp_path / "a.nc", archive, "2000-02-01", "2000-03-01")
    assert not list(tmp_path.iterdir())
    dool.hindcast(tmp_path / "a.nc", archive, days=1, **PERIOD)
    assert dool.hindcast(tmp_path / "a.nc", archive, days=2, **PERIOD).lead_hours == [0, 24, 48]


def test_a_hindcast_says_how_it_was_made_and_stands_only_for_its_own_file(archive, tmp_path):
    first = dool.hindcast(tmp_path / "a.nc", archive, days=1, **PERIOD)
    second = dool.hindcast(
        tmp_path / "a.nc", archive, days=1, radius=1, settings={"window_days": 20}, **PERIOD
    )
    attributes = opened(second).attrs
    period = {"from": "2003-12-26", "to": "2004-01-07", "every": 4}
    usual = {"research": False, "antilogues": False, "gradients": False, "stages": None}
    assert json.loads(attributes["oldcast_options"]) == period | usual | {"days": 1, "radius": 1}
    assert json.loads(attributes["oldcast_constants"]) == {"window_days": 20}
    assert json.loads(attributes["oldcast_inputs"]) == {"archive": ["a.nc"]}
    assert "--radius=1" in second.printout
    with pytest.raises(InputError, match="has changed since this hindcast"):
        score({"first": first, "second": second}, archive)
    assert len(score(second, archive).starts) == 4
    with pytest.raises(InputError, match="holds a forecast"):
        dool.hindcast(tmp_path / "b.nc", second, days=1)
