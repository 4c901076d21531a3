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
class Verification(Result):
    scores: Scores

    def percent_of_perfect(self, forecast: str, season: str = "annual") -> dict[str, float]:
        """Return a row of Table 2, for "composite", "persistence" or "climatology", by period."""
        return self.scores.percent_of_perfect(forecast, season)

    def departures(self) -> list[str]:
        return self.scores.plan.choices.departures()

    def lines(self) -> list[str]:
        return verification_printout.lines(self.scores, self.caution_lines())

    def contents(self) -> Mapping[str, Any]:
        scores = self.scores
        contents = {
            "cases": len(scores.cases),
            "skipped": scores.skipped,
            "points": scores.points,
            "percent_of_perfect": {name: scores.percent_of_perfect(name) for name in FORECASTS},
            "gain_over_persistence": scores.gain(),
            "zonal_profile": scores.is_zonal,
            "months": scores.months(),
            "seasons": {season: self._season_contents(season) for season in scores.seasons},
        }
        if scores.rain:
            contents["rain"] = scores.rain
        if scores.plan.other_screens:
            contents["screens"] = scores.screens()
        if scores.plan.choices.model.screens:
            contents["screens"] = scores.left_by_passes()
        if scores.plan.total_disturbance:
            contents["initial_match"] = {
                name: scores.initial_match(name) for name in scores.seasons
            }
            contents["match_by_parameter"] = scores.match_by_parameter()
        return contents

    def _season_contents(self, season: str) -> dict[str, Any]:
        return {
            "cases": len(self.scores.in_season(season)),
            "percent_of_perfect": {
                name: self.percent_of_perfect(name, season) for name in FORECASTS
            },
            "percent_better": {name: self.scores.percent_better(name, season) for name in CONTROLS},
        }

    def rows(self) -> list[dict[str, Any]]:
        rows = []
        for place, case in enumerate(self.scores.cases):
            row = {"date": case.date, "candidates": case.candidates, "passed": case.passed}
            for name in FORECASTS:
                for period, value in zip(PERIODS, self.scores.by_case[name][place], strict=True):
                    row[f"{name}_{period}"] = value
            rows.append(row)
        return rows

    def fields(self) -> Dataset:
        variables = {
            f"{forecast}_{period.replace('-', '_')}": Variable(
                values, "percent", f"per cent of perfect, {forecast}, days {period}"
            )
            for forecast in FORECASTS
            for period, values in zip(PERIODS, self.scores.by_case[forecast].T, strict=True)
        }
        return dataset("FNWC verification", self.scores.dates, variables, start=self.scores.dates)

    def charts(self) -> Iterable[Chart]:
        from emulator.fnwc.output.charts import verification_charts

        return verification_charts(self.scores)
