"""Generators of today's input: tables and grids, in the many ways that they are written."""

import numpy as np
from hypothesis import strategies as st


def randoms():
    """Draw a seeded NumPy generator, for values that should be spread evenly and be unround."""
    return st.integers(0, 2**32 - 1).map(np.random.RandomState)
