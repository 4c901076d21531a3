"""The analog programs' climatologies never hold the outcome, and their truth is no forecast."""

import numpy as np
import pytest
import xarray as xr
from attrs import evolve

from emulator.fnwc.running.library import Library
from oldcast import InputError, dool, fnwc
from tests.made_up import at, weather

BASE = "2002-12-28T12"  # so that the outcome runs into the next year


@pytest.fixture(scope="module")
def archives(tmp_path_factory):
    """The same weather twice, but with the three weeks after the base spoiled in the second."""
    folder, made = tmp_path_factory.mktemp("spoiled"), weather()
    is_outcome = (made.times > at(BASE)) & (made.times < at("2003-01-19"))
    bump_m = np.where(is_outcome[:, None, None], 100 * np.cos(np.radians(9 * made.lon)), 0)
    return made.write(folder / "a.nc"), evolve(made, z500=made.z500 + bump_m).write(folder / "b.nc")


@pytest.mark.parametrize("research", [False, True])
def test_fnwcs_climatology_is_blind_to_the_outcome(archives, monkeypatch, research):
    means, real = [], Library.monthly_means

    def recorded(*arguments):
        means.append(real(*arguments))
        return means[-1]

    monkeypatch.setattr(Library, "monthly_means", recorded)
    one, other = (fnwc.verify(path, BASE, BASE, research=research).rows() for path in archives)
    assert one != other
    assert np.isfinite(means[0][:, [0, 11]]).all()
    np.testing.assert_array_equal(*means)


def test_van_den_dools_climatology_is_blind_to_the_outcome(archives):
    one, other = (
        dool.verify(path, first=BASE, last=BASE, at="46N,0E").computed.cases for path in archives
    )
    assert one.verifying_m != other.verifying_m
    assert one.climate_m == other.climate_m


def test_a_forecast_is_neither_verified_against_nor_banked(archives, tmp_path):
    forecast = fnwc.run(archives[0], BASE, days=2)
    for use in (fnwc.verify, dool.verify, lambda given: fnwc.bank(tmp_path / "bank", given)):
        with pytest.raises(InputError, match="holds a forecast"):
            use(forecast)


def test_a_run_is_not_scored_against_a_forecast(archives, tmp_path):
    made = weather()
    past = made.only(made.times <= at(BASE)).write(tmp_path / "past.nc")
    given = [past, tmp_path / "forecast.nc"]
    made.only(made.times > at(BASE)).only(slice(3)).write(given[1])
    with xr.load_dataset(given[1]) as later:
        later.assign_coords(forecast_reference_time=at(BASE)).to_netcdf(given[1])
    assert np.isnan(fnwc.run(given, BASE, days=2).computed.verifying_m[:, 1:]).all()
    assert np.isnan(dool.run(given, BASE, at="46N,0E").computed.verifying_m[1:]).all()
    assert np.isfinite(dool.run(archives[0], BASE, at="46N,0E").computed.verifying_m).all()
