"""BESK's part in `day` and `demo`: an analysis, its forecast, and the later analyses."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from emulator.besk import commands
from emulator.besk.constants import CYCLE_HOURS, GRIDS
from emulator.besk.output.cycle import Cycle
from emulator.besk.output.forecast import Forecast
from emulator.besk.output.printout import flag_heading, flag_line
from emulator.besk.output.result import Analysis
from emulator.besk.running.given_charts import areas_covered
from emulator.core import simulated_week
from emulator.core.calendar import as_datetime, iso, iso_date, midnight
from emulator.pages.in_site import InSite, compared
from emulator.runs.day_part import (
    DayData,
    DayPart,
    Further,
    MissingData,
    StationSet,
    Step,
    Upper,
    first_that_runs,
)
from emulator.runs.folder import RunFolder
from emulator.runs.record import REPORT
from emulator.runs.target import Saving
from formats.arrays import DAY, HOUR, Time
from formats.errors import InputError

_FEWEST_STATIONS = 10
_PASSES = 2  # the normal alone is a poor first guess (§2)
_FORECAST_HOURS = 36  # as long as SAM needs
_MESONET_IS_THIN_UNTIL = np.datetime64("1957-06-01")


class _Start(NamedTuple):
    soundings: StationSet
    time: Time
    area: str
    stations: int


def _count_stations(soundings: StationSet, time: Time, area: str) -> int:
    reports, grid = soundings.reports, GRIDS[area]
    usable = (reports.synoptic_time == time) & np.isfinite(reports.height_m)
    on_grid = grid.holds(*grid.to_xy(reports.lat, reports.lon))
    return len(np.unique(reports.station[usable & on_grid]))


def _starts(data: DayData) -> list[_Start]:
    """Return the times and areas with at least half the most reports: earliest, then fullest."""
    starts = [
        _Start(soundings, time, area, _count_stations(soundings, time, area))
        for soundings in data.stations.get("sounding", ())
        for time in np.unique(soundings.reports.synoptic_time)
        if midnight(time) == data.date
        for area in GRIDS
    ]
    starts = [start for start in starts if start.stations >= _FEWEST_STATIONS]
    starts = [start for start in starts if start.soundings.is_named] or starts
    most = max((start.stations for start in starts), default=0)
    starts = [start for start in starts if 2 * start.stations >= most]
    return sorted(starts, key=lambda start: (start.time, -start.stations))


def _analysis_step(result: Analysis) -> Step:
    analysis = result.computed
    count = len(analysis.stations)
    words = (
        f"The {as_datetime(analysis.time):%H}Z analysis of {count} soundings, on the "
        f"{analysis.label.area} grid, fits them to {analysis.fit_rms_m:.0f} m rms."
    )
    if analysis.stand_in:
        words += " It starts from a simulated normal."
    words += " In its printout, I and J number the grid's columns and rows."
    gist = f"It drew a chart of the upper air from the reports of {count} balloons."
    return Step("besk", "BESK's analysis", result, words, gist)


def _later_analyses(start: _Start, given: dict[str, Any]) -> Cycle | None:
    """Return analyses of the later soundings, if any, made without the forecast they verify."""
    times = start.time + np.arange(CYCLE_HOURS, _FORECAST_HOURS + 1, CYCLE_HOURS) * HOUR
    is_observed = [
        2 * _count_stations(start.soundings, time, start.area) >= start.stations for time in times
    ]
    if not (count := [*is_observed, False].index(False)):
        return None
    return commands.cycle(first=iso(times[0]), last=iso(times[count - 1]), **given)


def _forecast_step(result: Forecast, later: Cycle | None) -> Step:
    """Return the scores at the soundings and on the grid, at 24 hours or else at 12."""
    forecast = result.computed
    said = f"A barotropic forecast carries the chart {forecast.hours[-1]} hours on."
    step = Step("besk-forecast", "BESK's forecast", result, said)
    verdicts, figures = [], []
    if later:
        observed = later.analyses[:2][-1]
        place = int(np.searchsorted(forecast.times, observed.time))
        hours = forecast.hours[place]
        charts_m = forecast.z500_m
        error_m, persistence_m = observed.stations.forecast_errors(charts_m[place], charts_m[0])
        verdicts.append(
            f"At the balloon stations, its {hours}-hour forecast was "
            f"{compared(error_m, persistence_m)}."
        )
        figures.append(
            f"At {hours} hours it misses the soundings by {error_m:.0f} m rms, and persistence by "
            f"{persistence_m:.0f} m."
        )
    elif forecast.scores:
        hours = forecast.scores[:2][-1].hours
    else:
        return step
    for score in forecast.scores:
        if score.hours == hours and np.isfinite(score.ratio):
            subject = "it" if verdicts else f"its {hours}-hour forecast"
            verdicts.append(f"Over the whole map, {subject} was {compared(score.ratio, 1)}.")
            figures.append(
                f"On the grid, against the analysis made at {hours} hours, its error is "
                f"{score.error_m:.0f} m rms, or {score.ratio:.2f} of persistence's."
            )
    return step._replace(verdict=" ".join(verdicts), figures=figures, chart=f"forecast-{hours:02}")


def simulated_forecast(time: Time) -> Forecast:
    """Return the forecast from the simulated week's soundings, which drives SAM in `demo`."""
    soundings = simulated_week.soundings()
    analysis = commands.run(soundings, iso(time), area="north-america", passes=_PASSES)
    return commands.forecast(start=analysis, hours=_FORECAST_HOURS)


