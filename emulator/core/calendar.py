"""Times as users type them, and the same season in other years."""

import datetime as dt
import re
from typing import TypeAlias, TypeVar, cast

import numpy as np

from formats.arrays import DAY, Ints, Time, Times
from formats.errors import InputError, option, shown

When: TypeAlias = str | dt.date | np.datetime64
_OneOrMany = TypeVar("_OneOrMany", Time, Times)

_MONTH_NAMES = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
MONTHS = tuple(name[:3].upper() for name in _MONTH_NAMES)
_LAST_YEAR = 9000  # which leaves room for the days that follow a date
_TYPED = re.compile(
    r"(\d{4})-(\d\d?)-(\d\d?)(?:[T ](\d\d?)(?::(\d\d)(?::\d\d(?:\.0+)?)?)?)? ?(?:Z|UTC|\+00:00)?"
)


def parse_time(when: When, usual_hour: int = 0, available: Times | None = None) -> Time:
    """Return a typed time. A date alone takes the input's only hour, else the usual hour."""
    if isinstance(when, dt.datetime) and when.tzinfo:
        when = when.astimezone(dt.UTC).replace(tzinfo=None)
    if isinstance(when, np.datetime64) and np.datetime_data(when.dtype)[0] in ("ms", "us", "ns"):
        when = when.astype("M8[s]")
    text = str(when).strip()
    found = _TYPED.fullmatch(text.upper())
    try:
        year, month, day, hour, minute = (int(part or 0) for part in found.groups())  # type: ignore[union-attr]
        time = np.datetime64(dt.datetime(year, month, day, hour, minute), "m")
    except (AttributeError, ValueError) as error:
        why = error if found else "write it as 2010-01-15 or 2010-01-15T12"
        raise InputError(f"{shown(text)} is not a time; {why}") from None
    if year > _LAST_YEAR:
        raise InputError(f"{shown(text)} is too late; years run to {_LAST_YEAR}")
    if found and found[4] is None:
        return time + time_of_day(available, usual_hour)
    return time


def time_of_day(available: Times | None, usual_hour: int) -> np.timedelta64:
    """Return the one time of day that the input has, or else the usual hour."""
    if available is not None and len(hours := np.unique(available - midnight(available))) == 1:
        return np.timedelta64(hours[0], "m")
    return np.timedelta64(60 * usual_hour, "m")


def choose_time(when: When | None, usual_hour: int, available: Times, argument: str) -> Time:
    """Return the time that was named or, if none was, the only time that the input holds."""
    if when is not None:
        return parse_time(when, usual_hour, available)
    distinct = np.unique(available)
    if len(distinct) != 1:
        found = (
            f"holds {len(distinct)} times ({span(distinct)})" if len(distinct) else "has no time"
        )
        raise InputError(f"the input {found}", advice=f"choose one with {option(argument)}")
    return np.datetime64(distinct[0], "m")


def parse_period(first: When | None, last: When | None, available: Times) -> tuple[Time, Time]:
    """Return a period's start and end. A date without an hour counts as the whole day."""
    start = available.min() if first is None else parse_time(first, 0)
    end = available.max() if last is None else parse_time(last, 0)
    if last is not None and parse_time(last, 1) != end:
        end = end + DAY - np.timedelta64(1, "m")
    if first is not None and last is not None and end < start:
        raise InputError(f"the period ends ({last}) before it starts ({first})")
    return start, end


def starts_every(
    days: int, period: tuple[When | None, When | None], available: Times, usual_hour: int, name: str
) -> Times:
    """Return times so many days apart through a period, by default the input's last year."""
    first, last = period
    _, end = parse_period(first, last, available)
    if first is None:
        start = midnight(end) - 364 * DAY + time_of_day(available, usual_hour)
    else:
        start = parse_time(first, usual_hour, available)
    starts: Times = np.arange(start, end + np.timedelta64(1, "m"), days * DAY)
    if not np.isin(starts, available).any():
        raise InputError(
            f"has none of the dates asked for; it runs from {span(available)}", file=name
        )
    return starts


def span(times: Times) -> str:
    return f"{iso(times.min())} to {iso(times.max())}"


def iso(time: Time) -> str:
    return str(time.astype("M8[m]"))


def iso_date(time: Time) -> str:
    return iso(time)[:10]


def as_datetime(time: Time) -> dt.datetime:
    return cast("dt.datetime", time.astype("M8[m]").item())


def period_date(time: Time) -> str:
    """Return the date in the form 14 JUN 1971."""
    date = as_datetime(time)
    return f"{date.day:02} {MONTHS[date.month - 1]} {date.year}"


def period_time(time: Time) -> str:
    """Return the time in the form 00Z 14 JUN 1971."""
    return f"{as_datetime(time).hour:02}Z {period_date(time)}"


def long_date(time: Time) -> str:
    """Return the date in the form 14 June 1971."""
    date = as_datetime(time)
    return f"{date.day} {_MONTH_NAMES[date.month - 1]} {date.year}"


def long_time(time: Time) -> str:
    """Return the time in the form 14 June 1971, 00:00 UTC."""
    return f"{long_date(time)}, {iso(time)[-5:]} UTC"


def midnight(times: _OneOrMany) -> _OneOrMany:
    days: _OneOrMany = times.astype("M8[D]").astype("M8[m]")
    return days


def years_of(times: Times) -> Ints:
    return times.astype("M8[Y]").astype(np.int64) + 1970


def window(centre: Time | Times, before: int, after: int) -> Times:
    """Return each day from `before` days earlier to `after` days later."""
    return centre + np.arange(-before, after + 1) * DAY


def by_year(times: Times) -> list[Times]:
    """Return sorted times as one array for each year."""
    return np.split(times, np.flatnonzero(np.diff(years_of(times))) + 1)


def are_monthly(times: Times) -> bool:
    """Return whether there is just one day in each month, as in a file of monthly means."""
    days, months = len(np.unique(midnight(times))), len(np.unique(times.astype("M8[M]")))
    return days == months > 1


def evenly_spread(times: Times, most: int) -> Times:
    return np.take(times, np.unique(np.linspace(0, len(times) - 1, most).astype(int)))


def months_of(times: Times) -> Ints:
    return times.astype("M8[M]").astype(np.int64) % 12 + 1


def anniversaries(time: Time | Times, years: Ints) -> Times:
    """Return the same date and hour in each year; 29 February becomes the 28th if it must."""
    own_month, own_day = time.astype("M8[M]"), time.astype("M8[D]")
    months = ((years - 1970) * 12 + own_month.astype(np.int64) % 12).astype("M8[M]")
    month_ends = (months + np.timedelta64(1, "M")).astype("M8[m]") - DAY
    days = np.minimum(months.astype("M8[m]") + (own_day - own_month), month_ends)
    return np.asarray(days + (time - own_day), "M8[m]")
