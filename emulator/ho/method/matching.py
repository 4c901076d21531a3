"""The contingency tables and their normal deviates (Part III)."""

import numpy as np

from emulator.core import scores
from emulator.ho.constants import CLASSES
from formats.arrays import Floats, Ints


def frequencies(classes: Ints) -> Ints:
    """Return Table I, the weeks in each (station, class), from each (week, station)'s class."""
    return np.asarray(_one_hot(classes).sum(axis=0))


def contingency_tables(before: Ints, after: Ints) -> Ints:
    """Return counts by (principal, station, principal's class, station's class the week before)."""
    return np.asarray(np.einsum("wpi,wsj->psij", _one_hot(after), _one_hot(before)))


def _one_hot(classes: Ints) -> Ints:
    return np.asarray(classes[..., None] == np.arange(len(CLASSES)), np.int64)


def _margins(counts: Ints) -> tuple[Ints, Ints, Floats]:
    """Return each cell's row total a and column total b, and the number of weeks n."""
    a, b = counts.sum(axis=-1, keepdims=True), counts.sum(axis=-2, keepdims=True)
    return a, b, a.sum(axis=-2, keepdims=True).astype(np.float64)


def mean_matches(counts: Ints) -> Floats:
    """Return the matches that chance would give each cell (equation 1)."""
    a, b, n = _margins(counts)
    return np.asarray(scores.ratio(a * b, n))


def standard_deviation(counts: Ints) -> Floats:
    """Return the standard deviation of each cell's matches by chance (equation 2)."""
    a, b, n = _margins(counts)
    root = np.sqrt(scores.ratio(a * (n - a) * b * (n - b), n - 1))
    return np.asarray(scores.ratio(root, n))


def normal_deviates(counts: Ints) -> Floats:
    """Return each cell's deviate (equation 3); 0 for a class that is empty or holds every week."""
    deviates = scores.ratio(counts - mean_matches(counts), standard_deviation(counts))
    return np.asarray(np.nan_to_num(deviates))
