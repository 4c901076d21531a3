"""Which forecast is best at each lead, and whether by more than chance."""

import math
from collections.abc import Mapping
from typing import TypeAlias

from attrs import frozen

from emulator.core.scores import Gain

# One forecast's RMSE less another's: by the one, by the other, and by lead in hours.
Differences: TypeAlias = Mapping[str, Mapping[str, Mapping[int, Gain]]]


@frozen
class Verdict:
    lead_hours: int
    best: str
    rmse: float
    close: list[str]  # those that chance may have put behind it, the best first
    has_intervals: bool  # which take enough starts


def verdict(lead_hours: int, rmse: Mapping[str, float], differences: Differences) -> Verdict:
    """Return the lowest error. It beats another by more than chance if all their interval does."""
    best, *others = sorted(rmse, key=rmse.__getitem__)
    highs = {other: differences[best][other][lead_hours].high for other in others}
    return Verdict(
        lead_hours=lead_hours,
        best=best,
        rmse=rmse[best],
        close=[other for other in others if not highs[other] < 0],
        has_intervals=all(map(math.isfinite, highs.values())),
    )
