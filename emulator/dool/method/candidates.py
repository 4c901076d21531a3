"""Which charts may be analogues of a base (§2)."""

import numpy as np
from attrs import field, frozen

from emulator.core.calendar import midnight, months_of
from formats.arrays import DAY, Bools, Floats, Time, Times

_DAYS_BEFORE_MONTH = np.cumsum([0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
_YEAR_DAYS = 365


@frozen(eq=False)
class Candidates:
    """The charts that are searched, as (candidate, point), and what followed each by a step."""

    dates: Times
    charts_m: Floats = field(converter=np.ascontiguousarray)
    sequels_m: Floats
    climate_m: Floats  # a chart for each base


def season_of(times: Times) -> Floats:
    """Return the days since 1 January, in a year of 365."""
    month = months_of(times)
    day = _DAYS_BEFORE_MONTH[month - 1] + (midnight(times) - times.astype("M8[M]")) // DAY
    return np.asarray(
        np.minimum(day, _DAYS_BEFORE_MONTH[month] - 1) + (times - midnight(times)) / DAY
    )


def in_season(seasons: Floats, of_base: Floats | float, window_days: int) -> Bools:
    """Return True within about a month of the base's time of year, in any year."""
    apart = np.abs(seasons - of_base)
    return np.asarray(np.minimum(apart, _YEAR_DAYS - apart) <= window_days)


def in_time(candidates: Times, base: Times | Time, neighbour_days: int, research: bool) -> Bools:
    """Return False for the base's neighbours in time and, outside research, for its future."""
    # As plain minutes: NumPy's own times are several times slower, and there are millions.
    minutes, now = candidates.astype(np.int64), np.asarray(base).astype(np.int64)
    reach = neighbour_days * DAY // np.timedelta64(1, "m")
    earlier = minutes < now - reach
    return np.asarray(earlier | (minutes > now + reach) if research else earlier)
