"""Units, and the factors between them."""

import numpy as np

from formats.arrays import Floats

GRAVITY = 9.80665
KNOTS_PER_MS = 3600 / 1852
KNOTS_PER_MPH = 1609.344 / 1852
MM_PER_INCH = 25.4
METRES_PER_FOOT = 0.3048
HPA_PER_INCH = 33.8639
KNOTS_PER_KMH = 1000 / 1852
TRACE_IN = 0.0001  # the Mesonet's stand-in for a trace, and ours
# An amount converted from tenths of a mm may fall a little short of the hundredth that it was.
_HALF_A_HUNDREDTH_IN = 0.00501


def fahrenheit(celsius: Floats) -> Floats:
    return celsius * 1.8 + 32


def measurable(inches: Floats) -> Floats:
    """Return 1 from a hundredth of an inch, 0 for a trace or nothing, and NaN for missing."""
    return np.where(np.isnan(inches), np.nan, inches > _HALF_A_HUNDREDTH_IN)
