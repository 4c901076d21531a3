import gzip
import shutil
import sys

import netCDF4
import numpy as np
import pytest
import xarray

from emulator.core.archive import open_archive
from formats.errors import InputError, InputWarning
from tests.made_up import at, days, write_grid

LAT, LON, TIMES = np.array([50.0, 40.0]), np.array([0.0, 10.0]), days("2020-01-01", "2020-01-04")
HEIGHTS = 5500 + 10.0 * np.arange(16).reshape(4, 2, 2)


def corner(paths, quantity="z500"):
    archive = open_archive(paths)
    return archive.read(quantity, archive.times(quantity), LAT[:1], LON[:1])[:, 0]


def era5(part, new):
    time, level = ("valid_time", "pressure_level") if new else ("time", "level")
    values = (
        (time, level, "latitude", "longitude"),
        HEIGHTS[part, None] * 9.80665,
        {"units": "m**2 s**-2"},
    )
    axes = {
        time: TIMES[part].astype("M8[ns]"),
        level: (level, [500], {"units": "hPa"}),
        "latitude": LAT,
        "longitude": LON,
    }
    return xarray.Dataset({"z": values}, axes)


def test_old_and_new_names_other_scales_and_an_overlap_make_one_archive(tmp_path):
    for name, part, scale in (("old", slice(3), 0.1), ("new", slice(2, 4), 0.25)):
        packing = {
            "dtype": "i2",
            "scale_factor": scale,
            "add_offset": 54000 + 1000 * scale,
            "_FillValue": -32767,
        }
        era5(part, name == "new").to_netcdf(tmp_path / f"{name}.nc", encoding={"z": packing})
    np.testing.assert_allclose(corner(tmp_path), HEIGHTS[:, 0, 0], atol=0.02)


def test_expver_splits_the_times(tmp_path):
    whole = era5(slice(4), new=False)
    early = whole.time < whole.time[2]
    xarray.concat([whole.where(early), whole.where(~early)], "expver").assign_coords(
        expver=[1, 5]
    ).to_netcdf(tmp_path / "a.nc")
    np.testing.assert_allclose(corner(tmp_path / "a.nc"), HEIGHTS[:, 0, 0])


def test_zarr_with_longitude_first(tmp_path):
    era5(slice(4), new=False).transpose(..., "longitude", "latitude").to_zarr(
        tmp_path / "a.zarr", consolidated=False
    )
    archive = open_archive(tmp_path / "a.zarr")
    np.testing.assert_allclose(
        archive.read("z500", TIMES, LAT[:1], LON[1:])[:, 0], HEIGHTS[:, 0, 1]
    )


@pytest.mark.parametrize(
    ("counts", "units"),
    [
        (np.nextafter(np.arange(43829, 43833, dtype="f4"), np.float32(0)), "days since 1900-01-01"),
        # NCEP counts 17,067,072 hours to 1948, which is 26,298 days before 2020.
        (17_067_072.0 + 24 * np.arange(26_298, 26_302), "hours since 1-1-1 00:00:0.0"),
    ],
)
def test_awkward_times_land_on_their_midnights(tmp_path, counts, units):
    path = write_grid(
        tmp_path / "a.nc", counts, LAT, LON, time_attrs={"units": units}, z500=(HEIGHTS, "m")
    )
    assert list(open_archive(path).times("z500")) == list(TIMES)


def test_a_360_day_calendar_is_refused(tmp_path):
    attributes = {"units": "days since 2000-01-01", "calendar": "360_day"}
    with pytest.raises(InputError, match="360-day calendar"):
        open_archive(
            write_grid(
                tmp_path / "a.nc",
                np.arange(4),
                LAT,
                LON,
                time_attrs=attributes,
                z500=(HEIGHTS, "m"),
            )
        )


@pytest.mark.parametrize(
    ("name", "factor", "units"),
    [("z500", 0.1, "dam"), ("z500", 9.80665, "m2/s2"), ("slp", 100, "Pa"), ("slp", 1, "mb")],
)
def test_units_are_taken_as_declared_or_where_the_values_leave_no_doubt(
    tmp_path, name, factor, units
):
    values = HEIGHTS if name == "z500" else HEIGHTS / 5.5
    for file, declared in (("a.nc", units), ("b.nc", None)):
        write_grid(tmp_path / file, TIMES, LAT, LON, **{name: (values * factor, declared)})
    np.testing.assert_allclose(corner(tmp_path / "a.nc", name), values[:, 0, 0])
    with pytest.warns(InputWarning, match="has no units; its values can only be in"):
        np.testing.assert_allclose(corner(tmp_path / "b.nc", name), values[:, 0, 0])


