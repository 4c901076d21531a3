"""The numbers in McConathy and Thormeyer (1974) that can be worked out again."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from emulator.core.embedded import paper
from emulator.core.printed_numbers import Recomputed, emulated, mean_of
from emulator.fnwc.constants import Constants
from emulator.fnwc.method.grid import GRID, matched_points

_SEASONS = ("summer", "autumn", "winter", "spring")


def _periods(where: str, row: list[float], places: int) -> Iterator[Recomputed]:
    yield mean_of(f"{where}, days 1-10", row[4], row[1:3], places)
    yield mean_of(f"{where}, days 1-15", row[5], row[1:4], places)


def recomputed() -> Iterator[Recomputed]:
    printed = paper("fnwc")
    yield from _text(printed)
    for date, case in printed["table_1"].items():
        yield from _periods(f"Table 1, {date}", case["verification"], 3)
    for season, rows in printed["table_2"].items():
        for name, row in rows.items():
            yield from _periods(f"Table 2, {season}, {name.replace('_', ' ')}", row, 1)
    for table in ("3a", "3b"):
        cases = printed[f"table_{table}"]["cases"]
        total = sum(cases[season] for season in _SEASONS)
        yield Recomputed(f"Table {table}, annual cases", cases["annual"], total)
    for screen, row in printed["table_5"].items():
        yield Recomputed(f"Table 5, cases of {screen}", row["total"], sum(row["cases"]))


def _text(printed: dict[str, Any]) -> Iterator[Recomputed]:
    text, constants = printed["text"], Constants()
    candidates = text["years"] * 2 * constants.window_days
    yield Recomputed("Section 4.2.1, candidates", text["candidates"], candidates)
    points = matched_points(np.ones(GRID.shape, bool), constants.south_lat).sum()
    yield emulated("Section 4.2.1, grid points", text["points"], points, -2)
    months = len(np.arange("1970-07", "1974-06", dtype="M8[M]"))
    yield Recomputed("Section 6.1.2, months verified", text["months_verified"], months)
    before, after = (row[0] for row in printed["table_6"]["annual"])
    yield Recomputed(
        "Appendix B, per cent gained in the initial match",
        text["initial_match_improvement_pct"],
        100 * (after / before - 1),
    )
    for first, last, days in text["long_analogs"]:
        counted = len(np.arange(first, last, dtype="M8[D]")) + 1
        yield Recomputed(f"Appendix B, days from {first}", days, counted)
