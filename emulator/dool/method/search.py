"""The search (§2): equation 1, and the candidates ranked by it."""

import numpy as np
from attrs import frozen

from emulator.core import scores
from emulator.dool.method.extensions import adjacent_pairs
from emulator.dool.method.grid import LAT, columns_of
from formats.arrays import Bools, Floats, Ints

STEPS_PER_M2 = 1e5  # Q² is rounded, so that the last bit of a sum never decides between two dates


def quality(base_m: Floats, candidate_m: Floats, inside: Bools | bool = True) -> Floats:
    """Return Q, the rms difference along the last axis over the points `inside` (equation 1)."""
    squares = np.where(inside, (base_m - candidate_m) ** 2, 0)
    points = np.sum(inside & np.ones(squares.shape[-1], bool), axis=-1)
    return np.asarray(np.sqrt(scores.ratio(squares.sum(axis=-1), points)))


def _rounded(q_m: Floats) -> Floats:
    return np.asarray(np.rint(q_m**2 * STEPS_PER_M2))


def best_analogues(q_m: Floats, count: int) -> Ints:
    """Return the places of the lowest Q, best first. Ties go to the earlier, and NaN comes last."""
    return np.argsort(_rounded(q_m), axis=-1, kind="stable")[..., :count]


def rank_of(q_m: Floats, place: int) -> int:
    """Return one candidate's rank, from 1. Candidates that tie share a rank."""
    rounded = _rounded(q_m)
    return int((rounded < rounded[place]).sum()) + 1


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


def search_areas(points: Ints, targets: Ints, areas: Ints, gradients: bool) -> SearchAreas:
    """Return the `areas`, which are (target, point), cut to the `points` that the charts hold."""
    if not gradients:
        columns = columns_of(points, areas)
        return SearchAreas(columns_of(points, targets), columns, None, columns >= 0)
    ahead, behind = adjacent_pairs(areas)
    offsets = 2 * LAT.size * np.arange(len(areas))[:, None]  # to keep the areas apart
    columns, neighbours = columns_of(points, behind), columns_of(points, ahead)
    inside = np.isin(ahead + offsets, areas + offsets) & (columns >= 0) & (neighbours >= 0)
    return SearchAreas(columns_of(points, targets), columns, neighbours, inside)
