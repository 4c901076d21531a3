"""A station's fifteen days, and the sea at a place."""

import math
from collections.abc import Mapping
from typing import Any, Self

import numpy as np
from attrs import frozen

from emulator.core.calendar import long_date, midnight, period_date, period_time, window
from emulator.core.fields import Dataset, Variable, forecast_dataset
from emulator.core.places import place_text
from emulator.fnwc.constants import Constants
from emulator.fnwc.method import sea_state
from emulator.fnwc.method.sea_state import HEIGHT_CLASSES, POINTS
from emulator.fnwc.running.dates import Dates
from emulator.fnwc.running.regional import CHANCES, Seas, StationDay, station_days
from emulator.fnwc.running.station_record import StationRecord
from emulator.pages.printing import columns, number, paragraph, typeable
from emulator.pages.printout import Block, Group, Line, Table, explained
from emulator.runs.marks import Observed, beforehand
from emulator.runs.result import Result
from formats.arrays import DAY, Floats, Time, Times
from formats.period import daily_weather
from formats.period.plain_words import WEATHER_WORDS, temperature_words
from formats.period.text import rounded
from formats.period.wind import rounded_wind, wind_words

_LINES_ABOVE_THE_DAYS = 17  # in the message's layout, besides one for each analog


@frozen(eq=False, kw_only=True, repr=False)
class RegionalForecast(Result):
    chosen: Dates

    @property
    def date(self) -> Time:
        return self.chosen.base

    @property
    def dates(self) -> Times:
        return self.chosen.analogs

    def main_table(self) -> str:
        return "days"

    def departures(self) -> list[str]:
        return list(self.chosen.departures)


@frozen(eq=False, kw_only=True, repr=False)
class WeatherForecast(RegionalForecast):
    station: str
    days: tuple[StationDay, ...]

    @classmethod
    def of(cls, record: StationRecord, chosen: Dates, constants: Constants) -> Self:
        return cls(
            constants=constants,
            simulated=record.days.simulated or chosen.simulated,
            chosen=chosen,
            station=record.name,
            days=station_days(record, chosen),
        )

    def rests_on(self) -> list[Observed]:
        last_sequel = midnight(self.dates).max() + (len(self.days) - 1) * DAY
        sequels = beforehand("the analogs", last_sequel, self.days[0].date)
        return [Observed("the base", self.date), sequels]

    def records(self) -> Mapping[str, bytes]:
        return {"daily_weather.txt": daily_weather.build(_weather_message(self))}

    def lines(self) -> list[Block]:
        message = _weather_message(self)
        typed = daily_weather.build(message).decode().splitlines()
        first_row = _LINES_ABOVE_THE_DAYS + len(message.analogs)
        below, rows = iter(typed[first_row:]), []
        for day, printed in zip(self.days, message.days, strict=True):
            line = next(below)
            meanings = _day_meanings(f"{self.station}, {long_date(day.date)}", printed)
            on_first_line = len(line.split()) - 1  # the date is two words
            rows.append(explained(line, meanings[:on_first_line]))
            if run_on := meanings[on_first_line:]:
                rows.append(explained(next(below), run_on))
        return [*typed[: first_row - 2], Table(typed[first_row - 2 : first_row], rows), *below]

    def contents(self) -> Mapping[str, Any]:
        return {"date": self.date, "station": self.station, "dates": self.dates, "days": self.days}

    def fields(self) -> Dataset:
        described = {"mean_f": ("degF", "mean temperature"), "wind_kt": ("knot", "mean wind")}
        for name in CHANCES.values():
            described[name] = "percent", f"probability of {name.removesuffix('_pct')}"
        variables = {
            name: Variable([getattr(day, name) for day in self.days], units, description)
            for name, (units, description) in described.items()
        }
        return forecast_dataset(
            "FNWC daily weather", self.date, np.array([day.date for day in self.days]), variables
        )


