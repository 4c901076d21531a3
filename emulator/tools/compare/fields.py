"""How far apart two runs' fields are, and where. `compare` and `replay` both measure it here."""

from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from attrs import frozen

from emulator.core.calendar import iso
from emulator.core.fields import Dataset
from emulator.core.places import place_text
from emulator.core.scores import rms
from emulator.runs.record import FIELDS
from formats import limits
from formats.errors import InputError, counted
from formats.files import File
from formats.modern.gridded.containers import container_of, opened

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


def measured(a: Field, b: Field) -> FieldDifference:
    """Return the difference between two fields of the same shape."""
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
        found["lat"], found["lon"] = float(point["lat"]), (float(point["lon"]) + 180) % 360 - 180
    if "station" in point.coords:
        found["station"] = str(point["station"].values)
    return found


def stored_fields(folder: Path) -> Dataset:
    import xarray

    file = File(folder / FIELDS)
    if not file.path.is_file() or container_of(file) != "netCDF":
        raise InputError(f"{file}: is missing, or is not netCDF")
    with opened(file, "netCDF") as (group,):
        if sum(variable.size for variable in group.variables.values()) > _MOST_VALUES:
            raise InputError(f"{file}: is larger than any run's fields")
        raw = {name: (each.dims, each.raw(), each.attrs) for name, each in group.variables.items()}
        fields = xarray.decode_cf(xarray.Dataset(raw, attrs=group.attrs), decode_timedelta=False)
        fields.load()
    if "time" not in fields.indexes or fields["time"].dtype.kind != "M":
        raise InputError(f"{file}: has no times, so it is not a run's fields")
    return fields


def labels(fields: Dataset, axis: str) -> list[Any]:
    """Return the values along an axis, in a form that is the same in every release."""
    values = fields[axis].values
    if axis == "time":
        return [iso(time) for time in values]
    return list((values % 360 if axis == "lon" else values).tolist())


def on_shared_axis(a: Dataset, b: Dataset, axis: str) -> tuple[Dataset, Dataset]:
    """Return both, cut down to the times, stations or lines of the grid that each has."""
    in_b = {label: place for place, label in enumerate(labels(b, axis))}
    shared = {place: in_b[label] for place, label in enumerate(labels(a, axis)) if label in in_b}
    return a.isel({axis: list(shared)}), b.isel({axis: list(shared.values())})


def on_same_grid(a: Dataset, b: Dataset) -> bool:
    """Return whether the points of two projected grids lie at the same places."""
    return all(
        name in a.coords
        and name in b.coords
        and a[name].shape == b[name].shape
        and np.allclose(a[name].values, b[name].values, rtol=0, atol=_SAME_PLACE_DEG)
        for name in ("lat", "lon")
    )
