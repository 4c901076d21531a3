"""A verification: the paper's tables beside its figures, then the PoP, the winds and each city."""

import math
from collections.abc import Mapping, Sequence

from emulator.core.calendar import as_datetime, period_date, period_time
from emulator.core.embedded import paper
from emulator.pages.printing import columns, gain_lines, number, numbers, paragraph
from emulator.sam.constants import FIRST_PERIOD_STARTS, FORECAST_HOURS, PERIODS, USUAL_HOUR
from emulator.sam.method.coding import PERIOD_ENDS
from emulator.sam.method.scoring import rain_score
from emulator.sam.output.printout import POP_INFERRED
from emulator.sam.verification.cities import City, scored_period
from emulator.sam.verification.pooling import Pool, WindScore
from formats.arrays import HOUR, Time, Times
from formats.period.wind import wind_group

_STUB = 29
# Each period's table in the paper, and its first and last hours within the twelve. The table after
# it in the paper gives the same period by season.
_RAIN_TABLES = {"both": (3, 0, 12), "first": (5, 0, 6), "second": (7, 6, 12)}
_RIVALS = {"sam": "SAM", "driver": "DRIVING MODEL", "persistence": "PERSISTENCE"}
_PERIOD_NAMES = {"both": "12 HOURS", "first": "FIRST 6", "second": "SECOND 6"}
_RAIN_WORDS = {True: "RAIN", False: "DRY", None: "///"}
_IN_PAPER = {"sam": "sam", "driver": "pep", "persistence": "persistence"}


def verification_lines(scores: Pool, skipped: int, cautions: list[str]) -> list[str]:
    pools = scores.seasons
    if len(pools) > 1:
        pools = {"all": scores, **pools}
    start = scores.starts[0]
    lines = [*_heading(scores.starts, skipped), *cautions, *_table_1(pools), *_table_2(scores)]
    for period in PERIODS:
        for season, pool in pools.items():
            lines += _rain_table(pool, season, period, start)
    if len(scores.cases) > 1:
        lines += ["", *gain_lines("THREAT SCORE", scores.threat_gain, 2)]
    lines += _probability_lines(scores)
    if len(scores.cases) > 1:
        lines += _reliability_lines(scores)
    return lines + _wind_lines(scores)


def _heading(starts: Times, skipped: int) -> list[str]:
    lines = [f"SAM VERIFICATION, FROM THE REPORTS OF {period_time(starts[0])}"]
    if len(starts) > 1 or skipped:
        lines += paragraph(
            f"TO {period_date(starts[-1])}. CASES: {len(starts)}. SKIPPED FOR TOO LITTLE DATA: "
            f"{skipped}."
        )
    if as_datetime(starts[0]).hour != USUAL_HOUR:
        lines.append(f"THE PAPER'S FIGURES ARE FOR RUNS FROM {USUAL_HOUR:02}Z.")
    return lines


def _table_1(pools: Mapping[str, Pool]) -> list[str]:
    printed = paper("sam")
    lines = [
        "",
        "TABLE 1 - SEA-LEVEL PRESSURE".ljust(_STUB) + columns(("S1", "RMSE MB", "MAE MB"), 8),
    ]
    for season, pool in pools.items():
        row_name = "total" if season == "all" else season
        in_paper, count = printed["table_1"][row_name], printed["text"]["cases"][row_name]
        by_lead = {FIRST_PERIOD_STARTS: in_paper[:6], FORECAST_HOURS: in_paper[6:]}
        for lead, score in pool.pressure.items():
            lines.append(f"{_season_name(season)}, AT {lead} HOURS, ON {score.points} POINTS")
            lines.append(_pressure_row("  SAM", (score.s1, score.rmse, score.mae)))
            if lead in by_lead:
                lines.append(_pressure_row(f"    PAPER, {count} CASES", by_lead[lead][0::2]))
            driver = score.driver_s1, score.driver_rmse, score.driver_mae
            if math.isfinite(score.driver_rmse):
                lines.append(_pressure_row("  DRIVING MODEL", driver))
                if lead in by_lead:
                    lines.append(_pressure_row("    PAPER, THE PE MODEL", by_lead[lead][1::2]))
            persistence = score.persistence_s1, score.persistence_rmse, score.persistence_mae
            lines.append(_pressure_row("  PERSISTENCE", persistence))
    return lines


def _season_name(season: str) -> str:
    return "ALL SEASONS" if season == "all" else season.upper()


def _pressure_row(name: str, errors: Sequence[float]) -> str:
    return name.ljust(_STUB) + number(errors[0], 8) + numbers(errors[1:], 8, 1)


def _table_2(pool: Pool) -> list[str]:
    if not pool.table().any():
        return []
    headings = columns(("HITS", "MISSES"), 8) + "FALSE ALARMS".rjust(14) + "DRY".rjust(10)
    lines = ["", "TABLE 2 - RAIN IN 12 HOURS".ljust(_STUB) + headings]
    for appendix_a in (True, False):
        lines.append(_stations_line(pool, "both", appendix_a))
        for rival, name in _RIVALS.items():
            (hits, misses), (false_alarms, dry) = table = pool.table("both", appendix_a, rival)
            if table.any():
                lines.append(
                    f"  {name}".ljust(_STUB) + f"{hits:8}{misses:8}{false_alarms:14}{dry:10}"
                )
    return lines


