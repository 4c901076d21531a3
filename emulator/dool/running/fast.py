"""Fast forms of equation 1 and of the ranking. They only make short lists for `method.maps`."""

import math

import numpy as np
from numpy.typing import NDArray

from emulator.dool.method.candidates import Candidates
from emulator.dool.method.search import STEPS_PER_M2, SearchAreas, lowest
from formats.arrays import Bools, Floats, Ints

SPARE = 3  # candidates listed beyond those wanted, since rounding may swap close ones
_UNUSABLE_M2 = 1e7  # more than any two charts differ by
_GROUP = 32  # candidates; the best few must lie in the few groups that have the best minima
_VALUES_AT_ONCE = 400_000
_BARRED = np.float32(1e12)  # added to a product, it puts the candidate last


def squared_quality_of_areas(base_m: Floats, candidates_m: Floats, areas: SearchAreas) -> Floats:
    """Return the square of `search.quality` as (target, candidate), or NaN for a hole.

    Circles overlap, so each term's difference is squared once and then shared out.
    """
    from scipy import sparse

    keys, counts = areas.columns, areas.inside.sum(axis=1)
    if areas.neighbours is not None:  # the pairs to the north come first, then those to the east
        keys = keys + np.repeat([0, len(base_m)], keys.shape[1] // 2)
    distinct, first, places = np.unique(keys[areas.inside], return_index=True, return_inverse=True)
    columns = distinct % len(base_m)
    terms_m = candidates_m.T[columns] - base_m[columns, None]
    if areas.neighbours is not None:
        neighbours = areas.neighbours[areas.inside][first]
        terms_m -= candidates_m.T[neighbours] - base_m[neighbours, None]
    shares = sparse.csr_array(
        (1 / np.repeat(counts, counts), places, np.append(0, counts.cumsum())),
        shape=(len(counts), len(distinct)),
    )
    shares.sort_indices()
    return np.asarray(shares @ np.square(terms_m, out=terms_m))


def squared_quality_of_pairs(bases: Floats, candidates: Floats) -> Floats:
    """Return the square of `search.quality` for one circle, as (base, candidate).

    (b - c)² is b² + c² - 2bc, which one matrix product gives for every pair. It loses digits
    unless the heights are small, so a typical chart is first taken from them all.
    """
    bases, candidates = bases - candidates[0], candidates - candidates[0]
    left = np.column_stack([-2 * bases, np.sum(bases**2, axis=1), np.ones(len(bases))])
    right = np.column_stack([candidates, np.ones(len(candidates)), np.sum(candidates**2, axis=1)])
    return np.asarray(left / candidates.shape[1] @ right.T)


def best_by_partition(squared_q: Floats, count: int) -> Ints:
    """Return what `search.best_analogues` does, but sort only the best few."""
    size = squared_q.shape[-1]
    steps = np.fmin(squared_q, _UNUSABLE_M2)
    steps *= STEPS_PER_M2
    keys = np.rint(steps, out=steps).astype(np.int64)
    keys *= size  # each Q² and its place make one integer, so that ties go to the earlier
    keys += np.arange(size)
    count = min(count, size)
    keys.partition(count - 1, axis=-1)
    return np.asarray(np.sort(keys[..., :count], axis=-1) % size)


def lowest_by_partition(measure: Floats, count: int) -> Ints:
    """Return what `search.lowest` does. All but the lowest are blanked, since blanks sort fast."""
    last = min(count, measure.shape[-1]) - 1
    limit = np.partition(measure, last)[..., last : last + 1]
    return lowest(np.where(measure > limit, np.nan, measure), count)


def _parts(points: int, values_a_point: int) -> list[slice]:
    """Return the points in parts that are small enough to stay in the processor's cache."""
    at_once = max(1, _VALUES_AT_ONCE // values_a_point)
    return [slice(first, first + at_once) for first in range(0, points, at_once)]


class ShortLists:
    """The likeliest candidates at every point of many bases, for a hindcast.

    Summed over a circle, (b - c)² is b² + c² - 2bc. The b² is the same for every candidate, so
    the rest ranks them. It is one single-precision product of the base's factors (-2b, ..., 1)
    and the candidate's terms (c, ..., c²).

    `circles` is (point, column of its circle), and `allowed` is (base, candidate).
    """

    def __init__(self, candidates: Candidates, circles: Ints, allowed: Bools, count: int) -> None:
        charts_m = candidates.charts_m
        self._circles = circles
        self._length = count + SPARE
        # The products lose digits unless the heights are small, so a typical chart is taken away.
        self._typical_m = np.nan_to_num(np.fmax.reduce(charts_m) + np.fmin.reduce(charts_m)) / 2

        # Barred dummies fill the last group, and make at least a group for each place in a list.
        groups = max(math.ceil(len(charts_m) / _GROUP), self._length)
        dummies = (0, 0), (0, groups * _GROUP - len(charts_m))
        self._barred = np.where(np.pad(allowed, dummies), np.float32(0), _BARRED)

        # One table holds all the terms, as (term, candidate): each point's sum of squares, each
        # point's height, and a row of zeros for the -1 of a cut circle. It is filled in place.
        points = len(circles)
        self._terms = np.zeros((2 * points + 1, groups * _GROUP), np.float32)
        sums_of_squares, heights = np.split(self._terms[:, : len(charts_m)], [points])
        np.subtract(charts_m.T, self._typical_m[:, None], out=heights[:-1])
        for part in _parts(points, circles.shape[1] * len(charts_m)):
            sums_of_squares[part] = np.square(heights[circles[part]]).sum(axis=1)
        sums_of_squares[np.isnan(candidates.sequels_m.T) | np.isnan(sums_of_squares)] = _BARRED
        heights[np.isnan(heights)] = 0
        height_rows = np.where(circles < 0, -1, points + circles)
        self._rows = np.column_stack([height_rows, np.arange(points)])

    def for_bases(self, bases_m: Floats) -> Ints:
        """Return the likeliest candidates as (base, target, place), in order of date."""
        small = np.pad(np.nan_to_num(bases_m - self._typical_m), ((0, 0), (0, 1)))
        factors = np.pad(-2 * small[:, self._circles], ((0, 0), (0, 0), (0, 1)), constant_values=1)
        factors = factors.transpose(1, 0, 2).astype(np.float32)
        parts = _parts(len(self._circles), self._barred.size)
        listed = np.concatenate(
            [self._lowest_products(factors[part], self._rows[part]) for part in parts]
        )
        listed = np.sort(listed.transpose(1, 0, 2))
        is_barred = self._barred[np.arange(len(bases_m))[:, None, None], listed] > 0
        return np.where(is_barred, -1, listed)

    def _lowest_products(self, factors: NDArray[np.float32], rows: Ints) -> Ints:
        """Return the candidates with the lowest products, as (target, base, place)."""
        length = self._length
        products = factors @ self._terms[rows]
        products += self._barred
        groups = products.shape[-1] // _GROUP
        minima = products.reshape(-1, _GROUP, groups).min(axis=1)
        best_groups = minima.argpartition(length - 1)[:, :length]
        within = (best_groups[:, :, None] + groups * np.arange(_GROUP)).reshape(len(minima), -1)
        values = products.take(within + products.shape[-1] * np.arange(len(minima))[:, None])
        best = np.take_along_axis(within, values.argpartition(length - 1)[:, :length], axis=1)
        return best.reshape(*products.shape[:2], length)
