"""SAM in service: twice a day, from the newest driving forecast that had started by then."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from attrs import evolve, fields, frozen

from emulator.charts.scene import USUAL_DPI
from emulator.commands import options
from emulator.commands.operating import operation
from emulator.commands.recording import as_run_of
from emulator.core import provenance, scores, simulated_week
from emulator.core.archive import Archive
from emulator.core.calendar import (
    When,
    as_datetime,
    iso,
    midnight,
    parse_period,
    parse_time,
    period_time,
)
from emulator.core.constants import Entry
from emulator.core.reports import open_station_files
from emulator.runs.operating.routine import (
    SO_FAR,
    Event,
    Routine,
    Score,
    Turn,
    fingerprint,
    stored_field,
)
from emulator.sam import commands
from emulator.sam.constants import (
    FIRST_PERIOD_STARTS,
    FORECAST_HOURS,
    UPPER_WINDOW_HOURS,
    USUAL_HOUR,
    Constants,
)
from emulator.sam.method.grid import GRID
from emulator.sam.method.scoring import verified_points
from emulator.sam.method.upper import nmc_lat_lon, with_neighbours
from emulator.sam.output.result import Forecast
from emulator.sam.running.drivers import DriverFiles
from emulator.sam.running.forecasting import hourly_forecast
from emulator.sam.running.inputs import SurfaceInput, positions_beside, read_period
from emulator.sam.running.upper_air import Driver, open_driver
from emulator.sam.verification.observed import observed_pressure
from formats.arrays import HOUR, Time, Times
from formats.errors import InputError, TooFewReports
from formats.files import File
from formats.memory import InMemory
from formats.modern.surface.reports import Surface, nearest_hours

_READY, _BULLETIN = 75, 99  # minutes after the reports
_FACSIMILE = {USUAL_HOUR: 109, USUAL_HOUR + 12: 105}
_TOO_FEW = "too few reports give a pressure and a dew point"


@operation
def operate(
    surface: commands.Reports = None,
    upper: commands.UpperFiles = None,
    first: options.First = None,
    last: options.Last = None,
    *,
    out: options.TurnsFolder = None,
    hours: commands.Hours = FORECAST_HOURS,
    perfect_prog: commands.PerfectProg = False,
    stations: options.Stations = None,
    charts: options.TurnCharts = None,
    dpi: options.Dpi = USUAL_DPI,
    settings: options.Settings = None,
) -> Routine:
    """Forecast at 07Z and 19Z each day, as in service. A stopped run can be resumed.

    Returns
    -------
    The operation, with its `turns` and those `skipped`. Its `printout` is the operator's log.

    Examples
    --------
    >>> oldcast.sam.operate(first="2073-03-27T07", last="2073-03-27T07").turns[0].folder
    '2073-03-27T07'
    """
    constants = Constants.with_settings(settings)
    files = simulated_week.hourly_reports() if surface is None else surface
    stations = stations or positions_beside(files)
    near = None if first is None else parse_time(first, 0)
    # Read to the end of the files, since the folder may hold turns later than `last`.
    reports = read_period(open_station_files(files, stations, Surface), first, None, near)
    driver = open_driver(upper, perfect_prog, reports, has_reports=surface is not None)
    return _Routine(
        constants=constants,
        hours=hours,
        surface=reports,
        driver=driver,
        drivers=DriverFiles(driver.archive, driver.perfect_prog),
        times=_turns(first, last, nearest_hours(reports.times)),
        given={"surface": surface, "upper": upper, "stations": stations, "settings": settings},
    )


@frozen(eq=False, kw_only=True)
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
    unit = "mb"

    constants: Constants
    hours: int
    surface: SurfaceInput
    driver: Driver  # with all its files
    drivers: DriverFiles
    times: Times
    given: Mapping[str, Any]  # the arguments from which each turn's `run` takes its own

    def _around(self, time: Time) -> SurfaceInput:
        return self.surface.between(time - HOUR, time + HOUR)

    def _driver(self, time: Time) -> tuple[Driver, list[File]]:
        files = self.drivers.files_for(time, self.hours)
        return evolve(self.driver, archive=self.driver.archive.only(files)).as_of(time), files

    def reads(self, time: Time) -> Mapping[str, str]:
        try:
            reports = self._around(time).at_hour(time, self.constants)
        except TooFewReports:  # its message names the files and counts reports, and both may change
            raise InputError(_TOO_FEW) from None
        columns = [getattr(reports, field.name) for field in fields(Surface) if not field.kw_only]
        driver, _ = self._driver(time)
        upper = driver.archive
        stored, end = upper.times("z500"), time + self.hours * HOUR
        charts = with_neighbours(stored, time, end)
        spanning, later = np.split(charts, [np.searchsorted(charts, end) + 1])
        window_closes = time + (UPPER_WINDOW_HOURS - USUAL_HOUR) * HOUR
        unfinished = SO_FAR if stored[-1] < window_closes else ""
        return {
            "the reports": fingerprint(*columns),
            "the 500 mb heights": self._fingerprint(upper, spanning),
            "the later 500 mb heights": unfinished + self._fingerprint(upper, later),
            "the terrain": fingerprint(driver.terrain_m[None]),
        }

    def _fingerprint(self, upper: Archive, times: Times) -> str:
        """Fingerprint the charts on SAM's grid, and on NMC's mesh, which reaches beyond it."""
        meshes = GRID.lat_lon, nmc_lat_lon(self.constants.smoothing_points)
        heights = [upper.read("z500", times, *mesh, extend=True) for mesh in meshes]
        return fingerprint(times, upper.leads("z500", times), *heights)

    def turn(self, time: Time, earlier: Mapping[Time, Path]) -> Turn:
        driver, files = self._driver(time)
        given: dict[str, Any] = dict(self.given)
        given.update(time=iso(time), hours=self.hours, perfect_prog=driver.perfect_prog)
        if given["upper"] is not None:
            given["upper"] = [file if isinstance(file, InMemory) else file.path for file in files]
        if self.given["surface"] is None:  # `run` has another default, so the turn keeps its hour
            given["surface"] = simulated_week.hourly_reports(time, time)

        def compute() -> Forecast:
            if self.given["surface"] is None:
                provenance.note_weather(given["surface"].location, simulated=True)
            provenance.note_lineage(driver.archive.lineage)
            reports = self._around(time)
            return Forecast.of(hourly_forecast(reports, driver, time, self.hours, self.constants))

        forecast = as_run_of(commands.run, given, compute)
        driven = "analyses"
        if self.drivers.are_forecasts:  # in a file of many runs, older ones fill out the newest
            charts = forecast.hourly.upper.charts
            starts = np.unique(charts - driver.archive.leads("z500", charts))[::-1]
            driven = " and ".join(f"the forecast from {period_time(start)}" for start in starts)
        invented = ". Their rain is invented" if self._around(time).is_of_simulated_week else ""
        events = [
            Event(0, f"{len(forecast.hourly.initial.reports)} reports taken{invented}"),
            Event(_READY, f"Forecast ready, driven by {driven}"),
            Event(_BULLETIN, "Bulletin sent", "bulletin.txt"),
            Event(_FACSIMILE[as_datetime(time).hour], "Facsimile sent"),
        ]
        return Turn(forecast, events)

    def score(self, time: Time, folder: Path) -> Score | None:
        for lead in (self.hours, min(self.hours, FIRST_PERIOD_STARTS)):
            valid = time + lead * HOUR
            reports = self._around(valid).on_grid.at_hour(valid)
            observed = observed_pressure(reports, self.constants)
            if observed is not None:
                slp_hpa = verified_points(stored_field(folder, "slp"))
                errors = scores.rms_errors(
                    forecast=slp_hpa[lead], initial=slp_hpa[0], observed=verified_points(observed)
                )
                return Score(*errors)
        return None


def _turns(first: When | None, last: When | None, reported: Times) -> Times:
    start, end = parse_period(first, last, reported)
    opening = midnight(start) + USUAL_HOUR * HOUR
    times: Times = np.arange(opening, end + np.timedelta64(1, "m"), 12 * HOUR)
    return times[times >= start]
