"""Results as CF datasets: what `to_xarray` returns and `fields.nc` holds."""

import warnings
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import numpy as np
from attrs import frozen

from emulator.core.polar import EARTH_RADIUS_KM, PolarGrid
from formats.arrays import Floats, Time, Times

if TYPE_CHECKING:
    import xarray

Dataset: TypeAlias = "xarray.Dataset"

START, VALID = "forecast_reference_time", "valid_time"
_MAPPING = "crs"
_STANDARD_NAMES = {"z500": "geopotential_height", "slp": "air_pressure_at_mean_sea_level"}
_LATITUDE = {"units": "degrees_north", "standard_name": "latitude"}
_LONGITUDE = {"units": "degrees_east", "standard_name": "longitude"}
# How coordinates are stored. CF-1.8 has no 64-bit integers, and no gaps in a coordinate.
_AS_NUMBERS = {"_FillValue": None}
_ENCODINGS: dict[str, dict[str, Any]] = {
    "M": {"units": "minutes since 1970-01-01", "dtype": "f8", **_AS_NUMBERS},
    "U": {"dtype": "S1"},  # as characters, since a coordinate of one dimension must be numbers
}


class Variable(NamedTuple):
    values: Any  # with time first
    units: str
    description: str


@frozen(eq=False)
class Plane:
    """Where the values lie: their dimensions after time, and the coordinates along those."""

    dims: tuple[str, ...]
    coordinates: Mapping[str, Any]


AT_ONE_PLACE = Plane((), {})


def on_polar_grid(grid: PolarGrid) -> Plane:
    lat, lon = grid.lat_lon
    dims = "y", "x"
    coordinates: dict[str, Any] = {"lat": (dims, lat, _LATITUDE), "lon": (dims, lon, _LONGITUDE)}
    for name, count, pole in zip("xy", (grid.columns, grid.rows), grid.pole, strict=True):
        about = {"units": "m", "standard_name": f"projection_{name}_coordinate"}
        about["axis"] = name.upper()
        coordinates[name] = name, (np.arange(count) - pole) * grid.mesh_km * 1000, about
    projection = {
        "long_name": "map projection",
        "grid_mapping_name": "polar_stereographic",
        "latitude_of_projection_origin": 90.0,
        "straight_vertical_longitude_from_pole": grid.down_lon,
        "standard_parallel": grid.true_lat,
        "earth_radius": EARTH_RADIUS_KM * 1000,
        "false_easting": 0.0,
        "false_northing": 0.0,
    }
    return Plane(dims, coordinates | {_MAPPING: ((), np.int32(0), projection)})


def on_axes(lat: Floats, lon: Floats) -> Plane:
    return Plane(("lat", "lon"), {"lat": ("lat", lat, _LATITUDE), "lon": ("lon", lon, _LONGITUDE)})


def at_stations(names: Sequence[str], lat: Floats, lon: Floats) -> Plane:
    coordinates = {
        "station": ("station", np.asarray(names), {"long_name": "station name"}),
        "lat": ("station", lat, _LATITUDE),
        "lon": ("station", lon, _LONGITUDE),
    }
    return Plane(("station",), coordinates)


def dataset(
    title: str,
    times: Times,
    variables: Mapping[str, Variable],
    plane: Plane = AT_ONE_PLACE,
    *,
    start: Time | Times | None = None,
    valid: Times | None = None,
) -> Dataset:
    """Return the variables as a CF dataset.

    `time` means different things to different programs, so `start` and `valid` name it exactly.
    """
    import xarray

    data = {}
    for name, variable in variables.items():
        attributes = {"units": variable.units, "long_name": variable.description}
        if name in _STANDARD_NAMES:
            attributes["standard_name"] = _STANDARD_NAMES[name]
        if _MAPPING in plane.coordinates:
            attributes["grid_mapping"] = _MAPPING
        data[name] = ("time", *plane.dims), np.asarray(variable.values, np.float64), attributes
    dated: dict[str, Any] = {"time": ("time", times.astype("M8[s]"), {"standard_name": "time"})}
    if start is not None:
        dated[START] = ("time",) * start.ndim, start.astype("M8[s]"), {"standard_name": START}
    if valid is not None:
        dated[VALID] = "time", valid.astype("M8[s]"), {"long_name": "valid time"}
    with warnings.catch_warnings():  # before 2025, xarray remarked on times that are in seconds
        warnings.filterwarnings("ignore", "Converting non-nanosecond")
        fields = xarray.Dataset(data, {**dated, **plane.coordinates}, {"title": title})
    for coordinate in fields.coords.values():
        coordinate.encoding = dict(_ENCODINGS.get(coordinate.dtype.kind, _AS_NUMBERS))
    return fields


def forecast_dataset(
    title: str,
    start: Time,
    valid: Times,
    variables: Mapping[str, Variable],
    plane: Plane = AT_ONE_PLACE,
) -> Dataset:
    return dataset(title, valid, variables, plane, start=start, valid=valid)


def start_times(fields: Dataset) -> Times:
    """Return the times from which the fields were forecast, or else those that were analysed."""
    return np.asarray(fields.coords.get(START, fields.time).values, "M8[m]")
