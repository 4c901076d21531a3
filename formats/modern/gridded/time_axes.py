"""Finding when each of a variable's charts is valid, and how long a forecast it is."""

import math
import re
from collections.abc import Mapping
from itertools import chain
from typing import Any

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from formats import limits
from formats.arrays import Floats, Times
from formats.errors import InputError, shown
from formats.files import File
from formats.modern.gridded.axes import coordinates, unpack
from formats.modern.gridded.groups import ArrayGroup, RawVariable

_MINUTES = {"d": 1440.0, "h": 60.0, "min": 1.0, "s": 1 / 60}
_MINUTES |= {"milli": 1 / 6e4, "micro": 1 / 6e7, "nano": 1 / 6e10}
_REAL_CALENDARS = ("", "standard", "gregorian", "proleptic_gregorian")
_LEAD_NAMES = ("prediction_timedelta", "step", "lead", "lead_time", "leadtime")
_DURATION = re.compile(r"(day|hour|minute|(milli|micro|nano)?second)s?|h")
NOMINAL_LEAP_YEAR = np.datetime64("0004")  # in which normals by day of the year are dated
_START_NAME = re.compile(r"(forecast_)?ref(erence)?_?time\d*|init(ial)?_?time|start_time")


@frozen
class Timing:
    """A variable's axes of time. It has the valid time, or else the start and the lead."""

    valid: RawVariable | None
    start: RawVariable | None
    lead: RawVariable | None
    dims: tuple[str, ...]
    hour: RawVariable | None = None  # of normals, beside their day of the year

    def read(self, file: File, sizes: Mapping[str, int]) -> tuple[Times, NDArray[np.timedelta64]]:
        """Return the valid time and the lead of each chart, counted along `dims`."""
        shape = [sizes[dim] for dim in self.dims]
        if math.prod(shape) > limits.GRID_TIMES:
            raise InputError(f"more times than the limit of {limits.GRID_TIMES}", file=file)

        def for_each_chart(axis: RawVariable, values: NDArray[Any]) -> NDArray[Any]:
            own = [dim for dim in self.dims if dim in axis.dims]
            values = values.reshape(axis.shape).transpose([axis.dims.index(dim) for dim in own])
            lengths = [sizes[dim] if dim in own else 1 for dim in self.dims]
            return np.broadcast_to(values.reshape(lengths), shape).ravel()

        leads = np.zeros(math.prod(shape), "m8[m]")
        if self.lead is not None:
            leads = for_each_chart(self.lead, _read_leads(file, self.lead))
        if self.start is not None:
            starts = for_each_chart(self.start, read_times(file, self.start))
            if self.valid is None:
                return starts + leads, leads
        assert self.valid is not None
        valid = for_each_chart(self.valid, read_times(file, self.valid))
        if self.hour is not None:
            valid = valid + for_each_chart(
                self.hour, (60 * _counts(file, self.hour)).astype("m8[m]")
            )
        return valid, leads if self.start is None else valid - starts


def timing_of(group: ArrayGroup, of: RawVariable) -> Timing | None:
    """Return the variable's axes of time, or None if it has none."""
    axes = coordinates(group, of)
    dated = [axis for axis in axes if " since " in axis.text("units")]
    dated.sort(key=_likeliest_valid_time_first)
    dated += [axis for axis in axes if axis.name == "month"]
    if not dated:
        return _timing_of_daily_normals(axes, of)
    undated = [axis for axis in axes if axis not in dated]
    lead = next(chain(filter(_is_lead, undated), filter(_is_duration, undated)), None)
    time, *other_times = dated
    start = next(filter(_is_start, other_times), None)
    if start is None and lead is not None and _lead_counts_from(time, lead):
        return Timing(valid=None, start=time, lead=lead, dims=_dims_of(of, time, lead))
    return Timing(valid=time, start=start, lead=lead, dims=_dims_of(of, time, start, lead))


def _likeliest_valid_time_first(axis: RawVariable) -> tuple[bool, bool, int]:
    return axis.name != "valid_time", _is_start(axis), -len(axis.dims)


def _lead_counts_from(time: RawVariable, lead: RawVariable) -> bool:
    """Return whether the time is a forecast's start, and not already its valid time."""
    if time.name == "valid_time":
        return False
    if _is_start(time) or not set(lead.dims) <= set(time.dims):
        return True
    # A time is already the valid one beside CF's forecast_period, or if given by start and lead.
    is_by_start_and_lead = bool(lead.dims) and len(time.dims) > 1
    return lead.name in _LEAD_NAMES and not is_by_start_and_lead


def _dims_of(variable: RawVariable, *axes: RawVariable | None) -> tuple[str, ...]:
    """Return the dimensions along which the axes run, in the variable's order."""
    spanned = {dim for axis in axes if axis is not None for dim in axis.dims}
    return tuple(dim for dim in variable.dims if dim in spanned)


