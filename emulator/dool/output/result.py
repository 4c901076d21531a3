"""The results that users hold: what was computed, and the ways to present it."""

from collections.abc import Iterable, Mapping
from typing import Any

from attrs import frozen

from emulator.charts.scene import Chart
from emulator.core.calendar import parse_time
from emulator.core.fields import Dataset, Variable, dataset, forecast_dataset, on_axes
from emulator.dool.constants import USUAL_HOUR
from emulator.dool.method.choices import Choices
from emulator.dool.method.forecast import Ranked
from emulator.dool.method.scoring import Statistics
from emulator.dool.output import printout, verification_printout
from emulator.dool.output.trace import trace
from emulator.dool.running.forecasting import AnalogueForecast, FirstSearch
from emulator.dool.verification.cases import Cases
from emulator.dool.verification.verifying import ScoredPeriod
from emulator.pages.printout import Block
from emulator.runs.marks import Observed
from emulator.runs.result import Result
from formats.arrays import Floats, Time


def _choices_json(choices: Choices) -> dict[str, Any]:
    return {name: getattr(choices, name) for name in ("radius", "step_hours", "research")}


@frozen(eq=False, repr=False, slots=False)
class Forecast(Result):
    """What `run` returns."""

    computed: AnalogueForecast

    @property
    def search(self) -> FirstSearch:
        """Every candidate of the first step at the target, as arrays in order of date."""
        return self.computed.search

    @property
    def steps(self) -> list[Ranked]:
        """Each step's analogues at the target, best first."""
        return self.computed.steps

    @property
    def base_m(self) -> float:
        """The base's height at the target."""
        return self.computed.base_m

    @property
    def z500_m(self) -> Floats:
        """The base and each step's map, as (time, latitude, longitude)."""
        return self.computed.z500_m

    def point_forecasts(self, step: int = 0) -> dict[str, float]:
        """Return ana1, ana5 and the spread at the target, after the first step or a later one."""
        return dict(self.computed.estimates[step])

    def departures(self) -> list[str]:
        return printout.departures(self.computed.choices)

    def rests_on(self) -> list[Observed]:
        # Only research mode, which has a caution of its own, lets the sequels pass the base.
        last_sequel = self.computed.search.dates.max() + self.computed.choices.step
        return [Observed("the base", self.computed.date), Observed("the analogues", last_sequel)]

    def lines(self) -> list[Block]:
        return printout.lines(self.computed, self.caution_lines())

    def subject(self, typed: Any) -> Time:
        return parse_time(typed, USUAL_HOUR, self.computed.search.dates)

    def working(self, subject: Time) -> list[str]:
        return trace(self.computed, subject)

    def contents(self) -> Mapping[str, Any]:
        forecast, found = self.computed, self.steps[0]
        return {
            "date": forecast.date,
            "at": forecast.place,
            **_choices_json(forecast.choices),
            "candidates": forecast.candidates,
            "skipped": forecast.skipped,
            "analogs": [
                {"date": date, "q_m": q, "forecast_m": height}
                for date, q, height in zip(found.dates, found.q_m, found.forecast_m, strict=True)
            ],
            "base_m": forecast.base_m,
            **forecast.estimates[0],
            "steps": [
                {"valid": time, **estimates}
                for time, estimates in zip(forecast.times[1:], forecast.estimates, strict=True)
            ],
        }

    def main_table(self) -> str:
        return "analogs"

    def fields(self) -> Dataset:
        heights = Variable(self.z500_m, "m", "500 mb height: the base, then analogue forecasts")
        title, forecast = "Limited-area analogue forecast", self.computed
        plane = on_axes(*forecast.area.lat_lon)
        return forecast_dataset(title, forecast.date, forecast.times, {"z500": heights}, plane)

    def charts(self) -> Iterable[Chart]:
        from emulator.dool.output.charts import forecast_charts

        return forecast_charts(self.computed)


@frozen(eq=False, repr=False, slots=False)
class Verification(Result):
    """What `verify` returns."""

    computed: ScoredPeriod

    @property
    def cases(self) -> Cases:
        """Every case's analogues and heights at the target, as arrays in order of date."""
        return self.computed.cases

    def table_2(self) -> dict[str, Statistics]:
        """Return the scores of all ten analogues, of ana1 and of ana5."""
        return dict(self.computed.tables.table_2)

    def departures(self) -> list[str]:
        return printout.departures(self.computed.choices)

    def lines(self) -> list[str]:
        return verification_printout.lines(self.computed, self.caution_lines())

    def contents(self) -> Mapping[str, Any]:
        tables, ana5 = self.computed.tables, self.computed.tables.table_2["ana5"]
        return {
            "at": self.computed.place,
            **_choices_json(self.computed.choices),
            "cases": ana5.cases,
            "skipped": self.computed.skipped,
            "rms_m": {
                "ana1": tables.table_2["ana1"].forecast_rms_m,
                "ana5": ana5.forecast_rms_m,
                "persistence": ana5.persistence_rms_m,
                "climatology": ana5.climatology_rms_m,
            },
            "tendency_correlation": ana5.tendency_correlation,
            "gain_over_persistence": tables.gain,
            "table_2": tables.table_2,
            "table_6": tables.table_6,
            "map_cases": len(self.computed.map_cases),
            "table_4": tables.table_4,
            "table_5": tables.table_5,
            "s1": tables.s1,
            "by_lead": tables.by_lead,
            "by_radius": tables.by_radius,
        }

    def rows(self) -> list[dict[str, Any]]:
        columns = self.computed.tables.by_case_m
        return [
            {"date": date} | {f"{name}_m": values[row] for name, values in columns.items()}
            for row, date in enumerate(self.computed.cases.dates)
        ]

    def fields(self) -> Dataset:
        variables = {
            name: Variable(values, "m", f"{name.replace('_', ' ')}, 500 mb at the target")
            for name, values in self.computed.tables.by_case_m.items()
        }
        title, starts = "Limited-area analogue verification", self.computed.cases.dates
        valid = starts + self.computed.choices.step
        return dataset(title, valid, variables, start=starts, valid=valid)

    def charts(self) -> Iterable[Chart]:
        from emulator.dool.output.charts import verification_charts

        return verification_charts(self.computed)
