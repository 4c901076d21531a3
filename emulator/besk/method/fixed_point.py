"""BESK's arithmetic. A word is a 40-bit fraction, held here as its count of 2**-39."""

import numpy as np

from formats.arrays import Floats

ONE = 1 << 39
_MINUS_ONE, _HALF = -ONE, ONE >> 1


def _word(count: int) -> int:
    if not _MINUS_ONE <= count < ONE:
        raise OverflowError(f"{count / ONE:.3f} does not lie between -1 and 1")
    return count


def to_words(fractions: Floats) -> list[int]:
    """Return the nearest word to each fraction, row by row."""
    counts = np.rint(fractions.ravel() * ONE)
    for spilled in counts[~((counts >= -ONE) & (counts < ONE))]:
        _word(int(spilled))  # raises the error
    return list(counts.astype(np.int64).tolist())


def add(a: int, b: int) -> int:
    return _word(a + b)


def multiply(a: int, b: int) -> int:
    """Order 03: 2**-40 is added before the upper word is taken."""
    return _word((a * b + _HALF) >> 39)


def divide(a: int, b: int) -> int:
    """Orders 12 and 13: the quotient is cut toward zero."""
    if b == 0:
        raise OverflowError("a division by zero")
    size = (abs(a) << 39) // abs(b)
    return _word(size if (a < 0) == (b < 0) else -size)
