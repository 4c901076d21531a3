"""From hourly deficits to the bulletin's groups (Operational transmissions)."""

from __future__ import annotations  # so that `help` shows ArrayLike by name

import numpy as np
from numpy.typing import ArrayLike

from emulator.core.given_arrays import finite_array
from emulator.sam.constants import FIRST_PERIOD_STARTS

PERIOD_ENDS = tuple(FIRST_PERIOD_STARTS + 3 * (period + 1) for period in range(4))


def three_hourly(deficits_m: ArrayLike) -> float:
    """Return the sum of the negative hours if there are any, and otherwise the mean.

    `deficits_m` are one place's saturation deficits in three successive hours. The result is in
    metres, before the bulletin rounds it. A negative result is a forecast of rain.

    >>> oldcast.sam.method.three_hourly([-15, -10, -5])
    -30.0
    >>> oldcast.sam.method.three_hourly([10, 20, 60])
    30.0
    """
    deficits_m = finite_array(deficits_m, "deficits_m", (3,))
    rain = deficits_m[deficits_m < 0]
    return float(rain.sum() if rain.size else np.abs(deficits_m.mean()))
