"""The operational model from end to end (Figure 1), on charts that are all in memory.

A run does the same, but reads its archive a year at a time and correlates by `fast`.
"""

import numpy as np

from emulator.fnwc.constants import HISTORY_DAYS, Constants
from emulator.fnwc.method.composite import accepted, composite
from emulator.fnwc.method.history import history_check, operational_screen
from emulator.fnwc.method.selection import PLACES, average_n, best_dates, correlation, spread
from emulator.fnwc.method.separation import parameters
from formats.arrays import Floats, Ints


def analog_forecast(
    heights: Floats, today: int, candidates: Ints, days: int, constants: Constants
) -> tuple[Ints, Floats]:
    """The ten dates, and their composite for each day from 0.

    `heights` holds a 500 and a 1000 mb chart for each of a run of days, as (level, day, 63, 63).
    `today` and the `candidates` count along those days.
    """
    covered = np.isfinite(heights[0, today] + heights[1, today])
    fields = parameters(heights, covered, constants)

    by_day = [
        correlation(fields[:, [today - back]], fields[:, candidates - back])
        for back in range(HISTORY_DAYS + 1)
    ]
    r = np.stack(by_day, axis=1)
    n = average_n(r, spread(r)).round(PLACES)

    best = best_dates(n[0], constants.best_dates)
    survivors = history_check(n[:, best], operational_screen(constants))
    dates = candidates[best[accepted(survivors, constants.members)]]

    sequels = np.array([heights[:, date : date + days + 1] for date in dates])
    return dates, composite(sequels)
