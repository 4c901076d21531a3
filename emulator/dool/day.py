"""Van den Dool's part in `day` and `demo`."""

from collections.abc import Iterator

import numpy as np

from emulator.core import scores
from emulator.core.calendar import iso, long_date
from emulator.core.places import parse_place, place_text
from emulator.dool import commands
from emulator.dool.constants import USUAL_PLACE, USUAL_RADIUS
from emulator.dool.method.grid import LAT, LON, circles, holds, nearest_point
from emulator.dool.output.printout import table_1
from emulator.dool.output.result import Forecast
from emulator.pages.in_site import compared
from emulator.pages.printout import text_lines
from emulator.runs.day_part import (
    DayData,
    DayPart,
    Grids,
    MissingData,
    Step,
    first_that_runs,
    season_shortfall,
    seasons_needed,
)

_LIBRARY_YEARS = 15  # as the paper's had
_HOURS = 0, 12
_CALENDAR_DRIFT_DAYS = 2


def _target(grids: Grids) -> str:
    """Return the paper's target, or else the covered point nearest the archive's centre."""
    covered = grids.archive.covers("z500", LAT, LON)
    usual = np.array([nearest_point(*parse_place(USUAL_PLACE))])
    if holds(covered, circles(usual, USUAL_RADIUS)).all() or not covered.any():
        return USUAL_PLACE
    # Longitudes are averaged as directions, since the archive may cross the date line.
    turns = np.exp(1j * np.radians(LON[covered]))
    east = np.angle(turns / turns.mean(), deg=True)
    nearest = np.hypot((LAT[covered] - LAT[covered].mean()) / 4, east / 5).round(6).argmin()
    return place_text(LAT[covered][nearest], LON[covered][nearest]).replace(" ", ",")


def _described(result: Forecast) -> Step:
    forecast = result.computed
    words = (
        f"Round {place_text(*forecast.place)}, the best analogue of "
        f"{long_date(forecast.date)} is {long_date(forecast.steps[0].dates[0])}."
    )
    gist = "It forecast one region's upper air from the closest matches in the past."
    step = Step("dool", "Van den Dool's forecast", result, words, gist)
    if not np.isfinite(observed := forecast.verifying_m[1]).any():
        return step
    hours = forecast.choices.step_hours
    error_m, persistence_m = scores.rms_errors(
        forecast=forecast.z500_m[1], initial=forecast.z500_m[0], observed=observed
    )
    figures = (
        f"The {hours}-hour map, which blends several analogues at each point, is wrong by "
        f"{error_m:.1f} m rms, and persistence by {persistence_m:.1f} m."
    )
    verdict = f"Its {hours}-hour forecast was {compared(error_m, persistence_m)}."
    return step._replace(verdict=verdict, figures=[figures], chart=f"maps-{hours:03}")


class Part(DayPart):
    def needs(self, data: DayData) -> list[MissingData]:
        if data.archives("z500"):
            return []
        return seasons_needed(data.date, _LIBRARY_YEARS, 0, hour=_HOURS, level=[500])

    def replay(self, data: DayData) -> Iterator[Step]:
        def run(grids: Grids) -> Forecast:
            paths = {
                source.contents.file.path
                for source in grids.archive.sources
                if source.contents.quantity == "z500"
            }
            return commands.run(sorted(paths), iso(grids.times_on(data.date)[0]), at=_target(grids))

        reason = "there is no archive of 500 mb charts for this date and the years before"
        forecast = first_that_runs(data.archives("z500"), run, reason)
        search, constants = forecast.computed.search, forecast.computed.choices.constants
        searched = search.dates[np.isfinite(search.q_m)]
        # Leap years move the ends of its window, which is reckoned in parts of a year.
        window_days = constants.window_days - _CALENDAR_DRIFT_DAYS
        shortfall = season_shortfall(searched, data.date, _LIBRARY_YEARS, window_days, len(_HOURS))
        yield _described(forecast)._replace(shortfall=shortfall)

    def demonstrate(self) -> Iterator[Step]:
        step = _described(forecast := commands.run())
        meaning = (
            "These are the past charts most like today's within 900 km of one point, and "
            "their differences in metres. What followed them there is the forecast."
        )
        excerpt = text_lines([table_1(forecast.computed)])[:4]
        yield step._replace(excerpt=excerpt, meaning=meaning)
