"""The probability of precipitation (PoP), from the bulletin's four groups of deficit.

The paper does not give the equations. These are inferred from the 54 values in its Figure 3.
"""

import numpy as np

from emulator.sam.constants import Constants
from formats.arrays import Floats


def logistic_pct(deficit_m: Floats, a: float, b: float) -> Floats:
    """Return a probability that falls as the mean deficit rises."""
    return np.asarray(100 / (1 + np.exp(a + b * deficit_m / 100)))


def fitted_pct(groups_m: Floats, constants: Constants) -> Floats:
    """Return the PoP of the 12 hours and of each half, from four groups along the first axis.

    The figure's second halves follow all four groups more closely than they do their own two.
    """
    all_four_m, first_two_m = groups_m.mean(axis=0), groups_m[:2].mean(axis=0)
    both = logistic_pct(all_four_m, constants.pop_both_a, constants.pop_both_b)
    first = logistic_pct(first_two_m, constants.pop_first_a, constants.pop_first_b)
    second = logistic_pct(all_four_m, constants.pop_second_a, constants.pop_second_b)
    return np.stack([both, first, second])


def consistent(pop_pct: Floats) -> Floats:
    """Return the three, with the 12 hours at least either half and at most their sum."""
    both, first, second = pop_pct
    return np.stack([np.clip(both, np.maximum(first, second), first + second), first, second])