@pytest.mark.parametrize(
    ("variable", "cause"),
    [
        ({"z1000": (HEIGHTS - 5400, None)}, "leave them in doubt"),
        ({"z500": (HEIGHTS / 10, "m")}, "are in decameters"),
    ],
)
def test_doubtful_or_false_units_are_refused(tmp_path, variable, cause):
    with pytest.raises(InputError, match=cause):
        corner(write_grid(tmp_path / "a.nc", TIMES, LAT, LON, **variable), next(iter(variable)))


def test_grib_with_several_kinds_of_level_writes_nothing_beside_itself(tmp_path):
    import eccodes

    with (tmp_path / "a.grib").open("wb") as stream:
        for name, kind, level, value in (
            ("gh", "isobaricInhPa", 500, 5520),
            ("prmsl", "meanSea", 0, 101_200),
            ("gh", "tropopause", 0, 11_000),
            ("2t", "heightAboveGround", 2, 280),
        ):
            message = eccodes.codes_grib_new_from_samples("regular_ll_pl_grib2")
            eccodes.codes_set_key_vals(
                message, {"typeOfLevel": kind, "level": level, "shortName": name}
            )
            eccodes.codes_set_values(
                message, np.full(eccodes.codes_get_size(message, "values"), float(value))
            )
            eccodes.codes_write(message, stream)
    tmp_path.chmod(0o555)
    assert (corner(tmp_path)[0], corner(tmp_path, "slp")[0]) == (5520, 1012)
    assert [path.name for path in tmp_path.iterdir()] == ["a.grib"]
    tmp_path.chmod(0o755)


def test_a_missing_extra_names_the_command_that_installs_it(data, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "cfgrib", None)
    with pytest.raises(InputError, match=r'pip install "\.\[cfgrib\]"'):
        open_archive(shutil.copy(data / "layouts" / "era5-levels-members.grib", tmp_path))


def test_sizes_past_the_limits_are_refused(oldcast, tmp_path):
    (tmp_path / "bomb").write_bytes(gzip.compress(b"CDF\x01" + bytes(2**20)) * 200)
    assert "expands past the limit" in oldcast.refusal("read", tmp_path / "bomb")
    with netCDF4.Dataset(
        write_grid(tmp_path / "a.nc", TIMES, np.linspace(0, 90, 9000), np.linspace(0, 359, 9000)),
        "a",
    ) as dataset:
        dataset.createVariable("z500", "f4", ("time", "lat", "lon"), zlib=True).units = "m"
    assert "past the limit" in oldcast.refusal("read", tmp_path / "a.nc")


def test_a_year_of_global_era5_is_ordinary(tmp_path):
    times = days("2020-01-01", "2020-12-31T18", 6)
    with netCDF4.Dataset(
        write_grid(tmp_path / "a.nc", times, np.linspace(90, -90, 721), np.arange(1440) / 4), "a"
    ) as dataset:
        dataset.createVariable(
            "z500", "f4", ("time", "lat", "lon"), zlib=True, chunksizes=(1, 721, 1440)
        ).units = "m"
        dataset["z500"][4] = 5500
    assert open_archive(tmp_path / "a.nc").read(
        "z500", np.array([at("2020-01-02")]), LAT, LON
    ).tolist() == [[5500, 5500]]


@pytest.mark.parametrize("indexes", [[2, 3], [0, 4, 8], [1, 11], range(12)])
@pytest.mark.parametrize("dims", [("time", "step"), ("step", "time")])
def test_charts_that_lie_across_starts_and_leads_are_read_in_order(tmp_path, dims, indexes):
    axes = {"time": TIMES.astype("M8[ns]"), "step": ("step", [0, 6, 12], {"units": "hours"})}
    numbered = 5500.0 + np.arange(12).reshape(*((4, 3) if dims[0] == "time" else (3, 4)), 1, 1)
    z500 = (*dims, "lat", "lon"), numbered + np.zeros((2, 2)), {"units": "m"}
    xarray.Dataset({"z500": z500}, axes | {"lat": LAT, "lon": LON}).to_netcdf(tmp_path / "a.nc")
    (source,) = open_archive(tmp_path / "a.nc").sources
    charts = source.read(np.array(indexes), slice(None), slice(None))
    assert charts[:, 1, 1].tolist() == [5500 + index for index in indexes]
