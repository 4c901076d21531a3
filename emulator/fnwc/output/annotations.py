"""The groups of the dates message and of the regional forecasts, in plain words."""

from collections.abc import Sequence

from emulator.core.calendar import as_datetime, long_date, long_time
from emulator.fnwc.method.sea_state import HEIGHT_CLASSES, POINTS
from emulator.fnwc.running.forecasting import AnalogForecast
from emulator.fnwc.running.regional import StationDay
from emulator.pages.annotations import Annotations
from emulator.runs.decoding import WEATHER_WORDS, temperature_words, wind_words
from formats.arrays import Times
from formats.period import daily_weather, dates_message

_AREAS = (
    "the hemisphere",
    "North America",
    "the Pacific",
    "the western Pacific and Asia",
    "the Atlantic and the Mediterranean",
)


def _correlations(subject: str, values: Sequence[float | None]) -> list[str]:
    def words(r: float | None) -> str:
        if r is None:
            return "too few points to match"
        return f"a correlation of {r:.2f} with today, where 1 is perfect"

    return [f"{subject}, over {area}: {words(r)}" for area, r in zip(_AREAS, values, strict=True)]


def annotate_dates(forecast: AnalogForecast, text: bytes, annotations: Annotations) -> None:
    message = dates_message.parse(text)
    in_full = {f"{as_datetime(analog.date):%y%m%d%H}": analog.date for analog in forecast.analogs}
    annotations.explain(annotations.find("1: "), ["", f"Today: {long_time(forecast.date)}"])
    rows = []
    for row in message.rows:
        date = long_date(in_full[row.dtg])
        verdict = (
            "is one of the dates in the forecast" if row.accepted else "is not in the forecast"
        )
        correlations = _correlations(date, row.correlations)
        rows.append([long_time(in_full[row.dtg]), *correlations, f"{date} {verdict}"])
    annotations.table(annotations.find("BEST DATES"), 2, rows)
    whole = "The mean of the accepted dates"
    annotations.explain(
        annotations.find("COMPOSITE "), [whole, *_correlations(whole, message.composite)]
    )


def annotate_weather(
    station: str, days: Sequence[StationDay], text: bytes, annotations: Annotations
) -> None:
    message, rows = daily_weather.parse(text), []
    heading = annotations.find("  DATE    WIND")
    assert heading is not None
    for place, (day, valid) in enumerate(zip(message.days, days, strict=True), heading + 2):
        when = f"{station}, {long_date(valid.date)}"
        meanings = [
            when,
            f"{when}: the quadrant from which the wind blows",
            f"{when}: its mean speed, in knots",
            f"{when}: the strongest wind, {wind_words(day.maximum_wind)}",
            f"{when}: the highest temperature, {temperature_words(*reversed(day.maximum_f or ()))}",
            f"{when}: the mean temperature, {temperature_words(day.mean_f)}",
            f"{when}: the lowest temperature, {temperature_words(*reversed(day.minimum_f or ()))}",
        ]
        for kind, pct in zip(daily_weather.WEATHER_ORDER, day.weather_pct, strict=True):
            if pct != 0:
                chance = (
                    "not in the station's record" if pct is None else f"a chance of {pct} per cent"
                )
                meanings += [f"{when}: {WEATHER_WORDS[kind]}, {chance}"] * 2
        if len(annotations.lines[place].split()) != len(meanings) + 1:
            break  # this day's weather runs on to a second line
        rows.append(meanings)
    annotations.table(heading, 2, rows)


def annotate_sea(times: Times, annotations: Annotations) -> None:
    seas = [
        *(f"seas of {feet} feet" for feet in HEIGHT_CLASSES),
        *(f"seas from the {point}" for point in POINTS),
    ]
    rows = [
        [date, *(f"{date}: the chance of {sea}, in per cent" for sea in seas)]
        for date in map(long_date, times)
    ]
    annotations.table(annotations.find("         PER CENT"), 2, rows)