class Part(DayPart):
    def needs(self, data: DayData) -> list[MissingData]:
        needs = [] if data.normals else [MissingData("normals", "normals")]
        if not _starts(data):
            days = {"first": iso_date(data.date), "last": iso_date(data.date + DAY)}
            needs.append(MissingData("sounding", "raob", days))
            if data.date < _MESONET_IS_THIN_UNTIL:
                needs.append(MissingData("sounding", "igra", {**days, "area": "atlantic"}))
        return needs

    def replay(self, data: DayData) -> Iterator[Step]:
        if not (starts := _starts(data)):
            raise InputError("there are too few soundings of this date on either of its grids")
        start = starts[0]
        normals = [
            grids.paths for grids in data.normals if start.area in areas_covered(grids.archive)
        ]
        if start.soundings.reports.simulated:
            normals = []  # the real normals that were found are of another atmosphere
        reports = start.soundings.paths
        given: dict[str, Any] = {"reports": reports, "area": start.area, "passes": _PASSES}
        analysis, normal = first_that_runs(
            [*normals, None],
            lambda normal: (commands.run(time=iso(start.time), normal=normal, **given), normal),
            "",
        )
        yield _analysis_step(analysis)
        later = _later_analyses(start, {**given, "normal": normal})
        verifying: Any = later
        if later:
            words = "The later soundings are analysed too, to show what happened."
            yield Step("besk-observed", "BESK's later analyses", later, words)
        else:
            covering = (
                grids.paths
                for grids in data.analyses
                if grids.archive.times("z500")[-1] > start.time
                and start.area in areas_covered(grids.archive)
            )
            verifying = next(covering, None)
        forecast = commands.forecast(verifying, start=analysis, hours=_FORECAST_HOURS)
        data.upper.append(Upper(forecast, start.soundings.is_named))
        yield _forecast_step(forecast, later)

    def demonstrate(self) -> Iterator[Step]:
        step = _analysis_step(analysis := commands.run(withhold=True))
        error_m, guess_m = analysis.withheld_rms_m, analysis.guess_rms_m
        assert error_m is not None
        meaning = (
            "The typewriter lists each report that is far from the first guess, with its "
            "place on the grid and the difference, for a meteorologist to judge."
        )
        beside = compared(error_m, guess_m, "the one that it started from")
        yield step._replace(
            verdict=f"At stations that it was not given, its chart was {beside}.",
            figures=[
                f"With each station left out in turn, it misses them by {error_m:.0f} m rms, and "
                f"its first guess by {guess_m:.0f} m.",
                "That first guess is only the normal, which is easier to beat than a forecast.",
            ],
            excerpt=[flag_heading(), *map(flag_line, analysis.flagged[:2])],
            spare_columns=[range(8, 12), range(32, 58)],
            meaning=meaning,
        )

    def further(self) -> list[Further]:
        def write(folder: Path, in_site: InSite) -> None:
            RunFolder(folder, commands.run(machine=True), Saving(kinds=()), in_site).write()

        about = (
            "BESK's analysis also runs as machine code on an emulated BESK, with its paper tapes, "
            "its typewriter and its clock."
        )
        command = "oldcast besk run --machine"
        return [Further(f"machine/{REPORT}", "The emulated machine", about, command, write)]
