"""The weeks, and which of them count as winter. The thesis defines neither."""

import numpy as np

from emulator.core.calendar import midnight, months_of, years_of
from formats.arrays import DAY, Bools, Ints, Time, Times

WEEK = 7 * DAY
A_MONDAY = np.datetime64("1970-01-05T00:00")


def monday_by(time: Time) -> Time:
    """Return the Monday at or before that time, which ends the last whole week."""
    day = midnight(time)
    return day - (day - A_MONDAY) % WEEK


def in_winter(mondays: Times) -> Bools:
    """Return which weeks have their bulletins from 1 December to 2 March."""
    tuesdays = mondays + DAY
    return np.isin(months_of(tuesdays), (12, 1)) | (months_of(tuesdays - 2 * DAY) <= 2)


def winter_monday_by(time: Time) -> Time:
    """Return the Monday at or before that time which ends the last whole week of a winter."""
    mondays = monday_by(time) - np.arange(53) * WEEK
    return np.datetime64(mondays[in_winter(mondays)][0], "m")


def winter_weeks(years: tuple[int, int]) -> Times:
    start = np.datetime64(f"{years[0]}-01-01T00:00")
    end = np.datetime64(f"{years[1] + 1}-01-01T00:00")
    mondays = np.arange(monday_by(start), end, WEEK)
    mondays = mondays[(mondays + DAY >= start) & (mondays + DAY < end)]
    return mondays[in_winter(mondays)]


def winter_of(times: Times) -> Ints:
    """Return the year of the nearest January, which names each time's winter."""
    return np.asarray(years_of(times) + (months_of(times) > 6))


def days_of_winter(winter: int) -> Times:
    """Return the days of that winter's weeks, and of the week that the last of them forecasts."""
    mondays = winter_weeks((winter - 1, winter))
    mondays = mondays[winter_of(mondays) == winter]
    return np.arange(mondays[0] - WEEK + DAY, mondays[-1] + WEEK + DAY, DAY)
