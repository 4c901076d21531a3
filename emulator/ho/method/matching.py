"""The contingency tables and their normal deviates (Part III)."""

from __future__ import annotations  # so that `help` shows ArrayLike by name

import numpy as np
from numpy.typing import ArrayLike

from emulator.core import scores
from emulator.core.given_arrays import finite_array
from emulator.ho.constants import CLASSES, MISSING
from formats.arrays import Floats, Ints
from formats.errors import InputError


def frequencies(classes: ArrayLike) -> Ints:
    """Return Table I: the number of weeks in each class, as (station, class).

    `classes` has a row for each week and a column for each station. A class is from 0, well above
    normal, to 4, far below. A missing week is -1.

    >>> oldcast.ho.method.frequencies([[0, 4], [0, 2], [1, -1]]).tolist()
    [[2, 1, 0, 0, 0], [0, 0, 1, 0, 1]]
    """
    return np.asarray(_one_hot(classes, "classes").sum(axis=0))


def contingency_tables(before: ArrayLike, after: ArrayLike) -> Ints:
    """Return counts by (principal, station, principal's class, station's class the week before).

    `before` holds the stations' classes, as `frequencies` takes them. `after` holds the principal
    stations' classes, each a week later. A pair with a missing week is not counted.

    Here the principal was twice far below normal, after classes 3 and 4 at the one station:

    >>> tables = oldcast.ho.method.contingency_tables([[3], [4], [0]], [[4], [4], [1]])
    >>> tables[0, 0, 4].tolist()
    [0, 0, 0, 1, 1]
    """
    earlier, later = _one_hot(before, "before"), _one_hot(after, "after")
    if len(earlier) != len(later):
        raise InputError(f"`before` has {len(earlier)} weeks, but `after` has {len(later)}")
    # In floating point this is a matrix product, which is much faster for a large network.
    counts = np.einsum("wpi,wsj->psij", later.astype(float), earlier, optimize=True)
    return np.ascontiguousarray(counts, np.int64)


def _one_hot(given: ArrayLike, name: str) -> Ints:
    classes = finite_array(given, name)
    if classes.ndim != 2:
        raise InputError(f"`{name}` has the shape {classes.shape}, where (week, station) is needed")
    is_class = classes[..., None] == np.arange(len(CLASSES))
    if not (is_class.any(axis=-1) | (classes == MISSING)).all():
        raise InputError(f"`{name}` must be classes from 0 to 4, or {MISSING} for a missing week")
    return np.asarray(is_class, np.int64)


def _margins(given: ArrayLike) -> tuple[Floats, Floats, Floats]:
    """Return each cell's row total a and column total b, and the number of weeks n."""
    counts = finite_array(given, "counts")
    if counts.ndim < 2:
        raise InputError(f"`counts` has the shape {counts.shape}, where a table is needed")
    if (counts < 0).any() or (counts != counts.round()).any():
        raise InputError("`counts` must be whole numbers, of 0 or more")
    a, b = counts.sum(axis=-1, keepdims=True), counts.sum(axis=-2, keepdims=True)
    return a, b, a.sum(axis=-2, keepdims=True)


def mean_matches(counts: ArrayLike) -> Floats:
    """Return the matches that chance would give each cell (equation 1).

        mean = a b / n

    `counts` is a contingency table, or many along leading axes. For each cell, a is the total of
    its row, b of its column, and n of the table.

    >>> oldcast.ho.method.mean_matches([[4, 2], [1, 3]]).tolist()
    [[3.0, 3.0], [2.0, 2.0]]
    """
    a, b, n = _margins(counts)
    return np.asarray(scores.ratio(a * b, n))


def standard_deviation(counts: ArrayLike) -> Floats:
    """Return the standard deviation of each cell's matches by chance (equation 2).

        deviation = sqrt(a (n - a) b (n - b) / (n - 1)) / n

    `counts`, a, b and n are as in `mean_matches`. A table of fewer than two weeks gives NaN.

    >>> oldcast.ho.method.standard_deviation([[4, 2], [1, 3]]).round(3).tolist()
    [[0.816, 0.816], [0.816, 0.816]]
    """
    a, b, n = _margins(counts)
    root = np.sqrt(scores.ratio(a * (n - a) * b * (n - b), n - 1))
    return np.asarray(scores.ratio(root, n))


def normal_deviates(counts: ArrayLike) -> Floats:
    """Return each cell's excess over chance, in standard deviations (equation 3).

        deviate = (count - mean) / deviation

    `counts` is a contingency table, or many along leading axes. A class that is empty, or that
    holds every week, has deviates of 0.

    >>> oldcast.ho.method.normal_deviates([[4, 2], [1, 3]]).round(3).tolist()
    [[1.225, -1.225], [-1.225, 1.225]]
    """
    counts = finite_array(counts, "counts")
    deviates = scores.ratio(counts - mean_matches(counts), standard_deviation(counts))
    return np.asarray(np.nan_to_num(deviates))
