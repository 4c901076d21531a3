"""Many forecasts' scores, summed up as the report's tables are."""

import functools
import math
from collections.abc import Sequence

import numpy as np
from attrs import frozen

from emulator.core import scores
from emulator.core.calendar import months_of, span
from emulator.core.workers import Workers
from emulator.fnwc.constants import FORECASTS, SEASONS, VERIFIED_DAYS
from emulator.fnwc.method.scoring import PERIODS, percent_of_perfect
from emulator.fnwc.method.separation import SEARCH_PARAMETERS
from emulator.fnwc.method.successive_screens import mean_left
from emulator.fnwc.running.inputs import Analyses
from emulator.fnwc.running.searches import SearchPlan, start_reading, usual_separator
from emulator.fnwc.running.station_record import StationRecord
from emulator.fnwc.verification.cases import ScoredCase, ScoringPlan, score_year
from emulator.fnwc.verification.rain import RainTable, rain_table
from formats.arrays import Floats, Ints, Times
from formats.errors import InputError


@frozen
class ScreenScore:
    raw_score: float
    better: int
    worse: int
    same: int
    percent_of_perfect: float  # the composite's, over days 1 to 15


@frozen
class MonthScores:
    """Scores are per cent of perfect: the match on day 0, then each forecast over days 1 to 5."""

    month: str
    cases: int
    initial_match: float
    composite: float
    climatology: float
    persistence: float


@frozen(eq=False, kw_only=True)
class Scores:
    cases: Sequence[ScoredCase]
    skipped: int
    every_days: int
    points: int
    is_zonal: bool
    plan: ScoringPlan
    rain: RainTable | None

    @functools.cached_property
    def dates(self) -> Times:
        return np.array([case.date for case in self.cases])

    def in_season(self, season: str) -> Ints:
        return np.flatnonzero(np.isin(months_of(self.dates), SEASONS[season]))

    @property
    def seasons(self) -> list[str]:
        return [season for season in SEASONS if len(self.in_season(season))]

    @functools.cached_property
    def by_case(self) -> dict[str, Floats]:
        """Return each forecast's per cent of perfect, as (case, period)."""
        perfect = np.array([case.perfect for case in self.cases])
        return {
            name: percent_of_perfect(np.array([case.scores[name] for case in self.cases]), perfect)
            for name in self.cases[0].scores
        }

    def percent_of_perfect(self, forecast: str, season: str = "annual") -> dict[str, float]:
        """Return a row of Table 2: a forecast's per cent of perfect, by period."""
        return _by_period(self.by_case[forecast][self.in_season(season)])

    def percent_better(self, than: str, season: str = "annual") -> dict[str, float]:
        """Return a row of Table 3: how often the composite did at least as well, by period."""
        at_least = self.by_case["composite"] >= self.by_case[than]
        return _by_period(np.where(at_least, 100.0, 0.0)[self.in_season(season)])

    def gain(self, forecast: str = "composite", over: str = "persistence") -> scores.Gain:
        """Return one forecast's gain over another in per cent of perfect, over days 1 to 15."""
        gains = (self.by_case[forecast] - self.by_case[over])[:, -1]
        block = math.ceil(2 * VERIFIED_DAYS / self.every_days)
        return scores.bootstrap_gain(lambda cases: float(gains[cases].mean()), len(gains), block)

    def left_by_passes(self) -> list[int]:
        """Return how many dates each screen of 1969 left, on average. Later models have none."""
        return mean_left([case.left_by_passes for case in self.cases])

    def screens(self) -> dict[str, ScreenScore]:
        """Return Table 5, which is empty unless every screen was run."""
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
        """Return a row of Table 6: the hemisphere, then each sector."""
        areas = np.array([case.initial_match for case in self.cases], float)
        return [scores.mean(area) for area in areas[self.in_season(season)].T]

    def match_by_parameter(self) -> dict[str, list[float]]:
        """Return Table 1's initial match, averaged over the cases."""
        table = np.array([case.match_by_parameter for case in self.cases], float).mean(axis=0)
        return dict(zip(SEARCH_PARAMETERS, table.tolist(), strict=True))

    def months(self) -> list[MonthScores]:
        """Return Figure 5's scores, a row for each month."""
        months = self.dates.astype("M8[M]")
        rows = []
        for month in np.unique(months):
            means = {name: self.by_case[name][months == month].mean(axis=0) for name in FORECASTS}
            first_days = {name: float(row[1]) for name, row in means.items()}
            count = int((months == month).sum())
            rows.append(MonthScores(str(month), count, float(means["composite"][0]), **first_days))
        return rows


def _by_period(values: Floats) -> dict[str, float]:
    return {period: scores.mean(column) for period, column in zip(PERIODS, values.T, strict=True)}


def score_forecasts(
    analyses: Analyses,
    bases: Times,
    every: int,
    plan: ScoringPlan,
    record: StationRecord | None,
    pool: Workers,
) -> Scores:
    constants, in_archive = plan.choices.constants, bases[analyses.holds(bases)]
    separator = usual_separator(analyses, in_archive, plan.choices)
    search_plan = SearchPlan(plan.choices, separator, plan.parameters, base_days=VERIFIED_DAYS)
    calls = [(*year, plan) for year in start_reading(analyses, in_archive, search_plan, pool)]
    cases = [case for year in pool.map(score_year, calls, "scoring") for case in year]
    if not cases:
        raise InputError(
            f"no date from {span(bases)} has its 10 days before, its 15 days after and "
            f"{constants.fewest_candidates} candidates in other years",
            file=analyses.name,
        )
    return Scores(
        cases=cases,
        skipped=len(bases) - len(cases),
        every_days=every,
        points=int(separator.points.sum()),
        is_zonal=separator.is_zonal,
        plan=plan,
        rain=rain_table(record, cases, constants.rain_threshold_pct) if record else None,
    )
