"""A user's own result, laid out as the run that it is compared with. It is never regridded."""

from collections.abc import Hashable
from pathlib import Path
from typing import Any, Self

import numpy as np
from attrs import frozen

from emulator.core.calendar import span
from emulator.core.fields import START, VALID, Dataset
from emulator.core.places import place_text
from emulator.runs.comparing.changes import Change
from emulator.runs.comparing.fields import Field, netcdf_fields
from formats import units
from formats.arrays import Floats, Ints
from formats.errors import InputError, shown
from formats.lineage import is_simulated, marks_of
from formats.longitude import wrap_longitude

_SAME_PLACE_DEG = 0.01  # positions are often written in hundredths
_SAME_PLACE_M = 1000
_PER_CENT = {"percent": 1, "%": 1, "1": 100}


@frozen(eq=False)
class OwnResult:
    name: str
    fields: Dataset

    about = "your own result"

    @classmethod
    def of(cls, given: Any) -> Self:
        """Return the result in a netCDF file, a Dataset or a DataArray."""
        if isinstance(given, Path):
            name, fields = str(given), netcdf_fields(given)
        elif hasattr(given, "data_vars"):
            name, fields = "a Dataset", given
        elif given.name is None:
            raise InputError(
                "the DataArray has no name", advice="say what it holds, as with .rename('z500')"
            )
        else:
            name, fields = "a DataArray", given.to_dataset()
        marks = marks_of(fields.attrs, *(field.attrs for field in fields.data_vars.values()))
        return cls(name, fields.assign_attrs(marks))

    @property
    def simulated(self) -> bool:
        return is_simulated(self.fields.attrs)


def matched(own: Dataset, run: Dataset) -> tuple[Dataset, Dataset, list[Change]]:
    """Return both at the fields and times that they share, and what only the user's own has."""
    own, run = _with_our_names(own), _with_our_names(run)
    names = [name for name in run.data_vars if name in own.data_vars]
    if not names:
        raise InputError(
            f"they have no field in common: yours has {_names(own)}, and the run {_names(run)}"
        )
    unshared = [Change("field", str(name), "held") for name in own.data_vars if name not in names]
    own, run = own[names], run[names]
    if "time" not in run.dims or (len(run.dims) > 1 and not _has_positions(run)):
        raise InputError("neither is a run, so A needs the coordinates time, lat and lon")
    own, run, other_times = _at_shared_times(own, run.transpose("time", ...))
    fields = {name: _laid_out(own[name], run[name]) for name in names}
    for name in names:
        # A run folder holds single precision, and that rounding is no difference.
        if np.float32 in (own[name].dtype, run[name].dtype):
            fields[name], run[name] = fields[name].astype("f4"), run[name].astype("f4")
    return run.assign(fields), run, unshared + other_times


def _names(fields: Dataset) -> str:
    return ", ".join(shown(str(name)) for name in list(fields.data_vars)[:12]) or "none"


def _with_our_names(fields: Dataset) -> Dataset:
    """Return the fields with the coordinates `lat` and `lon`, and a dimension `time`, if known."""
    for ours, word in ("lat", "latitude"), ("lon", "longitude"):
        for name, variable in fields.variables.items():
            if str(name).lower() in (ours, word) or variable.attrs.get("standard_name") == word:
                fields = fields.assign_coords({ours: fields.variables.get(ours, variable)})
                fields = fields if name == ours else fields.drop_vars([name])
                break
    clocks = [
        name
        for name, variable in fields.variables.items()
        if (name in ("time", VALID) or (name in fields.coords and variable.dtype.kind == "M"))
        and START not in (name, variable.attrs.get("standard_name"))
        and variable.ndim <= 1
    ]
    if not clocks:
        return fields.drop_vars("time", errors="ignore")
    clock = fields[min(clocks, key=lambda name: (-fields[name].size, name != "time"))]
    fields = fields.drop_vars(["time", VALID, clock.name], errors="ignore")
    if "time" in fields.dims and clock.dims != ("time",):
        fields = fields.rename_dims(time="other times")
    fields = fields.swap_dims({clock.dims[0]: "time"}) if clock.dims else fields.expand_dims("time")
    return fields.assign_coords(time=_times(clock))


def _times(clock: Field) -> Any:
    import pandas as pd

    times = pd.DatetimeIndex([])
    if clock.dtype.kind in "MOU":
        times = pd.to_datetime(clock.values.ravel(), utc=True, errors="coerce", format="ISO8601")
    if times.empty or times.hasnans:
        raise InputError(f"{shown(str(clock.name))} must hold dates and times")
    return times.round("min").tz_localize(None).values


def _at_shared_times(own: Dataset, run: Dataset) -> tuple[Dataset, Dataset, list[Change]]:
    times = run["time"].values
    if "time" not in own.coords:
        if len(times) > 1 or own.sizes.get("time", 1) > 1:
            raise InputError(f"yours needs a coordinate 'time'; the run has {span(times)}")
        own = own.assign_coords(time=times)
    if not (own.indexes["time"].is_unique and run.indexes["time"].is_unique):
        raise InputError("a time is given twice in the coordinate 'time'")
    own_times = np.sort(own["time"].values)
    shared, others = np.intersect1d(times, own_times), np.setdiff1d(own_times, times)
    if not shared.size:
        raise InputError(
            f"they have no time in common: yours has {span(own_times)}, and the run {span(times)}"
        )
    unshared = [Change("time", span(others), "held")] if others.size else []
    return own.sel(time=shared), run.sel(time=shared), unshared


