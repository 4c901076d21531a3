"""The groups of a forecast's printout, in plain words."""

from emulator.core.calendar import long_date
from emulator.ho.constants import CLASSES, MISSING
from emulator.ho.method.weeks import WEEK
from emulator.ho.running.forecasting import WeeklyForecast
from emulator.ho.running.network import spaced
from emulator.pages.annotations import Annotations


def _class_words(class_: int) -> str:
    return "missing" if class_ == MISSING else CLASSES[class_].lower()


def annotate_forecast(forecast: WeeklyForecast, annotations: Annotations) -> None:
    stations = forecast.tables.stations
    principal = spaced(stations[forecast.tables.principal].name)
    known, ahead = long_date(forecast.week), long_date(forecast.week + WEEK)
    outcomes = [f"{principal}'s next week being {name.lower()}" for name in CLASSES]
    rows = []
    for station, had, area, will_have in zip(
        stations, forecast.classes, forecast.areas, forecast.next_week, strict=True
    ):
        name = spaced(station.name)
        rows.append(
            [
                f"{name}, standing in for {station.stands_in_for}"
                if station.stands_in_for
                else name,
                f"{name}, the week to {known}: {_class_words(had)}",
                f"{name}, taken together with its neighbours: {_class_words(area)}",
                f"{name}: the weight of its votes",
                *(
                    f"{name}'s vote for {outcome}, in standard deviations above chance"
                    for outcome in outcomes
                ),
                f"{name}, the forecast for the week to {ahead}: {_class_words(will_have)}",
            ]
        )
    rows.append(
        [
            "The sums of the votes. The greatest wins",
            *(f"All the evidence for {outcome}" for outcome in outcomes),
        ]
    )
    heading = annotations.find("STATION  ")
    annotations.table(heading and heading - 1, 2, rows)
