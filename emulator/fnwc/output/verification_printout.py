"""A verification, printed as the report's tables with the report's figures beside it."""

from emulator.core import scores
from emulator.core.calendar import period_date
from emulator.core.embedded import paper
from emulator.fnwc.constants import CONTROLS, FORECASTS
from emulator.fnwc.method.scoring import PERIODS
from emulator.fnwc.output.printout import setting_notes, table_1
from emulator.fnwc.verification.tables import Scores
from emulator.pages.printing import columns, gain_lines, number, numbers, paragraph
from formats.period.dates_message import AREAS

_STUB = 26
_YEARS = "1970-72", "1972-74"


def lines(record: Scores, cautions: list[str]) -> list[str]:
    return [
        "ANALOG MODEL VERIFICATION",
        *cautions,
        *_overview(record),
        *_table_1(record),
        *_table_2(record),
        *_table_3(record),
        *_table_4(record),
        *_table_5(record),
        *_table_6(record),
        *_figure_5(record),
    ]


def _table_1(record: Scores) -> list[str]:
    if not record.plan.total_disturbance:
        return []
    only_date = record.cases[0].date if len(record.cases) == 1 else None
    return table_1(record.match_by_parameter(), only_date)


def _figure_5(record: Scores) -> list[str]:
    if len(months := record.months()) < 2:
        return []
    lines = [
        "",
        "FIGURE 5 - PER CENT OF PERFECT SCORE, BY MONTH",
        " " * 13 + "INITIAL".rjust(12) + "DAYS 1-5".center(42),
        "MONTH   CASES" + "MATCH".rjust(12) + columns(("ANALOG", "CLIMATOLOGY", "PERSISTENCE"), 14),
    ]
    for row in months:
        forecasts = numbers((row.composite, row.climatology, row.persistence), 14, 1)
        lines.append(f"{row.month}{row.cases:6}{number(row.initial_match, 12, 1)}{forecasts}")
    return lines


def _overview(record: Scores) -> list[str]:
    cases, constants = record.cases, record.constants

    def mean(name: str, places: int) -> str:
        return number(scores.mean([getattr(case, name) for case in cases]), 0, places)

    notes = setting_notes(record.plan.choices, cases[0].date, record.is_zonal)
    return paragraph(
        f"{len(cases)} CASES, {period_date(cases[0].date)} TO {period_date(cases[-1].date)}, "
        f"ON {record.points} GRID POINTS. {record.skipped} MORE SKIPPED FOR A HOLE OR TOO FEW "
        f"CANDIDATES. ON AVERAGE {mean('candidates', 0)} CANDIDATES, N {mean('best_n', 2)} FOR "
        f"THE BEST AND {mean('last_n', 2)} FOR NUMBER {constants.best_dates}, AND "
        f"{mean('passed', 0)} PASS THE HISTORY CHECK. ITS LIMITS WIDENED IN "
        f"{sum(case.widened for case in cases)} CASES. {' '.join(notes)}"
    )


def _season_stub(record: Scores, season: str) -> str:
    return f"{season.upper()} ({len(record.in_season(season))})"


def _table_2(record: Scores) -> list[str]:
    printed = paper("fnwc")["table_2"]
    lines = ["", "TABLE 2 - PER CENT OF PERFECT SCORE", "DAYS".ljust(_STUB) + columns(PERIODS, 7)]
    for season in record.seasons:
        lines.append(_season_stub(record, season))
        for forecast in FORECASTS:
            ours = record.percent_of_perfect(forecast, season).values()
            lines.append(f"  {forecast.upper()}".ljust(_STUB) + numbers(ours, 7, 1))
            rows = {"composite": {"composite_1": "1970-72", "composite_2": "1972-74"}}
            for row, years in rows.get(forecast, {forecast: "1970-74"}).items():
                lines.append(
                    f"    PAPER, {years}".ljust(_STUB) + numbers(printed[season][row], 7, 1)
                )
    return [*lines, *gain_lines("DAYS 1-15", record.gain(), 1)]


def _table_3(record: Scores) -> list[str]:
    lines = []
    for than in CONTROLS:
        lines += ["", f"TABLE 3 - ANALOG BETTER THAN OR EQUAL {than.upper()} (PERCENT OF CASES)"]
        lines.append("DAYS".ljust(_STUB) + columns(PERIODS, 7))
        for season in record.seasons:
            ours = record.percent_better(than, season).values()
            lines.append(_season_stub(record, season).ljust(_STUB) + numbers(ours, 7))
            for table, years in zip(("table_3a", "table_3b"), _YEARS, strict=True):
                printed = paper("fnwc")[table]
                stub = f"    PAPER, {years} ({printed['cases'][season]})"
                lines.append(stub.ljust(_STUB) + numbers(printed[than][season], 7))
    return lines


def _table_4(record: Scores) -> list[str]:
    if record.rain is None:
        return []
    printed = paper("fnwc")["table_4"]
    return [
        "",
        *paragraph(f"TABLE 4 - DAILY RAIN AT {record.rain.station}, {record.rain.days} DAYS"),
        "PER CENT OF DAYS CORRECT".ljust(_STUB)
        + columns(("WEEK 1", "WEEK 2"), 8)
        + "  PAPER, AT MONTEREY",
        *(
            f"  {method.upper()}".ljust(_STUB) + numbers((*weeks, *printed[method]), 8, 1)
            for method, weeks in record.rain.percent_correct.items()
        ),
    ]


def _table_5(record: Scores) -> list[str]:
    if not (screens := record.screens()):
        return []
    lines = [
        "",
        "TABLE 5 - SKILL USING VARIOUS HISTORY SCREENS, DAYS 1-15",
        " " * 11 + "    RAW  AGAINST OPS MODEL PER CENT" + "PAPER (50 CASES)".rjust(23),
        "SCREEN".ljust(11)
        + "  SCORE BETTER WORSE  SAME  PERFECT"
        + "    RAW BTR  WRS SAME".rjust(23),
    ]
    for screen, row in screens.items():
        printed = paper("fnwc")["table_5"][screen]
        lines.append(
            screen.upper().ljust(11)
            + number(row.raw_score, 7, 3, bare=True)
            + f"{row.better:7}{row.worse:6}{row.same:6}{number(row.percent_of_perfect, 9, 1)}"
            + number(printed["raw_score"], 9, 3, bare=True)
            + "{:4}{:5}{:5}".format(*printed["cases"])
        )
    gain = record.gain("operational", over="none")
    return lines + gain_lines("PER CENT OF PERFECT", gain, 1, over="NO HISTORY CHECK")


def _table_6(record: Scores) -> list[str]:
    if not record.plan.total_disturbance:
        return []
    title = "TABLE 6 - INITIAL MATCH OF TOTAL DISTURBANCE FIELDS"
    lines = ["", title, " " * 19 + columns(AREAS, 10)]
    for season in record.seasons:
        stub = _season_stub(record, season)
        lines.append(stub.ljust(19) + numbers(record.initial_match(season), 10, 4, bare=True))
        for years, row in zip(_YEARS, paper("fnwc")["table_6"][season], strict=True):
            lines.append(f"    PAPER, {years}".ljust(19) + numbers(row, 10, 4, bare=True))
    return lines