def _stations_line(pool: Pool, period: str, appendix_a: bool) -> str:
    count = pool.table(period, appendix_a).sum()
    noun = "STATIONS" if len(pool.cases) == 1 else "STATION-DAYS"
    return f"{count} {noun} OF APPENDIX A" if appendix_a else f"ALL {count} {noun}"


def _rain_table(pool: Pool, season: str, period: str, start: Time) -> list[str]:
    if not pool.table(period).any():
        return []
    table, opens, closes = _RAIN_TABLES[period]
    first = as_datetime(start + (FIRST_PERIOD_STARTS + opens) * HOUR).hour
    last = as_datetime(start + (FIRST_PERIOD_STARTS + closes) * HOUR).hour or 24
    if season != "all":
        table += 1
    printed = paper("sam")[f"table_{table}"].get(season, {})  # Tables 6 and 8 have no spring
    lines = [
        "",
        f"TABLE {table} - RAIN, {first:02}Z TO {last:02}Z, {_season_name(season)}",
        " " * _STUB + columns(("THREAT", "HEIDKE", "C", "POST AG", "PREFIG"), 8),
    ]
    for appendix_a in (True, False):
        lines.append(_stations_line(pool, period, appendix_a))
        for rival, name in _RIVALS.items():
            if not (counts := pool.table(period, appendix_a, rival)).any():
                continue
            score = rain_score(counts)
            lines.append(f"  {name}".ljust(_STUB) + numbers(score.row, 8, 2, bare=True))
            if appendix_a and printed:
                in_paper = numbers(printed[_IN_PAPER[rival]], 8, 2, bare=True)
                lines.append("    PAPER, 1967-68".ljust(_STUB) + in_paper)
    return lines


def _probability_lines(pool: Pool) -> list[str]:
    rows = []
    for appendix_a, stations in ((True, "APPENDIX A"), (False, "ALL STATIONS")):
        for period in PERIODS:
            score = pool.pop(period, appendix_a)
            if count := pool.table(period, appendix_a).sum():
                stub = f"  {stations}, {_PERIOD_NAMES[period]}".ljust(_STUB)
                briers = numbers((score.brier, score.climatology_brier), 12, 3, bare=True)
                rows.append(stub + number(count, 12) + briers)
    if not rows:
        return []
    heading = "POP - BRIER SCORE, 0 IS BEST".ljust(_STUB)
    return [
        "",
        heading + columns(("FORECASTS", "SAM", "FREQUENCY"), 12),
        *rows,
        "FREQUENCY IS A FORECAST, EVERYWHERE, OF THE SHARE THAT DID HAVE RAIN.",
        *paragraph(POP_INFERRED),
    ]


def _reliability_lines(pool: Pool) -> list[str]:
    if not (classes := pool.reliability()):
        return []
    heading = "RELIABILITY OF 12-HOUR POP".ljust(_STUB)
    lines = ["", heading + columns(("FORECASTS", "MEAN POP", "PCT RAINED"), 12)]
    for tenth in classes:
        stub = f"  {tenth.from_pct:2} TO {tenth.to_pct:2}".ljust(_STUB)
        lines.append(stub + numbers((tenth.forecasts, tenth.mean_pct, tenth.observed_pct), 12))
    return lines


def _wind_lines(pool: Pool) -> list[str]:
    def row(name: str, score: WindScore) -> str:
        errors = numbers((score.rmse_kt, score.persistence_rmse_kt), 12, 1)
        return f"  {name}".ljust(_STUB) + number(score.winds, 12) + errors

    if not pool.wind().winds:
        return []
    return [
        "",
        "WIND - RMS VECTOR ERROR, KT".ljust(_STUB) + columns(("WINDS", "SAM", "PERSISTENCE"), 12),
        *(row(f"AT {lead} HOURS", score) for lead, score in pool.wind_by_lead().items()),
        row("ALL", pool.wind()),
    ]


def city_lines(cities: Sequence[City], hours: int) -> list[str]:
    """Return each city's rain, and its winds at the last time that has an analysis."""
    if all(city.forecast is None for city in cities):
        return []
    by_time = zip(*(city.analysed_wind for city in cities), strict=True)
    analysed = [time for time, winds in enumerate(by_time) if set(winds) != {wind_group(None)}]
    time = max(analysed, default=0)
    lines = [
        "",
        f"CITY BY CITY - RAIN IN HOURS {FIRST_PERIOD_STARTS + 1} TO {scored_period(hours)[1]}, "
        f"AND WIND AT {PERIOD_ENDS[time]} HOURS",
        "CITY  FORECAST   POP  FELL  OUTCOME        WIND SENT  ANALYSED",
    ]
    for city in cities:
        lines.append(
            f"{city.id:6}{_RAIN_WORDS[city.forecast]:8}{number(city.pop, 6)}  "
            f"{_RAIN_WORDS[city.observed]:6}{city.outcome.upper():15}"
            f"{city.wind[time]:>9}{city.analysed_wind[time]:>10}"
        )
    return lines
