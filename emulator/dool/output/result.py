"""The results that users hold: each is a record, and the ways of presenting it."""

from collections.abc import Iterable, Mapping
from typing import Any

from attrs import frozen

from emulator.charts.scene import Chart
from emulator.core.calendar import parse_time
from emulator.core.fields import Dataset, Variable, dataset, forecast_dataset, on_axes
from emulator.dool.constants import USUAL_HOUR
from emulator.dool.method.choices import Choices
from emulator.dool.method.scoring import Statistics
from emulator.dool.output import printout, verification_printout
from emulator.dool.output.annotations import annotate_forecast
from emulator.dool.output.trace import trace
from emulator.dool.running.forecasting import ForecastRecord
from emulator.dool.verification.verifying import VerificationRecord
from emulator.pages.annotations import Annotations
from emulator.runs.marks import Observed
from emulator.runs.result import Result
from formats.arrays import Time


def _choices_json(choices: Choices) -> dict[str, Any]:
    return {name: getattr(choices, name) for name in ("radius", "step_hours", "research")}


@frozen(eq=False, kw_only=True, repr=False, slots=False)
class Forecast(ForecastRecord, Result):
    def point_forecasts(self, step: int = 0) -> dict[str, float]:
        """Return ana1, ana5 and the spread at the target, after the first step or a later one."""
        return dict(self.estimates[step])

    def departures(self) -> list[str]:
        return printout.departures(self.choices)

    def rests_on(self) -> list[Observed]:
        # Only research mode, which has a caution of its own, lets the sequels pass the base.
        last_sequel = self.search.dates.max() + self.choices.step
        return [Observed("the base", self.date), Observed("the analogues", last_sequel)]

    def lines(self) -> list[str]:
        return printout.lines(self, self.caution_lines())

    def subject(self, typed: Any) -> Time:
        return parse_time(typed, USUAL_HOUR, self.search.dates)

    def working(self, subject: Time) -> list[str]:
        return trace(self, subject)

    def contents(self) -> Mapping[str, Any]:
        found = self.steps[0]
        return {
            "date": self.date,
            "at": self.place,
            **_choices_json(self.choices),
            "candidates": self.candidates,
            "skipped": self.skipped,
            "analogs": [
                {"date": date, "q_m": q, "forecast_m": height}
                for date, q, height in zip(found.dates, found.q_m, found.forecast_m, strict=True)
            ],
            "base_m": self.base_m,
            **self.estimates[0],
            "steps": [
                {"valid": time, **estimates}
                for time, estimates in zip(self.times[1:], self.estimates, strict=True)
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
        annotate_forecast(self, annotations)


@frozen(eq=False, kw_only=True, repr=False, slots=False)
class Verification(VerificationRecord, Result):
    def table_2(self) -> dict[str, Statistics]:
        """Return the scores of all ten analogues, of ana1 and of ana5."""
        return dict(self.tables.table_2)

    def departures(self) -> list[str]:
        return printout.departures(self.choices)

    def lines(self) -> list[str]:
        return verification_printout.lines(self, self.caution_lines())

    def contents(self) -> Mapping[str, Any]:
        tables, ana5 = self.tables, self.tables.table_2["ana5"]
        return {
            "at": self.place,
            **_choices_json(self.choices),
            "cases": ana5.cases,
            "skipped": self.skipped,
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
            "map_cases": len(self.map_cases),
            "table_4": tables.table_4,
            "table_5": tables.table_5,
            "s1": tables.s1,
            "by_lead": tables.by_lead,
            "by_radius": tables.by_radius,
        }

    def rows(self) -> list[dict[str, Any]]:
        columns = self.tables.by_case_m
        return [
            {"date": date} | {f"{name}_m": values[row] for name, values in columns.items()}
            for row, date in enumerate(self.cases.dates)
        ]

    def fields(self) -> Dataset:
        variables = {
            name: Variable(values, "m", f"{name.replace('_', ' ')}, 500 mb at the target")
            for name, values in self.tables.by_case_m.items()
        }
        title, valid = "Limited-area analogue verification", self.cases.dates + self.choices.step
        return dataset(title, valid, variables, start=self.cases.dates, valid=valid)

    def charts(self) -> Iterable[Chart]:
        from emulator.dool.output.charts import verification_charts

        return verification_charts(self)
