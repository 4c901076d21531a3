"""Sea-level pressure sent as three figures, in which 512 may be 951.2 or 1051.2 mb."""

from typing import Any

import numpy as np

from formats.arrays import Bools, Floats

USUAL_MB = 950, 1050  # the reading where nothing says otherwise
_STANDARD_MB = 1013
_FARTHEST_FROM_ALTIMETER_MB = 40  # on high ground in great cold, the two differ by 30
_WIDEST_STEP_MB = 10  # between two pressures of one high or one low
_WIDEST_LONE_STEP_MB = 5  # if there is no third report to show that the two are of one run
_NEIGHBOURS_DEGREES = 14  # of a great circle: about 1,500 km


def usual_reading(mb: float) -> float:
    tenths = round(mb * 10) % 1000
    return (tenths + (9000 if tenths >= 500 else 10_000)) / 10


def by_altimeter(mb: float, altimeter_mb: float) -> float:
    """Return the pressure in the hundred that the same report's altimeter setting shows."""
    readings = (mb - 100, mb + 100)
    near = (other for other in readings if abs(other - altimeter_mb) < _FARTHEST_FROM_ALTIMETER_MB)
    return next((round(other, 1) for other in near if 900 <= other < 1100), mb)


def by_neighbours(mb: Floats, settled: Bools, keys: Any, places: Floats) -> Floats:
    """Return the pressures, with the unsettled in the hundred that others of their key show.

    A key is a report's hour, say. `places` is (report, latitude and longitude), NaN if unknown.
    """
    mb = mb.copy()
    settled = settled | (mb < USUAL_MB[0]) | (mb >= USUAL_MB[1])
    is_low, is_high = mb < USUAL_MB[0] + _WIDEST_STEP_MB, mb > USUAL_MB[1] - _WIDEST_STEP_MB
    for key in np.unique(keys[(is_low | is_high) & ~settled]):
        rows = np.flatnonzero((keys == key) & np.isfinite(mb))
        mended = _as_one_run(mb[rows], settled[rows])
        for moved, shown_by in ((mended > mb[rows], is_high), (mended < mb[rows], is_low)):
            moved &= _may_be_near(places[rows], places[rows[shown_by[rows]]])
            mb[rows[moved]] = mended[moved]
    return mb


def _may_be_near(places: Floats, others: Floats) -> Bools:
    """Return whether each place has a neighbour among the others. An unknown place may be one."""
    (lat, lon), (other_lat, other_lon) = np.radians(places).T[..., None], np.radians(others).T
    across = np.cos(lat) * np.cos(other_lat) * np.cos(lon - other_lon)
    is_far = np.sin(lat) * np.sin(other_lat) + across < np.cos(np.radians(_NEIGHBOURS_DEGREES))
    return np.asarray(~is_far.all(axis=1))


def _as_one_run(mb: Floats, settled: Bools) -> Floats:
    """Return the pressures, rejoined if they are plainly one run that 950 or 1050 mb has cut."""
    usual = np.array([usual_reading(value) for value in mb])
    rising = np.sort(usual)
    across_the_ends, gaps = rising[0] + 100 - rising[-1], np.diff(rising)
    widest = _WIDEST_STEP_MB if len(mb) > 2 else _WIDEST_LONE_STEP_MB
    if across_the_ends > widest or gaps.max() < 2 * across_the_ends:
        return mb
    as_high = np.where(usual <= rising[gaps.argmax()], usual + 100, usual)

    def misfit(reading: Floats) -> tuple[int, float]:
        return int((np.abs(reading - mb)[settled] > 1).sum()), abs(reading.mean() - _STANDARD_MB)

    return np.where(settled, mb, min(as_high, as_high - 100, key=misfit).round(1))
