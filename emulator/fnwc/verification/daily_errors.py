"""One forecast's errors beside those of persistence, on the points where charts are matched."""

import numpy as np
from attrs import frozen

from emulator.core.scores import RmsErrors, rms_errors
from emulator.fnwc.running.forecasting import AnalogForecast
from formats.arrays import Floats

POOLED_DAYS = 5  # as in the report's Figure 5
PICTURED_DAY = 3  # whose long waves are a forecast's main chart


@frozen
class DailyErrors:
    """The errors of one quantity."""

    by_day: dict[int, RmsErrors]  # from day 1, for the days that have an outcome
    pooled_days: int  # the first few, as far as the first gap
    pooled: RmsErrors


def _daily(forecast: Floats, observed: Floats) -> DailyErrors:
    """Return the errors of fields that are (day, point), from day 0."""

    def errors(days: int | slice) -> RmsErrors:
        return rms_errors(forecast=forecast[days], initial=observed[0], observed=observed[days])

    by_day = {
        day: errors(day)
        for day in range(1, len(forecast))
        if np.isfinite(forecast[day] - observed[day]).any()
    }
    last = 0
    while last < POOLED_DAYS and last + 1 in by_day:
        last += 1
    return DailyErrors(by_day, last, errors(slice(1, last + 1)))


def daily_errors(forecast: AnalogForecast) -> dict[str, DailyErrors]:
    """Return the errors of `z500` and `sl500` in metres, and of `slp` in millibars."""
    return {
        name: _daily(charts[:, forecast.matched], observed[:, forecast.matched])
        for name, (charts, observed) in forecast.beside_outcome.items()
    }
