"""A verification, printed as the report's tables with the report's figures beside it."""

from emulator.core.calendar import period_date
from emulator.core.embedded import paper
from emulator.core.scores import mean
from emulator.fnwc.constants import CONTROLS, FORECASTS
from emulator.fnwc.method.scoring import PERIODS
from emulator.fnwc.output.printout import setting_notes, table_1
from emulator.fnwc.verification.tables import Scores
from emulator.pages.printing import columns, gain_lines, number, numbers, paragraph
from formats.period.dates_message import AREAS

_STUB = 26
_YEARS = "1970-72", "1972-74"
_COMPOSITE_ROWS = {"composite_1": _YEARS[0], "composite_2": _YEARS[1]}  # of the report's Table 2


def lines(scores: Scores, cautions: list[str]) -> list[str]:
    return [
        "ANALOG MODEL VERIFICATION",
        *cautions,
        *_overview(scores),
        *_table_1(scores),
        *_table_2(scores),
        *_table_3(scores),
        *_table_4(scores),
        *_table_5(scores),
        *_table_6(scores),
        *_figure_5(scores),
    ]


def _overview(scores: Scores) -> list[str]:
    cases, constants = scores.cases, scores.plan.choices.constants

    def average(name: str, places: int) -> str:
        return number(mean([getattr(case, name) for case in cases]), 0, places)

    notes = setting_notes(scores.plan.choices, cases[0].date, scores.is_zonal)
    if left := scores.left_by_passes():
        selection = (
            f"OF WHICH THE SUCCESSIVE SCREENS OF 1969 LEAVE {', THEN '.join(map(str, left))}. "
            "THE REPORT PRINTS NO SCORES FOR THAT MODEL."
        )
    else:
        selection = (
            f"N {average('best_n', 2)} FOR THE BEST AND {average('last_n', 2)} FOR NUMBER "
            f"{constants.best_dates}, AND {average('passed', 0)} PASS THE HISTORY CHECK. ITS "
            f"LIMITS WIDENED IN {sum(case.widened for case in cases)} CASES."
        )
    return paragraph(
        f"{len(cases)} CASES, {period_date(cases[0].date)} TO {period_date(cases[-1].date)}, "
        f"ON {scores.points} GRID POINTS. {scores.skipped} MORE SKIPPED FOR A HOLE OR TOO FEW "
        f"CANDIDATES. ON AVERAGE {average('candidates', 0)} CANDIDATES, {selection} "
        f"{' '.join(notes)}"
    )


def _season_stub(scores: Scores, season: str) -> str:
    return f"{season.upper()} ({len(scores.in_season(season))})"


def _table_1(scores: Scores) -> list[str]:
    if not scores.plan.total_disturbance:
        return []
    only_date = scores.cases[0].date if len(scores.cases) == 1 else None
    return table_1(scores.match_by_parameter(), only_date)


def _table_2(scores: Scores) -> list[str]:
    printed, choices = paper("fnwc")["table_2"], scores.plan.choices
    lines = ["", "TABLE 2 - PER CENT OF PERFECT SCORE", "DAYS".ljust(_STUB) + columns(PERIODS, 7)]
    for season in scores.seasons:
        lines.append(_season_stub(scores, season))
        for forecast in FORECASTS:
            ours = scores.percent_of_perfect(forecast, season).values()
            if forecast == "composite" and choices.model.screens:
                name = "SINGLE ANALOG" if choices.members == 1 else "COMPOSITE"
                lines.append(f"  {name}".ljust(_STUB) + numbers(ours, 7, 1))
                continue
            lines.append(f"  {forecast.upper()}".ljust(_STUB) + numbers(ours, 7, 1))
            rows = _COMPOSITE_ROWS if forecast == "composite" else {forecast: "1970-74"}
            for row, years in rows.items():
                lines.append(
                    f"    PAPER, {years}".ljust(_STUB) + numbers(printed[season][row], 7, 1)
                )
    return [*lines, *gain_lines("DAYS 1-15", scores.gain(), 1)]


def _table_3(scores: Scores) -> list[str]:
    lines = []
    for than in CONTROLS:
        lines += ["", f"TABLE 3 - ANALOG BETTER THAN OR EQUAL {than.upper()} (PERCENT OF CASES)"]
        lines.append("DAYS".ljust(_STUB) + columns(PERIODS, 7))
        for season in scores.seasons:
            ours = scores.percent_better(than, season).values()
            lines.append(_season_stub(scores, season).ljust(_STUB) + numbers(ours, 7))
            if scores.plan.choices.model.screens:
                continue
            for table, years in zip(("table_3a", "table_3b"), _YEARS, strict=True):
                printed = paper("fnwc")[table]
                stub = f"    PAPER, {years} ({printed['cases'][season]})"
                lines.append(stub.ljust(_STUB) + numbers(printed[than][season], 7))
    return lines


def _table_4(scores: Scores) -> list[str]:
    if scores.rain is None:
        return []
    printed = paper("fnwc")["table_4"]
    return [
        "",
        *paragraph(f"TABLE 4 - DAILY RAIN AT {scores.rain.station}, {scores.rain.days} DAYS"),
        "PER CENT OF DAYS CORRECT".ljust(_STUB)
        + columns(("WEEK 1", "WEEK 2"), 8)
        + "  PAPER, AT MONTEREY",
        *(
            f"  {method.upper()}".ljust(_STUB) + numbers((*weeks, *printed[method]), 8, 1)
            for method, weeks in scores.rain.percent_correct.items()
        ),
    ]


def _table_5(scores: Scores) -> list[str]:
    if not (screens := scores.screens()):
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
    gain = scores.gain("operational", over="none")
    return lines + gain_lines("PER CENT OF PERFECT", gain, 1, over="NO HISTORY CHECK")


def _table_6(scores: Scores) -> list[str]:
    if not scores.plan.total_disturbance:
        return []
    title = "TABLE 6 - INITIAL MATCH OF TOTAL DISTURBANCE FIELDS"
    lines = ["", title, " " * 19 + columns(AREAS, 10)]
    for season in scores.seasons:
        stub = _season_stub(scores, season)
        lines.append(stub.ljust(19) + numbers(scores.initial_match(season), 10, 4, bare=True))
        for years, row in zip(_YEARS, paper("fnwc")["table_6"][season], strict=True):
            lines.append(f"    PAPER, {years}".ljust(19) + numbers(row, 10, 4, bare=True))
    return lines


def _figure_5(scores: Scores) -> list[str]:
    if len(months := scores.months()) < 2:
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
