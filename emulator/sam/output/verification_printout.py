"""A verification, printed as the paper's tables with the paper's figures beside it."""

from collections.abc import Mapping, Sequence

from emulator.core.calendar import as_datetime, period_date, period_time
from emulator.core.embedded import paper
from emulator.pages.printing import columns, gain_lines, number, numbers, paragraph
from emulator.sam.constants import FIRST_PERIOD_STARTS, FORECAST_HOURS, USUAL_HOUR
from emulator.sam.output.bulletin_scores import probability_lines, reliability_lines, wind_lines
from emulator.sam.verification.days import ScoredDays
from emulator.sam.verification.pooling import Pool
from formats.arrays import HOUR, Time

_STUB = 29
# Each period's table in the paper, and its first and last hours within the twelve. The table after
# it in the paper gives the same period by season.
_PERIODS = {"both": (3, 0, 12), "first": (5, 0, 6), "second": (7, 6, 12)}
_RIVALS = {"sam": "SAM", "driver": "DRIVING MODEL", "persistence": "PERSISTENCE"}
_IN_PAPER = {"sam": "sam", "driver": "pep", "persistence": "persistence"}


def verification_lines(scores: ScoredDays, cautions: list[str]) -> list[str]:
    pools = scores.seasons
    if len(pools) > 1:
        pools = {"all": scores.pool, **pools}
    start = scores.starts[0]
    lines = [*_heading(scores), *cautions, *_table_1(pools), *_table_2(scores.pool)]
    for period in _PERIODS:
        for season, pool in pools.items():
            lines += _rain_table(pool, season, period, start)
    if scores.gain is not None and len(scores.cases) > 1:
        lines += ["", *gain_lines("THREAT SCORE", scores.gain, 2)]
    lines += probability_lines(scores.pool)
    if len(scores.cases) > 1:
        lines += reliability_lines(scores.pool)
    return lines + wind_lines(scores.pool)


def _heading(scores: ScoredDays) -> list[str]:
    starts = scores.starts
    lines = [f"SAM VERIFICATION, FROM THE REPORTS OF {period_time(starts[0])}"]
    if len(starts) > 1 or scores.skipped:
        lines += paragraph(
            f"TO {period_date(starts[-1])}. CASES: {len(starts)}. SKIPPED FOR TOO LITTLE DATA: "
            f"{scores.skipped}."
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
            if score.driver_rmse >= 0:  # NaN where the driver gives no pressure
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
    if not pool.tables["both", False, "sam"].any():
        return []
    headings = columns(("HITS", "MISSES"), 8) + "FALSE ALARMS".rjust(14) + "DRY".rjust(10)
    lines = ["", "TABLE 2 - RAIN IN 12 HOURS".ljust(_STUB) + headings]
    for appendix_a in (True, False):
        lines.append(_stations_line(pool, "both", appendix_a))
        for rival, name in _RIVALS.items():
            (hits, misses), (false_alarms, dry) = table = pool.tables["both", appendix_a, rival]
            if table.any():
                lines.append(
                    f"  {name}".ljust(_STUB) + f"{hits:8}{misses:8}{false_alarms:14}{dry:10}"
                )
    return lines


def _stations_line(pool: Pool, period: str, appendix_a: bool) -> str:
    count = pool.tables[period, appendix_a, "sam"].sum()
    noun = "STATIONS" if pool.cases == 1 else "STATION-DAYS"
    return f"{count} {noun} OF APPENDIX A" if appendix_a else f"ALL {count} {noun}"


def _rain_table(pool: Pool, season: str, period: str, start: Time) -> list[str]:
    if not pool.tables[period, False, "sam"].any():
        return []
    table, opens, closes = _PERIODS[period]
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
            if not pool.tables[period, appendix_a, rival].any():
                continue
            score = pool.rain[period, appendix_a, rival]
            lines.append(f"  {name}".ljust(_STUB) + numbers(score.row, 8, 2, bare=True))
            if appendix_a and printed:
                in_paper = numbers(printed[_IN_PAPER[rival]], 8, 2, bare=True)
                lines.append("    PAPER, 1967-68".ljust(_STUB) + in_paper)
    return lines
