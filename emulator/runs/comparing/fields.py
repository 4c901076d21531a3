"""How far apart two runs' fields are, and where."""

from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import numpy as np
from attrs import frozen

from emulator.core.calendar import iso
from emulator.core.fields import Dataset
from emulator.core.places import place_text
from emulator.core.scores import rms
from emulator.runs.comparing.changes import Change, changed
from emulator.runs.record import FIELDS
from formats import limits
from formats.errors import InputError, counted
from formats.files import File
from formats.identify import identify
from formats.longitude import wrap_longitude
from formats.modern.gridded.containers import opened

if TYPE_CHECKING:
    import xarray

Field: TypeAlias = "xarray.DataArray"

_MOST_VALUES = 4 * limits.GRID_POINTS
_SAME_PLACE_DEG = 0.001


@frozen
class FieldDifference:
    """B less A, over the points at which both have a value. NaN if they share no such point."""

    rms: float
    largest: float  # without its sign
    units: str
    where: dict[str, Any]  # the largest's index, and its time, lat, lon and station; empty if 0
    a: float | None  # the two values there
    b: float | None
    missing: int  # the points at which only one has a value

    def within(self, tolerance: float) -> bool:
        return self.largest <= tolerance and not self.missing

    def words(self) -> str:
        if self.within(0):
            return "the same"
        units = f" {self.units}".rstrip()
        parts = []
        if self.where:
            parts += [f"rms {self.rms:.3g}{units}", f"largest {self.largest:.4g}{units}"]
            parts[-1] += f" at {self.place()}"
        if self.missing:
            parts.append(f"{counted(self.missing, 'value')} missing from one alone")
        return ", ".join(parts)

    def place(self) -> str:
        where = self.where
        place = place_text(where["lat"], where["lon"]) if "lat" in where else ""
        words = filter(None, (where.get("station", place), where.get("time")))
        return ", ".join(words) or str(where["index"])


class FieldComparison(NamedTuple):
    a: Dataset  # both are cut down to what they share
    b: Dataset
    differences: dict[str, FieldDifference]
    unshared: list[Change]  # the fields, times and places that only one has


def compare_fields(a: Dataset, b: Dataset) -> FieldComparison:
    """Compare the fields that both runs have, at the times and places that both have."""
    names = [name for name in a.data_vars if name in b.data_vars and a[name].dims == b[name].dims]
    if not names:
        raise InputError("they have no field in common")
    unshared = changed("field", _presence(a, b), _presence(b, a))
    a, b = a[names], b[names]
    if "y" in a.dims and not _on_same_grid(a, b):
        raise InputError("they are on different grids")
    for axis in ("time", "station", "lat", "lon"):
        if axis in a.dims and labels(a, axis) != labels(b, axis):
            spans = _span(a, axis), _span(b, axis)
            a, b, how = _on_shared_axis(a, b, axis)
            unshared.append(Change("axis", f"{axis} ({how})", *spans))
    if any(a[name].shape != b[name].shape for name in names):
        raise InputError("their fields are of different shapes")
    differences = {str(name): _difference(a[name], b[name]) for name in names}
    return FieldComparison(a, b, differences, unshared)


def _difference(a: Field, b: Field) -> FieldDifference:
    first, second = a.values.astype(np.float64), b.values.astype(np.float64)
    units = "" if a.attrs.get("units") == "1" else str(a.attrs.get("units", ""))
    missing = int((np.isnan(first) != np.isnan(second)).sum())
    with np.errstate(invalid="ignore"):  # two forecasts that both ran to infinity agree
        apart = np.where(first == second, 0, np.abs(second - first))
    if not (apart > 0).any():
        size = np.nan if missing and np.isnan(apart).all() else 0.0
        return FieldDifference(size, size, units, {}, None, None, missing)
    index = np.unravel_index(np.nanargmax(apart), apart.shape)
    where = {"index": [int(place) for place in index], **_coordinates(a[index])}
    values = float(first[index]), float(second[index])
    return FieldDifference(float(rms(apart)), float(apart[index]), units, where, *values, missing)


def _coordinates(point: Field) -> dict[str, Any]:
    found: dict[str, Any] = {}
    if "time" in point.coords:
        found["time"] = iso(point["time"].values.flat[0])
    if {"lat", "lon"} <= point.coords.keys():
        found["lat"], found["lon"] = float(point["lat"]), wrap_longitude(float(point["lon"]))
    if "station" in point.coords:
        found["station"] = str(point["station"].values)
    return found


def netcdf_fields(path: Path) -> Dataset:
    import xarray

    file = File(path)
    if not path.is_file() or identify(file).container != "netCDF":
        raise InputError("is not netCDF" if path.exists() else "is missing", file=file)
    with opened(file, "netCDF") as (group,):
        if sum(variable.size for variable in group.variables.values()) > _MOST_VALUES:
            raise InputError("is larger than any run's fields", file=file)
        raw = {
            name: (array.dims, array.raw(), array.attrs) for name, array in group.variables.items()
        }
        fields = xarray.decode_cf(xarray.Dataset(raw, attrs=group.attrs), decode_timedelta=False)
        return fields.load()


def stored_fields(folder: Path) -> Dataset:
    fields = netcdf_fields(folder / FIELDS)
    if "time" not in fields.indexes or fields["time"].dtype.kind != "M":
        raise InputError("has no times, so it is not a run's fields", file=folder / FIELDS)
    return fields


def labels(fields: Dataset, axis: str) -> list[Any]:
    """Return the values along an axis, in a form that is the same in every release."""
    values = fields[axis].values
    if axis == "time":
        return [iso(time) for time in values]
    return list((values % 360 if axis == "lon" else values).tolist())


def _presence(fields: Dataset, other: Dataset) -> dict[str, str]:
    """Return words for each field, which are equal if the other run has it along the same axes."""
    return {
        str(name): f"along {' '.join(map(str, field.dims))}" if name in other else "held"
        for name, field in fields.data_vars.items()
    }


def _span(fields: Dataset, axis: str) -> str:
    along = labels(fields, axis)
    return f"{len(along)} from {along[0]} to {along[-1]}" if len(along) > 1 else str(*along)


def _on_shared_axis(a: Dataset, b: Dataset, axis: str) -> tuple[Dataset, Dataset, str]:
    """Return both, cut down to the times, stations or grid lines that they share, and how."""
    in_b = {label: place for place, label in enumerate(labels(b, axis))}
    shared = {place: in_b[label] for place, label in enumerate(labels(a, axis)) if label in in_b}
    if shared:
        how = f"compared at the {len(shared)} shared"
        return a.isel({axis: list(shared)}), b.isel({axis: list(shared.values())}), how
    if axis != "time":
        raise InputError("they have no place in common")
    steps = slice(min(a.sizes[axis], b.sizes[axis]))
    return a.isel(time=steps), b.isel(time=steps), "none shared, so compared step by step"


def _on_same_grid(a: Dataset, b: Dataset) -> bool:
    """Return whether the points of two projected grids lie at the same places."""
    return all(
        name in a.coords
        and name in b.coords
        and a[name].shape == b[name].shape
        and np.allclose(a[name].values, b[name].values, rtol=0, atol=_SAME_PLACE_DEG)
        for name in ("lat", "lon")
    )
