"""What `fnwc verify` returns."""

from collections.abc import Iterable, Mapping
from typing import Any

from attrs import frozen

from emulator.charts.scene import Chart
from emulator.core.fields import Dataset, Variable, dataset
from emulator.fnwc.constants import CONTROLS, FORECASTS
from emulator.fnwc.method.scoring import PERIODS
from emulator.fnwc.output import verification_printout
from emulator.fnwc.verification.tables import Scores
from emulator.runs.result import Result


@frozen(eq=False, kw_only=True, repr=False)
class Verification(Scores, Result):
    def departures(self) -> list[str]:
        return self.plan.choices.departures()

    def lines(self) -> list[str]:
        return verification_printout.lines(self, self.caution_lines())

    def contents(self) -> Mapping[str, Any]:
        contents = {
            "cases": len(self.cases),
            "skipped": self.skipped,
            "points": self.points,
            "percent_of_perfect": {name: self.percent_of_perfect(name) for name in FORECASTS},
            "gain_over_persistence": self.gain(),
            "zonal_profile": self.is_zonal,
            "months": self.months(),
            "seasons": {season: self._season_contents(season) for season in self.seasons},
        }
        if self.rain:
            contents["rain"] = self.rain
        if self.plan.other_screens:
            contents["screens"] = self.screens()
        if self.plan.total_disturbance:
            contents["initial_match"] = {name: self.initial_match(name) for name in self.seasons}
            contents["match_by_parameter"] = self.match_by_parameter()
        return contents

    def _season_contents(self, season: str) -> dict[str, Any]:
        return {
            "cases": len(self.in_season(season)),
            "percent_of_perfect": {
                name: self.percent_of_perfect(name, season) for name in FORECASTS
            },
            "percent_better": {name: self.percent_better(name, season) for name in CONTROLS},
        }

    def rows(self) -> list[dict[str, Any]]:
        rows = []
        for place, case in enumerate(self.cases):
            row = {"date": case.date, "candidates": case.candidates, "passed": case.passed}
            for name in FORECASTS:
                for period, value in zip(PERIODS, self.by_case[name][place], strict=True):
                    row[f"{name}_{period}"] = value
            rows.append(row)
        return rows

    def fields(self) -> Dataset:
        variables = {
            f"{forecast}_{period.replace('-', '_')}": Variable(
                values, "percent", f"per cent of perfect, {forecast}, days {period}"
            )
            for forecast in FORECASTS
            for period, values in zip(PERIODS, self.by_case[forecast].T, strict=True)
        }
        return dataset("FNWC verification", self.dates, variables, start=self.dates)

    def charts(self) -> Iterable[Chart]:
        from emulator.fnwc.output.charts import verification_charts

        return verification_charts(self)
