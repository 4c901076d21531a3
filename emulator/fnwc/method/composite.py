"""Final selection and composite formation (§4.2.3)."""

import numpy as np

from emulator.fnwc.method.history import Survivors
from formats.arrays import Floats, Ints


def accepted(survivors: Survivors, count: int) -> Ints:
    """Return the places, among the best 40, of the survivors with the highest N."""
    return np.flatnonzero(survivors.passed)[:count]


def composite(members: Floats, weights: Floats | None = None) -> Floats:
    """Return the mean of the members' charts, which lie along the first axis."""
    return np.asarray(np.average(members, axis=0, weights=weights))
