"""Finding a variable's position and level, by what they are and not by one naming."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from formats import limits
from formats.arrays import Floats, Ints
from formats.errors import InputError, shown
from formats.files import File
from formats.modern.gridded.groups import ArrayGroup, RawVariable
from formats.units import factor

_MOST_LEVELS = 10_000
_LARGE_AXIS = 100_000
_SAME_LINE = 1e-4  # degrees; float32 coordinates are no better
_LEVEL_NAMES = re.compile(r"(level|lev|plev|pressure_level|isobaric.*|lv_isbl.*)$")


# Not xarray.decode_cf: it unpacks in float32 where the scale is float32, which changes digits.
def unpack(variable: RawVariable, raw: NDArray[Any]) -> Floats:
    """Return stored numbers in the variable's own unit, with NaN for what it declares missing."""
    with np.errstate(invalid="ignore"):
        values = raw.astype(np.float64)
    for attribute in ("_FillValue", "missing_value"):
        for missing in np.atleast_1d(variable.attrs.get(attribute, [])):
            if np.issubdtype(np.asarray(missing).dtype, np.number) and np.isfinite(missing):
                code = raw.dtype.type(missing) if raw.dtype.kind == "f" else missing
                values[raw == code] = np.nan
    if "scale_factor" in variable.attrs:
        values *= float(variable.attrs["scale_factor"])
    if "add_offset" in variable.attrs:
        values += float(variable.attrs["add_offset"])
    return values


def coordinates(group: ArrayGroup, of: RawVariable) -> list[RawVariable]:
    """Return the other variables whose dimensions are all among this one's."""
    others = (variable for variable in group.variables.values() if variable is not of)
    return [variable for variable in others if set(variable.dims) <= set(of.dims)]


def _angle_axis(group: ArrayGroup, of: RawVariable, name: str, toward: str) -> RawVariable | None:
    for axis in coordinates(group, of):
        if axis.dims and (
            axis.name.lower() in (name, name[:3])
            or axis.text("standard_name") == name
            or re.fullmatch(f"degrees?_?({toward}|{toward[0]})", axis.text("units"))
        ):
            return axis
    return None


def position_axes(
    file: File, group: ArrayGroup, of: RawVariable
) -> tuple[RawVariable, RawVariable] | None:
    """Return latitude and longitude: the file's own, or else from its grid mapping."""
    lat = _angle_axis(group, of, "latitude", "north")
    lon = _angle_axis(group, of, "longitude", "east")
    if lat is None or lon is None:
        return _projected_positions(file, group, of)
    return lat, lon


def _check_grid_size(file: File, points: int) -> None:
    """Refuse a huge grid before it is read, since a header may claim any size."""
    if points > limits.GRID_POINTS:
        raise InputError(f"{points} grid points, past the limit of {limits.GRID_POINTS}", file=file)


def _plane_axis(group: ArrayGroup, of: RawVariable, letter: str, angle: str) -> RawVariable | None:
    for axis in coordinates(group, of):
        if len(axis.dims) == 1 and (
            axis.text("standard_name") in (f"projection_{letter}_coordinate", f"grid_{angle}")
            or letter in (axis.text("axis"), axis.name.lower())
        ):
            return axis
    return None


def _projected_positions(
    file: File, group: ArrayGroup, of: RawVariable
) -> tuple[RawVariable, RawVariable] | None:
    mapping = group.variables.get(str(of.attrs.get("grid_mapping", "")).split(":")[0].strip())
    x, y = _plane_axis(group, of, "x", "longitude"), _plane_axis(group, of, "y", "latitude")
    if mapping is None or x is None or y is None:
        return None
    _check_grid_size(file, x.size * y.size)
    import pyproj

    try:
        system = pyproj.CRS.from_cf(dict(mapping.attrs))
        to_earth = pyproj.Transformer.from_crs(system, system.source_crs or system, always_xy=True)
    except (pyproj.exceptions.ProjError, KeyError) as error:
        raise InputError(
            f"the grid mapping {shown(mapping.name)} cannot be used ({str(error)[:80]})", file=file
        ) from None
    along = []
    for axis in (x, y):
        units = axis.text("units")
        if system.is_projected and not re.fullmatch(r"(k|kilo)?m(et(er|re)s?)?", units):
            raise InputError(f"{axis.name} needs units of m or km, not {shown(units)}", file=file)
        along.append(unpack(axis, axis.raw()) * (1000 if units.startswith("k") else 1))
    across, up = np.meshgrid(*along)
    lon, lat = to_earth.transform(across, up)
    return RawVariable.of("lat", (*y.dims, *x.dims), lat), RawVariable.of(
        "lon", (*y.dims, *x.dims), lon
    )


def read_positions(file: File, lat: RawVariable, lon: RawVariable) -> tuple[Floats, Floats]:
    def on_earth(axis: RawVariable, furthest: float) -> Floats:
        # A large axis is slow to read, and its first row alone may show that it is wrong.
        for part in (slice(0, 1), ...) if axis.size > _LARGE_AXIS else (...,):
            degrees = unpack(axis, axis.raw(part))
            if not (degrees.size and np.all(np.abs(degrees) <= furthest)):
                raise InputError(
                    f"{lat.name} and {lon.name} hold positions that are not on Earth", file=file
                )
        return degrees

    _check_grid_size(file, max(lat.size, lon.size) if lon.dims[1:] else lat.size * lon.size)
    return on_earth(lat, 90.001), on_earth(lon, 720)


def distinct_lines(degrees: Floats) -> Ints:
    """Return the indexes of an axis without its repeats, such as 360 after 0."""
    round_the_earth = (degrees + _SAME_LINE) % 360
    order = np.argsort(round_the_earth)
    is_new = np.diff(round_the_earth[order], prepend=-1) > _SAME_LINE
    return np.sort(np.minimum.reduceat(order, np.flatnonzero(is_new)))


def level_axis(group: ArrayGroup, of: RawVariable) -> tuple[RawVariable, Floats] | None:
    """Return the pressure coordinate and its values in mb, or None if there is none."""
    for axis in sorted(coordinates(group, of), key=lambda axis: -len(axis.dims)):
        units, name = axis.text("units"), axis.name.lower()
        mb_per_unit = factor(units, "hPa")
        is_pressure = mb_per_unit or (not units and _LEVEL_NAMES.match(name))
        is_layer = re.search("layer|difference|thick", name)
        if is_pressure and not is_layer and len(axis.dims) <= 1 and axis.size <= _MOST_LEVELS:
            values = np.atleast_1d(unpack(axis, np.atleast_1d(axis.raw())))
            return axis, values * (mb_per_unit or (0.01 if values.max() > 1100 else 1.0))
    return None
