"""The search (§2): equation 1, and the candidates ranked by it."""

from __future__ import annotations  # so that `help` shows ArrayLike by name

from typing import cast

import numpy as np
from attrs import frozen
from numpy.typing import ArrayLike

from emulator.core import scores
from emulator.core.lookup import indexes_in
from emulator.dool.method.arguments import paired
from emulator.dool.method.extensions import adjacent_pairs
from emulator.dool.method.grid import LAT
from formats.arrays import Bools, Floats, Ints

STEPS_PER_M2 = 1e5  # to which Q² is rounded for ranking


def quality(base_m: ArrayLike, candidate_m: ArrayLike, *, inside: Bools | bool = True) -> Floats:
    """Return Q, the quality of an analogue (equation 1). The lower it is, the better the match.

    Q = sqrt(sum((base - candidate)²) / N), over the N points of the circle.

    Parameters
    ----------
    base_m
        The base's 500 mb heights at the points, in metres.
    candidate_m
        A candidate's heights at the same points, or a row for each of many candidates.
    inside
        False for each point that is to be left out.

    Returns
    -------
    Q in metres, for each candidate. It is NaN where a height is missing.

    Examples
    --------
    >>> oldcast.dool.method.quality([5500, 5400], [[5501, 5393], [5500, 5400]]).tolist()
    [5.0, 0.0]
    """
    base, candidate = paired(base_m=base_m, candidate_m=candidate_m)
    squares = (base - candidate) ** 2
    if inside is True:
        return cast("Floats", np.sqrt(squares.mean(axis=-1)))
    paired(candidate_m=squares, inside=inside)
    total = np.where(inside, squares, 0).sum(axis=-1)
    return cast("Floats", np.sqrt(scores.ratio(total, np.count_nonzero(inside, axis=-1))))


def as_ranked(q_m: Floats) -> Floats:
    """Return Q, rounded so that the last bit of a sum never decides between two dates."""
    return np.asarray(np.sqrt(np.rint(q_m**2 * STEPS_PER_M2) / STEPS_PER_M2))


def lowest(measure: Floats, count: int) -> Ints:
    """Return the places of the lowest, in order. Ties go to the earlier, and NaN comes last."""
    return np.argsort(measure, axis=-1, kind="stable")[..., :count]


def best_analogues(q_m: Floats, count: int) -> Ints:
    """Return the places of the lowest Q, best first."""
    return lowest(as_ranked(q_m), count)


def rank_of(measure: Floats, place: int) -> int:
    """Return one candidate's rank, from 1. Candidates that tie share a rank."""
    return int((measure < measure[place]).sum()) + 1


@frozen(eq=False)
class SearchAreas:
    """The terms that equation 1 compares for each target, given as columns of a chart."""

    targets: Ints
    columns: Ints  # (target, term), or one row for all the targets; -1 beyond the charts
    neighbours: Ints | None  # for gradients, a term is the neighbour's height less the column's
    inside: Bools  # False for the terms that are left out

    def terms(self, charts_m: Floats, rows: Ints) -> Floats:
        """Return (target, row, term), given the rows of `charts_m` that each target wants."""
        starts = rows[..., None] * charts_m.shape[-1]
        heights_m: Floats = charts_m.take(starts + self.columns[:, None])
        if self.neighbours is None:
            return heights_m
        return np.asarray(charts_m.take(starts + self.neighbours[:, None]) - heights_m)

    def one(self, area: int) -> SearchAreas:
        """Return a single area, less the terms that are left out."""
        kept = np.ix_(np.array([area]), np.flatnonzero(self.inside[area]))
        neighbours = None if self.neighbours is None else self.neighbours[kept]
        return SearchAreas(self.targets[[area]], self.columns[kept], neighbours, self.inside[kept])


def search_areas(points: Ints, targets: Ints, areas: Ints, gradients: bool) -> SearchAreas:
    """Return the `areas`, which are (target, point), cut to the `points` that the charts hold."""
    if not gradients:
        columns = indexes_in(points, areas)
        return SearchAreas(indexes_in(points, targets), columns, None, columns >= 0)
    ahead, behind = adjacent_pairs(areas)
    offsets = 2 * LAT.size * np.arange(len(areas))[:, None]  # to keep the areas apart
    columns, neighbours = indexes_in(points, behind), indexes_in(points, ahead)
    inside = np.isin(ahead + offsets, areas + offsets) & (columns >= 0) & (neighbours >= 0)
    return SearchAreas(indexes_in(points, targets), columns, neighbours, inside)
