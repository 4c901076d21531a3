"""An ensemble stands for its mean, however its members are filed."""

import numpy as np
import pytest
import xarray as xr

from oldcast import besk, replay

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
