"""SAM's part in `day` and `demo`."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
from attrs import evolve

from emulator.commands import registry
from emulator.commands.recording import as_run_of
from emulator.core import provenance
from emulator.core.calendar import as_datetime, iso, iso_date, midnight
from emulator.core.simulated_week import STORM, hourly_reports
from emulator.pages.in_site import beats, compared
from emulator.pages.printout import text_lines
from emulator.runs.day_part import (
    GFS_BEGINS,
    DayData,
    DayPart,
    Grids,
    MissingData,
    StationSet,
    Step,
    first_that_runs,
)
from emulator.sam import commands
from emulator.sam.constants import FORECAST_HOURS, USUAL_HOUR
from emulator.sam.method.grid import GRID
from emulator.sam.output.result import Forecast
from emulator.sam.output.verification_result import OneDay, Verification
from emulator.sam.running.inputs import open_surface, read_surface
from formats.arrays import DAY, HOUR, Time
from formats.errors import InputError, gathering
from formats.memory import held

_HOURS = USUAL_HOUR, USUAL_HOUR - 1, USUAL_HOUR + 12, USUAL_HOUR + 11  # old reports are 3-hourly


class _DriverChoice(NamedTuple):
    name: str
    is_named: bool  # by the user
    upper: Any
    perfect_prog: bool = False


def _covering(choices: Iterable[Grids], data: DayData) -> list[Grids]:
    of_date = (grids for grids in choices if grids.times_on(data.date).size)
    return [grids for grids in of_date if grids.archive.covers("z500", *GRID.lat_lon).all()]


def _drivers(data: DayData) -> list[_DriverChoice]:
    """Return what could drive SAM, the best first."""
    drivers = []
    for grids in _covering(data.forecasts, data):
        drivers.append(_DriverChoice("a real model's forecast", grids.is_named, grids.paths))
    for upper in data.upper:
        drivers.append(_DriverChoice("the barotropic forecast", upper.is_named, upper.forecast))
    for grids in _covering(data.analyses, data):
        drivers.append(_DriverChoice("analyses (perfect prog)", grids.is_named, grids.paths, True))
    return drivers


def _forecast_step(forecast: Forecast, driver: str) -> Step:
    cities, hour = forecast.bulletin.rows, as_datetime(forecast.hourly.time).hour
    wet = sum(any(period.rain for period in city.periods) for city in cities)
    words = (
        f"From {len(forecast.hourly.initial.reports)} reports of {hour:02}Z, driven by {driver}, "
        f"it forecasts rain at {wet} of its {len(cities)} cities."
    )
    if hour != USUAL_HOUR:
        words += f" It could not start at its usual {USUAL_HOUR:02}Z."
    gist = f"It forecast the pressure and the wind, and rain at {wet} of {len(cities)} cities."
    return Step("sam", "SAM's forecast", forecast, words, gist)


def _beside_rivals(error: float, persistence_error: float, driver_error: float) -> str:
    words = compared(error, persistence_error)
    if np.isnan(driver_error):
        return words
    beside_driver = compared(error, driver_error, "the larger model that drove it")
    agree = beats(error, persistence_error) == beats(error, driver_error)
    return f"{words}, {'and' if agree else 'but'} {beside_driver}"


def _scored(forecast: Forecast, given: Mapping[str, Any]) -> Verification:
    """Return what `verify(**given)` would, without making or drawing the forecast again."""

    def compute() -> OneDay:
        provenance.note_journal(forecast.record.journal)
        files = open_surface(given["surface"], None)
        reports, _ = read_surface(files, given["time"], FORECAST_HOURS)
        return evolve(OneDay.of(forecast.hourly, reports), draws_forecast=False)

    return as_run_of(commands.verify, given, compute)


def _scores_step(verification: Verification) -> Step:
    figures, subjects = [], {}
    for lead, score in verification.pressure.items():
        driver = ""
        if np.isfinite(score.driver_rmse):
            driver = f" The driving model is wrong by {score.driver_rmse:.1f}."
        figures.append(
            f"At {lead} hours its pressure is wrong by {score.rmse:.1f} mb rms, and persistence by "
            f"{score.persistence_rmse:.1f}.{driver}"
        )
        beside = _beside_rivals(score.rmse, score.persistence_rmse, score.driver_rmse)
        subjects = {beside: [f"pressure at {lead} hours"]}  # the longest lead gives the verdict
    threat = verification.scores.threat("sam")
    persistence_threat = verification.scores.threat("persistence")
    driver_threat = verification.scores.threat("driver")
    is_invented = verification.scores.cases[0].invented_rain
    if np.isfinite(threat + persistence_threat) and not is_invented:
        driver = ""
        if np.isfinite(driver_threat):
            driver = f" The driving model's is {driver_threat:.2f}."
        figures.append(
            f"Its threat score for rain is {threat:.2f}, and persistence's "
            f"{persistence_threat:.2f}; 1 is perfect.{driver}"
        )
        beside = _beside_rivals(1 - threat, 1 - persistence_threat, 1 - driver_threat)
        subjects.setdefault(beside, []).append("rain")
    verdict = " ".join(
        f"For {', and for '.join(names)}, it was {beside}." for beside, names in subjects.items()
    )
    step = Step("sam-scores", "SAM's scores", verification, "", verdict=verdict, figures=figures)
    if not is_invented:
        return step
    return step._replace(
        said="The simulation has no moisture, so its rain is invented, and gets no verdict.",
        gist="The simulated rain is invented, so only the pressure is judged.",
        chart=f"pressure-observed-{max(verification.pressure, default=0):02}",
    )


class Part(DayPart):
    def needs(self, data: DayData) -> list[MissingData]:
        date, needs = data.date, []
        if not data.stations.get("surface"):
            hours = {
                "first": iso(date + 5 * HOUR),
                "last": iso(date + (USUAL_HOUR + FORECAST_HOURS + 1) * HOUR),
            }
            needs.append(MissingData("surface", "asos", hours))
        if _drivers(data):
            return needs
        if date >= GFS_BEGINS:
            has_soundings = "sounding" in data.stations  # from which BESK will drive it
            return [*needs, MissingData("upper", "gfs", {"first": iso_date(date)}, has_soundings)]
        days = {"first": iso_date(date), "last": iso_date(date + DAY), "level": [500]}
        return [*needs, MissingData("upper", "ncep", days, has_spare=True)]

    def replay(self, data: DayData) -> Iterator[Step]:
        if not data.stations.get("surface"):
            raise InputError("there are no hourly surface reports of this date")
        if not (drivers := _drivers(data)):
            raise InputError("there are no 500 mb heights to drive it")
        starts = [
            (surface, driver, time)
            for time in data.date + np.array(_HOURS) * HOUR
            for surface in data.stations["surface"]
            if (surface.reports.hour == time).any()
            for driver in drivers
        ]
        starts.sort(key=lambda start: (not start[0].is_named, not start[1].is_named))

        def run(start: tuple[StationSet, _DriverChoice, Time]) -> tuple[Forecast, str, Any]:
            surface, driver, time = start
            given = {
                "surface": surface.paths,
                "time": iso(time),
                "upper": held(driver.upper, "upper"),  # once, so that both records name one input
                "perfect_prog": driver.perfect_prog,
            }
            return commands.run(**given), driver.name, given

        forecast, driver, given = first_that_runs(
            starts, run, "there are no reports at its starting hours (06Z, 07Z, 18Z or 19Z)"
        )
        yield _forecast_step(forecast, driver)
        try:
            with gathering():
                scores = _scored(forecast, given)
        except InputError:
            return  # the reports do not go on
        yield _scores_step(scores)

    def demonstrate(self) -> Iterator[Step]:
        upper = registry.programs()["besk"].lookup("simulated_forecast")(midnight(STORM))
        given: dict[str, Any] = {
            "surface": hourly_reports(STORM, STORM + FORECAST_HOURS * HOUR),
            "time": iso(STORM),
            "upper": held(upper, "upper"),
        }
        step = _forecast_step(forecast := commands.run(**given), "BESK's barotropic forecast")
        lines = text_lines(forecast.lines())[2:6]  # the title, the heading and two cities
        meaning = (
            "Each city has two groups for each time. The first says how far the air is "
            "from raining, and a minus sign means rain. The second is the wind: tens of degrees, "
            "then knots."
        )
        yield step._replace(excerpt=lines, spare_columns=[range(39, 69)], meaning=meaning)
        yield _scores_step(_scored(forecast, given))
