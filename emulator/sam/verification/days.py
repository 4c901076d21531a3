"""One forecast, or one every few days, scored against the reports that followed."""

import numpy as np
from attrs import evolve, frozen

from emulator.core.calendar import When, iso, parse_period, parse_time, span
from emulator.core.progress import track
from emulator.core.reports import StationFiles
from emulator.core.scores import Gain
from emulator.sam.constants import FORECAST_HOURS, USUAL_HOUR, Constants
from emulator.sam.running.forecasting import Driver, HourlyForecast, hourly_forecast
from emulator.sam.running.inputs import SurfaceInput
from emulator.sam.verification.cases import ScoredCase, scored_case
from emulator.sam.verification.pooling import Pool, pooled, pooled_by_season, threat_gain
from formats.arrays import DAY, HOUR, Times
from formats.errors import InputError, counted, warn
from formats.modern.hints import Hints
from formats.modern.surface.reports import Surface

_ALL_TIME = np.array(["0002-01-01", "9000-01-01"], "M8[m]")


@frozen(eq=False, kw_only=True, repr=False)
class ScoredDays:
    constants: Constants
    simulated: bool
    perfect_prog: bool
    hours: int
    cases: list[ScoredCase]
    starts: Times
    skipped: int
    pool: Pool  # of all the cases
    seasons: dict[str, Pool]
    days: list[Pool]  # of each case by itself
    gain: Gain | None = None  # for many days, in threat score over persistence


def read_days(
    files: StationFiles, first: When | None, last: When | None, every: int, hints: Hints
) -> tuple[SurfaceInput, Times]:
    """Return the reports, which are read once, and the hours from which to start."""
    start, end = parse_period(first, last, _ALL_TIME)
    period = start - HOUR, end + (FORECAST_HOURS + 1) * HOUR
    read = SurfaceInput(files.name, files.read(Surface, evolve(hints, period=period)))
    if not read.times.size:
        raise InputError(f"{read.name}: has no reports")
    end = min(end, read.times[-1]) if last is None else end
    opening = parse_time(read.times[0].astype("M8[D]") if first is None else first, USUAL_HOUR)
    if first is None and last is not None:  # the hour is then that of the last
        opening += (parse_time(last, USUAL_HOUR) - opening) % DAY
    starts = np.arange(opening, end + np.timedelta64(1, "m"), every * DAY)
    if not starts.size:
        raise InputError(
            f"{read.name}: has none of the dates asked for; it runs from {span(read.times)}"
        )
    read.starting_hour(starts[0])
    return read, starts


def scored_day(forecast: HourlyForecast, driver: Driver, surface: SurfaceInput) -> ScoredDays:
    return _scores([scored_case(forecast, driver, surface)], forecast, skipped=0)


def scored_days(
    surface: SurfaceInput, driver: Driver, starts: Times, hours: int, constants: Constants
) -> ScoredDays:
    """Return the scores of a forecast from each start, but for those with too little data."""
    cases, causes, times = [], [], surface.reports.time
    for start in track(starts, "days"):
        rows = np.searchsorted(times, [start - HOUR, start + (FORECAST_HOURS + 1) * HOUR])
        of_day = evolve(surface, reports=surface.reports[slice(*rows)])
        try:
            forecast = hourly_forecast(of_day, driver, start, hours, constants)
            cases.append(scored_case(forecast, driver, of_day))
        except InputError as error:
            causes.append((start, error))
    if not cases:
        raise causes[0][1]
    if causes:
        start, cause = causes[0]
        warn(f"{counted(len(causes), 'day')} skipped; the first is {iso(start)}: {cause}")
    scores = _scores(cases, forecast, skipped=len(causes))
    return evolve(scores, gain=threat_gain(scores.days))


def _scores(cases: list[ScoredCase], forecast: HourlyForecast, skipped: int) -> ScoredDays:
    """Return the cases' scores. Any one of their forecasts tells how they were all made."""
    return ScoredDays(
        constants=forecast.constants,
        simulated=forecast.simulated,
        perfect_prog=any(case.perfect_prog for case in cases),
        hours=forecast.hours,
        cases=cases,
        starts=np.array([case.time for case in cases]),
        skipped=skipped,
        pool=pooled(cases),
        seasons=pooled_by_season(cases),
        days=[pooled([case]) for case in cases],
    )
