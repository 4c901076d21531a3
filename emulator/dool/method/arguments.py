"""The arguments of a public equation, as arrays that fit together."""

import numpy as np
from numpy.typing import ArrayLike

from emulator.core.given_arrays import float_array
from formats.arrays import Floats
from formats.errors import InputError


def paired(**arguments: ArrayLike) -> list[Floats]:
    """Return arrays whose last axes are of one length, and whose other axes broadcast."""
    arrays = [float_array(values, name) for name, values in arguments.items()]
    shapes = [array.shape for array in arrays]
    try:
        length = np.broadcast_shapes(*shapes)[-1]
    except (ValueError, IndexError):
        length = 0
    if not length or any(shape[-1:] != (length,) for shape in shapes):
        raise InputError(
            f"{' and '.join(arguments)} must be lists of one length, or stacks of such lists; "
            f"their shapes are {' and '.join(map(str, shapes))}"
        )
    return arrays
