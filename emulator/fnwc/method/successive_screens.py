"""The selection of March 1969 to July 1970 (Appendix A 1.4 and 1.6)."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from attrs import frozen

from emulator.fnwc.constants import Constants
from emulator.fnwc.method.selection import PLACES, best_dates
from emulator.fnwc.method.separation import TOTAL_DISTURBANCE
from formats.arrays import Floats, Ints

PASSES = (("SL 500",), ("SR 1000",), TOTAL_DISTURBANCE)  # the parameters of each


@frozen(eq=False)
class ScreenPass:
    parameters: Sequence[str]
    entered: Ints  # places among all the candidates, best first
    r: Floats  # of each of those: the mean over the parameters
    kept: int

    @property
    def left(self) -> Ints:
        return self.entered[: self.kept]

    @property
    def name(self) -> str:
        return " AND ".join(self.parameters)


def mean_left(counts: Sequence[Sequence[int]]) -> list[int]:
    """Return how many dates each pass left on average, from the counts as (search, pass)."""
    return [round(count) for count in np.mean(counts, axis=0)]


def one_pass(
    parameters: Sequence[str], places: Ints, r: Floats, share: float, fewest: int
) -> ScreenPass:
    """Keep the share of the dates that correlates best, rounded up. `places` is in date order."""
    order = best_dates(r, len(r))
    kept = max(math.ceil(round(share * len(r), PLACES)), fewest)
    return ScreenPass(parameters, places[order], r[order], kept)


def successive_screens(
    sl_500_r: Floats,
    correlate: Callable[[Sequence[str], Ints], Floats],
    constants: Constants,
    fewest: int = 1,
) -> tuple[ScreenPass, ...]:
    """Screen all the dates on SL 500, those left on SR 1000, and the rest on the two TDFs.

    `correlate` gives equation 1 as (parameter, date), for the candidates at some places.
    """
    places = np.arange(len(sl_500_r))
    passes = [one_pass(PASSES[0], places, sl_500_r, constants.first_pass_share, fewest)]
    for parameters in PASSES[1:]:
        places = np.sort(passes[-1].left)
        r = correlate(parameters, places).mean(axis=0)
        passes.append(one_pass(parameters, places, r, constants.later_pass_share, fewest))
    return tuple(passes)
