"""FNWC's part in `day` and `demo`."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from emulator.core.calendar import iso, long_date
from emulator.fnwc import commands
from emulator.fnwc.constants import HISTORY_DAYS, USUAL_HOUR
from emulator.fnwc.method.grid import matched_points
from emulator.fnwc.operating import operate
from emulator.fnwc.output.result import Forecast
from emulator.fnwc.verification.daily_errors import POOLED_DAYS, daily_errors
from emulator.pages.in_site import InSite, compared
from emulator.pages.printing import number
from emulator.pages.printout import Table, text_lines
from emulator.runs.day_part import (
    DayData,
    DayPart,
    Further,
    MissingData,
    Step,
    first_that_runs,
    season_shortfall,
    seasons_needed,
)
from emulator.runs.operating.result import INDEX
from formats.arrays import HOUR

_BANK_YEARS = 28  # as the Navy's had
_NEARLY_ALL = 0.9  # of the hemisphere
_WEEK = "2073-12-04", "2073-12-10"  # Monday to Sunday, in the embedded archive


def _described(forecast: Forecast) -> Step:
    computed = forecast.computed
    best = max(forecast.analogs, key=lambda analog: analog.areas[0])
    words = (
        f"It compared {long_date(computed.date)} with {len(computed.candidates.dates)} earlier "
        f"days. The highest likeness in its message is "
        f"{number(best.areas[0], 0, 4, bare=True)}, for {long_date(best.date)}. "
    )
    hemisphere = matched_points(np.ones_like(computed.covered), computed.constants.south_lat)
    if (share := computed.points / hemisphere.sum()) < _NEARLY_ALL:
        words += (
            f"The message heads that column HEMIS, but these charts cover only {share:.0%} of the "
            "hemisphere's points. "
        )
    words += f"Its forecast is a composite of {len(forecast.funnel().members)} dates."
    gist = "It forecast the days ahead from what followed past days with like charts."
    return _judged(Step("fnwc", "The Navy's forecast", forecast, words, gist), forecast)


def _judged(step: Step, forecast: Forecast) -> Step:
    """Add the results for the long waves, which the Navy's charts show, and the whole height."""
    errors = daily_errors(forecast.computed)
    waves, whole = errors["sl500"], errors["z500"]
    if not (days := whole.pooled_days):
        return step
    span = "day 1" if days == 1 else f"days 1 to {days}"
    shown = (days + 1) // 2  # the middle day
    verdict = (
        f"For the long waves, which its chart shows, its forecast for {span} was "
        f"{compared(*waves.pooled)}. For the whole height, storms and all, it was "
        f"{compared(*whole.pooled)}."
    )
    figures = [
        "Over {} the long waves are wrong by {:.0f} m rms, against persistence's {:.0f} m.".format(
            span, *waves.pooled
        ),
        "On day {}, which is charted, those errors are {:.0f} m and {:.0f} m.".format(
            shown, *waves.by_day[shown]
        ),
        "Over {} the whole 500 mb height is wrong by {:.0f} m rms, and persistence by "
        "{:.0f} m.".format(span, *whole.pooled),
    ]
    return step._replace(verdict=verdict, figures=figures, chart=f"sl5al-{shown:02}")


class Part(DayPart):
    def needs(self, data: DayData) -> list[MissingData]:
        if data.archives("slp"):
            return []
        return seasons_needed(data.date, _BANK_YEARS, HISTORY_DAYS, hour=[USUAL_HOUR])

    def replay(self, data: DayData) -> Iterator[Step]:
        usual = data.date + USUAL_HOUR * HOUR
        attempts = [
            (grids.paths, iso(time))
            for grids in data.archives("slp")
            for time in sorted(grids.times_on(data.date), key=lambda time: time != usual)[:2]
        ]
        reason = (
            "there is no archive of 500 mb and surface charts for this date and the years before"
        )
        forecast = first_that_runs(attempts, lambda attempt: commands.run(*attempt), reason)
        dates, constants = forecast.computed.candidates.dates, forecast.computed.constants
        shortfall = season_shortfall(dates, data.date, _BANK_YEARS, constants.window_days, 1)
        yield _described(forecast)._replace(shortfall=shortfall)

    def demonstrate(self) -> Iterator[Step]:
        step = _described(forecast := commands.run(days=POOLED_DAYS))
        table = next(block for block in forecast.lines() if isinstance(block, Table))
        meaning = (
            "A row is a past date, and its likeness to today's charts in the hemisphere (HEMIS) "
            "and in each part of it; 1 is perfect. YES puts it in the forecast. The simulated "
            "years run from 2046, so 52 is 2052."
        )
        yield step._replace(
            excerpt=text_lines([table])[:4],
            spare_columns=[range(20, 60)],
            meaning=meaning,
        )

    def further(self) -> list[Further]:
        first, last = _WEEK

        def write(folder: Path, in_site: InSite) -> None:
            operate(first=first, last=last, out=folder, charts="none").write(folder, in_site)

        about = (
            "The Navy's model runs by its own timetable through a simulated week, with the "
            "operator's log and each message that it sends."
        )
        command = f"oldcast fnwc operate --from {first} --to {last}"
        return [Further(f"service/{INDEX}", "A week of service", about, command, write)]
