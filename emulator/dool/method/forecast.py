"""Point forecasts from the ranked analogues (§3c), and their spread (§4b).

The analogues lie along the last axis, best first.
"""

from typing import Any, NamedTuple

import numpy as np
from attrs import frozen

from emulator.core import scores
from formats.arrays import Floats, Times


def weights(q_m: Floats) -> Floats:
    """Return weights in proportion to 1/Q. Analogues with a Q of zero share all the weight."""
    q_m = q_m.round(6)
    perfect = q_m == 0
    inverse = np.where(perfect.any(axis=-1, keepdims=True), perfect, 1 / np.where(perfect, 1, q_m))
    return np.asarray(scores.ratio(inverse, inverse.sum(axis=-1, keepdims=True)))


def weighted_mean(heights_m: Floats, q_m: Floats, count: int) -> Floats:
    """Return the mean of the best few: ana5 with a count of 5, and ana1 with a count of 1."""
    return np.asarray((weights(q_m[..., :count]) * heights_m[..., :count]).sum(axis=-1))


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

    def __getitem__(self, rows: Any) -> "Ranked":
        return Ranked(self.dates[rows], self.q_m[rows], self.initial_m[rows], self.forecast_m[rows])

    def weighted(self, count: int) -> Estimate:
        return Estimate(
            weighted_mean(self.initial_m, self.q_m, count),
            weighted_mean(self.forecast_m, self.q_m, count),
        )

    def spread_m(self, count: int) -> Floats:
        return spread(self.forecast_m[..., :count])
