"""The Navy's 63 by 63 grid, and the sectors of Figure 3."""

import numpy as np

from emulator.core.polar import NAVY_GRID
from formats.arrays import Bools, Floats

GRID = NAVY_GRID

# Sectors I to IV: the western edge in degrees east, and the width.
SECTORS = ((-130, 90), (160, 70), (60, 100), (-40, 100))


def sector_masks(points: Bools) -> list[Bools]:
    """Return masks over the points: the whole area, then each sector. The pole is in none."""
    lat, lon = GRID.lat_lon[0][points], GRID.lat_lon[1][points]
    sectors = [((lon - west) % 360 < width) & (lat < 90) for west, width in SECTORS]
    return [np.ones(len(lat), bool), *sectors]


def covered_points(heights: Floats) -> Bools:
    """Return the points that have a value at both levels on every chart."""
    return np.asarray(np.isfinite(heights).all(axis=(0, 1)))


def matched_points(covered: Bools, south_lat: float) -> Bools:
    """Return the points on which charts are correlated (§4.2.1)."""
    return covered & (GRID.lat_lon[0] > south_lat)
