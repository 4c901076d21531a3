"""FNWC's part in `day` and `demo`."""

from collections.abc import Iterator

from emulator.core.calendar import iso, long_date
from emulator.fnwc import commands
from emulator.fnwc.constants import HISTORY_DAYS, USUAL_HOUR
from emulator.fnwc.output.result import Forecast
from emulator.fnwc.verification.daily_errors import POOLED_DAYS, daily_errors
from emulator.pages.in_site import compared
from emulator.pages.printing import number
from emulator.pages.printout import Table, text_lines
from emulator.runs.day_part import (
    DayData,
    DayPart,
    MissingData,
    Step,
    first_that_runs,
    season_shortfall,
    seasons_needed,
)
from formats.arrays import HOUR

_BANK_YEARS = 28  # as the Navy's had


def _described(forecast: Forecast) -> Step:
    computed = forecast.computed
    best = max(forecast.analogs, key=lambda analog: analog.areas[0])
    words = (
        f"It compared {long_date(computed.date)} with {len(computed.candidates.dates)} earlier "
        f"days. The highest likeness in its message (HEMIS) is "
        f"{number(best.areas[0], 0, 4, bare=True)}, for {long_date(best.date)}. Its forecast "
        f"is a composite of {len(forecast.funnel().members)} dates."
    )
    gist = "It forecast the days ahead from what followed past days with like charts."
    step = Step("fnwc", "The Navy's forecast", forecast, words, gist)
    errors = daily_errors(computed)["z500"]
    if not (days := errors.pooled_days):
        return step
    error_m, persistence_m = errors.pooled
    span = "day 1" if days == 1 else f"days 1 to {days}"
    figures = (
        f"Over {span} the composite's 500 mb height is wrong by {error_m:.0f} m rms, and "
        f"persistence by {persistence_m:.0f} m."
    )
    verdict = f"Its forecast for {span} was {compared(error_m, persistence_m)}."
    return step._replace(verdict=verdict, figures=[figures])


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

    def demonstrate(self) -> Step:
        step = _described(forecast := commands.run(days=POOLED_DAYS))
        table = next(block for block in forecast.lines() if isinstance(block, Table))
        meaning = (
            "A row is a past date, and its likeness to today's charts in the hemisphere (HEMIS) "
            "and in each part of it; 1 is perfect. YES puts it in the forecast. The simulated "
            "years run from 2046, so 52 is 2052."
        )
        return step._replace(
            excerpt=text_lines([table])[:4],
            spare_columns=[range(20, 60)],
            meaning=meaning,
        )
