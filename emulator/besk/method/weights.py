"""The weight of each estimate, by the distance from its station to the grid point (§2)."""

from __future__ import annotations  # so that `help` shows ArrayLike by name

import numpy as np
from numpy.typing import ArrayLike

from emulator.besk.constants import Constants
from emulator.core.given_arrays import finite_array
from formats.arrays import Bools, Floats
from formats.errors import InputError


def mu_1(r2: ArrayLike) -> Floats:
    """Equation 8: the weight of Z1, 30 / (r⁴ + 150) - 0.04.

    `r2` is the square of the distance in meshes. The result has its shape.

    >>> oldcast.besk.method.mu_1([0, 1, 9]).round(3).tolist()
    [0.16, 0.159, 0.09]
    """
    r4 = _fourth_power(r2)
    return 30 / (r4 + 150) - 0.04


def mu_2(r2: ArrayLike) -> Floats:
    """Equation 9: the weight of Z2, and of Z3 as well, 27 / (r⁸ + 70).

    `r2` is the square of the distance in meshes. The result has its shape.

    >>> oldcast.besk.method.mu_2([0, 1, 9]).round(3).tolist()
    [0.386, 0.38, 0.004]
    """
    r4 = _fourth_power(r2)
    return 27 / (r4 * r4 + 70)


def mu_h(r2: ArrayLike) -> Floats:
    """Equation 12: the weight of Zh, 2.25 / (r⁸ + 5) + 10 / (r⁴ + 20) - 0.01.

    Zh is the height from a station that has no wind, or lies beyond its wind's reach.
    `r2` is the square of the distance in meshes. The result has its shape.

    >>> oldcast.besk.method.mu_h([0, 1, 25]).round(3).tolist()
    [0.94, 0.841, 0.006]
    """
    r4 = _fourth_power(r2)
    return 2.25 / (r4 * r4 + 5) + 10 / (r4 + 20) - 0.01


def _fourth_power(r2: ArrayLike) -> Floats:
    squares = finite_array(r2, "r2")
    if (squares < 0).any():
        raise InputError("`r2` is the square of a distance, so it cannot be negative")
    return np.square(squares)


STAGES = {"mu_1": mu_1, "mu_2": mu_2, "mu_h": mu_h}


def weights(stage: str, r2: Floats, applies: Bools, constants: Constants) -> Floats:
    """Return the paper's weight or the user's own where it applies, and zero elsewhere."""
    found, distances = np.zeros(len(r2)), r2[applies]
    if (own := constants.replacement(stage)) and distances.size:
        found[applies] = own.numbers(own(distances, constants=constants), distances.shape)
        if (found < 0).any():  # a point's sum of weights, which divides, could then vanish
            raise own.refusal("returned a negative weight")
    else:
        found[applies] = STAGES[stage](distances)
    return found
