"""From daily temperatures to each week's anomaly and its class."""

import numpy as np

from emulator.core import scores
from emulator.core.calendar import months_of
from emulator.ho.constants import MISSING, NEAR_NORMAL, Constants
from emulator.ho.method.weeks import A_MONDAY
from formats.arrays import DAY, Bools, Floats, Ints, Times

_YEAR_DAYS = 365.2425
_FEWEST_DAYS_OF_A_MONTH = 20


def _harmonics(days: Times, count: int) -> Floats:
    angles = 2 * np.pi * ((days - A_MONDAY) / DAY / _YEAR_DAYS)[:, None] * np.arange(1, count + 1)
    return np.column_stack([np.ones(len(days)), np.cos(angles), np.sin(angles)])


def less_normal(days: Times, mean_f: Floats, counted: Bools, constants: Constants) -> Floats:
    """Return (day, station) departures from each station's normal of the counted days.

    A station is NaN throughout if those days give it too little of some month.
    """
    design, months = _harmonics(days, constants.harmonics), months_of(days)
    anomalies_f = np.full(mean_f.shape, np.nan)
    for station, own_f in enumerate(mean_f.T):
        used = np.isfinite(own_f) & counted
        if np.bincount(months[used], minlength=13)[1:].min() >= _FEWEST_DAYS_OF_A_MONTH:
            amplitudes_f = np.linalg.lstsq(design[used], own_f[used], rcond=None)[0]
            anomalies_f[:, station] = own_f - design @ amplitudes_f
    return anomalies_f


def weekly_means(daily_f: Floats, last_days: Ints, constants: Constants) -> Floats:
    """Return (week, station) means of (day, station) values; NaN for a week of too few days."""
    rows = last_days[:, None] - np.arange(7)
    in_record = (rows >= 0) & (rows < len(daily_f))
    days = np.where(in_record[..., None], daily_f.take(rows, axis=0, mode="clip"), np.nan)
    counts = np.isfinite(days).sum(axis=1)
    means = scores.ratio(np.nansum(days, axis=1), counts)
    return np.where(counts >= constants.fewest_days, means, np.nan).round(6)


def classes_of(anomalies_f: Floats, constants: Constants) -> Ints:
    """Return each anomaly's class, from 0, well above normal, to 4, far below."""
    size = np.digitize(np.abs(anomalies_f), (constants.near_edge_f, constants.far_edge_f))
    return np.where(
        np.isnan(anomalies_f), MISSING, NEAR_NORMAL + np.where(anomalies_f > 0, -size, size)
    )
