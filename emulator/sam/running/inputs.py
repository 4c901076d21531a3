"""The surface reports of a run, checked for the area and the hours that it needs."""

from pathlib import Path

import numpy as np
from attrs import frozen

from emulator.commands.card import Use
from emulator.commands.recording import record_instead
from emulator.core import simulated_week
from emulator.core.calendar import (
    When,
    choose_time,
    iso,
    parse_period,
    parse_time,
    span,
)
from emulator.core.embedded import EMBEDDED
from emulator.core.reports import StationFiles, open_station_files
from emulator.sam.constants import FORECAST_HOURS, USUAL_HOUR, Constants
from emulator.sam.method.grid import GRID
from emulator.sam.running.initial import xy
from formats.arrays import HOUR, Time, Times
from formats.errors import InputError, TooFewReports, option, warn
from formats.modern.hints import Hints
from formats.modern.records import Reports
from formats.modern.surface.reports import Surface, nearest_hours
from formats.paths import AIRWAYS, POSITIONS, Data, Paths, found

EMBEDDED_REPORTS = EMBEDDED / "simulated-surface.csv"
_NEVER = np.datetime64("0001-01-02T00:00")
_ALL_TIME = np.array(["0002-01-01", "9998-01-01"], "M8[m]")


@frozen(eq=False)
class SurfaceInput:
    """The reports that were read, and a name for their files to use in messages."""

    name: str
    reports: Surface
    is_whole: bool = True  # False for some hours cut from the files

    @property
    def on_grid(self) -> Surface:
        return self.reports[GRID.holds(*xy(self.reports))]

    @property
    def times(self) -> Times:
        """The times of all the files' reports, whether or not they were kept."""
        return np.union1d(self.reports.time, self.reports.passed_over)

    @property
    def is_of_simulated_week(self) -> bool:
        """Whether they come from the embedded archive, so that their rain is invented."""
        times = self.times
        in_week = (times >= simulated_week.FIRST) & (times <= simulated_week.LAST)
        return self.reports.simulated and bool(in_week.any())

    def between(self, start: Time, end: Time) -> "SurfaceInput":
        rows = np.searchsorted(self.reports.time, [start, end])
        return SurfaceInput(self.name, self.reports[slice(*rows)], is_whole=False)

    def starting_hour(self, when: When | None) -> Time:
        time = choose_time(when, USUAL_HOUR, nearest_hours(self.times), "time")
        if time.astype("M8[h]") != time:
            raise InputError(f"SAM starts on a whole hour, not at {iso(time)}")
        return time

    def at_hour(self, time: Time, constants: Constants) -> Surface:
        """Return one report for each station on the grid, if there are enough to start from."""
        reports = self.reports.at_hour(time)
        if not len(reports):
            stored = (
                f"; it runs from {span(self.times)}" if self.is_whole and self.times.size else ""
            )
            raise TooFewReports(
                f"has no reports within half an hour of {iso(time)}{stored}", file=self.name
            )
        if not reports.has_positions:
            raise InputError(
                "its stations have no positions",
                file=self.name,
                advice=f"give a list of them with {option('stations')}",
            )
        if (unplaced := reports.station[np.isnan(reports.lat)]).size:
            warn(
                f"{self.name}: {unplaced.size} stations have no position, {unplaced[0]} among "
                "them, and are left out"
            )
        reports = reports[GRID.holds(*xy(reports))]
        for values, anywhere, what, column in (
            (reports.slp_hpa, self.reports.slp_hpa, "sea-level pressure", "mslp"),
            (reports.dew_point_f, self.reports.dew_point_f, "dew point", "dwpf"),
        ):
            if np.isnan(anywhere).all():
                cause = f"too few reports: none gives a {what}"
                raise TooFewReports(cause, file=self.name, advice=f"in a table, name it {column}")
            if (count := np.isfinite(values).sum()) < constants.fewest_reports:
                raise TooFewReports(
                    f"too few reports: {count} on SAM's grid give a {what} at {iso(time)}, and "
                    f"{constants.fewest_reports} are needed",
                    file=self.name,
                )
        return reports


def positions_beside(paths: Paths) -> Path | None:
    """Return the list of positions beside a run folder's airways text, or None if there is none."""
    files = found(paths)
    beside = (path.with_name(POSITIONS) for path in files if path.name == AIRWAYS)
    return next((path for path in beside if path.is_file() and path not in files), None)


def open_surface(paths: Paths | None, stations: Data | None) -> StationFiles:
    """Open a run's reports, by default the embedded ones, with any positions beside them."""
    if paths is None:
        paths = EMBEDDED_REPORTS
    elif stations is None and (stations := positions_beside(paths)):
        record_instead(stations=stations)
    return open_station_files(paths, stations, Surface)


def _read(files: StationFiles, hints: Hints) -> SurfaceInput:
    return SurfaceInput(files.name, files.read(Surface, hints).with_ships_named())


def read_surface(files: StationFiles, when: When | None, hours: int) -> tuple[SurfaceInput, Time]:
    """Return the reports of the starting hour and of the next `hours`, and the starting hour."""
    expected = None if when is None else parse_time(when, USUAL_HOUR)

    def read_from(start: Time) -> SurfaceInput:
        period = start - HOUR // 2, start + hours * HOUR + HOUR // 2
        return _read(files, Hints(near=expected, period=period, beats_name=True))

    surface = read_from(_NEVER if expected is None else expected)
    start = surface.starting_hour(when)
    if start != expected and surface.reports.passed_over.size:  # the wrong hours were kept
        surface = read_from(start)
    return surface, start


def read_period(
    files: StationFiles, first: When | None, last: When | None, near: Time | None = None
) -> SurfaceInput:
    """Return the reports that start or verify the forecasts of a period, which may be open."""
    start, end = parse_period(first, last, _ALL_TIME)
    period = start - HOUR, end + (FORECAST_HOURS + 1) * HOUR
    surface = _read(files, Hints(near=near, period=period))
    if not surface.times.size:
        raise InputError("has no reports", file=files.name)
    return surface


def uses_of_reports(reports: Reports) -> list[Use]:
    if not isinstance(reports, Surface):
        return []
    words = "sam"
    if len(np.unique(reports.station)) < Constants().fewest_reports:
        words += ", among other stations' files"
    if not reports.has_positions:
        return [Use(f"{words}, with --stations")]
    return [Use(words)] if GRID.holds(*xy(reports)).any() else []