@frozen(eq=False, kw_only=True, repr=False)
class SeaForecast(RegionalForecast):
    place: tuple[float, float]
    seas: Seas

    @property
    def height_pct(self) -> Floats:
        """The chance of each class of height, as (day, class)."""
        return sea_state.height_shares_pct(self.seas.height_ft)

    @property
    def direction_pct(self) -> Floats:
        """The chance of seas from each point of the compass, as (day, point)."""
        return sea_state.direction_shares_pct(self.seas.from_deg)

    @property
    def times(self) -> Times:
        return window(self.date, 0, len(self.seas.height_ft) - 1)

    def rests_on(self) -> list[Observed]:
        last_sequel = self.dates.max() + (self.times[-1] - self.date)
        return [Observed("the base", self.date), Observed("the analogs", last_sequel)]

    def lines(self) -> list[Block]:
        heading = [
            "         PER CENT, BY HEIGHT IN FEET   PER CENT, COMING FROM",
            "  DATE" + columns(HEIGHT_CLASSES, 6) + " " + columns(POINTS, 4),
        ]
        return [
            f"SEA HEIGHT AND DIRECTION PROBABILITIES FOR {place_text(*self.place)}",
            f"FROM {len(self.dates)} ANALOGS OF {period_time(self.date)}",
            "",
            Table(heading, list(map(_sea_row, self.times, self.height_pct, self.direction_pct))),
            "",
            *paragraph(
                "METHOD OURS: THE FULLY RISEN SEA OF EACH ANALOG'S OWN SURFACE WIND, WITH NO "
                "SWELL, FETCH OR COAST."
            ),
            *(line for remark in self.chosen.remarks for line in paragraph(remark)),
            *self.caution_lines(),
        ]

    def contents(self) -> Mapping[str, Any]:
        days = [
            {
                "date": time,
                "height_ft_pct": dict(zip(HEIGHT_CLASSES, heights, strict=True)),
                "direction_pct": dict(zip(POINTS, points, strict=True)),
            }
            for time, heights, points in zip(
                self.times, self.height_pct, self.direction_pct, strict=True
            )
        ]
        return {"date": self.date, "at": self.place, "dates": self.dates, "days": days}

    def fields(self) -> Dataset:
        mean_ft = self.seas.height_ft.mean(axis=1)
        variables = {"sea_height": Variable(mean_ft, "ft", "mean significant wave height")}
        for kind, names, shares in (
            ("height", HEIGHT_CLASSES, self.height_pct),
            ("from", POINTS, self.direction_pct),
        ):
            for name, column in zip(names, shares.T, strict=True):
                key = f"{kind}_{name.replace('-', '_to_').replace('+', '_up')}"
                variables[key] = Variable(column, "percent", f"probability of seas {kind} {name}")
        return forecast_dataset("FNWC sea probabilities", self.date, self.times, variables)


def _sea_row(time: Time, height_pct: Floats, direction_pct: Floats) -> Line:
    date = long_date(time)

    def chance(seas: str, pct: float, width: int) -> Group:
        return Group(number(pct, width), f"{date}: the chance of seas {seas}, in per cent")

    heights = zip(HEIGHT_CLASSES, height_pct, strict=True)
    directions = zip(POINTS, direction_pct, strict=True)
    return [
        Group(period_date(time)[:6], date),
        *(chance(f"of {feet} feet", pct, 6) for feet, pct in heights),
        " ",
        *(chance(f"from the {point}", pct, 4) for point, pct in directions),
    ]


def _day_meanings(when: str, day: daily_weather.Day) -> list[str]:
    groups = [
        "the quadrant from which the wind blows",
        "its mean speed, in knots",
        f"the strongest wind, {wind_words(day.maximum_wind)}",
        f"the highest temperature, {temperature_words(*reversed(day.maximum_f or ()))}",
        f"the mean temperature, {temperature_words(day.mean_f)}",
        f"the lowest temperature, {temperature_words(*reversed(day.minimum_f or ()))}",
    ]
    for kind, pct in zip(daily_weather.WEATHER_ORDER, day.weather_pct, strict=True):
        if pct != 0:
            chance = "not in the station's record" if pct is None else f"a chance of {pct} per cent"
            groups += [f"{WEATHER_WORDS[kind]}, {chance}"] * 2  # for its letter and its figure
    return [when, *(f"{when}: {words}" for words in groups)]


def _weather_message(forecast: WeatherForecast) -> daily_weather.DailyWeather:
    remarks = [line for remark in forecast.chosen.remarks for line in paragraph(remark)]
    fewest = min(day.members for day in forecast.days)
    if fewest < len(forecast.dates):
        remarks += paragraph(
            f"THE STATION'S RECORD HAS GAPS. AS FEW AS {fewest} OF THE {len(forecast.dates)} DATES "
            "COUNT ON A DAY."
        )
    remarks += forecast.caution_lines()
    return daily_weather.DailyWeather(
        _dated(forecast.date),
        tuple(map(_dated, forecast.dates)),
        typeable(forecast.station)[:21].strip() or "?",
        tuple(map(_day_row, forecast.days)),
        ("", *remarks) if remarks else (),
    )


def _day_row(day: StationDay) -> daily_weather.Day:
    strongest = _whole_pair((day.maximum_wind_from_deg, day.maximum_wind_kt))
    return daily_weather.Day(
        date=_dated(day.date).rpartition(" ")[0],
        quadrant=day.quadrant,
        speed_kt=_whole(min(day.wind_kt, 99)),
        maximum_wind=rounded_wind(strongest) if strongest else None,
        maximum_f=_whole_pair(day.maximum_f),
        mean_f=_whole(day.mean_f),
        minimum_f=_whole_pair(day.minimum_f),
        weather_pct=tuple(_whole(day.chances_pct[kind]) for kind in daily_weather.WEATHER_ORDER),
    )


def _whole(value: float) -> int | None:
    return rounded(value) if math.isfinite(value) else None


def _whole_pair(values: tuple[float, float]) -> tuple[int, int] | None:
    first, second = map(_whole, values)
    return None if first is None or second is None else (first, second)


def _dated(time: Time) -> str:
    return period_date(time).lstrip("0")
