"""A verification, printed as the paper's tables with the paper's figures beside it."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from emulator.core.calendar import MONTHS, period_date
from emulator.core.embedded import paper
from emulator.dool.method.scoring import Statistics
from emulator.dool.output.printout import setting
from emulator.dool.verification.verifying import ScoredPeriod
from emulator.pages.printing import columns, gain_lines, number, numbers, paragraph

_STUB = 27
_ROWS = {
    "cases": ("NUMBER OF CASES", 0),
    "initial_rms_m": ("INITIAL RMS (B-A)", 1),
    "forecast_rms_m": ("FORECAST RMS (F-V)", 1),
    "persistence_rms_m": ("PERSISTENCE RMS (B-V)", 1),
    "climatology_rms_m": ("CLIMATOLOGY RMS (V-C)", 1),
    "magnitude_m": ("FORECAST MAGNITUDE (F-C)", 1),
    "initial_ac": ("INITIAL AC", 2),
    "forecast_ac": ("FORECAST AC", 2),
    "persistence_ac": ("PERSISTENCE AC", 2),
    "tendency_correlation": ("TENDENCY CORRELATION", 2),
}


def _table(
    title: str, headings: Sequence[str], ours: Collection[Statistics], printed: Mapping[str, Any]
) -> list[str]:
    """Return our columns, with the paper's beside them."""
    lines = [
        "",
        title,
        " " * _STUB + "OURS".rjust(7).ljust(7 * len(headings)) + "PAPER".rjust(7),
        " " * _STUB + columns([*headings] * 2, 7),
    ]
    for name, figures in printed.items():
        label, places = _ROWS[name]
        values = [*(getattr(column, name) for column in ours), *figures]
        lines.append(label.ljust(_STUB) + numbers(values, 7, places))
    return lines


def lines(result: ScoredPeriod, cautions: list[str]) -> list[str]:
    tables = result.tables
    printed, dates, table_2 = paper("dool"), result.cases.dates, tables.table_2
    months = " ".join(MONTHS[month - 1] for month in result.months)
    if len(set(result.months)) == 12:
        months = "ALL MONTHS"
    table_4, s1, by_radius = tables.table_4, tables.s1, tables.by_radius
    lines = [
        "LIMITED-AREA ANALOGUE VERIFICATION, IN GPM",
        *cautions,
        *paragraph(
            f"{setting(result.place, result.choices)} {len(dates)} CASES IN {months}, "
            f"{period_date(dates[0])} TO {period_date(dates[-1])}. {result.skipped} MORE SKIPPED "
            "FOR A HOLE OR TOO FEW CANDIDATES."
        ),
        *_table("TABLE 2 - POINT FORECASTS", list(table_2), table_2.values(), printed["table_2"]),
        *gain_lines("ANA5", tables.gain, 1),
        *_table(
            "TABLE 6 - ANA5, BY THE BEST ANALOGUE'S Q",
            ("ANY", "Q<20", "Q<15"),
            [table_2["ana5"], *tables.table_6.values()],
            printed["table_6"],
        ),
        "",
        f"WHAT FOLLOWS IS FROM {len(result.map_cases)} OF THE CASES, EVENLY SPREAD.",
    ]
    for mean, name in enumerate(("ana1", "ana5")):
        figures = {row: values[mean::2] for row, values in printed["table_4"].items()}
        title = f"TABLE 4 - 5 BY 5 MAPS, {name.upper()}, BY THE AREA SEARCHED (PAPER: ONE CASE)"
        ours = [means[name] for means in table_4.values()]
        lines += _table(title, ("5X5", "9X9", "MOVING"), ours, figures)
    return [
        *lines,
        *_table(
            "TABLE 5 - MAPS OF HEIGHT, AND ITS CENTRED DIFFERENCES",
            ("HEIGHT", "DIFF"),
            tables.table_5.values(),
            printed["table_5"],
        ),
        f"S1 {number(s1['ana5'], 0, 2)}, PERSISTENCE {number(s1['persistence'], 0, 2)} (PAPER "
        f"{printed['text']['s1']})",
        "",
        "FIGURE 7 - HOURS AHEAD".ljust(_STUB)
        + numbers((step * result.choices.step_hours for step in range(3)), 6),
        *(
            name.replace("_", " ").upper().ljust(_STUB) + numbers(errors, 6, 1)
            for name, errors in tables.by_lead.items()
        ),
        "",
        "FIGURE 3 - RADIUS".ljust(_STUB) + numbers(by_radius["radius"], 6, 2),
        "INITIAL RMS OF THE TEN".ljust(_STUB) + numbers(by_radius["initial_m"], 6, 1),
        "FORECAST RMS OF THE TEN".ljust(_STUB) + numbers(by_radius["forecast_m"], 6, 1),
    ]
