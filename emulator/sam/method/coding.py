"""From hourly deficits to the bulletin's groups (Operational transmissions)."""

import numpy as np

from emulator.sam.constants import FIRST_PERIOD_STARTS
from formats.arrays import Floats

PERIOD_ENDS = tuple(FIRST_PERIOD_STARTS + 3 * (period + 1) for period in range(4))


def three_hourly(deficits_m: Floats) -> float:
    """Return the sum of the negative hours if there are any, and otherwise the mean."""
    rain = deficits_m[deficits_m < 0]
    return float(rain.sum() if rain.size else np.abs(deficits_m.mean()))
