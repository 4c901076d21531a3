"""The initial date selection (§4.2.1): equations 1 and 2, and the best 40."""

from __future__ import annotations  # so that `help` shows ArrayLike by name

from typing import Any

import numpy as np
from attrs import frozen
from numpy.typing import ArrayLike

from emulator.core import scores
from emulator.core.constants import check_range
from emulator.fnwc.constants import USUAL
from emulator.fnwc.method.shapes import as_floats, wrong_shape
from formats.arrays import Floats, Ints

LEAST_VARIANCE = 1e-14  # correlations that differ by less are all alike, and rank nothing
PLACES = 9  # N is rounded, so that the last bit of a sum never decides between two dates


def less_mean(fields: Floats) -> Floats:
    return np.asarray(fields - fields.mean(axis=-1, keepdims=True))


def correlation(current: ArrayLike, historical: ArrayLike) -> Floats:
    """Equation 1: r = Σxy / √(Σx² Σy²), where x and y are two charts, each less its mean.

    Parameters
    ----------
    current
        Today's chart, with its grid points along the last axis.
    historical
        A past chart at the same points, or many as (candidate, point). Other axes broadcast.

    Returns
    -------
    r for each pair of charts, from -1 to 1. It is NaN for a flat chart, or one with a NaN.

    Examples
    --------
    >>> oldcast.fnwc.method.correlation([1, 2, 3], [[2, 4, 6], [1, 3, 2]]).tolist()
    [1.0, 0.5]
    """
    current, historical = as_floats("current", current), as_floats("historical", historical)
    others = zip(current.shape[-2::-1], historical.shape[-2::-1], strict=False)
    broadcasts = all(ours == theirs or 1 in (ours, theirs) for ours, theirs in others)
    if current.shape[-1] != historical.shape[-1] or not broadcasts:
        raise wrong_shape("historical", historical, f"charts like current's {current.shape}")
    x, y = less_mean(current), less_mean(historical)
    above = np.sum(x * y, axis=-1)
    below = np.sqrt(np.sum(x**2, axis=-1) * np.sum(y**2, axis=-1))
    # Rounding can leave a flat chart a little off its own mean.
    flat = (np.ptp(current, axis=-1) == 0) | (np.ptp(historical, axis=-1) == 0)
    r: Floats = scores.ratio(above, np.where(flat, 0, below))
    return r


@frozen(eq=False)
class Spread:
    """The mean and the standard deviation of all the candidates' correlations."""

    mean: Floats
    sigma: Floats

    @classmethod
    def from_variance(cls, mean: Floats, variance: Floats, size: Floats | float = 1) -> Spread:
        alike = LEAST_VARIANCE * size**2
        return cls(mean, np.sqrt(np.where(variance > alike, variance, np.inf)))

    def __getitem__(self, index: Any) -> Spread:
        return Spread(self.mean[index], self.sigma[index])


def spread(r: Floats) -> Spread:
    """Return the mean and σ of r over the candidates, which lie along the last axis."""
    # A user's measure may be far smaller than a correlation, and its differences still count.
    size = np.minimum(1, 10 * np.abs(r).max(axis=-1, keepdims=True))
    return Spread.from_variance(r.mean(axis=-1, keepdims=True), r.var(axis=-1, keepdims=True), size)


def normalized(r: ArrayLike, of_all: Spread | None = None) -> Floats:
    """Equation 2: (r - mean) / σ, which is how far r stands above the other candidates'.

    Parameters
    ----------
    r
        Correlations, with the candidates along the last axis.
    of_all
        The mean and σ, if `r` is not of all the candidates. By default, those of `r`.

    Returns
    -------
    The values in standard deviations, shaped like `r`. They are 0 if the r are all alike.

    Examples
    --------
    >>> oldcast.fnwc.method.normalized([0.25, 0.75]).tolist()
    [-1.0, 1.0]
    """
    r = as_floats("r", r)
    of_all = of_all or spread(r)
    return (r - of_all.mean) / of_all.sigma


def average_n(r: ArrayLike, of_all: Spread | None = None) -> Floats:
    """Equation 2: N, the mean of a candidate's four normalized correlations.

    Parameters
    ----------
    r
        Correlations, as (parameter, candidate) or (parameter, days back, candidate).
    of_all
        The mean and σ, if `r` is not of all the candidates. By default, those of `r`.

    Returns
    -------
    N, shaped like one parameter's `r`.

    Examples
    --------
    >>> r = [[0.25, 0.75], [0.0, 0.5], [0.5, 1.0], [0.5, 0.25]]
    >>> oldcast.fnwc.method.average_n(r).tolist()
    [-0.5, 0.5]
    """
    r = as_floats("r", r)
    if of_all is None and r.ndim < 2:
        raise wrong_shape("r", r, "(parameter, candidate)")
    return np.asarray(normalized(r, of_all).mean(axis=0))


def best_dates(n: ArrayLike, count: int = USUAL.best_dates) -> Ints:
    """Keep the 40 candidates with the highest N, compared to nine decimal places.

    Parameters
    ----------
    n
        Each candidate's N, in order of date. A tie goes to the earlier, and NaN ranks last.
    count
        How many to keep.

    Returns
    -------
    Their places in `n`, best first.

    Examples
    --------
    >>> oldcast.fnwc.method.best_dates([1.5, 2.3, -0.4, 2.3], count=3).tolist()
    [1, 3, 0]
    """
    check_range("count", count, 0, np.inf)
    n = as_floats("n", n)
    if n.ndim != 1:
        raise wrong_shape("n", n, "one list, with an N for each candidate")
    return np.argsort(-n.round(PLACES), kind="stable")[:count]