def _laid_out(own: Field, run: Field) -> Field:
    """Return the user's values in the run's units, and in the order of its points."""
    if own.dtype.kind not in "biuf":
        raise InputError(f"your {own.name} does not hold numbers")
    if "time" not in own.dims:
        own = own.expand_dims(time=run["time"].values)
    own = own.transpose("time", ...)
    order = _order_of_points(own.isel(time=0), run.isel(time=0))
    values = _in_units(own, str(run.attrs.get("units", ""))).reshape(len(own), -1)
    return run.copy(data=np.where(order < 0, np.nan, values[:, order]).reshape(run.shape))


def _in_units(field: Field, ours: str) -> Floats:
    data = field.data
    theirs = str(field.attrs.get("units", "")).strip()
    if hasattr(data, "magnitude"):  # MetPy moves the units into the values
        data, theirs = data.magnitude, f"{data.units:~C}"
    values = np.asarray(data, np.float64)
    if not theirs or not ours or theirs == ours:
        return values
    if theirs in _PER_CENT and ours in _PER_CENT:
        return values * (_PER_CENT[theirs] / _PER_CENT[ours])
    if units.conversion(ours, "f") is units.AS_GIVEN and (to_f := units.conversion(theirs, "f")):
        return to_f(values)
    for base in ("m", "hPa", "kt", "deg"):
        their_size, our_size = units.factor(theirs, base), units.factor(ours, base)
        if their_size and our_size:
            return values * (their_size / our_size)
    raise InputError(
        f"your {field.name} is in {shown(theirs)}, which cannot be converted to {ours}"
    )


def _has_positions(fields: "Field | Dataset") -> bool:
    return "lat" in fields.coords and "lon" in fields.coords


def _order_of_points(own: Field, run: Field) -> Ints:
    """Return where each of the run's points is among the user's; -1 for a station left out."""
    if "station" in run.coords and "station" in own.coords:
        return _order_of_stations(_flat(own, "station"), _flat(run, "station"))
    if own.size != run.size:
        raise _other_grid(f"yours is {_shape(own)}, and the run's {_shape(run)}")
    if _has_positions(own) and _has_positions(run):
        return _order_of_positions(own, run)
    own = own.squeeze([axis for axis in own.dims if axis not in run.dims and own.sizes[axis] == 1])
    if dict(own.sizes) != dict(run.sizes):
        raise _other_grid(f"yours is {_shape(own)} with no lat and lon, the run's {_shape(run)}")
    numbered = own.copy(data=np.arange(own.size).reshape(own.shape)).transpose(*run.dims)
    along = {axis: _order_along(own, run, axis) for axis in run.dims if axis in own.coords}
    return np.asarray(numbered.isel(along).values.ravel())


def _order_of_stations(own: Any, run: Any) -> Ints:
    places = {name: place for place, name in enumerate(own.astype(str).tolist())}
    if len(places) < len(own):
        raise InputError("yours has more than one value for a station at one time")
    if unknown := sorted(places.keys() - set(run.astype(str))):
        raise InputError(f"the run has no station {shown(unknown[0])}")
    return np.array([places.get(name, -1) for name in run.astype(str)])


def _order_of_positions(own: Field, run: Field) -> Ints:
    from scipy.spatial import KDTree

    chords, order = KDTree(_on_sphere(own)).query(_on_sphere(run))
    apart_deg = np.degrees(2 * np.arcsin(np.minimum(chords / 2, 1)))
    worst = apart_deg.argmax()
    if apart_deg[worst] > _SAME_PLACE_DEG:
        place = place_text(_flat(run, "lat")[worst], wrap_longitude(_flat(run, "lon")[worst]))
        raise _other_grid(
            f"the run has a point at {place}, "
            f"and your nearest lat and lon are {apart_deg[worst]:.2g} degrees from it"
        )
    return np.asarray(order)


def _on_sphere(field: Field) -> Floats:
    """Return the points as unit vectors, which do not depend on how longitude is counted."""
    degrees = np.array([_flat(field, "lat"), _flat(field, "lon")])
    if degrees.dtype.kind not in "iuf" or not np.isfinite(degrees).all():
        raise InputError("lat and lon must hold a number for every point")
    lat, lon = np.radians(degrees.astype(np.float64))
    return np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])


def _order_along(own: Field, run: Field, axis: Hashable) -> Ints:
    """Return where each of the run's grid lines is among the user's."""
    if own[axis].dtype.kind not in "iuf":
        raise InputError(f"your {axis} does not hold numbers")
    unit = str(run[axis].attrs.get("units", ""))
    theirs, ours = _in_units(own[axis], unit), run[axis].values
    apart = np.abs(ours[:, None] - theirs)
    if not (apart.min(axis=1) <= (_SAME_PLACE_M if unit == "m" else _SAME_PLACE_DEG)).all():
        raise _other_grid(
            f"your {axis} runs from {theirs[0]:.8g} to {theirs[-1]:.8g}, "
            f"and the run's from {ours[0]:.8g} to {ours[-1]:.8g} {unit}"
        )
    return np.asarray(apart.argmin(axis=1))


def _flat(field: Field, coordinate: str) -> Any:
    """Return a coordinate's value at each point, in the order of the field's values."""
    return field[coordinate].broadcast_like(field).transpose(*field.dims).values.ravel()


def _shape(field: Field) -> str:
    return " by ".join(f"{size} {axis}" for axis, size in field.sizes.items()) or "one point"


def _other_grid(difference: str) -> InputError:
    return InputError(f"they are on different grids, and nothing is regridded: {difference}")
