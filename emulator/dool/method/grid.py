"""The 4 by 5 degree grid (Figure 2). A point is its number along the rows, or -1 if off it."""

import numpy as np
from attrs import frozen

from emulator.core.places import place_text
from formats.arrays import Bools, Floats, Ints
from formats.errors import InputError

LATS = np.arange(18.0, 91, 4)
LONS = np.arange(-180.0, 180, 5)
LAT = np.repeat(LATS, len(LONS))
LON = np.tile(LONS, len(LATS))
LARGEST_RADIUS = 18
_TYPED_SLACK = 0.005  # so that 1.41 and 2.83 are the paper's roots


@frozen(eq=False)
class Area:
    rows: Ints
    columns: Ints  # rising, and so past the last column where it crosses 180 degrees

    @property
    def points(self) -> Ints:
        return np.asarray(self.rows[:, None] * len(LONS) + self.columns % len(LONS))

    @property
    def lat_lon(self) -> tuple[Floats, Floats]:
        return LATS[self.rows], LONS[0] + 5.0 * self.columns


def place_of(point: int) -> tuple[float, float]:
    return float(LAT[point]), float(LON[point])


def nearest_point(lat: float, lon: float) -> int:
    if lat < LATS[0] - 2:
        raise InputError(
            f"{place_text(lat, lon)} is south of the grid, which starts at {LATS[0]:g}N"
        )
    return int(np.abs(LATS - lat).argmin() * len(LONS) + round((lon - LONS[0]) / 5) % len(LONS))


def shifted(points: Ints, north: Ints | int, east: Ints | int) -> Ints:
    """Return the points so many units away. Beyond the pole, the grid comes down the far side."""
    row, column = points // len(LONS) + north, points % len(LONS) + east
    over = row >= len(LATS)
    row = np.where(over, 2 * (len(LATS) - 1) - row, row)
    column = np.where(over, column + len(LONS) // 2, column)
    return np.where(row < 0, -1, row * len(LONS) + column % len(LONS))


def circles(targets: Ints, radius: float) -> Ints:
    """Return the points within the radius of each target, as (target, point)."""
    reach = int(radius + _TYPED_SLACK)
    north, east = np.indices((2 * reach + 1,) * 2) - reach
    inside = np.hypot(north, east) <= radius + _TYPED_SLACK
    return shifted(targets[:, None], north[inside], east[inside])


def holds(covered: Bools, points: Ints) -> Bools:
    return np.asarray((points >= 0) & covered[points])


def widened(points: Ints, radius: float, covered: Bools) -> Ints:
    """Return, in order, the covered points that lie within the radius of any of these."""
    around = np.unique(circles(points.ravel(), radius))
    return np.compress(holds(covered, around), around)


def block(target: int, reach: int) -> Area:
    row, column = divmod(target, len(LONS))
    return Area(
        np.arange(max(row - reach, 0), min(row + reach + 1, len(LATS))),
        np.arange(column - reach, column + reach + 1),
    )
