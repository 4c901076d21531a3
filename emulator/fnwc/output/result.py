"""One analog forecast."""

from collections.abc import Iterable, Mapping
from typing import Any

from attrs import frozen

from emulator.charts.scene import Chart
from emulator.core.calendar import parse_time
from emulator.core.fields import Dataset, Variable, forecast_dataset, on_polar_grid
from emulator.fnwc.method.grid import GRID
from emulator.fnwc.output import printout
from emulator.fnwc.output.annotations import annotate_dates
from emulator.fnwc.output.trace import trace
from emulator.fnwc.running.forecasting import ForecastRecord
from emulator.fnwc.verification.daily_errors import daily_errors
from emulator.pages.annotations import Annotations
from emulator.runs.marks import Observed
from emulator.runs.result import Result
from formats.arrays import Time
from formats.period import dates_message


@frozen(eq=False, kw_only=True, repr=False)
class Forecast(ForecastRecord, Result):
    prints_table_1: bool = False

    def departures(self) -> list[str]:
        return self.choices.departures()

    def rests_on(self) -> list[Observed]:
        # Only research mode, which has a caution of its own, lets the sequels pass the base.
        last_sequel = max(each.date for each in self.analogs) + (self.times[-1] - self.date)
        return [Observed("the base", self.date), Observed("the analogs", last_sequel)]

    def records(self) -> Mapping[str, bytes]:
        message = printout.message(self, self.caution_lines())
        return {"dates_message.txt": dates_message.build(message)}

    def lines(self) -> list[str]:
        lines = self.records()["dates_message.txt"].decode().splitlines()
        if self.prints_table_1:
            lines += printout.table_1(self.initial_match, self.date)
        return lines

    def subject(self, typed: Any) -> Time:
        return parse_time(typed, available=self.candidates.dates)

    def working(self, subject: Time) -> list[str]:
        return trace(self, subject)

    def contents(self) -> Mapping[str, Any]:
        return {
            "date": self.date,
            "points": self.points,
            "candidates": len(self.candidates.dates),
            "skipped": len(self.candidates.skipped),
            "limits": self.limits,
            "analogs": self.analogs,
            "composite_areas": self.composite_areas,
            "initial_match": self.initial_match,
            "zonal_profile": self.is_zonal,
        }

    def fields(self) -> Dataset:
        patterns = self.patterns_500()
        variables = {
            "z500": Variable(self.z500_m, "m", "composite 500 mb height"),
            "slp": Variable(self.slp_hpa, "hPa", "composite sea-level pressure (PS AL)"),
            "sl500": Variable(patterns.sl, "m", "large-scale disturbance at 500 mb (SL 5 AL)"),
            "sd500": Variable(patterns.sd, "m", "small-scale disturbance at 500 mb"),
            "sv500": Variable(patterns.sv, "m", "planetary vortex at 500 mb"),
            "sr500": Variable(patterns.sr, "m", "residual field at 500 mb"),
        }
        return forecast_dataset(
            "FNWC analog forecast", self.date, self.times, variables, on_polar_grid(GRID)
        )

    def charts(self) -> Iterable[Chart]:
        from emulator.fnwc.output.charts import forecast_charts

        return forecast_charts(self)

    def annotate(self, annotations: Annotations) -> None:
        annotate_dates(self, self.records()["dates_message.txt"], annotations)

    def exhibit(self) -> dict[str, Any]:
        return {"funnel": self.funnel(), "errors": daily_errors(self)}
