"""Tables I and III, with the paper's means beside them."""

from collections.abc import Sequence

from emulator.besk.method.scoring import ChangeScore
from emulator.besk.verification.comparison import LEADS, AnalysisComparison
from emulator.core.calendar import period_time
from emulator.core.embedded import paper
from emulator.pages.printing import columns, number, paragraph

_LABEL_WIDTH = 21


def comparison_lines(comparisons: Sequence[AnalysisComparison]) -> list[str]:
    return [*_table_1(comparisons), *_table_3(comparisons)] if comparisons else []


def _table_1(comparisons: Sequence[AnalysisComparison]) -> list[str]:
    printed = paper("besk")["table_1"]["mean"]
    lines = [
        "",
        "TABLE I - OUR ANALYSIS LESS THE INDEPENDENT ONE, METRES RMS",
        " " * _LABEL_WIDTH + "WHOLE MAP".rjust(18) + "SMALL REGION".rjust(18),
        "TIME".ljust(_LABEL_WIDTH) + columns(("POINTS", "RMS", "POINTS", "RMS"), 9),
    ]
    for row in comparisons:
        whole = f"{row.points:9}{number(row.rms_m, 9)}"
        small = f"{row.small_region_points:9}{number(row.small_region_rms_m, 9)}"
        lines.append(period_time(row.time).ljust(_LABEL_WIDTH) + whole + small)
    for column, name in enumerate(("N-C1", "N-C2", "C1-C2")):
        lines.append(
            f"  PAPER, {name}".ljust(_LABEL_WIDTH) + f"{printed[column]:18}{printed[column + 3]:18}"
        )
    return lines


def _table_3(comparisons: Sequence[AnalysisComparison]) -> list[str]:
    if not any(row.from_ours for row in comparisons):
        return ["", "NO LATER ANALYSIS IS AT HAND FOR TABLE III"]
    printed = paper("besk")["table_3"]["mean"]
    lines = [
        "",
        "TABLE III - FORECASTS FROM BOTH ANALYSES",
        " " * _LABEL_WIDTH + "FROM OURS".rjust(24) + "FROM THE INDEPENDENT".rjust(24),
        "START".ljust(15) + " HOURS" + columns(("R", "ERROR M", "RATIO") * 2, 8),
    ]
    for row in comparisons:
        theirs = {found.hours: found for found in row.from_theirs}
        for ours in row.from_ours:
            both = score_figures(ours) + score_figures(theirs.get(ours.hours))
            lines.append(f"{period_time(row.time)}{ours.hours:6}{both}")
    for place, hours in enumerate(LEADS):
        numerical = score_figures(ChangeScore(hours, *printed[2 * place]))
        conventional = score_figures(ChangeScore(hours, *printed[2 * place + 1]))
        lines.append(f"  PAPER'S MEAN {hours:6}{numerical}{conventional}")
    if any(row.from_ours and not row.from_theirs for row in comparisons):
        lines += paragraph("NO FORECAST CAN START FROM AN ANALYSIS THAT LEAVES THE GRID PART BARE.")
    return lines


def score_figures(found: ChangeScore | None) -> str:
    if found is None:
        return number(None, 8) * 3
    return number(found.r, 8, 2) + number(found.error_m, 8) + number(found.ratio, 8, 2)
