"""A station's fifteen days, and the sea at a place."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from attrs import frozen

from emulator.core.calendar import window
from emulator.core.fields import Dataset, Variable, forecast_dataset
from emulator.fnwc.method.sea_state import (
    HEIGHT_CLASSES,
    POINTS,
    direction_shares_pct,
    height_shares_pct,
)
from emulator.fnwc.output import regional_printout as printout
from emulator.kit.result import Result
from emulator.runs.annotations import Annotations
from formats.arrays import Floats, Time, Times
from formats.period import daily_weather

# A day's attributes, by the kinds of weather.
CHANCES = {
    "R": "rain_pct",
    "S": "snow_pct",
    "T": "thunder_pct",
    "ZR": "freezing_pct",
    "L": "drizzle_pct",
    "F": "fog_pct",
}


@frozen(eq=False)
class Dates:
    """The analogs behind a regional product, in order of time."""

    base: Time
    analogs: Times
    remarks: tuple[str, ...] = ()
    departures: tuple[str, ...] = ()


@frozen
class Day:
    """NaN or None is what the station's record lacks."""

    date: Time
    members: int  # that have any report on this day
    quadrant: str | None
    wind_kt: float
    maximum_wind_from_deg: float
    maximum_wind_kt: float
    maximum_f: tuple[float, float]  # the upper quartile, then the lower
    mean_f: float
    minimum_f: tuple[float, float]
    rain_pct: float
    snow_pct: float
    thunder_pct: float
    freezing_pct: float
    drizzle_pct: float
    fog_pct: float

    @property
    def chances_pct(self) -> dict[str, float]:
        return {kind: getattr(self, name) for kind, name in CHANCES.items()}


@frozen(eq=False, kw_only=True, repr=False)
class RegionalForecast(Result):
    chosen: Dates

    @property
    def date(self) -> Time:
        return self.chosen.base

    @property
    def dates(self) -> Times:
        return self.chosen.analogs

    def departures(self) -> list[str]:
        return list(self.chosen.departures)


@frozen(eq=False, kw_only=True, repr=False)
class WeatherForecast(RegionalForecast):
    station: str
    days: tuple[Day, ...]

    def records(self) -> Mapping[str, bytes]:
        return {"daily_weather.txt": daily_weather.build(printout.weather_message(self))}

    def lines(self) -> list[str]:
        return self.records()["daily_weather.txt"].decode().splitlines()

    def annotate(self, annotations: Annotations) -> None:
        from emulator.fnwc.output.annotations import annotate_weather

        annotate_weather(self, annotations)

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
    height_ft: Floats  # (day, member)
    from_deg: Floats

    @property
    def times(self) -> Times:
        return window(self.date, 0, len(self.height_ft) - 1)

    @property
    def height_pct(self) -> Floats:
        return height_shares_pct(self.height_ft)

    @property
    def direction_pct(self) -> Floats:
        return direction_shares_pct(self.from_deg)

    def lines(self) -> list[str]:
        return printout.sea_lines(self)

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
        mean_ft = self.height_ft.mean(axis=1)
        variables = {"sea_height": Variable(mean_ft, "ft", "mean significant wave height")}
        for kind, names, shares in (
            ("height", HEIGHT_CLASSES, self.height_pct),
            ("from", POINTS, self.direction_pct),
        ):
            for name, column in zip(names, shares.T, strict=True):
                key = f"{kind}_{name.replace('-', '_to_').replace('+', '_up')}"
                variables[key] = Variable(column, "percent", f"probability of seas {kind} {name}")
        return forecast_dataset("FNWC sea probabilities", self.date, self.times, variables)

    def annotate(self, annotations: Annotations) -> None:
        from emulator.fnwc.output.annotations import annotate_sea

        annotate_sea(self, annotations)
