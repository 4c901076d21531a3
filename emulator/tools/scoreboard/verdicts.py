"""Which forecast is best at each lead, and whether by more than chance."""

import itertools
import math
from collections.abc import Mapping
from typing import TypeAlias

import numpy as np
from attrs import frozen

from emulator.core.scores import Gain, ratio, resamples, with_interval
from emulator.tools.scoreboard.metrics import Sums
from formats.arrays import DAY, Ints, Times

_BLOCK_DAYS = 10  # starts that are closer share their weather

# One forecast's RMSE less another's: by the one, by the other, and by lead in hours.
Differences: TypeAlias = dict[str, dict[str, dict[int, Gain]]]


def rmse_differences(sums: Mapping[str, Sums], starts: Times, lead_hours: Ints) -> Differences:
    """Return each forecast's RMSE less that of every one, with its bootstrap interval.

    Lead 0 has no interval, and so no verdict: there persistence is the truth itself.
    """
    spacing = np.median(np.diff(starts) / DAY) if len(starts) > 1 else 1
    drawn = resamples(len(starts), math.ceil(_BLOCK_DAYS / spacing))
    # How often each start is counted: first once each, and then in each resample.
    resampled = [np.bincount(rows, minlength=len(starts)) for rows in drawn]
    counts = np.array([np.ones(len(starts)), *resampled])
    found: Differences = {name: {} for name in sums}
    for name, other in itertools.combinations_with_replacement(sums, 2):
        pair = np.array([sums[name].squared_error, sums[other].squared_error])
        both = np.isfinite(pair).all(axis=0)
        ours, theirs = np.sqrt(ratio(counts @ np.where(both, pair, 0), counts @ both))
        gains = {
            int(lead): with_interval(column[0], column[1:] if lead else np.empty(0))
            for lead, column in zip(lead_hours, (ours - theirs).T, strict=True)
            if np.isfinite(column[0])
        }
        found[other][name] = {
            lead: Gain(-gain.value, -gain.high, -gain.low) for lead, gain in gains.items()
        }
        found[name][other] = gains
    return found


@frozen
class Verdict:
    lead_hours: int
    best: str
    rmse: float
    close: list[str]  # the others that it may have beaten only by chance, the best first
    has_intervals: bool  # false if the starts are too few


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
