"""The scores of pressure (Table 1) and of rain (Tables 2 to 8), pooled over some cases."""

import itertools
from collections.abc import Sequence

import numpy as np
from attrs import frozen

from emulator.core import scores
from emulator.core.calendar import months_of
from emulator.sam.constants import PERIODS, SEASONS
from emulator.sam.method import scoring
from emulator.sam.method.coding import PERIOD_ENDS
from emulator.sam.verification.cases import Rivals, ScoredCase
from formats.arrays import Floats, Ints

_BLOCK_DAYS = 4
_FORECASTERS = "sam", "persistence", "driver"


@frozen
class PressureScore:
    """The driver's scores are NaN unless it gives a pressure wherever SAM is scored."""

    points: int
    s1: float
    rmse: float
    mae: float
    persistence_s1: float
    persistence_rmse: float
    persistence_mae: float
    driver_s1: float
    driver_rmse: float
    driver_mae: float


@frozen
class WindScore:
    winds: int
    rmse_kt: float
    persistence_rmse_kt: float


@frozen(eq=False)
class Pool:
    """Rain is keyed by period, by whether only Appendix A's stations count, and by forecaster."""

    cases: int
    pressure: dict[int, PressureScore]  # by lead in hours
    tables: dict[tuple[str, bool, str], Ints]
    rain: dict[tuple[str, bool, str], scoring.RainScore]
    pop: dict[tuple[str, bool], scoring.PopScore]
    reliability: list[scoring.PopClass]  # of the twelve hours, at all stations
    wind: WindScore
    wind_by_lead: dict[int, WindScore]


def pooled(cases: Sequence[ScoredCase]) -> Pool:
    leads = sorted({lead for case in cases for lead in case.pressure_hpa})
    keys = itertools.product(PERIODS, (True, False), _FORECASTERS)
    tables = {key: _rain_table(cases, *key) for key in keys}
    rain = {key: scoring.rain_score(table) for key, table in tables.items()}
    wind = Rivals(*np.concatenate([case.wind for case in cases], axis=2))
    by_lead = {lead: _wind_score(wind, [time]) for time, lead in enumerate(PERIOD_ENDS)}
    return Pool(
        cases=len(cases),
        pressure={lead: _pressure_score(cases, lead) for lead in leads},
        tables=tables,
        rain=rain,
        pop={
            key: scoring.pop_score(*_rain_and_pop(cases, *key))
            for key in itertools.product(PERIODS, (True, False))
        },
        reliability=scoring.reliability(*_rain_and_pop(cases, "both", appendix_a=False)),
        wind=_wind_score(wind, range(len(PERIOD_ENDS))),
        wind_by_lead={lead: score for lead, score in by_lead.items() if score.winds},
    )


def pooled_by_season(cases: Sequence[ScoredCase]) -> dict[str, Pool]:
    """Return a pool for each season that has a case."""
    case_months, pools = months_of(np.array([case.time for case in cases])), {}
    for season, months in SEASONS.items():
        if in_season := list(itertools.compress(cases, np.isin(case_months, months))):
            pools[season] = pooled(in_season)
    return pools


def threat_gain(days: Sequence[Pool]) -> scores.Gain:
    """Return the gain in threat score over persistence, at all stations in the twelve hours."""
    sam = np.array([day.tables["both", False, "sam"] for day in days])
    persistence = np.array([day.tables["both", False, "persistence"] for day in days])

    def gain_of(rows: Ints) -> float:
        threat = scoring.rain_score(sam[rows].sum(axis=0)).threat
        return threat - scoring.rain_score(persistence[rows].sum(axis=0)).threat

    return scores.bootstrap_gain(gain_of, len(days), _BLOCK_DAYS)


def _pressure_score(cases: Sequence[ScoredCase], lead: int) -> PressureScore:
    charts = [case.pressure_hpa[lead] for case in cases if lead in case.pressure_hpa]
    observed, sam, persistence, driver = scoring.verified_points(np.stack(charts, axis=1))
    if np.isnan(driver[np.isfinite(observed)]).any():
        driver = np.full_like(driver, np.nan)
    return PressureScore(
        int(np.isfinite(observed).sum()),
        *scoring.pressure_errors(sam, observed),
        *scoring.pressure_errors(persistence, observed),
        *scoring.pressure_errors(driver, observed),
    )


def _rain_table(
    cases: Sequence[ScoredCase], period: str, appendix_a: bool, forecaster: str
) -> Ints:
    """Return Table 2, or zeros if the forecaster lacks a station at which SAM is scored."""
    rain = Rivals(*np.concatenate([case.rain for case in cases], axis=-1)[:, PERIODS.index(period)])
    scored = np.isfinite(rain.observed) & np.isfinite(rain.sam)
    if appendix_a:
        scored &= np.concatenate([case.in_appendix_a for case in cases])
    forecast = getattr(rain, forecaster)[scored]
    if np.isnan(forecast).any():
        return np.zeros((2, 2), np.int64)
    return scoring.rain_table(rain.observed[scored], forecast)


def _rain_and_pop(
    cases: Sequence[ScoredCase], period: str, appendix_a: bool
) -> tuple[Floats, Floats]:
    observed = np.concatenate([case.rain.observed[PERIODS.index(period)] for case in cases])
    pop_pct = np.concatenate([case.pop_pct[PERIODS.index(period)] for case in cases])
    if not appendix_a:
        return observed, pop_pct
    chosen = np.concatenate([case.in_appendix_a for case in cases])
    return observed[chosen], pop_pct[chosen]


def _wind_score(wind: Rivals, times: Sequence[int]) -> WindScore:
    """Return the errors at some of the bulletin's times, where a wind was sent and analysed."""
    sam = scoring.wind_errors_kt(wind.sam, wind.observed)[list(times)]
    persistence = scoring.wind_errors_kt(wind.persistence, wind.observed)[list(times)]
    scored = np.isfinite(sam)
    return WindScore(int(scored.sum()), scores.rms(sam), scores.rms(persistence[scored]))
