"""The history check (§4.2.2). N comes as (days back from 0 to 10, candidate)."""

import itertools
from collections.abc import Iterator

import numpy as np
from attrs import frozen

from emulator.fnwc.constants import Constants
from formats.arrays import Bools, Floats


@frozen(eq=False)
class Screen:
    """Each pair is for days -1 to -5, then for days -6 to -10."""

    limits: tuple[float, float]  # how far N may fall below its value on day 0
    steps: tuple[float, float]  # by which the limits widen
    at_least: int  # dates that must pass

    def widening(self) -> Iterator[tuple[float, float]]:
        (recent, earlier), (recent_step, earlier_step) = self.limits, self.steps
        for count in itertools.count():
            yield round(recent + count * recent_step, 9), round(earlier + count * earlier_step, 9)


@frozen(eq=False)
class Survivors:
    passed: Bools  # for each of the best 40
    limits: tuple[float, float] | None  # as finally used; None where the screen has none


def operational_screen(constants: Constants) -> Screen:
    """Return the limits of 1.25 and 2.50, which widen by 0.125 and 0.250 until 20 dates pass."""
    return Screen(
        (constants.recent_limit, constants.earlier_limit),
        (constants.recent_step, constants.earlier_step),
        constants.survivors,
    )


def history_means(n: Floats) -> tuple[Floats, Floats]:
    """Return the mean N over days -1 to -5, and over days -6 to -10."""
    return n[1:6].mean(axis=0), n[6:11].mean(axis=0)


def history_check(n: Floats, screen: Screen) -> Survivors:
    """Return the dates whose last ten days ran like today's, widening until enough pass."""
    recent, earlier = history_means(n)
    able_to_pass = np.isfinite(n).all(axis=0).sum()  # no limit is wide enough for a NaN
    for limits in screen.widening():
        passed = (n[0] - recent <= limits[0]) & (n[0] - earlier <= limits[1])
        if passed.sum() >= min(screen.at_least, able_to_pass):
            break
    return Survivors(passed, limits)
