"""SAM in service: twice a day, from the newest driving forecast that had started by then."""

import functools
from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from attrs import astuple, evolve, frozen

from emulator.core.archive import Archive, open_archive
from emulator.core.calendar import iso, midnight, parse_period, period_time
from emulator.core.constants import Entry
from emulator.core.reports import open_station_files, unit_hints
from emulator.kit import options
from emulator.kit.kinds import Input
from emulator.kit.operating.request import Operating
from emulator.kit.operating.routine import Event, Routine, Score, Turn, fingerprint, stored_field
from emulator.kit.parameters import positional
from emulator.kit.request import declared_as
from emulator.sam import requests
from emulator.sam.constants import FIRST_PERIOD_STARTS, USUAL_HOUR, Constants
from emulator.sam.method.grid import GRID
from emulator.sam.method.scoring import pressure_errors, verified_points
from emulator.sam.method.upper import with_neighbours
from emulator.sam.running.inputs import SurfaceFiles
from emulator.sam.verification.observed import observed_pressure
from formats.arrays import HOUR, Time
from formats.errors import InputError, TooFewReports
from formats.memory import InMemory
from formats.modern.gridded.source import TIMELESS, Contents
from formats.modern.surface.reports import Surface, nearest_hours
from formats.paths import Data, Paths

_READY, _BULLETIN = 75, 99  # minutes after the reports
_FACSIMILE = {USUAL_HOUR: 109, USUAL_HOUR + 12: 105}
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
        return _Service(self)


class _Service(Routine):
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

    def __init__(self, request: OperateRequest) -> None:
        self.constants = Constants.with_settings(request.settings, request.stand_ins)
        self.run = requests.RunRequest(
            surface=request.surface,
            upper=request.upper,
            perfect_prog=request.perfect_prog,
            hours=request.hours,
            stations=request.stations,
            settings=request.settings,
            stand_ins=request.stand_ins,
        ).completed()
        self.upper = self.run.driver().archive
        self.upper.times("z500")
        assert request.surface is not None
        files = open_station_files(request.surface, self.run.stations, Surface)
        start, end = parse_period(request.first, request.last, _ALL_TIME)
        # Later reports are read too, since turns that were made before may lie beyond `end`.
        near = None if request.first is None else start
        hints = unit_hints(None, self.constants.stand_ins)
        hints = evolve(hints, near=near, period=(start - HOUR, _ALL_TIME[1]))
        self.surface = SurfaceFiles(files.name, files.read(Surface, hints))
        if not self.surface.times.size:
            raise InputError(f"{files.name}: has no reports")
        start, end = parse_period(request.first, request.last, nearest_hours(self.surface.times))
        first = midnight(np.array([start]))[0] + USUAL_HOUR * HOUR
        times = np.arange(first, end + np.timedelta64(1, "m"), 12 * HOUR)
        self.times = times[times >= start]

    def _reports(self, time: Time) -> SurfaceFiles:
        reports = self.surface.reports
        rows = np.searchsorted(reports.time, [time - HOUR, time + HOUR])
        return SurfaceFiles(self.surface.name, reports[slice(*rows)])

    def _driver(self, time: Time) -> tuple[Time | None, list[Any]]:
        """Return the start of the newest forecast that will serve, and the files that hold it."""
        held = [source.contents for source in self.upper.sources]
        heights = [contents for contents in held if contents.quantity == "z500"]
        runs = _forecasts_by_start(heights)
        if self.run.perfect_prog or not runs:
            return None, _files_of(held)
        timed = {contents.file for contents in held if contents.quantity != "terrain"}
        terrain = [contents for contents in held if contents.file not in timed]
        for start in sorted((start for start in runs if start <= time), reverse=True):
            parts = runs[start]
            reach = max(part.times[_starts(part) == start].max() for part in parts)
            observed = [part.lineage.latest_observation for part in parts]
            is_hindsight = any(latest is not None and latest > time for latest in observed)
            if reach >= time + self.run.hours * HOUR and not is_hindsight:
                return start, _files_of([*parts, *terrain])
        raise InputError(
            f"no 500 mb forecast that had started by then reaches {self.run.hours} hours ahead"
        )

    def reads(self, time: Time) -> Mapping[str, str]:
        reports = self._reports(time).on_grid.at_hour(time)
        columns = [column for column in astuple(reports) if np.shape(column)[:1] == (len(reports),)]
        upper = open_archive(self._driver(time)[1])
        return {
            "the reports": fingerprint(*columns),
            "the 500 mb heights": self._heights_read(upper, time),
        }

    def _heights_read(self, upper: Archive, time: Time) -> str:
        known = upper if self.run.perfect_prog else upper.issued_by(time)
        times = with_neighbours(known.times("z500"), time, time + self.run.hours * HOUR)
        terrain_m = upper.read("terrain", np.array([TIMELESS]), *GRID.lat_lon)
        return fingerprint(times, known.read("z500", times, *GRID.lat_lon), terrain_m)

    def turn(self, time: Time, earlier: Mapping[Time, Path]) -> Turn:
        reports = self._reports(time)
        start, files = self._driver(time)
        run = evolve(self.run, time=iso(time), upper=files)
        try:
            forecast = run.perform(lambda job: job.forecast_from(reports, time, job.driver()))
        except TooFewReports:
            raise InputError("too few reports give a pressure and a dew point") from None
        driven = "analyses" if start is None else f"the forecast from {period_time(start)}"
        hour = int(iso(time)[11:13])
        events = [
            Event(0, f"{len(forecast.initial.reports)} reports taken"),
            Event(_READY, f"Forecast ready, driven by {driven}"),
            Event(_BULLETIN, "Bulletin sent", "bulletin.txt"),
            Event(_FACSIMILE[hour], "Facsimile sent"),
        ]
        return Turn(forecast, events)

    def score(self, time: Time, folder: Path) -> Score | None:
        for lead in (self.run.hours, min(self.run.hours, FIRST_PERIOD_STARTS)):
            valid = time + lead * HOUR
            observed = observed_pressure(
                self._reports(valid).on_grid.at_hour(valid), self.constants
            )
            if observed is not None:
                slp_hpa = stored_field(folder, "slp")
                observed, *rivals = verified_points(np.stack([observed, slp_hpa[lead], slp_hpa[0]]))
                return Score(*(pressure_errors(rival, observed)[1] for rival in rivals))
        return None


def _starts(contents: Contents) -> Any:
    return contents.times if contents.leads is None else contents.times - contents.leads


def _forecasts_by_start(heights: list[Contents]) -> dict[Time, list[Contents]]:
    """Return the parts of each model run. A file of one analysis may be a run's first step."""
    runs = defaultdict(list)
    for contents in heights:
        if (_starts(contents) < contents.times).any():
            for start in np.unique(_starts(contents)):
                runs[start].append(contents)
    for contents in heights:
        if len(contents.times) == 1 and contents.times[0] in runs:
            runs[contents.times[0]].append(contents)
    return runs


def _files_of(held: list[Contents]) -> list[Any]:
    files = (contents.file for contents in held)
    return list(dict.fromkeys(file if isinstance(file, InMemory) else file.path for file in files))
