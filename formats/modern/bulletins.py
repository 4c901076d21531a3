"""What the readers of airways, METAR and TEMP text share: dates, pressures and faults."""

import datetime as dt
import functools
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TypeAlias

import numpy as np
from attrs import evolve

from formats.arrays import HOUR, Bools, Floats, Texts, Time, Times
from formats.errors import InputError, counted, option, warn
from formats.files import File
from formats.modern.hints import Hints
from formats.modern.records import AnyReports
from formats.modern.station_lists import place_of
from formats.period import pressure
from formats.period.collectives import CodedReport

# From a report's stamp and its day of the month, if it has them, to a time near it.
Dating: TypeAlias = Callable[[dt.datetime | None, int | None], Time]


def with_garbled(
    reports: AnyReports, file: File, garbled: Sequence[CodedReport], what: str
) -> AnyReports:
    """Return the reports, counting and warning of those that could not be read as `what`."""
    if not garbled:
        return reports
    return evolve(reports, garbled=len(garbled)).warn_of_garbled(file, garbled[0].fault(what))


def whole_pressures(
    file: File, mb: Floats, settled: Bools, station: Texts, time: Times, hints: Hints
) -> Floats:
    """Return three-figure pressures in the hundred shown by their hour, or their station's day."""
    hour = (time + np.timedelta64(30, "m")).astype("M8[h]")
    names, numbers = np.unique(station, return_inverse=True)
    station_day = numbers * 10**6 + time.astype("M8[D]").astype(int)
    listed = (place_of(name, hints.listed) for name in names)
    known = [(place.lat, place.lon) if place else (np.nan, np.nan) for place in listed]
    whole, places = mb, np.reshape(known, (-1, 2))[numbers]
    for keys in (hour, station_day):
        whole = pressure.by_neighbours(whole, settled, keys, places)
    if (moved := np.flatnonzero(np.abs(whole - mb) > 1)).size:
        warn(
            f"{file}: {station[moved[0]]} gives no altimeter setting, so its three-figure pressure "
            f"is read as {whole[moved[0]]:g} mb, to agree with its neighbours; "
            f"{counted(moved.size, 'such report')} in all"
        )
    return whole


class UndatedError(InputError):
    """Neither a file nor the caller says in which month its reports were made."""


def date_in_name(file: File) -> Time | None:
    for year, month, day in re.findall(
        r"(?<!\d)((?:19|20)\d\d)[-_]?([01]\d)[-_]?([0-3]\d)", file.name
    ):
        with suppress(ValueError):
            return np.datetime64(f"{year}-{month}-{day}T03:00")
    return None


def dating(file: File, hints: Hints, code: str) -> Dating:
    """Return the way to a time near a report: by its stamp, the file's name, or the caller."""
    named, asked = date_in_name(file), hints.near

    @functools.cache
    def near(stamp: dt.datetime | None, day: int | None) -> Time:
        if stamp:
            return np.datetime64(stamp, "m")
        if named is not None and asked is not None:
            if day is None:
                agree, fits = asked.astype("M8[D]") == named.astype("M8[D]"), True
            else:  # a name says nothing of reports that are plainly of other days
                agree = day_near(day, asked) == day_near(day, named)
                fits = bool(abs(day_near(day, named) - named) < 36 * HOUR)
            if fits and not agree:
                if not hints.beats_name:
                    return named
                warn(f"{file}: dated by {option('time')}, though its name gives another date")
            return asked
        if (only := asked if named is None else named) is None:
            raise UndatedError(
                f"{code} reports give no month or year",
                file=file,
                advice=f"give them with {option('time')}, or put the date in the file's name",
            )
        return only

    return near


def day_near(day: int, near: Time) -> Time:
    """Return the midnight nearest to `near` that starts the given day of a month."""
    return _day_near_date(day, near.astype("M8[D]"))


@functools.lru_cache(maxsize=256)
def _day_near_date(day: int, date: Time) -> Time:
    days = date + np.array(sorted(range(-31, 32), key=abs), "m8[D]")
    matching = days[(days - days.astype("M8[M]")).astype(int) + 1 == day]
    if not matching.size:
        raise ValueError(f"no month has a day {day}")
    return np.datetime64(matching[0], "m")
