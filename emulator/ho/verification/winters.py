"""A forecast from each winter week of some years, scored as Appendix III."""

import numpy as np
from attrs import frozen

from emulator.core import scores
from emulator.core.calendar import years_of
from emulator.ho.constants import CLASSES, MISSING
from emulator.ho.method import technique
from emulator.ho.method.anomalies import classes_of
from emulator.ho.method.scoring import sign_table, skill_score
from emulator.ho.method.weeks import WEEK, winter_of, winter_weeks
from emulator.ho.running.counting import MatchingTables, counted_tables, without_own_winter
from emulator.ho.running.inputs import Anomalies, Fitting
from emulator.ho.running.network import places_of
from formats.arrays import DAY, Ints, Times
from formats.errors import InputError, option

_BLOCK_WEEKS = 4


@frozen(eq=False, kw_only=True, repr=False)
class ScoredWinters:
    tables: MatchingTables  # with no winter left out
    omits_own_winters: bool  # whether any forecast's own winter had to be left out
    later: list[str]  # which of the tables and the normals counted days after a forecast
    test: tuple[int, int]  # the first and last years that have a forecast
    weeks: Times  # the Mondays that end the weeks forecast
    left_out: int
    forecast: Ints  # each week's class, from 0, well above normal
    persistence: Ints
    observed: Ints
    table: Ints  # forecast down and observed across: above, near and below normal
    expected_hits: float
    heidke: float
    persistence_heidke: float
    five_class_heidke: float
    gain: scores.Gain  # in skill score, over persistence


def scored_winters(anomalies: Anomalies, fitting: Fitting, test: tuple[int, int]) -> ScoredWinters:
    tables, constants = counted_tables(anomalies, fitting), fitting.constants
    mondays = winter_weeks(test)
    this_week_f = anomalies.weekly_f(mondays, constants)[:, tables.principal]
    next_week_f = anomalies.weekly_f(mondays + WEEK, constants)[:, tables.principal]
    kept = np.isfinite(this_week_f) & np.isfinite(next_week_f)
    if not kept.any():
        raise InputError(
            f"{tables.principal_station.name} has no two consecutive "
            f"winter weeks from {test[0]} to {test[1]}",
            file=anomalies.name,
            advice=f"choose other years with {option('test')}",
        )
    mondays, places = mondays[kept], places_of(tables.stations)
    forecast, persistence, observed = np.full((3, len(mondays)), MISSING)
    omits_own_winters = False
    later: list[str] = []
    for winter in np.unique(winter_of(mondays)).tolist():
        own = winter_of(mondays) == winter
        fair, fair_tables = without_own_winter(anomalies, fitting, winter)
        omits_own_winters |= fair_tables.winter_left_out is not None
        later += fair_tables.later_than(mondays[own][0])
        known_f = fair.weekly_f(mondays[own], constants)
        later_f = fair.weekly_f(mondays[own] + WEEK, constants)
        areas = technique.combined(known_f, places, constants)
        votes = technique.contributions(fair_tables.deviates, areas, places, constants)
        forecast[own] = technique.likeliest(votes.sum(axis=1))
        persistence[own] = classes_of(known_f[:, tables.principal], constants)
        observed[own] = classes_of(later_f[:, tables.principal], constants)
    years = years_of(mondays + DAY).tolist()
    table = sign_table(forecast, observed)

    def gain_of(rows: Ints) -> float:
        skill = skill_score(sign_table(forecast[rows], observed[rows]))
        return skill - skill_score(sign_table(persistence[rows], observed[rows]))

    return ScoredWinters(
        tables=tables,
        omits_own_winters=omits_own_winters,
        later=list(dict.fromkeys(later)),
        test=(years[0], years[-1]),
        weeks=mondays + WEEK,
        left_out=int((~kept).sum()),
        forecast=forecast,
        persistence=persistence,
        observed=observed,
        table=table,
        expected_hits=scores.expected_hits(table),
        heidke=skill_score(table),
        persistence_heidke=skill_score(sign_table(persistence, observed)),
        five_class_heidke=scores.heidke(scores.contingency(forecast, observed, len(CLASSES))),
        gain=scores.bootstrap_gain(gain_of, len(forecast), _BLOCK_WEEKS),
    )
