"""Writing forecasts in WeatherBench 2's layout, a few starts at a time."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from attrs import frozen

from formats.arrays import Floats, Times
from formats.errors import InputError, import_extra
from formats.files import File, library_lock
from formats.modern.gridded.containers import container_of, opened
from formats.netcdf_writing import writing_netcdf
from formats.units import GRAVITY
from formats.writing import OutputKind, entry_names

_MARK = "oldcast_hindcast"
VERSION = 2  # which added the options, the constants and the inputs, and follows CF-1.8
_TIME = {"units": "minutes since 1970-01-01", "calendar": "proleptic_gregorian"}
_LEAD = "prediction_timedelta"
_LEAD_ATTRIBUTES = {
    "units": "hours",
    "standard_name": "forecast_period",
    "dtype": "timedelta64[ns]",  # so that xarray reads it as a length of time
}
_ZARR_METADATA = "zarr.json", ".zattrs", ".zgroup", ".zmetadata"


@frozen(eq=False)
class Axes:
    lat: Floats
    lon: Floats

    @property
    def points(self) -> tuple[Floats, Floats]:
        lat, lon = np.meshgrid(self.lat, self.lon, indexing="ij")
        return lat, lon


@frozen(eq=False)
class StartsBlock:
    """Some starts' forecasts. Each field is (start, lead, lat, lon), or has members after start."""

    starts: Times
    z500_m: Floats
    slp_hpa: Floats | None = None
    analog_dates: Times | None = None  # (start, analog), best first


def check_target(path: Path, program: str) -> None:
    """Refuse a path that is not netCDF or zarr, or holds anything but this program's hindcast."""
    _output_kind(path, program).check(path)


def _output_kind(path: Path, program: str) -> OutputKind:
    if path.suffix == ".zarr":
        import_extra("zarr", "zarr", f"{path}: writing zarr")
    elif path.suffix not in (".nc", ".nc4"):
        raise InputError("name a file that ends in .nc or .zarr", file=path)
    return OutputKind(
        f"a hindcast by {program}",
        lambda old: _is_hindcast(old, program),
        "folder" if path.suffix == ".zarr" else "file",
    )


def _is_hindcast(path: Path, program: str) -> bool:
    if (container := container_of(File(path))) is None:
        return False
    with opened(File(path), container) as groups:
        stored = groups[0]
        if path.is_dir() and entry_names(path) - {*stored.variables, *_ZARR_METADATA}:
            return False
        title = str(stored.attrs.get("title"))
        return _MARK in stored.attrs and title.startswith(f"{program} hindcast")


@frozen(eq=False)
class HindcastHeader:
    """What a hindcast holds besides its blocks."""

    axes: Axes
    lead_hours: Sequence[int]
    attributes: Mapping[str, str]

    @property
    def coordinates(self) -> dict[str, Any]:
        lat, lon = self.axes.lat, _without_jump(self.axes.lon)
        return {
            _LEAD: ((_LEAD,), np.array(self.lead_hours, np.int32), _LEAD_ATTRIBUTES),
            "level": _axis("level", np.array([500], np.int32), "hPa", "air_pressure"),
            "latitude": _axis("latitude", lat, "degrees_north", "latitude"),
            "longitude": _axis("longitude", lon, "degrees_east", "longitude"),
        }

    @property
    def all_attributes(self) -> dict[str, str]:
        return {"Conventions": "CF-1.8", **self.attributes, _MARK: str(VERSION)}


def write(path: Path, program: str, header: HindcastHeader, blocks: Iterable[StartsBlock]) -> None:
    """Write the file whole or not at all."""
    append = _append_zarr if path.suffix == ".zarr" else _append_netcdf
    with _output_kind(path, program).replacing(path) as draft:
        for block in blocks:
            append(draft, header.coordinates, _variables(block), header.all_attributes)


def as_dataset(header: HindcastHeader, blocks: Iterable[StartsBlock]) -> Any:
    """Return what `write` would store, as an xarray Dataset with nothing decoded."""
    import xarray

    parts = [_variables(block) for block in blocks]
    joined = {
        name: (dims, np.concatenate([part[name][1] for part in parts]), metadata)
        for name, (dims, _, metadata) in parts[0].items()
    }
    return xarray.Dataset(header.coordinates | joined, attrs=header.all_attributes)


