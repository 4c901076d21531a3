"""A printed number beside its recomputed value, and the verdict on the pair."""

import math

from attrs import frozen

from emulator.core.embedded import paper


@frozen
class Recomputed:
    where: str
    printed: float
    ours: float
    places: int = 0  # as printed
    inherited: float = 0.0  # how far the rounding of the figures that it comes from could move it
    worked_by: str = "paper"  # its own arithmetic, which tests only the paper and our copy of it


def emulated(
    where: str, printed: float, ours: float, places: int = 0, inherited: float = 0.0
) -> Recomputed:
    """Return a number that the emulator's own method or constants give."""
    return Recomputed(where, printed, ours, places, inherited, "emulator")


@frozen
class CheckedNumber:
    paper: str
    where: str
    printed: float
    ours: float
    status: str  # agrees, misprint or differs
    reason: str | None = None
    worked_by: str = "paper"  # or "emulator"


def mean_of(where: str, printed: float, rows: list[float], places: int) -> Recomputed:
    """Return a printed mean beside the mean of its rows, which were rounded like it."""
    return Recomputed(where, printed, sum(rows) / len(rows), places, 0.5 * 10**-places)


def judged(program: str, found: Recomputed) -> CheckedNumber:
    """Return the verdict. A difference that has no reason on record fails the check."""
    ours = round(float(found.ours), found.places + 2)
    status, reason = "agrees", None
    tolerance = 0.5 * 10**-found.places + found.inherited + 1e-9
    if abs(found.ours - found.printed) > tolerance or math.isnan(ours):
        status = "differs"
        for known in paper("discrepancies").get(program, []):
            if found.where in known["where"]:
                status, reason = known["status"], known["reason"]
    return CheckedNumber(program, found.where, found.printed, ours, status, reason, found.worked_by)
