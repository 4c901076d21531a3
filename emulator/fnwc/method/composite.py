"""Final selection and composite formation (§4.2.3)."""

from __future__ import annotations  # so that `help` shows ArrayLike by name

import numpy as np
from numpy.typing import ArrayLike

from emulator.core.constants import check_range
from emulator.fnwc.constants import USUAL
from emulator.fnwc.method.shapes import as_floats
from formats.arrays import Floats, Ints
from formats.errors import InputError


def accepted(passed: ArrayLike, count: int = USUAL.members) -> Ints:
    """Accept for the composite the ten survivors with the highest N.

    Parameters
    ----------
    passed
        Whether each of the best 40 passed the history check, with the best date first.
    count
        How many to accept.

    Returns
    -------
    Their places among the best 40.

    Examples
    --------
    >>> oldcast.fnwc.method.accepted([False, True, True, False, True], count=2).tolist()
    [1, 2]
    """
    check_range("count", count, 0, np.inf)
    passed = as_floats("passed", passed)
    if passed.ndim != 1 or not ((passed == 0) | (passed == 1)).all():
        raise InputError("passed must be one list, with True or False for each date")
    return np.flatnonzero(passed)[:count]


def composite(members: Floats, weights: Floats | None = None) -> Floats:
    """Return the mean of the members' charts, which lie along the first axis."""
    return np.asarray(np.average(members, axis=0, weights=weights))
