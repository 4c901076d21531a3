"""Verification (§6.1.2). Scores are N on each of days 0 to 15, along the last axis."""

import numpy as np

from emulator.core import scores
from formats.arrays import Floats

PERIODS = {
    "0": slice(0, 1),
    "1-5": slice(1, 6),
    "6-10": slice(6, 11),
    "11-15": slice(11, 16),
    "1-10": slice(1, 11),
    "1-15": slice(1, 16),
}


def period_means(daily: Floats) -> Floats:
    """Return the mean over each of the PERIODS."""
    return np.stack([daily[..., days].mean(axis=-1) for days in PERIODS.values()], axis=-1)


def percent_of_perfect(n: Floats, perfect_n: Floats) -> Floats:
    """Return a forecast's N as a share of the N of a correlation of 1, by period (§6.1.2.1)."""
    return 100 * period_means(scores.ratio(n, perfect_n)).round(11)
