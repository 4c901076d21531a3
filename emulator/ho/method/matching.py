"""The contingency tables and their normal deviates (Part III)."""

import numpy as np

from emulator.core import scores
from emulator.ho.constants import CLASSES
from formats.arrays import Floats, Ints


def frequencies(classes: Ints) -> Ints:
    """Table I: from each (week, station)'s class to the weeks in each (station, class)."""
    return np.asarray(_one_hot(classes).sum(axis=0))


def contingency_tables(before: Ints, after: Ints) -> Ints:
    """(principal, station, principal's class, station's class the week before)."""
    return np.asarray(np.einsum("wpi,wsj->psij", _one_hot(after), _one_hot(before)))


def _one_hot(classes: Ints) -> Ints:
    return np.asarray(classes[..., None] == np.arange(len(CLASSES)), np.int64)


def _margins(counts: Ints) -> tuple[Ints, Ints, Floats]:
    """Each cell's row total a and column total b, and the number of weeks n."""
    a, b = counts.sum(axis=-1, keepdims=True), counts.sum(axis=-2, keepdims=True)
    return a, b, a.sum(axis=-2, keepdims=True).astype(np.float64)


def mean_matches(counts: Ints) -> Floats:
    """Equation 1: the matches that chance would give each cell."""
    a, b, n = _margins(counts)
    return np.asarray(scores.ratio(a * b, n))


def standard_deviation(counts: Ints) -> Floats:
    """Equation 2: of those matches."""
    a, b, n = _margins(counts)
    root = np.sqrt(scores.ratio(a * (n - a) * b * (n - b), n - 1))
    return np.asarray(scores.ratio(root, n))


def normal_deviates(counts: Ints) -> Floats:
    """Equation 3. A class that is empty, or holds every week, says nothing: its deviates are 0."""
    deviates = scores.ratio(counts - mean_matches(counts), standard_deviation(counts))
    return np.asarray(np.nan_to_num(deviates))
