"""The other history screens of Appendix A, which Table 5 compares with the operational one."""

import itertools
from typing import Literal, get_args

import numpy as np
from attrs import evolve

from emulator.fnwc.constants import Constants
from emulator.fnwc.method.history import Screen, Survivors, history_check, operational_screen
from formats.arrays import Floats

ScreenName = Literal["operational", "ten-day", "five-day", "tightest", "tighter", "looser", "none"]
SCREENS = get_args(ScreenName)
_LOOSER_STEPS = 2  # 1.50/3.00, Appendix A 2.4(3)


def best_average(n: Floats, days: int, count: int) -> Survivors:
    """Return the dates with the highest mean N over the last few days (Appendix A 2.3)."""
    order = np.argsort(-n[1 : days + 1].mean(axis=0), kind="stable")
    return Survivors(np.isin(np.arange(len(order)), order[:count]), None)


def other_limits(name: str, constants: Constants) -> Screen:
    """Return the operational screen, started from other limits (Appendix A 2.4)."""
    screen = operational_screen(constants)
    match name:
        case "tightest":
            return evolve(screen, limits=(0.0, 0.0), at_least=constants.members)
        case "tighter":
            return evolve(screen, limits=(0.0, 0.0))
        case "looser":
            wider = next(itertools.islice(screen.widening(), _LOOSER_STEPS, None))
            return evolve(screen, limits=wider)
    return screen


def screened(n: Floats, name: str, constants: Constants) -> Survivors:
    """Return the survivors of whichever of the SCREENS is named."""
    match name:
        case "none":
            return Survivors(np.ones(n.shape[1], bool), None)
        case "five-day":
            return best_average(n, 5, constants.survivors)
        case "ten-day":
            return best_average(n, 10, constants.survivors)
    return history_check(n, other_limits(name, constants))
