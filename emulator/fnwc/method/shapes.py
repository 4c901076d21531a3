"""The arrays that users give to the public equations."""

from numpy.typing import ArrayLike

from emulator.core.given_arrays import float_array
from formats.arrays import Floats
from formats.errors import InputError


def as_floats(name: str, given: ArrayLike) -> Floats:
    """Return the values as floats, which may be NaN. Refuse a bare number, or an empty list."""
    values = float_array(given, name)
    if not values.ndim or not values.shape[-1]:
        raise wrong_shape(name, values, "a list or an array with values in it")
    return values


def wrong_shape(name: str, values: Floats, needed: str) -> InputError:
    return InputError(f"`{name}` has the shape {values.shape}, but must be {needed}")
