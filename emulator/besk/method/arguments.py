"""The check of what a caller gives to a public equation."""

import numpy as np
from numpy.typing import ArrayLike

from emulator.core.given_arrays import finite_array
from formats.arrays import Floats
from formats.errors import InputError


def as_floats(**arguments: ArrayLike) -> list[Floats]:
    """Return each argument as an array, if all are numbers whose shapes broadcast together."""
    arrays = {name: finite_array(value, name) for name, value in arguments.items()}
    try:
        np.broadcast(*arrays.values())
    except ValueError:
        shapes = ", ".join(f"`{name}` is {array.shape}" for name, array in arrays.items())
        raise InputError(f"the shapes do not match: {shapes}") from None
    return list(arrays.values())
