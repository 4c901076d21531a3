"""Leaving out the values that no weather has."""

from collections.abc import Sequence

import numpy as np

from formats.arrays import Floats
from formats.errors import warn
from formats.files import File
from formats.units import factor

# What people type for a missing value.
_CODES = (-9999.9, -9999, -999.9, -999, -99.99, -99.9, -99, 99.9, 99.99, 999, 999.9, 9999, 9999.9)
USUAL_F = -90, 140  # a code that means a value beyond these is taken for a code
USUAL_RAIN_IN = 0, 30


def without_missing_codes(typed: Floats, values: Floats, usual: tuple[float, float]) -> Floats:
    """Return `values`, with NaN where the number as typed is a code for missing.

    The values are the typed numbers in our unit. Only an unusual one can be a code: in tenths of
    a degree, -99 is real.
    """
    is_code = np.isin(typed, _CODES) & ((values < usual[0]) | (values > usual[1]))
    return np.where(is_code, np.nan, values)


def possible(values: Floats, bounds: tuple[float, float], what: str, file: File) -> Floats:
    impossible = (values < bounds[0]) | (values > bounds[1])
    if impossible.any():
        warn(
            f"{file}: {impossible.sum()} impossible values of {what} taken as missing, "
            f"the first being {values[impossible][0]:g}"
        )
    return np.where(impossible, np.nan, values)


def other_unit_fitting(
    values: Floats, bounds: tuple[float, float], ours: str, others: Sequence[str]
) -> str | None:
    """Return the first of the other units in which nearly all the values are possible, if any."""
    present = values[np.isfinite(values)]
    for unit in others:
        converted = present * (factor(unit, ours) or np.nan)
        fitting = (converted >= bounds[0]) & (converted <= bounds[1])
        if present.size and fitting.mean() > 0.9:
            return unit
    return None
