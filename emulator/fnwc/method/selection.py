"""The initial date selection (§4.2.1): equations 1 and 2, and the best 40."""

from typing import Any

import numpy as np
from attrs import frozen

from emulator.core import scores
from formats.arrays import Floats, Ints

LEAST_VARIANCE = 1e-14  # correlations that differ by less are all alike, and rank nothing
PLACES = 9  # N is rounded, so that the last bit of a sum never decides between two dates


def less_mean(fields: Floats) -> Floats:
    return np.asarray(fields - fields.mean(axis=-1, keepdims=True))


def correlation(current: Floats, historical: Floats) -> Floats:
    """Equation 1: return r, summed over the grid points, which lie along the last axis."""
    x, y = less_mean(current), less_mean(historical)
    above = np.sum(x * y, axis=-1)
    below = np.sqrt(np.sum(x**2, axis=-1) * np.sum(y**2, axis=-1))
    return np.asarray(scores.ratio(above, below))


@frozen(eq=False)
class Spread:
    """The mean and the standard deviation of all the candidates' correlations."""

    mean: Floats
    sigma: Floats

    @classmethod
    def from_variance(cls, mean: Floats, variance: Floats) -> "Spread":
        return cls(mean, np.sqrt(np.where(variance > LEAST_VARIANCE, variance, np.inf)))

    def __getitem__(self, index: Any) -> "Spread":
        return Spread(self.mean[index], self.sigma[index])


def spread(r: Floats) -> Spread:
    """Return the mean and σ of r over the candidates, which lie along the last axis."""
    return Spread.from_variance(r.mean(axis=-1, keepdims=True), r.var(axis=-1, keepdims=True))


def normalized(r: Floats, of_all: Spread) -> Floats:
    """Equation 2: return how many standard deviations r lies above the candidates' mean."""
    return (r - of_all.mean) / of_all.sigma


def average_n(r: Floats, of_all: Spread) -> Floats:
    """Equation 2: return N, its mean over the four parameters, which lie along the first axis."""
    return np.asarray(normalized(r, of_all).mean(axis=0))


def best_dates(n: Floats, count: int) -> Ints:
    """Return the places of the highest N, best first. A tie goes to the earlier date."""
    return np.argsort(-n.round(PLACES), kind="stable")[:count]