def load(path: Path) -> Any:
    """Return a file that `write` stored, as an xarray Dataset with nothing decoded."""
    import xarray

    zarr: dict[str, Any] = {"engine": "zarr", "consolidated": False} if path.is_dir() else {}
    with library_lock:
        return xarray.load_dataset(path, decode_cf=False, **zarr)


def _axis(name: str, values: Any, units: str, standard_name: str) -> Any:
    return (name,), values, {"units": units, "standard_name": standard_name}


def _without_jump(lon: Floats) -> Floats:
    """Return longitudes that run one way, as CF requires: 355, 0, 5 become -5, 0, 5."""
    lon = np.unwrap(lon, period=360)
    return lon - 360 if lon.max() > 360 else lon


def _dated(dims: tuple[str, ...], times: Times, **names: str) -> Any:
    """Return a variable of times. They are floats, since CF-1.8 has no 64-bit integers."""
    return dims, (times - np.datetime64(0, "m")) / np.timedelta64(1, "m"), _TIME | names


def _variables(block: StartsBlock) -> dict[str, Any]:
    """Return the variables that run along `time`, each as dimensions, values and attributes."""
    outer = ("time", "number", _LEAD) if block.z500_m.ndim == 5 else ("time", _LEAD)
    geopotential = (block.z500_m * GRAVITY).astype(np.float32)[..., None, :, :]
    variables = {
        "time": _dated(("time",), block.starts, standard_name="time", long_name="forecast start"),
        "geopotential": (
            (*outer, "level", "latitude", "longitude"),
            geopotential,
            {"units": "m**2 s**-2", "standard_name": "geopotential"},
        ),
    }
    if block.slp_hpa is not None:
        metadata = {"units": "Pa", "standard_name": "air_pressure_at_mean_sea_level"}
        variables["mean_sea_level_pressure"] = (
            (*outer, "latitude", "longitude"),
            (100 * block.slp_hpa).astype(np.float32),
            metadata,
        )
    if block.analog_dates is not None:
        variables["analog_date"] = _dated(
            ("time", "analog"), block.analog_dates, long_name="analog date, best first"
        )
    return variables


def _append_netcdf(
    path: Path, fixed: dict[str, Any], growing: dict[str, Any], attributes: Mapping[str, str]
) -> None:
    import netCDF4

    is_new = not path.exists()
    with writing_netcdf(path), netCDF4.Dataset(path, "w" if is_new else "a") as dataset:
        if is_new:
            dataset.setncatts(attributes)
            _declare(dataset, fixed | growing)
            for name, (_, values, _) in fixed.items():
                dataset[name][:] = values
        written = len(dataset.dimensions["time"])
        for name, (_, values, _) in growing.items():
            dataset[name][written : written + len(values)] = values


def _declare(dataset: Any, variables: dict[str, Any]) -> None:
    for name, (dims, values, metadata) in variables.items():
        for dim, size in zip(dims, values.shape, strict=True):
            if dim not in dataset.dimensions:
                dataset.createDimension(dim, None if dim == "time" else size)
        is_field = values.dtype == np.float32
        options = {"chunksizes": (1, *values.shape[1:]), "fill_value": np.nan} if is_field else {}
        dataset.createVariable(name, values.dtype, dims, **options).setncatts(metadata)


def _append_zarr(
    path: Path, fixed: dict[str, Any], growing: dict[str, Any], attributes: Mapping[str, str]
) -> None:
    import xarray

    if path.exists():
        # Appended as plain numbers, which xarray would otherwise take for times in need of coding.
        import zarr

        store: Any = zarr.open_group(str(path), mode="r+")
        for name, (_, values, _) in growing.items():
            store[name].append(values)
        return
    encoding = {
        name: {"chunks": (1 if values.ndim > 2 else 4096, *values.shape[1:])}
        for name, (_, values, _) in growing.items()
    }
    xarray.Dataset(fixed | growing, attrs=attributes).to_zarr(
        path, encoding=encoding, consolidated=False
    )
