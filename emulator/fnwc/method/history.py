"""The history check (§4.2.2). N comes as (days back from 0 to 10, candidate)."""

from __future__ import annotations  # so that `help` shows ArrayLike by name

import itertools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from emulator.fnwc.constants import HISTORY_DAYS, USUAL, Constants
from emulator.fnwc.method.shapes import as_floats, wrong_shape
from formats.arrays import Bools, Floats
from formats.errors import InputError

_LARGEST_N = 1000  # which takes a million candidates; far beyond it the widening would never end


class Survivors(NamedTuple):
    """Whether each date `passed` the history check, and the two `limits` at which it stopped."""

    passed: Bools
    limits: tuple[float, float] | None = None  # None where the screen has none


def widening_limits(constants: Constants = USUAL) -> Iterator[tuple[float, float]]:
    """Yield the history check's limits without end: 1.25 + 0.125 k and 2.50 + 0.250 k.

    Parameters
    ----------
    constants
        These give `recent_limit`, `earlier_limit`, `recent_step` and `earlier_step`.

    Returns
    -------
    For k = 0, 1, 2 and so on, the fall in N allowed over days -1 to -5, and over days -6 to -10.

    Examples
    --------
    >>> limits = oldcast.fnwc.method.widening_limits()
    >>> next(limits), next(limits)
    ((1.25, 2.5), (1.375, 2.75))
    """
    for steps in itertools.count():
        recent = constants.recent_limit + steps * constants.recent_step
        earlier = constants.earlier_limit + steps * constants.earlier_step
        yield round(recent, 9), round(earlier, 9)


def history_means(n: Floats) -> tuple[Floats, Floats]:
    """Return the mean N over days -1 to -5, and over days -6 to -10."""
    return n[1:6].mean(axis=0), n[6:11].mean(axis=0)


def history_check(n: ArrayLike, constants: Constants = USUAL) -> Survivors:
    """Keep the dates whose last ten days ran like today's.

    A date passes if its mean N over days -1 to -5 is at most 1.25 below its N on day 0, and its
    mean over days -6 to -10 is at most 2.50 below. The limits widen until 20 dates pass, or all do.

    Parameters
    ----------
    n
        N as (days back from 0 to 10, date). A date with a NaN never passes.
    constants
        These give the limits, their steps, and the count of `survivors`.

    Returns
    -------
    Whether each date `passed`, and the last `limits`.

    Examples
    --------
    >>> n = [[2.0, 1.8]] + [[0.7, 1.0]] * 10  # the first date falls by 1.3
    >>> oldcast.fnwc.method.history_check(n)
    Survivors(passed=array([ True,  True]), limits=(1.375, 2.75))
    """
    n = as_floats("n", n)
    if n.shape[:-1] != (HISTORY_DAYS + 1,):
        raise wrong_shape("n", n, "(11, dates), with a row for each day back from 0 to 10")
    if (np.abs(n) > _LARGEST_N).any():
        raise InputError(f"n is in standard deviations, and must lie within {_LARGEST_N} of 0")
    recent, earlier = history_means(n)
    able_to_pass = np.isfinite(n).all(axis=0).sum()  # no limit is wide enough for a NaN
    for limits in widening_limits(constants):
        passed = (n[0] - recent <= limits[0]) & (n[0] - earlier <= limits[1])
        if passed.sum() >= min(constants.survivors, able_to_pass):
            break
    return Survivors(passed, limits)
