"""Point forecasts from the ranked analogues (§3c), and their spread (§4b).

The analogues lie along the last axis, best first.
"""

from __future__ import annotations  # so that `help` shows ArrayLike by name

from typing import Any, NamedTuple, cast

import numpy as np
from attrs import frozen
from numpy.typing import ArrayLike

from emulator.core import scores
from emulator.dool.constants import Constants
from emulator.dool.method.arguments import paired
from formats.arrays import Floats, Times
from formats.errors import InputError

_WEIGHTED = Constants().weighted


def weights(q_m: Floats) -> Floats:
    """Return weights in proportion to 1/Q. Analogues with a Q of zero share all the weight."""
    q_m = q_m.round(6)
    perfect = q_m == 0
    inverse = np.where(perfect.any(axis=-1, keepdims=True), perfect, 1 / np.where(perfect, 1, q_m))
    return np.asarray(scores.ratio(inverse, inverse.sum(axis=-1, keepdims=True)))


def weighted_mean(heights_m: ArrayLike, q_m: ArrayLike, count: int = _WEIGHTED) -> Floats:
    """Return the mean of the best analogues' heights, weighted by 1/Q (§3c).

    F = sum(height / Q) / sum(1 / Q). Analogues with a Q of zero share all the weight.

    Parameters
    ----------
    heights_m
        The height that followed each analogue, in metres, best analogue first.
    q_m
        Each analogue's Q, in the same order. Both may have a row for each of many forecasts.
    count
        How many of the first are taken, at most. The paper's 5 gives ana5, and 1 gives ana1.

    Returns
    -------
    The forecast height in metres, for each row.

    Examples
    --------
    >>> float(oldcast.dool.method.weighted_mean([5500, 5540], [10, 30]).round(1))
    5510.0
    """
    heights, q = paired(heights_m=heights_m, q_m=q_m)
    if not isinstance(count, int | np.integer) or count < 1:
        raise InputError(f"count must be a whole number from 1, not {count!r}")
    if (q < 0).any():
        raise InputError("q_m cannot be negative, since Q is an rms difference")
    return cast("Floats", (weights(q[..., :count]) * heights[..., :count]).sum(axis=-1))


def spread(forecasts_m: Floats) -> Floats:
    """Return the rms difference over all pairs, which is the root of twice the variance."""
    return np.asarray(np.sqrt(2 * forecasts_m.var(axis=-1, ddof=1)))


class Estimate(NamedTuple):
    initial_m: Floats  # A
    forecast_m: Floats  # F


@frozen(eq=False)
class Ranked:
    """Analogues, best first, with their heights at the point that is forecast."""

    dates: Times
    q_m: Floats
    initial_m: Floats
    forecast_m: Floats

    def __getitem__(self, rows: Any) -> Ranked:
        return Ranked(self.dates[rows], self.q_m[rows], self.initial_m[rows], self.forecast_m[rows])

    def weighted(self, count: int) -> Estimate:
        return Estimate(
            weighted_mean(self.initial_m, self.q_m, count),
            weighted_mean(self.forecast_m, self.q_m, count),
        )

    def spread_m(self, count: int) -> Floats:
        return spread(self.forecast_m[..., :count])
