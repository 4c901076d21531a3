"""The numbers that Ho (1948) prints, each beside the same worked out again."""

from collections.abc import Iterator

import numpy as np

from emulator.core.embedded import paper
from emulator.core.printed_numbers import Recomputed, emulated
from emulator.ho.method.matching import mean_matches
from emulator.ho.method.scoring import skill_score
from emulator.ho.method.weeks import winter_weeks


def recomputed() -> Iterator[Recomputed]:
    printed = paper("ho")
    weeks, second, third = printed["text"]["weeks"], printed["appendix_2"], printed["appendix_3"]
    yield emulated("Part II, winter weeks of 1935 to 1946", weeks, len(winter_weeks((1935, 1946))))
    for station, row in printed["table_1"].items():
        yield Recomputed(f"Table I, weeks at {station}", weeks, sum(row))
    for name, appendix in (("II", second), ("III", third)):
        table = np.array(appendix["table"])
        for side, axis in (("row", 1), ("column", 0)):
            for number, (total, ours) in enumerate(
                zip(appendix[f"{side}_totals"], table.sum(axis=axis), strict=True), 1
            ):
                yield Recomputed(f"Appendix {name}, {side} {number}", total, ours)
        yield Recomputed(f"Appendix {name}, total", appendix["total"], table.sum())
    for station, side in (("Bismarck", "column"), ("Nashville", "row")):
        for number, pair in enumerate(
            zip(second[f"{side}_totals"], printed["table_1"][station], strict=True), 1
        ):
            yield Recomputed(f"Appendix II against Table I, {station} class {number}", *pair)
    table = np.array(third["table"])
    yield Recomputed("Appendix III, hits", third["hits"], np.trace(table))
    by_chance = np.trace(mean_matches(table))
    yield emulated("Appendix III, expected hits", third["expected"], by_chance, 1)
    yield emulated("Appendix III, skill score", third["skill"], skill_score(table), 2)
    yield Recomputed(
        "Conclusion, per cent reliable",
        printed["text"]["reliable_pct"],
        100 * np.trace(table) / table.sum(),
        -1,
    )
