"""SAM in service: twice a day, from the newest driving forecast that had started by then."""

import functools
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from attrs import evolve, fields, frozen

from emulator.commands import options
from emulator.commands.operating import Operating
from emulator.commands.parameters import positional
from emulator.commands.request import declared_as
from emulator.core import provenance
from emulator.core.archive import Archive
from emulator.core.calendar import as_datetime, iso, midnight, parse_period, period_time
from emulator.core.constants import Entry
from emulator.core.kinds import Input
from emulator.core.reports import open_station_files, unit_hints
from emulator.runs.operating.routine import (
    SO_FAR,
    Event,
    Routine,
    Score,
    Turn,
    fingerprint,
    stored_field,
)
from emulator.sam import requests
from emulator.sam.constants import FIRST_PERIOD_STARTS, UPPER_WINDOW_HOURS, USUAL_HOUR, Constants
from emulator.sam.method.grid import GRID
from emulator.sam.method.scoring import pressure_errors, verified_points
from emulator.sam.method.upper import nmc_lat_lon, with_neighbours
from emulator.sam.output.result import Forecast
from emulator.sam.running.drivers import DriverFiles
from emulator.sam.running.forecasting import Driver
from emulator.sam.running.inputs import SurfaceInput
from emulator.sam.verification.observed import observed_pressure
from formats.arrays import HOUR, Time, Times
from formats.errors import InputError, TooFewReports
from formats.files import File
from formats.memory import InMemory
from formats.modern.gridded.source import TIMELESS
from formats.modern.surface.reports import Surface, nearest_hours
from formats.paths import Data, Paths

_READY, _BULLETIN = 75, 99  # minutes after the reports
_FACSIMILE = {USUAL_HOUR: 109, USUAL_HOUR + 12: 105}
_TOO_FEW = "too few reports give a pressure and a dew point"
_ALL_TIME = np.array(["0002-01-01", "9998-01-01"], "M8[m]")
_as_in_run = functools.partial(declared_as, requests.RunRequest)


@frozen(kw_only=True)
class OperateRequest(Operating):
    """Forecast at 07Z and 19Z, by the clock, and keep each turn."""

    surface: Paths | None = positional(Input(repeated=True), "Hourly surface reports.", None)
    upper: Paths | None = _as_in_run("upper")
    perfect_prog: bool = _as_in_run("perfect_prog")
    hours: int = _as_in_run("hours")
    stations: Data | None = options.stations()

    def routine(self) -> Routine:
        if self.surface is None:
            raise InputError(
                "the embedded reports are of one hour only; for a whole day of them, run "
                "`oldcast fetch sample bob-1991`"
            )
        return _Routine(self, self.surface)