def _timing_of_daily_normals(axes: list[RawVariable], of: RawVariable) -> Timing | None:
    by_name = {axis.name: axis for axis in axes}
    day, hour = by_name.get("dayofyear"), by_name.get("hour")
    if day is None:
        return None
    return Timing(valid=day, start=None, lead=None, dims=_dims_of(of, day, hour), hour=hour)


def _is_duration(axis: RawVariable) -> bool:
    """Return whether it is a dimension of lengths of time, as GraphCast's `time` is."""
    is_dimension = axis.dims == (axis.name,) and axis.name != "hour"
    return is_dimension and bool(_DURATION.fullmatch(axis.text("units")))


def _is_start(axis: RawVariable) -> bool:
    named = _START_NAME.fullmatch(axis.name.lower())
    return bool(named) or axis.text("standard_name") == "forecast_reference_time"


def _is_lead(axis: RawVariable) -> bool:
    return axis.name in _LEAD_NAMES or "forecast_period" in (axis.name, axis.text("standard_name"))


def _minutes_per_count(file: File, axis: RawVariable) -> float:
    units = axis.text("units")
    for name, minutes in _MINUTES.items():
        if units.startswith(name):
            return minutes
    if not units:
        raise InputError(f"{axis.name} has no units, such as hours", file=file)
    raise InputError(
        f"{axis.name} is counted in {shown(units)}, which is not a fixed length of time", file=file
    )


def _counts(file: File, axis: RawVariable) -> Floats:
    if axis.size > limits.GRID_TIMES:
        raise InputError(f"more times than the limit of {limits.GRID_TIMES}", file=file)
    counts = unpack(axis, np.atleast_1d(axis.raw())).ravel()
    if not np.all(np.abs(counts) < 9e18):
        raise InputError(f"{axis.name} has missing values", file=file)
    return counts


def _read_leads(file: File, axis: RawVariable) -> NDArray[np.timedelta64]:
    minutes = _counts(file, axis) * _minutes_per_count(file, axis)
    return minutes.round().astype(np.int64).astype("m8[m]")


# Not xarray.decode_cf: it reads 01:00, counted in float32 days since 1900, as 01:01:52.
def read_times(file: File, axis: RawVariable) -> Times:
    """Return times to the minute. Monthly normals are dated in year 1, as NOAA dates them."""
    counts, units, calendar = _counts(file, axis), axis.text("units"), axis.text("calendar")
    if axis.name == "dayofyear" and " since " not in units:
        return np.asarray(NOMINAL_LEAP_YEAR + (counts - 1).astype("m8[D]"), "M8[m]")
    if " since " not in units:
        return _months_after(np.datetime64("0001-01"), counts - 1)
    origin = units.split(" since ")[1].strip().upper()
    if units.startswith("month"):
        year, month = origin.split("-")[:2]
        return _months_after(np.datetime64(f"{year:0>4}-{month:0>2}"), counts)
    if calendar not in (*_REAL_CALENDARS, "noleap", "365_day"):
        raise InputError(
            f"{axis.name} uses the {calendar.replace('_day', '-day')} calendar, whose dates are "
            "not real ones",
            file=file,
        )
    step = _minutes_per_count(file, axis)
    if not counts.size:
        return np.array([], "M8[m]")
    minutes = _minutes_since_1970(counts * step, origin, calendar)
    # float32 cannot hold every hour of a long count, and may land just before midnight.
    raw = axis.raw()
    slack = float(np.spacing(np.abs(raw).max())) * step if raw.dtype.kind == "f" else 0.0
    hours = np.round(minutes / 60) * 60
    minutes = np.where(np.abs(minutes - hours) <= slack, hours, np.round(minutes))
    return minutes.astype(np.int64).astype("M8[m]")


def _months_after(first: np.datetime64, counts: Floats) -> Times:
    """Return the start of each month, wherever in the month the file dates its mean."""
    return np.asarray(first + np.floor(counts).astype(np.int64).astype("m8[M]"), "M8[m]")


def _minutes_since_1970(minutes: Floats, origin: str, calendar: str) -> Floats:
    import cftime

    def decode(count: float) -> float:
        # cftime knows that a count from year 1 crosses the Julian calendar.
        date = cftime.num2date(count, f"minutes since {origin}", calendar or "standard")
        since = np.datetime64(date.isoformat(), "us") - np.datetime64("1970-01-01")
        return float(since / np.timedelta64(1, "m"))

    if calendar in _REAL_CALENDARS:
        return np.asarray(decode(minutes[0]) + (minutes - minutes[0]))
    return np.array([decode(count) for count in minutes])
