"""The daily weather as Figure 4, and the sea in a layout of ours."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from emulator.core.calendar import period_date, period_time
from emulator.core.places import place_text
from emulator.fnwc.method.sea_state import HEIGHT_CLASSES, POINTS
from emulator.kit.printing import columns, numbers, paragraph, typeable
from formats.arrays import Time
from formats.period import daily_weather
from formats.period.text import rounded
from formats.period.wind import read_wind, wind_group

if TYPE_CHECKING:
    from emulator.fnwc.output.regional_result import Day, SeaForecast, WeatherForecast


def weather_message(forecast: WeatherForecast) -> daily_weather.DailyWeather:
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


def _day_row(day: Day) -> daily_weather.Day:
    strongest = _whole_pair((day.maximum_wind_from_deg, day.maximum_wind_kt))
    return daily_weather.Day(
        date=_dated(day.date).rpartition(" ")[0],
        quadrant=day.quadrant,
        speed_kt=_whole(min(day.wind_kt, 99)),
        maximum_wind=read_wind(wind_group(strongest)) if strongest else None,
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


def sea_lines(forecast: SeaForecast) -> list[str]:
    rows = zip(forecast.times, forecast.height_pct, forecast.direction_pct, strict=True)
    return [
        f"SEA HEIGHT AND DIRECTION PROBABILITIES FOR {place_text(*forecast.place)}",
        f"FROM {len(forecast.dates)} ANALOGS OF {period_time(forecast.date)}",
        "",
        "         PER CENT, BY HEIGHT IN FEET   PER CENT, COMING FROM",
        "  DATE" + columns(HEIGHT_CLASSES, 6) + " " + columns(POINTS, 4),
        *(
            f"{period_date(time)[:6]}{numbers(heights, 6)} {numbers(points, 4)}"
            for time, heights, points in rows
        ),
        "",
        *paragraph(
            "METHOD OURS: THE FULLY RISEN SEA OF EACH ANALOG'S OWN SURFACE WIND, WITH NO SWELL, "
            "FETCH OR COAST."
        ),
        *(line for remark in forecast.chosen.remarks for line in paragraph(remark)),
        *forecast.caution_lines(),
    ]