class _Routine(Routine):
    timetable = (
        Entry("turns", "printed", "A run from the reports of 0700, and of 1900", "Figure 2"),
        Entry("ready", "printed", "The forecast is ready after 75 minutes", "the text at Figure 2"),
        Entry(
            "sent",
            "printed",
            "The bulletin goes at 0839 and 2039, and the facsimile at 0849 and 2045",
            "the text at Figures 3 and 4",
        ),
    )
    measure = (
        "the rms error, in millibars, of the sea-level pressure at the end of the forecast, or "
        f"after {FIRST_PERIOD_STARTS} hours if the reports stop sooner"
    )

    def __init__(self, request: OperateRequest, surface: Paths) -> None:
        self.constants = Constants.with_settings(request.settings, request.stand_ins)
        self.run = requests.RunRequest(
            surface=surface,
            upper=request.upper,
            perfect_prog=request.perfect_prog,
            hours=request.hours,
            stations=request.stations,
            settings=request.settings,
            stand_ins=request.stand_ins,
        ).completed()
        self.upper = self.run.driver().archive
        self.drivers = DriverFiles(self.upper, request.perfect_prog)
        self.surface = self._read_surface(surface, request.first)
        self.times = _turns(request, nearest_hours(self.surface.times))

    def _read_surface(self, paths: Paths, first: str | None) -> SurfaceInput:
        """Return the reports from the first turn on, since finished turns may lie beyond --to."""
        files = open_station_files(paths, self.run.stations, Surface)
        start, end = parse_period(first, None, _ALL_TIME)
        hints = unit_hints(None, self.constants.stand_ins)
        hints = evolve(hints, near=None if first is None else start, period=(start - HOUR, end))
        surface = SurfaceInput(files.name, files.read(Surface, hints))
        if not surface.times.size:
            raise InputError(f"{files.name}: has no reports")
        return surface

    def _around(self, time: Time) -> SurfaceInput:
        reports = self.surface.reports
        rows = np.searchsorted(reports.time, [time - HOUR, time + HOUR])
        return SurfaceInput(self.surface.name, reports[slice(*rows)])

    def _driver(self, time: Time) -> tuple[Driver, list[File]]:
        files = self.drivers.files_for(time, self.run.hours)
        return Driver(self.upper.only(files), self.run.perfect_prog).as_of(time), files

    def reads(self, time: Time) -> Mapping[str, str]:
        if not len((around := self._around(time)).reports):
            raise InputError(_TOO_FEW)
        try:
            reports = around.at_hour(time, self.constants)
        except TooFewReports:  # whose own words tell how far the file runs, which will change
            raise InputError(_TOO_FEW) from None
        columns = [getattr(reports, each.name) for each in fields(Surface) if not each.kw_only]
        upper = self._driver(time)[0].archive
        held, end = upper.times("z500"), time + self.run.hours * HOUR
        charts = with_neighbours(held, time, end)
        spanning, later = np.split(charts, [np.searchsorted(charts, end) + 1])
        window_closes = time + (UPPER_WINDOW_HOURS - USUAL_HOUR) * HOUR
        unfinished = SO_FAR if held[-1] < window_closes else ""
        terrain_m = upper.read("terrain", np.array([TIMELESS]), *GRID.lat_lon)
        return {
            "the reports": fingerprint(*columns),
            "the 500 mb heights": self._fingerprint(upper, spanning),
            "the later 500 mb heights": unfinished + self._fingerprint(upper, later),
            "the terrain": fingerprint(terrain_m),
        }

    def _fingerprint(self, upper: Archive, times: Times) -> str:
        """Return that of the charts on SAM's grid, and on NMC's mesh, which reaches beyond it."""
        meshes = GRID.lat_lon, nmc_lat_lon(self.constants.smoothing_points)
        heights = [upper.read("z500", times, *mesh, extend=True) for mesh in meshes]
        return fingerprint(times, upper.leads("z500", times), *heights)

    def turn(self, time: Time, earlier: Mapping[Time, Path]) -> Turn:
        driver, files = self._driver(time)

        def compute(job: requests.RunRequest) -> Forecast:
            provenance.note_lineage(driver.archive.lineage)
            return job.forecast_from(self._around(time), time, driver)

        upper: list[Any] = [file if isinstance(file, InMemory) else file.path for file in files]
        forecast = evolve(self.run, time=iso(time), upper=upper).perform(compute)
        driven = "analyses"
        if self.drivers.are_forecasts:  # in a file of many runs, older ones fill out the newest
            charts = forecast.upper.charts
            starts = np.unique(charts - driver.archive.leads("z500", charts))[::-1]
            driven = " and ".join(f"the forecast from {period_time(start)}" for start in starts)
        events = [
            Event(0, f"{len(forecast.initial.reports)} reports taken"),
            Event(_READY, f"Forecast ready, driven by {driven}"),
            Event(_BULLETIN, "Bulletin sent", "bulletin.txt"),
            Event(_FACSIMILE[as_datetime(time).hour], "Facsimile sent"),
        ]
        return Turn(forecast, events)

    def score(self, time: Time, folder: Path) -> Score | None:
        for lead in (self.run.hours, min(self.run.hours, FIRST_PERIOD_STARTS)):
            valid = time + lead * HOUR
            reports = self._around(valid).on_grid.at_hour(valid)
            observed = observed_pressure(reports, self.constants)
            if observed is not None:
                slp_hpa = stored_field(folder, "slp")
                observed, *rivals = verified_points(np.stack([observed, slp_hpa[lead], slp_hpa[0]]))
                return Score(*(pressure_errors(rival, observed)[1] for rival in rivals))
        return None


def _turns(request: OperateRequest, reported: Times) -> Times:
    start, end = parse_period(request.first, request.last, reported)
    first = midnight(start) + USUAL_HOUR * HOUR
    times: Times = np.arange(first, end + np.timedelta64(1, "m"), 12 * HOUR)
    return times[times >= start]
