"""From values at stations to values on the grid. The paper gives no method, so this is ours."""

import numpy as np

from emulator.core.polar import at_points
from emulator.sam.constants import Constants
from emulator.sam.method.grid import GRID
from formats.arrays import Floats


def successive_corrections(x: Floats, y: Floats, values: Floats, constants: Constants) -> Floats:
    """Return the field that Cressman's scans make, starting from the mean of the values."""
    present = np.isfinite(values)
    x, y, values = x[present], y[present], values[present]
    r2 = _squared_distances(x, y, *GRID.xy)
    field = np.full(GRID.shape, values.mean())
    for radius in np.geomspace(constants.first_radius, constants.last_radius, constants.scans):
        weights = np.maximum((radius**2 - r2) / (radius**2 + r2), 0)
        # The floor lets a lone report fade out, where it would otherwise leave a cliff at sea.
        field += weights @ (values - at_points(field, x, y)) / np.maximum(weights.sum(axis=-1), 1)
    return field


def distance_to_nearest(x: Floats, y: Floats, from_x: Floats, from_y: Floats) -> Floats:
    """Return the distance in meshes from each of some places to the nearest station."""
    return np.asarray(np.sqrt(_squared_distances(x, y, from_x, from_y).min(axis=-1)))


def _squared_distances(x: Floats, y: Floats, from_x: Floats, from_y: Floats) -> Floats:
    return (from_x[..., None] - x) ** 2 + (from_y[..., None] - y) ** 2
