"""The numbers that Bergthórsson and Döös (1955) print, worked out again."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from emulator.besk.constants import GRIDS, Constants
from emulator.core.embedded import paper
from emulator.core.polar import EARTH_RADIUS_KM
from emulator.core.printed_numbers import Recomputed, emulated, mean_of

_PAIRS, _REGIONS = ("N-C1", "N-C2", "C1-C2"), ("whole map", "small region")  # Table I's columns
_SCORES, _ANALYSES = ("r", "error", "ratio"), ("numerical", "conventional")  # and Table III's


def _method(text: dict[str, Any]) -> Iterator[Recomputed]:
    constants, grid = Constants(), GRIDS["atlantic"]
    for name, kilometres in text["radii_km"].items():
        ours = getattr(constants, f"{name}_radius") * grid.mesh_km
        yield emulated(f"Section 2, {name} radius in km", kilometres, ours)
    x, y = grid.to_xy(50, grid.down_lon)
    on_the_earth = np.radians(np.diff(grid.to_lat_lon(x, y + np.array([-0.5, 0.5]))[0]))[0]
    yield emulated(
        "Section 4, mesh at 50N in km", text["mesh_km"], on_the_earth * EARTH_RADIUS_KM, -1
    )


def recomputed() -> Iterator[Recomputed]:
    printed = paper("besk")
    yield from _method(printed["text"])
    first, third = printed["table_1"], printed["table_3"]
    for column, mean in enumerate(first["mean"]):
        name = f"{_PAIRS[column % 3]}, {_REGIONS[column // 3]}"
        yield mean_of(f"Table I, mean of {name}", mean, [row[column] for row in first["rows"]], 0)
    yield mean_of("Table II, mean", printed["table_2"]["mean"], printed["table_2"]["rms"], 0)
    for column, score in np.ndindex(6, 3):
        name = f"{_SCORES[score]} at {24 * (column // 2 + 1)} h, {_ANALYSES[column % 2]}"
        rows = [row[column][score] for row in third["rows"]]
        yield mean_of(
            f"Table III, mean {name}", third["mean"][column][score], rows, 0 if score == 1 else 2
        )
    low = printed["text"]["russian_low"]
    guess, once, twice = low["heights"]
    ours = {
        "preliminary field's error": guess - low["conventional"],
        "first analysis's error": once - low["conventional"],
        "second analysis's gain": once - twice,
    }
    for (name, metres), difference in zip(ours.items(), low["differences"], strict=True):
        yield Recomputed(f"Section 4, Russian low, {name}", difference, metres)
