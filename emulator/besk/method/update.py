"""The analysed height (§2): all at once by equation 14, or station by station by equation 15."""

from __future__ import annotations  # so that `help` shows ArrayLike by name

import numpy as np
from numpy.typing import ArrayLike

from emulator.besk.constants import Constants
from emulator.besk.method.arguments import as_floats
from emulator.besk.method.estimates import Estimates, estimates, with_slopes
from emulator.besk.method.fixed_point import ONE, add, divide, multiply, to_words
from emulator.besk.method.preliminary import Preliminary
from emulator.besk.method.stations import Stations
from formats.arrays import Floats

ZERO_M = 5500.0  # the height that a word of zero stands for


def equation_14(stations: Stations, preliminary: Preliminary, constants: Constants) -> Floats:
    """Equation 14: the weighted mean of the preliminary height and of every station's estimates."""
    found = estimates(stations, with_slopes(preliminary.height_m), constants)
    height_m, weight = preliminary.height_m, preliminary.weight
    below, above = found.combined()
    all_below = np.bincount(found.point, below, height_m.size).reshape(height_m.shape)
    all_above = np.bincount(found.point, above, height_m.size).reshape(height_m.shape)
    return (weight * height_m + all_above) / (weight + all_below)


def equation_15(
    height: ArrayLike, weight: ArrayLike, below: ArrayLike, above: ArrayLike
) -> tuple[Floats, Floats]:
    """Equation 15: a point's new height and sum of weights, from one station's terms.

    `height` and `weight` are the point's so far. `below` is the sum of the station's weights, and
    `above` the sum of each weight times its estimate, both divided by the station's density.

    >>> height, weight = oldcast.besk.method.equation_15([5400], 0.75, below=0.25, above=1360)
    >>> height.tolist(), weight.tolist()
    ([5410.0], 1.0)
    """
    height, weight, below, above = as_floats(height=height, weight=weight, below=below, above=above)
    return (weight * height + above) / (weight + below), weight + below


def equation_15_in_words(
    height: int, weight: int, estimate: int, its_weight: int
) -> tuple[int, int]:
    """Equation 15 in BESK's arithmetic, from the station's mean estimate and its weight."""
    total = add(weight, its_weight)
    weighted = add(multiply(weight, height), multiply(its_weight, estimate))
    return divide(weighted, total), total


class FloatStore:
    """The grid's heights and sums of weights, in floating point."""

    def __init__(self, preliminary: Preliminary, _constants: Constants) -> None:
        self._shape = preliminary.height_m.shape
        self._height = preliminary.height_m.astype(float).ravel()
        self._weight = preliminary.weight.astype(float).ravel()

    def modify(self, estimates: Estimates) -> tuple[Floats, Floats]:
        """Return the height and the sum of weights that each estimate leaves at its point."""
        below, above = estimates.combined()
        heights, weights = np.empty((2, len(below)))
        for station in np.unique(estimates.station):
            own = estimates.station == station
            points = estimates.point[own]
            new = equation_15(self._height[points], self._weight[points], below[own], above[own])
            self._height[points], self._weight[points] = new
            heights[own], weights[own] = new
        return heights, weights

    def height_m(self) -> Floats:
        return self._height.reshape(self._shape).copy()


class BeskStore:
    """The same store in 40-bit words. It raises OverflowError where BESK would have spilled."""

    def __init__(self, preliminary: Preliminary, constants: Constants) -> None:
        self._shape = preliminary.height_m.shape
        self._metres, self._weights = constants.height_scale_m, constants.weight_scale
        self._height = to_words((preliminary.height_m - ZERO_M) / self._metres)
        self._weight = to_words(preliminary.weight / self._weights)

    def modify(self, estimates: Estimates) -> tuple[Floats, Floats]:
        """Return the height and the sum of weights that each estimate leaves at its point."""
        below, above = estimates.combined()
        weights = to_words(below / self._weights)
        # A user's own weight may be zero, and its estimate then counts for nothing.
        means_m = np.divide(above, below, out=np.full(len(below), ZERO_M), where=below != 0)
        heights = to_words((means_m - ZERO_M) / self._metres)
        after: list[int] = []
        for point, weight, height in zip(estimates.point.tolist(), weights, heights, strict=True):
            words = equation_15_in_words(self._height[point], self._weight[point], height, weight)
            self._height[point], self._weight[point] = words
            after += words
        fractions = np.fromiter(after, np.int64, len(after)) / ONE
        return ZERO_M + self._metres * fractions[::2], self._weights * fractions[1::2]

    def height_m(self) -> Floats:
        fractions = np.array(self._height) / ONE
        return np.reshape(ZERO_M + self._metres * fractions, self._shape)


STORES: dict[str, type[BeskStore | FloatStore]] = {"besk": BeskStore, "float": FloatStore}
