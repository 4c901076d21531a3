"""The skill score (Appendix III)."""

import numpy as np

from emulator.core import scores
from formats.arrays import Ints

_SIGN_OF_CLASS = np.array([0, 0, 1, 2, 2])  # the outer classes join their neighbours


def sign_table(forecast: Ints, observed: Ints) -> Ints:
    """Return the weeks above, near and below normal: forecast down, and observed across."""
    return scores.contingency(_SIGN_OF_CLASS[forecast], _SIGN_OF_CLASS[observed], 3)


def skill_score(table: Ints) -> float:
    """Return the hits beyond chance, as a share of the most that there could have been."""
    return scores.heidke(table)
