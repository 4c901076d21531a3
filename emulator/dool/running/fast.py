"""Quicker forms of what `method` states plainly. Property tests hold each equal to its original."""

from typing import Any

import numpy as np
from attrs import frozen

from emulator.dool.method.extensions import adjacent_pairs
from emulator.dool.method.search import STEPS_PER_M2
from formats.arrays import Floats, Ints

_UNUSABLE_M2 = 1e7  # more than any two charts differ by


@frozen(eq=False)
class Stencils:
    """What equation 1 compares for each target: heights, or differences between neighbours."""

    plus: Ints  # columns of a chart
    minus: Ints | None
    shares: Any  # sparse (target, term); a row adds to 1

    def terms(self, charts: Floats) -> Floats:
        values = charts.take(self.plus, axis=-1)
        return values if self.minus is None else values - charts.take(self.minus, axis=-1)

    def squared_quality(self, base_m: Floats, candidates_m: Floats) -> Floats:
        """The square of `search.quality`, as (target, candidate); NaN where there is a hole.

        Circles overlap, so each point's difference is squared once and then shared out.
        """
        squares: Floats = self.shares @ np.square(self.terms(candidates_m - base_m)).T
        squares[np.diff(self.shares.indptr) == 0] = np.nan
        return squares


def stencils(points: Ints, circles: Ints, gradients: bool) -> Stencils:
    """For charts that hold the `points`. `circles` is (target, point), and is cut to those."""
    from scipy import sparse

    inside = np.zeros((len(circles), len(points) + 1), bool)  # the last column is for all others
    inside[np.arange(len(circles))[:, None], columns_of(points, circles)] = True
    inside[:, -1] = False
    plus, minus = np.arange(len(points)), None
    used = inside[:, :-1]
    if gradients:
        ahead, behind = adjacent_pairs(points)
        plus, minus = columns_of(points, ahead), columns_of(points, behind)
        used = inside[:, plus] & inside[:, minus]
    kept = used.any(axis=0)
    shares = used[:, kept] / np.maximum(used.sum(axis=1, keepdims=True), 1)
    return Stencils(plus[kept], None if minus is None else minus[kept], sparse.csr_array(shares))


def columns_of(points: Ints, wanted: Ints) -> Ints:
    """The places of some points among the sorted `points`; -1 for one that is not there."""
    columns = np.searchsorted(points, wanted).clip(0, len(points) - 1)
    return np.where(points[columns] == wanted, columns, -1)


def squared_quality_of_pairs(bases: Floats, candidates: Floats) -> Floats:
    """The square of `search.quality` for one circle, as (base, candidate).

    (b - c)² is b² + c² - 2bc, which one matrix product gives for every pair. It loses digits
    unless the heights are small, so a typical chart is first taken from them all.
    """
    bases, candidates = bases - candidates[0], candidates - candidates[0]
    left = np.column_stack([-2 * bases, np.sum(bases**2, axis=1), np.ones(len(bases))])
    right = np.column_stack([candidates, np.ones(len(candidates)), np.sum(candidates**2, axis=1)])
    return np.asarray(left / candidates.shape[1] @ right.T)


def best_by_partition(squared_q: Floats, count: int) -> Ints:
    """`search.best_analogues`, sorting only the best. Each Q² and its place make one integer."""
    size = squared_q.shape[-1]
    steps = np.fmin(squared_q, _UNUSABLE_M2)
    steps *= STEPS_PER_M2
    keys = np.rint(steps, out=steps).astype(np.int64)
    keys *= size
    keys += np.arange(size)
    count = min(count, size)
    keys.partition(count - 1, axis=-1)
    return np.asarray(np.sort(keys[..., :count], axis=-1) % size)
