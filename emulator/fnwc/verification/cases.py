"""Many forecasts, each scored against what followed (§6.1.2)."""

import functools
from collections.abc import Sequence

import numpy as np
from attrs import evolve, frozen

from emulator.core.calendar import months_of, window, years_of
from emulator.fnwc.constants import HISTORY_DAYS, VERIFIED_DAYS
from emulator.fnwc.method.choices import Choices
from emulator.fnwc.method.history import Survivors
from emulator.fnwc.method.operational import final_selection
from emulator.fnwc.method.sectors import by_area, by_parameter, regional_choice
from emulator.fnwc.method.selection import average_n
from emulator.fnwc.method.separation import LARGE_SCALE, SEARCH_PARAMETERS, TOTAL_DISTURBANCE
from emulator.fnwc.running import fast
from emulator.fnwc.running.library import SEARCHED, Year, day_numbers
from emulator.fnwc.running.searches import Search, SearchPlan, searches
from formats.arrays import Bools, Floats, Ints, Time, Times


@frozen
class ScoringPlan:
    """How to forecast, and which tables to make beside Tables 2 and 3."""

    choices: Choices
    other_screens: tuple[str, ...] = ()  # Table 5
    total_disturbance: bool = False  # Tables 1 and 6
    regional_sectors: Sequence[int] | None = None  # Table 4

    @property
    def parameters(self) -> list[str]:
        names = list(SEARCH_PARAMETERS)
        if self.total_disturbance:
            names += TOTAL_DISTURBANCE
        if self.regional_sectors is not None:
            names += [name for name in LARGE_SCALE if name not in names]
        return names


@frozen(eq=False)
class ScoredCase:
    """Scores are N for each of days 0 to 15."""

    date: Time
    candidates: int
    left_by_passes: list[int]  # only until July 1970
    best_n: float
    last_n: float
    passed: int
    widened: bool
    members: Times
    perfect: Floats
    scores: dict[str, Floats]  # composite, persistence, climatology, and any other screen
    raw_scores: dict[str, float]  # the members' own mean N over days 1 to 15, by screen
    initial_match: Floats | None  # Table 6: by area
    match_by_parameter: Floats | None  # Table 1: (parameter, area)
    regional_members: Times | None


def score_year(
    bank: Sequence[Year],
    current: Sequence[Year],
    bases: Times,
    search_plan: SearchPlan,
    plan: ScoringPlan,
) -> list[ScoredCase]:
    """Return the cases of one year that have a search and a climatology."""
    if not (found := list(searches(bank, current, bases, search_plan))):
        return []
    climate = found[0].bank.monthly_means(years_of(bases)[0], plan.choices.research)
    points = search_plan.separator.points
    cases = (_Scorer(search, points, plan).case(climate) for search in found)
    return [case for case in cases if np.isfinite(case.scores["climatology"]).all()]


class _Scorer:
    """Scores the forecasts from one base date against the charts of days 0 to 15."""

    def __init__(self, search: Search, points: Bools, plan: ScoringPlan) -> None:
        self.bank, self.search, self.points, self.plan = search.bank, search, points, plan
        self.valid = window(search.base, 0, VERIFIED_DAYS)
        days = day_numbers(self.valid)
        self.charts = search.current.charts(days[0], days[-1] + 1)
        self.observed, self.observed_norms = self.charts[SEARCHED], search.current.norms(days)
        self.r, self.of_all = search.r[:, HISTORY_DAYS:], search.of_all[:, HISTORY_DAYS:]

    def case(self, climate: Floats) -> ScoredCase:
        choices, n, dates = self.plan.choices, self.search.n, self.search.dates
        constants = choices.constants
        survivors, members = final_selection(n, choices)
        raw = average_n(self.r, self.of_all)[1:].mean(axis=0)

        chosen = {"composite": members}
        for screen in self.plan.other_screens:
            _, chosen[screen] = final_selection(n, evolve(choices, history=screen))
        if self.plan.other_screens:
            chosen["hindsight"] = np.argsort(-raw, kind="stable")[: choices.members]
        composite_r = functools.cache(self._composite_r)  # several screens often choose alike
        r = {name: composite_r(*places) for name, places in chosen.items()}
        r["persistence"] = self._persistence_r()
        r["climatology"] = self._climatology_r(climate)
        initial_match, match_by_parameter = self._initial_matches(members)
        regional = self._regional_members(survivors)
        return ScoredCase(
            date=self.search.base,
            candidates=self.search.candidates,
            left_by_passes=self.search.left_by_passes,
            best_n=float(n[0, 0]),
            last_n=float(n[0, -1]),
            passed=int(survivors.passed.sum()),
            widened=bool(survivors.limits and survivors.limits[0] > constants.recent_limit),
            members=dates[members],
            perfect=self._n(np.ones_like(self.observed_norms)),
            scores={name: self._n(values) for name, values in r.items()},
            raw_scores={name: float(raw[places].mean()) for name, places in chosen.items()},
            initial_match=initial_match,
            match_by_parameter=match_by_parameter,
            regional_members=None if regional is None else dates[regional],
        )

    def _n(self, r: Floats) -> Floats:
        return average_n(r, self.of_all[..., 0])

    def _composite_r(self, *places: int) -> Floats:
        members = np.array(places)
        days, weights = self.search.days[members], self.search.weights(members, self.plan.choices)
        total = np.zeros_like(self.observed)
        for start, weight in zip(days.tolist(), weights.tolist(), strict=True):
            for part, sequel in self.bank.stretches(start, start + len(self.valid)):
                total[:, part] += sequel[SEARCHED] if weight == 1 else weight * sequel[SEARCHED]
        member_norms = self.bank.norms(np.arange(len(self.valid))[:, None] + days)
        return fast.composite_correlations(self.r[..., members], member_norms, weights, total)

    def _persistence_r(self) -> Floats:
        observed, norms = self.observed, self.observed_norms
        return fast.correlations(observed, norms, observed[:, :1], norms[:, :1])[..., 0]

    def _climatology_r(self, climate: Floats) -> Floats:
        months, month_of_day = np.unique(months_of(self.valid) - 1, return_inverse=True)
        means = climate[:, months]
        r = fast.correlations(self.observed, self.observed_norms, means, np.ones(means.shape[:2]))
        return r[:, np.arange(len(self.valid)), month_of_day]

    def _by_area(self, charts: Floats, rows: list[int]) -> Floats:
        fewest = self.plan.choices.constants.sector_points
        return by_area(charts, self.charts[rows, 0], self.points, fewest)

    def _initial_matches(self, members: Ints) -> tuple[Floats, Floats] | tuple[None, None]:
        if not self.plan.total_disturbance:
            return None, None
        rows = [self.plan.parameters.index(name) for name in TOTAL_DISTURBANCE]
        weights = self.search.weights(members, self.plan.choices)
        match = weights @ self.bank.on_days(self.search.days[members])
        constants = self.plan.choices.constants
        table_1 = by_parameter(match[SEARCHED], self.observed[:, 0], self.points, constants)
        return self._by_area(match[rows, None], rows)[0], table_1

    def _regional_members(self, survivors: Survivors) -> Ints | None:
        if (sectors := self.plan.regional_sectors) is None:
            return None
        rows = [self.plan.parameters.index(name) for name in LARGE_SCALE]
        areas = self._by_area(self.bank.on_days(self.search.days)[rows], rows)
        return regional_choice(areas, survivors.passed, sectors, self.plan.choices.members)
