"""The arguments of a public equation, as arrays that fit together."""

import numpy as np
from numpy.typing import ArrayLike

from formats.arrays import Floats
from formats.errors import InputError


def paired(**arguments: ArrayLike) -> list[Floats]:
    """Return arrays whose last axes are of one length, and whose other axes broadcast."""
    arrays = [_numbers(name, values) for name, values in arguments.items()]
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


def _numbers(name: str, values: ArrayLike) -> Floats:
    try:
        if isinstance(values, np.ma.MaskedArray):
            values = np.ma.filled(values.astype(float), np.nan)
        return np.asarray(values, float)
    except (TypeError, ValueError):
        raise InputError(f"{name} must be numbers, in rows of one length") from None
