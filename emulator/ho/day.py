"""Ho's part in `day` and `demo`."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from emulator.core.calendar import iso_date, long_date, years_of
from emulator.ho import commands
from emulator.ho.constants import CLASSES, FIT_YEARS, MISSING, NORMAL_YEARS, PRINCIPAL
from emulator.ho.method.weeks import WEEK, in_winter, monday_by
from emulator.ho.output.printout import votes_table
from emulator.ho.output.result import Forecast
from emulator.ho.running.network import spaced
from emulator.pages.printout import text_lines
from emulator.runs.day_part import DayData, DayPart, MissingData, Step, first_that_runs
from formats.arrays import Time
from formats.errors import InputError

_FEWEST_STATIONS = 2
_FITTED_YEARS = 12


def _is_winter(date: Time) -> bool:
    return bool(in_winter(np.array([monday_by(date)]))[0])


def _forecast_step(result: Forecast) -> Step:
    forecast = result.computed
    principal = forecast.tables.principal
    words = (
        f"For {spaced(forecast.tables.principal_station.name)}, the week to "
        f"{long_date(forecast.week + WEEK)} is forecast to be "
        f"{CLASSES[forecast.category - 1].lower()}."
    )
    step = Step("ho", "Ho's forecast", result, words, gist=words)
    if (observed := forecast.observed_next[principal]) == MISSING:
        return step
    is_right = observed == forecast.category - 1
    verdict = f"Its forecast of the week's temperature was {'right' if is_right else 'wrong'}."
    if (this_week := forecast.classes[principal]) != MISSING:
        outcome = "right" if this_week == observed else "wrong"
        too = " too" if (this_week == observed) == is_right else ""
        verdict += f" Assuming that nothing changes would have been {outcome}{too}."
    return step._replace(verdict=verdict, figures=[f"It was {CLASSES[observed].lower()}."])


class Part(DayPart):
    def needs(self, data: DayData) -> list[MissingData]:
        if _is_winter(data.date) and not data.stations.get("daily"):
            return [MissingData("daily")]
        return []

    def replay(self, data: DayData) -> Iterator[Step]:
        if not _is_winter(data.date):
            raise InputError("Ho's method is for the weeks of winter")
        choices: list[dict[str, Any]] = []
        for daily in data.stations.get("daily", ()):
            if len(stations := np.unique(daily.reports.station)) >= _FEWEST_STATIONS:
                # Ho's own station and years if they are there, and else the years before the date.
                first, year = years_of(np.array([daily.reports.time.min(), data.date])).tolist()
                before = {
                    "fit": (max(first, year - _FITTED_YEARS), year - 1),
                    "normals": (first, year - 1),
                }
                for years in ({"fit": FIT_YEARS, "normals": NORMAL_YEARS}, before):
                    choices += [
                        {"daily": daily.paths, "principal": name, **years}
                        for name in (PRINCIPAL, str(stations[0]))
                    ]
        week = iso_date(data.date)
        yield _forecast_step(
            first_that_runs(
                choices,
                lambda given: commands.run(week=week, **given),
                "there are no daily temperatures of several stations for this date",
            )
        )

    def demonstrate(self) -> Iterator[Step]:
        step = _forecast_step(forecast := commands.run())
        _, headings, first_station, *_, evidence = text_lines([votes_table(forecast.computed)])
        lines = [headings, first_station, evidence]
        meaning = (
            "Each station's week casts votes on next week at Nashville, from well above "
            "normal (++) to far below (--). The greatest sum wins."
        )
        spare = [range(9, 17), range(21, 33), range(63, 69)]
        yield step._replace(excerpt=lines, spare_columns=spare, meaning=meaning)
