"""Finding values in a sorted array."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from formats.arrays import Ints


def indexes_in(in_order: NDArray[Any], wanted: NDArray[Any]) -> Ints:
    """Return the index of each wanted value in a sorted array, or -1 where it is absent."""
    indexes = np.minimum(np.searchsorted(in_order, wanted), len(in_order) - 1)
    return np.where(in_order[indexes] == wanted, indexes, -1)
