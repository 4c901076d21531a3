"""The numbers that Glahn, Lowry and Hollenbaugh (1969) print, each worked out again."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from emulator.core.embedded import paper
from emulator.core.printed_numbers import Recomputed, emulated, mean_of
from emulator.sam.constants import SEASONS
from emulator.sam.method.coding import three_hourly
from emulator.sam.method.grid import GRID
from emulator.sam.method.scoring import rain_score

_COLUMNS = ("A", "B", "C", "post agreement", "prefigurance")


def recomputed() -> Iterator[Recomputed]:
    printed = paper("sam")
    yield from _text(printed)
    yield from _table_1(printed)
    for name, stored in printed["table_2"].items():
        table = np.array(stored)
        for place, label in enumerate(("P", "NP", "all")):
            yield Recomputed(
                f"Table 2, {name}, observed {label}", table[place, 2], table[place, :2].sum()
            )
        for place, label in enumerate(("P", "NP")):
            yield Recomputed(
                f"Table 2, {name}, forecast {label}", table[2, place], table[:2, place].sum()
            )
        ours = rain_score(table[:2, :2]).row
        for label, *pair in zip(_COLUMNS, printed["table_3"]["all"][name], ours, strict=True):
            slack = 0.005 if label == "C" else 0
            yield emulated(f"Table 3, {name}, {label}", pair[0], pair[1], 2, slack)
    for number in range(4, 9):
        for season, rows in printed[f"table_{number}"].items():
            for name, (threat, _, c, post, pre) in rows.items():
                where = f"Table {number}, {season}, {name}"
                yield mean_of(f"{where}, C", c, [post, pre], 2)
                # The threat score follows from the same three counts as the two parts of C.
                implied = [1 / (1 / (post + slack) + 1 / (pre + slack) - 1) for slack in (0, 0.005)]
                yield Recomputed(f"{where}, A", threat, implied[0], 2, implied[1] - implied[0])


def _text(printed: dict[str, Any]) -> Iterator[Recomputed]:
    text = printed["text"]
    yield emulated("Introduction, mesh in km", text["mesh_km"], GRID.mesh_km, 1)
    yield Recomputed(
        "Pressure cases", text["cases"]["total"], sum(text["cases"][season] for season in SEASONS)
    )
    yield Recomputed(
        "Table 2, cases times stations",
        printed["table_2"]["sam"][2][2],
        text["precipitation_cases"] * len(printed["appendix_a"]),
    )
    *parts, total = text["explained_variance_pct"]
    yield Recomputed("Variance explained", total, sum(parts), 1)
    yield Recomputed("Multiple correlation", text["multiple_correlation"], (total / 100) ** 0.5, 2)
    for number, (*hours, sent) in enumerate(text["coding_examples"], 1):
        yield emulated(f"Coding example {number}", sent, three_hourly(np.array(hours, float)))
    for name, excess in text["overforecast_pct"].items():
        table = printed["table_2"][name]
        yield Recomputed(
            f"Per cent overforecast, {name}", excess, 100 * (table[2][0] / table[0][2] - 1)
        )
    gains = {
        number: 100
        * (np.divide(*(printed[f"table_{number}"]["all"][name][:3] for name in ("sam", "pep"))) - 1)
        for number in (3, 5, 7)
    }
    for label, gain, ours in zip(_COLUMNS, text["improvement_pct"], gains[3], strict=False):
        yield Recomputed(f"Per cent better than PEP in {label}", gain, ours)
    for number, ours in gains.items():
        yield Recomputed(
            f"Per cent better than PEP in Table {number}",
            text["overall_improvement_pct"][f"table_{number}"],
            ours.mean(),
        )


def _table_1(printed: dict[str, Any]) -> Iterator[Recomputed]:
    table, text = printed["table_1"], printed["text"]
    means = np.average(
        [table[season] for season in SEASONS], 0, [text["cases"][season] for season in SEASONS]
    )
    for column, (total, mean) in enumerate(zip(table["total"], means, strict=True)):
        score = ("S1", "RMSE", "MAE")[column // 2 % 3]
        places = int(score != "S1")
        where = (
            f"Table 1, total {score} of {('SAM', 'PE')[column % 2]} at {12 * (column // 6 + 1)}Z"
        )
        yield Recomputed(where, total, mean, places, 0.5 * 10**-places)
    for hour, gain, column in zip((12, 24), text["s1_improvement_pct"], (0, 6), strict=True):
        yield Recomputed(
            f"Per cent better than PE in S1 at {hour}Z",
            gain,
            100 * (1 - table["total"][column] / table["total"][column + 1]),
        )
