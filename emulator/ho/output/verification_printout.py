"""A verification, with Appendix III beside it."""

import numpy as np

from emulator.core.embedded import paper
from emulator.ho.output.printout import heading, with_margins
from emulator.ho.verification.winters import ScoredWinters
from emulator.pages.printing import columns, gain_lines, number


def verification_lines(result: ScoredWinters, cautions: list[str]) -> list[str]:
    printed, table = paper("ho")["appendix_3"], result.table
    signs = "A.N.", "N.N.", "B.N."
    ours, papers = with_margins(signs, table), with_margins(signs, np.array(printed["table"]))
    own_winter = "EACH FORECAST'S OWN WINTER IS LEFT OUT OF ITS TABLES AND NORMALS."
    figures = {
        "RIGHT SIGN": (number(np.trace(table), 8), number(printed["hits"], 8)),
        "EXPECTED BY CHANCE": (
            number(result.expected_hits, 8, 1),
            number(printed["expected"], 8, 1),
        ),
        "SKILL SCORE": (number(result.heidke, 8, 2), number(printed["skill"], 8, 2)),
        "SKILL SCORE OF PERSISTENCE": (number(result.persistence_heidke, 8, 2), ""),
        "SKILL SCORE ON FIVE CLASSES": (
            number(result.five_class_heidke, 8, 2),
            number(printed["five_class_skill"], 8, 1),
        ),
    }
    return [
        *heading("VERIFICATION", result.tables, cautions)[:-1],
        "{} FORECASTS IN {} TO {}. {} MORE LEFT OUT FOR A MISSING WEEK.".format(
            len(result.weeks), *result.test, result.left_out
        ),
        *([own_winter] if result.omits_own_winters else []),
        "",
        "FORECAST DOWN, OBSERVED ACROSS".ljust(34) + "APPENDIX III",
        *(f"{left:34}{right}" for left, right in zip(ours, papers, strict=True)),
        "",
        " " * 29 + columns(("OURS", "PAPER"), 8),
        *(label.ljust(29) + "".join(pair) for label, pair in figures.items()),
        *gain_lines("IN SKILL SCORE", result.gain, 2),
    ]
