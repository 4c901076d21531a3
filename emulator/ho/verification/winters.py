"""A forecast from each winter week of some years, scored as Appendix III."""

from attrs import frozen

from emulator.core import scores
from emulator.ho.constants import CLASSES, MISSING
from emulator.ho.method import technique
from emulator.ho.method.anomalies import classes_of
from emulator.ho.method.scoring import sign_table, skill_score
from emulator.ho.method.weeks import WEEK, winter_weeks
from emulator.ho.running.counting import MatchingTables, counted_tables
from emulator.ho.running.inputs import Anomalies, Fitting
from emulator.ho.running.network import places_of
from formats.arrays import Ints, Times
from formats.errors import InputError, option

_BLOCK_WEEKS = 4


@frozen(eq=False, kw_only=True, repr=False)
class ScoredWinters:
    tables: MatchingTables
    test: tuple[int, int]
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
    known_f = anomalies.weekly_f(mondays, constants)
    later_f = anomalies.weekly_f(mondays + WEEK, constants)
    persistence = classes_of(known_f[:, tables.principal], constants)
    observed = classes_of(later_f[:, tables.principal], constants)
    kept = (persistence != MISSING) & (observed != MISSING)
    if not kept.any():
        raise InputError(
            f"{tables.principal_station.name} has no two consecutive "
            f"winter weeks from {test[0]} to {test[1]}",
            file=anomalies.name,
            advice=f"see {option('test')}",
        )
    persistence, observed, places = persistence[kept], observed[kept], places_of(tables.stations)
    areas = technique.combined(known_f[kept], places, constants)
    evidence = technique.contributions(tables.deviates, areas, places, constants).sum(axis=1)
    forecast = technique.likeliest(evidence)
    table = sign_table(forecast, observed)

    def gain_of(rows: Ints) -> float:
        skill = skill_score(sign_table(forecast[rows], observed[rows]))
        return skill - skill_score(sign_table(persistence[rows], observed[rows]))

    return ScoredWinters(
        tables=tables,
        test=test,
        weeks=mondays[kept] + WEEK,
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
