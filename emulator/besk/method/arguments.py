"""The check of what a caller gives to a public equation."""

import numpy as np
from numpy.typing import ArrayLike

from formats.arrays import Floats
from formats.errors import InputError


def as_floats(**arguments: ArrayLike) -> list[Floats]:
    """Return each argument as an array, if all are numbers whose shapes broadcast together."""
    arrays = {}
    for name, value in arguments.items():
        try:
            arrays[name] = np.asarray(value).astype(float, casting="same_kind", copy=False)
        except (TypeError, ValueError):
            raise InputError(f"`{name}` must be a number, or an array of numbers") from None
    try:
        np.broadcast(*arrays.values())
    except ValueError:
        shapes = ", ".join(f"`{name}` is {array.shape}" for name, array in arrays.items())
        raise InputError(f"the shapes do not match: {shapes}") from None
    return list(arrays.values())
