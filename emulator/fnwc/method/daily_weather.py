"""The fifteen-day forecast of daily average weather (§5.2.2, Figure 4).

Each function takes what a station had on one day after each of the ten dates. NaN is missing.
"""

import numpy as np

from emulator.core import scores
from formats.arrays import Floats

_QUADRANTS = "NESW"


def significant_wind(from_deg: Floats, speed_kt: Floats) -> tuple[str | None, float]:
    """Return the commonest quadrant and the mean speed in it. A tie goes to the windier."""
    quadrants = np.where(np.isfinite(speed_kt), (from_deg + 45) % 360 // 90, np.nan)
    if np.isnan(quadrants).all():
        return None, scores.mean(speed_kt)
    speeds = [speed_kt[quadrants == quadrant] for quadrant in range(len(_QUADRANTS))]
    strengths = [(len(within), within.sum()) for within in speeds]
    commonest = strengths.index(max(strengths))
    return _QUADRANTS[commonest], scores.mean(speeds[commonest])


def maximum_wind(from_deg: Floats, speed_kt: Floats) -> tuple[float, float]:
    """Return the direction and speed of the strongest wind that any member had."""
    windiest = np.nan_to_num(speed_kt, nan=-1).argmax()
    return float(from_deg[windiest]), float(speed_kt[windiest])


def temperature_range(degrees_f: Floats) -> tuple[float, float]:
    """Return the upper quartile, then the lower."""
    present = degrees_f[np.isfinite(degrees_f)]
    upper, lower = np.percentile(present, [75, 25]) if present.size else (np.nan, np.nan)
    return float(upper), float(lower)


def mean_temperature(maximum_f: Floats, minimum_f: Floats) -> float:
    return scores.mean((maximum_f + minimum_f) / 2)


def probability_pct(occurred: Floats) -> float:
    """Return the share of the members on which some kind of weather occurred."""
    return 100 * scores.mean(occurred)
