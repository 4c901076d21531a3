"""Leaving out the values that no weather has."""

from collections.abc import Sequence

import numpy as np

from formats.arrays import Floats
from formats.errors import counted, warn
from formats.files import File
from formats.units import factor


def possible(values: Floats, bounds: tuple[float, float], what: str, file: File) -> Floats:
    impossible = (values < bounds[0]) | (values > bounds[1])
    if impossible.any():
        warn(
            f"{file}: {counted(impossible.sum(), 'impossible value')} of {what} taken as missing, "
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
