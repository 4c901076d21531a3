"""The equations of McConathy and Thormeyer (1974), on lists or arrays."""

from emulator.fnwc.constants import Constants
from emulator.fnwc.method.composite import accepted
from emulator.fnwc.method.history import Survivors, history_check, widening_limits
from emulator.fnwc.method.selection import average_n, best_dates, correlation, normalized
from emulator.fnwc.method.separation import Patterns, separate

__all__ = [
    "Constants",
    "Patterns",
    "Survivors",
    "accepted",
    "average_n",
    "best_dates",
    "correlation",
    "history_check",
    "normalized",
    "separate",
    "widening_limits",
]
