"""Strategies for the small parts of records."""

import numpy as np
from hypothesis import strategies as st


def randoms():
    """Draw a seeded NumPy generator, for values that should be spread evenly and be unround."""
    return st.integers(0, 2**32 - 1).map(np.random.RandomState)


def anywhere(choices):
    """Evenly, where `st.sampled_from` would dwell on the first."""
    return randoms().map(lambda random: choices[random.randint(len(choices))])
