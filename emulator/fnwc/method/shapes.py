"""The arrays that users give to the public equations."""

import numpy as np
from numpy.typing import ArrayLike

from formats.arrays import Floats
from formats.errors import InputError


def as_floats(name: str, given: ArrayLike) -> Floats:
    """Return a list or an array in float64, with NaN for any masked value."""
    try:
        values = np.asarray(np.ma.filled(np.asanyarray(given, float), np.nan))
    except (TypeError, ValueError):
        raise InputError(f"{name} must be numbers, in rows of equal length") from None
    if not values.ndim or not values.shape[-1]:
        raise wrong_shape(name, values, "a list or an array with values in it")
    return values


def wrong_shape(name: str, values: Floats, needed: str) -> InputError:
    return InputError(f"{name} has the shape {values.shape}, but must be {needed}")
