"""Which charts may go into a normal, so that a forecast does not see its own outcome."""

import numpy as np

from emulator.core.calendar import months_of
from formats.arrays import Time, Times
from formats.modern.gridded.time_axes import NOMINAL_LEAP_YEAR


def is_ready_made(times: Times) -> bool:
    """Return whether a file's times are a normal's: of no real year, or one for each month."""
    if times.max().astype("M8[Y]") <= NOMINAL_LEAP_YEAR:
        return True
    return len(times) == len(np.unique(months_of(times))) == 12


def times_for_normal(times: Times, start: Time) -> Times:
    """Return a file's times without those from `start` to the end of the following year.

    A ready-made normal keeps all its times.
    """
    if is_ready_made(times):
        return times
    # A monthly mean holds the start's own day, wherever in the month it is dated.
    is_monthly = len(times) == len(np.unique(times.astype("M8[M]")))
    first = start.astype("M8[M]") if is_monthly else start
    end = start.astype("M8[Y]") + np.timedelta64(2, "Y")
    return np.asarray(times[(times < first) | (times >= end)])
