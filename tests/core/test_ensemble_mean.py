"""An ensemble stands for its mean, however its members are filed."""

import numpy as np
import pytest
import xarray as xr

from oldcast import besk, replay, sam

COORDS = {
    "time": np.array(["2073-12-01"], "M8[ns]"),
    "step": np.array([12], "m8[h]").astype("m8[ns]"),
    "lat": np.arange(0.0, 91, 10),
    "lon": np.arange(0.0, 360, 10),
}


@pytest.mark.parametrize("split", [[[0, 1, 2]], [0, 1, 2], [0, [1, 2]]], ids=str)
def test_a_run_and_its_bundle_read_the_mean(split, tmp_path):
    members = xr.DataArray([5400.0, 5430, 5490], {"number": [0, 1, 2]})
    heights = (members + xr.DataArray(0.0, COORDS, list(COORDS))).assign_attrs(units="m")
    files = [tmp_path / f"{place}.nc" for place in range(len(split))]
    for file, numbers in zip(files, split, strict=True):
        heights.sel(number=numbers).rename("z500").to_netcdf(file)
    result = besk.forecast(files, area="atlantic", date="2073-12-01T12", hours=1)
    np.testing.assert_allclose(result.z500_m[0], 5440)
    assert replay(result.save(tmp_path / "run", charts="none", bundle=True)).identical


def forecasts(start, hours):
    """Return an ensemble whose members slope differently, and their mean."""
    steps = np.array(hours, "m8[h]").astype("m8[ns]")
    coords = COORDS | {"time": np.array([start], "M8[ns]"), "step": steps}
    zero = xr.DataArray(0.0, coords, list(coords))
    slopes = xr.DataArray([2.0, 7, 15], {"number": [0, 1, 2]})
    return [
        (5900 - slope * (zero + zero.lat)).assign_attrs(units="m").to_dataset(name="z500")
        for slope in (slopes, 8)
    ]


def test_besk_takes_the_mean_as_its_forecast():
    start = besk.run().as_input().time.values.flat[0] - np.timedelta64(12, "h")
    of_members, of_mean = (besk.run(forecast=given) for given in forecasts(start, [12]))
    xr.testing.assert_allclose(of_members.as_input(), of_mean.as_input())


def test_sam_takes_the_mean_as_its_upper_air(tmp_path):
    embedded = sam.run()
    reports = embedded.save(tmp_path / "run", charts="none") / "airways.txt"
    time = embedded.as_input().time.values.flat[0]
    of_members, of_mean = (
        sam.run(reports, upper=given, time=time).as_input()
        for given in forecasts(time - np.timedelta64(7, "h"), range(0, 37, 6))
    )
    xr.testing.assert_allclose(of_members, of_mean)
