"""The other history screens of Appendix A, which Table 5 compares with the operational one."""

import itertools
from typing import Literal, get_args

import numpy as np
from attrs import evolve

from emulator.fnwc.constants import WIDEST_LIMIT, Constants
from emulator.fnwc.method.history import Survivors, history_check, widening_limits
from emulator.fnwc.method.replaced import replaced_history_check
from formats.arrays import Floats

ScreenName = Literal["operational", "ten-day", "five-day", "tightest", "tighter", "looser", "none"]
SCREENS = get_args(ScreenName)
WITHOUT_LIMITS = ("ten-day", "five-day", "none")
_LOOSER_STEPS = 2  # 1.50/3.00, Appendix A 2.4(3)


def best_average(n: Floats, days: int, count: int) -> Survivors:
    """Return the dates with the highest mean N over the last few days (Appendix A 2.3)."""
    order = np.argsort(-n[1 : days + 1].mean(axis=0), kind="stable")
    return Survivors(np.isin(np.arange(len(order)), order[:count]), None)


def other_limits(name: str, constants: Constants) -> Constants:
    """Return the constants that start the history check from other limits (Appendix A 2.4)."""
    match name:
        case "tightest":
            return evolve(constants, recent_limit=0, earlier_limit=0, survivors=constants.members)
        case "tighter":
            return evolve(constants, recent_limit=0, earlier_limit=0)
        case "looser":
            wider = next(itertools.islice(widening_limits(constants), _LOOSER_STEPS, None))
            recent, earlier = np.minimum(wider, WIDEST_LIMIT).tolist()
            return evolve(constants, recent_limit=recent, earlier_limit=earlier)
    return constants


def screened(n: Floats, name: str, constants: Constants) -> Survivors:
    """Return the survivors of whichever of the SCREENS is named."""
    match name:
        case "none":
            return Survivors(np.ones(n.shape[1], bool), None)
        case "five-day":
            return best_average(n, 5, constants.survivors)
        case "ten-day":
            return best_average(n, 10, constants.survivors)
    if own := constants.replacement("history_check"):
        return replaced_history_check(own, n, other_limits(name, constants))
    return history_check(n, other_limits(name, constants))
