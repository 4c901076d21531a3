"""The lists and arrays that a user gives to a public equation."""

import numpy as np
from numpy.typing import ArrayLike

from formats.arrays import Floats
from formats.errors import InputError


def float_array(values: ArrayLike, name: str) -> Floats:
    """Return the values as floats, with NaN for any that are missing."""
    try:
        if isinstance(values, np.ma.MaskedArray):  # asarray would uncover what is masked
            values = np.ma.filled(values.astype(float), np.nan)
        return np.asarray(values, float)
    except (TypeError, ValueError):
        raise InputError(f"`{name}` must be numbers, in rows of one length") from None


def finite_array(values: ArrayLike, name: str, shape: tuple[int, ...] | None = None) -> Floats:
    """Return the values as floats. Refuse a missing value, and any shape but the one given."""
    array = float_array(values, name)
    if shape is not None and array.shape != shape:
        raise InputError(f"`{name}` has the shape {array.shape}, where {shape} is needed")
    if not np.isfinite(array).all():
        raise InputError(f"`{name}` has a missing or infinite value")
    return array
