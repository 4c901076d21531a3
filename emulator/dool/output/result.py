"""One analogue forecast: the list at the target, and the maps round it."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from attrs import frozen

from emulator.charts.scene import Chart
from emulator.core.calendar import parse_time
from emulator.core.fields import Dataset, Variable, forecast_dataset, on_axes
from emulator.dool.constants import USUAL_HOUR, Constants
from emulator.dool.method.forecast import Ranked
from emulator.dool.method.grid import LAT, LON, Area, circles
from emulator.dool.output import printout
from emulator.dool.running.choices import Choices
from emulator.dool.running.season import Season
from emulator.kit.result import Result
from emulator.runs.annotations import Annotations
from formats.arrays import Floats, Time, Times


@frozen(eq=False, kw_only=True, repr=False)
class Forecast(Result):
    """Maps are (step, row, column), from the base."""

    constants: Constants
    date: Time
    target: int
    choices: Choices
    season: Season
    candidates: int
    skipped: int
    steps: list[Ranked]  # the target's analogues at each step
    area: Area
    cut_circles: int
    z500_m: Floats
    verifying_m: Floats  # for the charts alone; NaN where the archive has nothing

    @property
    def place(self) -> tuple[float, float]:
        return float(LAT[self.target]), float(LON[self.target])

    @property
    def times(self) -> Times:
        return np.asarray(self.date + np.arange(len(self.z500_m)) * self.choices.step)

    @property
    def base_chart_m(self) -> Floats:
        return np.asarray(self.season.library.charts(self.times[:1])[0])

    @property
    def base_m(self) -> float:
        return float(self.season.library.at(self.base_chart_m, np.array(self.target)))

    def point_forecasts(self, step: int = 0) -> dict[str, float]:
        found = self.steps[step]
        return {
            "ana1_m": float(found.weighted(1).forecast_m),
            "ana5_m": float(found.weighted(self.constants.weighted).forecast_m),
            "spread_m": float(found.spread_m(self.constants.analogues)),
        }

    def quality_m(self, times: Times) -> Floats:
        """Q of any charts in the library, whether or not they are candidates."""
        circle = circles(np.array([self.target]), self.choices.radius)
        others_m = self.season.library.charts(times)
        return np.asarray(
            np.sqrt(self.season.squared_quality(self.base_chart_m, circle, others_m)[0])
        )

    def departures(self) -> list[str]:
        return self.choices.departures()

    def lines(self) -> list[str]:
        return printout.lines(self)

    def subject(self, typed: Any) -> Time:
        return parse_time(typed, USUAL_HOUR, self.season.dates)

    def working(self, subject: Time) -> list[str]:
        return printout.trace(self, subject)

    def contents(self) -> Mapping[str, Any]:
        found = self.steps[0]
        return {
            "date": self.date,
            "at": self.place,
            **self.choices.contents(),
            "candidates": self.candidates,
            "skipped": self.skipped,
            "analogs": [
                {"date": date, "q_m": q, "forecast_m": height}
                for date, q, height in zip(found.dates, found.q_m, found.forecast_m, strict=True)
            ],
            "base_m": self.base_m,
            **self.point_forecasts(),
            "steps": [
                {"valid": time, **self.point_forecasts(step)}
                for step, time in enumerate(self.times[1:])
            ],
        }

    def fields(self) -> Dataset:
        heights = Variable(self.z500_m, "m", "500 mb height: the base, then analogue forecasts")
        plane = on_axes(*self.area.lat_lon)
        return forecast_dataset(
            "Limited-area analogue forecast", self.date, self.times, {"z500": heights}, plane
        )

    def charts(self) -> Iterable[Chart]:
        from emulator.dool.output.charts import forecast_charts

        return forecast_charts(self)

    def annotate(self, annotations: Annotations) -> None:
        from emulator.dool.output.annotations import annotate_forecast

        annotate_forecast(self, annotations)
