"""A forecast every few days, scored against the reports that followed."""

import numpy as np

from emulator.core.calendar import When, iso, parse_period, parse_time, span
from emulator.core.progress import track
from emulator.sam.constants import FORECAST_HOURS, USUAL_HOUR, Constants
from emulator.sam.running.forecasting import hourly_forecast
from emulator.sam.running.inputs import SurfaceInput
from emulator.sam.running.upper_air import Driver
from emulator.sam.verification.cases import scored_case
from emulator.sam.verification.pooling import Pool
from formats.arrays import DAY, HOUR, Times
from formats.errors import InputError, counted, warn


def starting_hours(
    surface: SurfaceInput, first: When | None, last: When | None, every: int
) -> Times:
    """Return a start every so many days, by default from the first report's day to the last's."""
    _, end = parse_period(first, last, surface.times)
    opening = parse_time(surface.times[0].astype("M8[D]") if first is None else first, USUAL_HOUR)
    if first is None and last is not None:  # the hour is then that of the last
        opening += (parse_time(last, USUAL_HOUR) - opening) % DAY
    starts: Times = np.arange(opening, end + np.timedelta64(1, "m"), every * DAY)
    reported = surface.times
    if not starts.size or starts[-1] < reported[0] - HOUR or starts[0] > reported[-1] + HOUR:
        cause = f"has none of the dates asked for; it runs from {span(reported)}"
        raise InputError(cause, file=surface.name)
    surface.starting_hour(starts[0])  # refuses a start that is not on the hour
    return starts


def scored_days(
    surface: SurfaceInput, driver: Driver, starts: Times, hours: int, constants: Constants
) -> Pool:
    """Return the scores of a forecast from each start, skipping those with too little data."""
    cases, skipped = [], []
    for start in track(starts, "days"):
        of_day = surface.between(start - HOUR, start + (FORECAST_HOURS + 1) * HOUR)
        try:
            forecast = hourly_forecast(of_day, driver, start, hours, constants)
            cases.append(scored_case(forecast, of_day))
        except InputError as error:
            skipped.append((start, error))
    if not cases:
        raise skipped[0][1]
    if skipped:
        start, cause = skipped[0]
        warn(f"{counted(len(skipped), 'day')} skipped; the first is {iso(start)}: {cause}")
    return Pool(cases)
