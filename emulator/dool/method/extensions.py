"""Two of the extensions that §5 proposes."""

import numpy as np

from emulator.dool.method.grid import shifted
from formats.arrays import Floats, Ints


def mirrored(height_m: Floats, climate_m: Floats) -> Floats:
    """Return the chart with the opposite anomaly (extension 8, antilogues)."""
    return 2 * climate_m - height_m


def adjacent_pairs(points: Ints) -> tuple[Ints, Ints]:
    """Return each point's neighbours to the north and east, and the point (extension 1).

    Equation 1 is then taken over the differences of the pairs that lie within the circle.
    """
    neighbours = shifted(points, north=1, east=0), shifted(points, north=0, east=1)
    return np.concatenate(neighbours, axis=-1), np.tile(points, 2)


def base_plus_change(base_m: Floats, analogue_m: Floats, sequel_m: Floats) -> Floats:
    """Return the base plus the analogue's change, since gradients leave the level open."""
    return base_m + sequel_m - analogue_m
