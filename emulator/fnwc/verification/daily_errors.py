"""One forecast's errors beside those of persistence, on the points where charts are matched."""

from typing import NamedTuple

import numpy as np
from attrs import frozen

from emulator.core import scores
from emulator.core.levels import pressure_from_height
from emulator.fnwc.method.grid import matched_points
from emulator.fnwc.method.separation import separate
from emulator.fnwc.running.forecasting import ForecastRecord
from formats.arrays import Floats

POOLED_DAYS = 5  # as in the report's Figure 5


class Error(NamedTuple):
    """These are rms errors, both over the same points. They are NaN where no outcome is known."""

    forecast: float
    persistence: float


@frozen
class DailyErrors:
    """The errors of one quantity."""

    by_day: dict[int, Error]  # from day 1, for the days that have an outcome
    pooled_days: int  # the first few, as far as the first gap
    pooled: Error


def _error(forecast: Floats, observed: Floats, today: Floats) -> Error:
    ours = forecast - observed
    return Error(scores.rms(ours), scores.rms(np.where(np.isnan(ours), np.nan, today - observed)))


def _daily(forecast: Floats, observed: Floats) -> DailyErrors:
    """Return the errors of fields that are (day, point), from day 0."""
    by_day = {
        day: _error(forecast[day], observed[day], observed[0])
        for day in range(1, len(forecast))
        if np.isfinite(forecast[day] - observed[day]).any()
    }
    last = 0
    while last < POOLED_DAYS and last + 1 in by_day:
        last += 1
    first_days = slice(1, last + 1)
    return DailyErrors(
        by_day, last, _error(forecast[first_days], observed[first_days], observed[0])
    )


def daily_errors(record: ForecastRecord) -> dict[str, DailyErrors]:
    """Return the errors of `z500` and `sl500` in metres, and of `slp` in millibars."""
    points = matched_points(record.covered, record.constants.south_lat)
    z500_m, z1000_m = record.verifying_m
    pairs = {
        "z500": (record.z500_m, z500_m),
        "sl500": (record.patterns_500().sl, separate(z500_m, record.covered, record.constants).sl),
        "slp": (record.slp_hpa, pressure_from_height(z1000_m)),
    }
    return {
        name: _daily(forecast[:, points], observed[:, points])
        for name, (forecast, observed) in pairs.items()
    }
