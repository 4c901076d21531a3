"""A forecast every few days, each scored against the reports that followed it."""

import numpy as np
from attrs import evolve, frozen

from emulator.core.calendar import When, iso, parse_period, parse_time, span
from emulator.core.progress import track
from emulator.core.reports import StationFiles
from emulator.sam.constants import FORECAST_HOURS, USUAL_HOUR, Constants
from emulator.sam.running.forecasting import Driver, sam_forecast
from emulator.sam.running.inputs import SurfaceFiles
from emulator.sam.verification.cases import Case, scored_case
from formats.arrays import DAY, HOUR, Times
from formats.errors import InputError, counted, warn
from formats.modern.hints import Hints
from formats.modern.surface.reports import Surface

_ALL_TIME = np.array(["0002-01-01", "9000-01-01"], "M8[m]")


@frozen
class Days:
    first: When | None
    last: When | None
    every: int


def read_days(files: StationFiles, days: Days) -> tuple[SurfaceFiles, Times]:
    """The reports, read once, and the hours from which to start."""
    start, end = parse_period(days.first, days.last, _ALL_TIME)
    period = start - HOUR, end + (FORECAST_HOURS + 1) * HOUR
    read = SurfaceFiles(files.name, files.read(Surface, Hints(period=period)))
    if not read.times.size:
        raise InputError(f"{read.name}: has no reports")
    first = read.times[0].astype("M8[D]") if days.first is None else days.first
    end = min(end, read.times[-1]) if days.last is None else end
    opening = parse_time(first, USUAL_HOUR)
    if days.first is None and days.last is not None:  # the hour is then that of the last
        opening += (parse_time(days.last, USUAL_HOUR) - opening) % DAY
    starts = np.arange(opening, end + np.timedelta64(1, "m"), days.every * DAY)
    if not starts.size:
        raise InputError(
            f"{read.name}: has none of the dates asked for; it runs from {span(read.times)}"
        )
    read.starting_hour(starts[0])
    return read, starts


def scored_days(
    surface: SurfaceFiles, driver: Driver, starts: Times, hours: int, constants: Constants
) -> list[Case]:
    """A day with too little data is skipped."""
    cases, causes, times = [], [], surface.reports.time
    for start in track(starts, "days"):
        rows = np.searchsorted(times, [start - HOUR, start + (FORECAST_HOURS + 1) * HOUR])
        own = evolve(surface, reports=surface.reports[slice(*rows)])
        try:
            forecast = sam_forecast(own, driver, start, hours, constants)
            cases.append(scored_case(forecast, driver.as_of(start), own.on_grid, own.name))
        except InputError as error:
            causes.append((start, error))
    if not cases:
        raise causes[0][1]
    if causes:
        start, cause = causes[0]
        warn(f"{counted(len(causes), 'day')} skipped; the first is {iso(start)}: {cause}")
    return cases
