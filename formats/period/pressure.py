"""Sea-level pressure sent as three figures, in which 512 may be 951.2 or 1051.2 mb."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from formats.arrays import Bools, Floats

USUAL_MB = 950, 1050  # the reading where nothing says otherwise
_STANDARD_MB = 1013
_FARTHEST_FROM_ALTIMETER_MB = 40  # on high ground in great cold, the two differ by 30
_WIDEST_STEP_MB = 10  # between two pressures of one high or one low


def usual_reading(mb: float) -> float:
    tenths = round(mb * 10) % 1000
    return (tenths + (9000 if tenths >= 500 else 10_000)) / 10


def by_altimeter(mb: float, altimeter_mb: float) -> float:
    """Return the pressure in the hundred that the same report's altimeter setting shows."""
    readings = (mb - 100, mb + 100)
    near = (other for other in readings if abs(other - altimeter_mb) < _FARTHEST_FROM_ALTIMETER_MB)
    return next((round(other, 1) for other in near if 900 <= other < 1100), mb)


def by_neighbours(mb: Floats, settled: Bools, groupings: Sequence[Any]) -> Floats:
    """Return the pressures, with the unsettled in the hundred that others of their group show.

    Each grouping gives every report a key, such as its hour.
    """
    mb = mb.copy()
    settled = settled | (mb < USUAL_MB[0]) | (mb >= USUAL_MB[1])
    for keys in groupings:
        near_an_end = (mb < USUAL_MB[0] + _WIDEST_STEP_MB) | (mb > USUAL_MB[1] - _WIDEST_STEP_MB)
        for key in np.unique(keys[near_an_end & ~settled]):
            rows = np.flatnonzero((keys == key) & np.isfinite(mb))
            mended = _as_one_run(mb[rows], settled[rows])
            settled[rows] |= mended != mb[rows]
            mb[rows] = mended
    return mb


def _as_one_run(mb: Floats, settled: Bools) -> Floats:
    """Return the pressures, rejoined if they are plainly one run that 950 or 1050 mb has cut."""
    usual = np.array([usual_reading(value) for value in mb])
    rising = np.sort(usual)
    across_the_ends, gaps = rising[0] + 100 - rising[-1], np.diff(rising)
    if across_the_ends > _WIDEST_STEP_MB or gaps.max() < 2 * across_the_ends:
        return mb
    as_high = np.where(usual <= rising[gaps.argmax()], usual + 100, usual)

    def misfit(reading: Floats) -> tuple[int, float]:
        return int((np.abs(reading - mb)[settled] > 1).sum()), abs(reading.mean() - _STANDARD_MB)

    return np.where(settled, mb, min(as_high, as_high - 100, key=misfit).round(1))
