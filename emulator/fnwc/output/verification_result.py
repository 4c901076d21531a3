"""Many forecasts' scores, summed up as the report's tables are."""

import functools
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from attrs import frozen

from emulator.charts.scene import Chart
from emulator.core import scores
from emulator.core.calendar import months_of
from emulator.core.fields import Dataset, Variable, dataset
from emulator.fnwc.constants import CONTROLS, FORECASTS, SEASONS, VERIFIED_DAYS, Constants
from emulator.fnwc.method.scoring import PERIODS, percent_of_perfect
from emulator.fnwc.method.separation import SEARCH_PARAMETERS
from emulator.fnwc.output import verification_printout
from emulator.fnwc.verification.cases import Case, Plan
from emulator.fnwc.verification.rain import RainTable
from emulator.kit.result import Result
from formats.arrays import Floats, Ints, Times


@frozen
class ScreenScore:
    """A row of Table 5."""

    raw_score: float
    better: int
    worse: int
    same: int
    percent_of_perfect: float  # the composite's, over days 1 to 15


@frozen
class Month:
    """Per cent of perfect: the composite's on day 0, and each forecast's over days 1 to 5."""

    month: str
    cases: int
    initial_match: float
    composite: float
    climatology: float
    persistence: float


@frozen(eq=False, kw_only=True, repr=False)
class Verification(Result):
    constants: Constants
    cases: Sequence[Case]
    skipped: int
    every_days: int
    points: int
    is_zonal: bool
    plan: Plan
    rain: RainTable | None = None

    @property
    def dates(self) -> Times:
        return np.array([case.date for case in self.cases])

    def in_season(self, season: str) -> Ints:
        return np.flatnonzero(np.isin(months_of(self.dates), SEASONS[season]))

    @property
    def seasons(self) -> list[str]:
        """Those that have a case."""
        return [season for season in SEASONS if len(self.in_season(season))]

    @functools.cached_property
    def by_case(self) -> dict[str, Floats]:
        """Each forecast's per cent of perfect, as (case, period)."""
        perfect = np.array([case.perfect for case in self.cases])
        return {
            name: percent_of_perfect(np.array([case.scores[name] for case in self.cases]), perfect)
            for name in self.cases[0].scores
        }

    def percent_of_perfect(self, forecast: str, season: str = "annual") -> dict[str, float]:
        """A row of Table 2."""
        return _by_period(self.by_case[forecast][self.in_season(season)])

    def percent_better(self, than: str, season: str = "annual") -> dict[str, float]:
        """A row of Table 3."""
        at_least = self.by_case["composite"] >= self.by_case[than]
        return _by_period(np.where(at_least, 100.0, 0.0)[self.in_season(season)])

    def gain(self, forecast: str = "composite", over: str = "persistence") -> scores.Gain:
        """In points of per cent of perfect, over days 1 to 15."""
        gains = (self.by_case[forecast] - self.by_case[over])[:, -1]
        block = math.ceil(2 * VERIFIED_DAYS / self.every_days)
        return scores.bootstrap_gain(lambda cases: float(gains[cases].mean()), len(gains), block)

    def screens(self) -> dict[str, ScreenScore]:
        """Table 5; empty unless every screen was run."""
        if not self.plan.other_screens:
            return {}
        operational = np.array([case.raw_scores["composite"] for case in self.cases])
        table = {}
        for screen in ("hindsight", *self.plan.other_screens):
            raw = np.array([case.raw_scores[screen] for case in self.cases])
            margin = (raw - operational).round(9)
            table[screen] = ScreenScore(
                raw_score=scores.mean(raw),
                better=int((margin > 0).sum()),
                worse=int((margin < 0).sum()),
                same=int((margin == 0).sum()),
                percent_of_perfect=self.percent_of_perfect(screen)["1-15"],
            )
        return table

    def initial_match(self, season: str) -> list[float]:
        """A row of Table 6: the hemisphere, then each sector."""
        areas = np.array([case.initial_match for case in self.cases], float)
        return [scores.mean(area) for area in areas[self.in_season(season)].T]

    def match_by_parameter(self) -> dict[str, list[float]]:
        """Table 1's initial match, averaged over the cases."""
        table = np.array([case.match_by_parameter for case in self.cases], float).mean(axis=0)
        return dict(zip(SEARCH_PARAMETERS, table.tolist(), strict=True))

    def months(self) -> list[Month]:
        """Figure 5."""
        months = self.dates.astype("M8[M]")
        rows = []
        for month in np.unique(months):
            means = {name: self.by_case[name][months == month].mean(axis=0) for name in FORECASTS}
            first_days = {name: float(row[1]) for name, row in means.items()}
            count = int((months == month).sum())
            rows.append(Month(str(month), count, float(means["composite"][0]), **first_days))
        return rows

    def departures(self) -> list[str]:
        return self.plan.choices.departures()

    def lines(self) -> list[str]:
        return verification_printout.lines(self)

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
                values,
                "percent",
                f"per cent of perfect, {forecast}, days {period}",
            )
            for forecast in FORECASTS
            for period, values in zip(PERIODS, self.by_case[forecast].T, strict=True)
        }
        return dataset("FNWC verification", self.dates, variables, start=self.dates)

    def charts(self) -> Iterable[Chart]:
        from emulator.fnwc.output.charts import verification_charts

        return verification_charts(self)


def _by_period(values: Floats) -> dict[str, float]:
    return {period: scores.mean(column) for period, column in zip(PERIODS, values.T, strict=True)}
