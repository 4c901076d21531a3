"""Curves against two axes."""

import itertools
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from emulator.charts.contours import with_sign
from emulator.charts.scene import Axis, Dots, Frame, Lines, Pen, Shape
from emulator.charts.sketch import Sketch, places_of
from formats.arrays import Floats

_MOST_TICKS = 8
_MOST_DOTTED = 60  # points on a curve; more would only thicken it
_STYLES: list[tuple[Pen, Shape]] = [
    (Pen(1.2), "square"),
    (Pen(1.0, "dashed"), "ring"),
    (Pen(1.2, "dotted"), "cross"),
    (Pen(2.4, grey=0.55), "dot"),
    (Pen(1.0, grey=0.55), "square"),
    (Pen(1.2, "dashed", 0.55), "dot"),
    (Pen(1.4, "dotted", 0.55), "ring"),
]


def _span(values: ArrayLike) -> tuple[float, float]:
    present = np.compress(np.isfinite(np.ravel(values)), np.ravel(values))
    low, high = (present.min(), present.max()) if present.size else (0, 1)
    return (float(low), float(high)) if high > low else (float(low) - 0.5, float(high) + 0.5)


def round_ticks(low: float, high: float) -> list[tuple[float, str]]:
    """Return ticks at 1, 2 or 5 times a power of ten. matplotlib's would be slow to import."""
    least_step = (high - low) / _MOST_TICKS
    steps = 10.0 ** np.floor(np.log10(least_step)) * np.array([1, 2, 5, 10, 20])
    step = steps[steps >= least_step][0]
    ticks = step * np.arange(np.floor(low / step), np.ceil(high / step) + 1)
    values = ticks[(ticks >= low) & (ticks <= high)].round(9) + 0.0  # the sum turns -0 into 0
    return [(value, with_sign(f"{value:g}")) for value in values.tolist()]


def named_ticks(
    places: Sequence[float], names: Sequence[str], most: int = 6
) -> list[tuple[float, str]]:
    return list(zip(places, names, strict=True))[:: -(-len(names) // most)]


def graph_sketch(x: ArrayLike, y: ArrayLike, across: Axis | str, up: str, key_rows: int) -> Sketch:
    """Return a sketch whose axes hold the values, with room above them for a key."""
    width, height = 400, 230 + 10 * key_rows
    (left, right), (bottom, top) = _span(x), _span(y)
    side, foot = 0.04 * (right - left), 0.04 * (top - bottom)
    ticks = round_ticks(bottom - foot, top + foot)
    if bottom < 0 <= ticks[0][0]:  # a value below zero needs a tick there to be read by
        bottom = -ticks[1][0]
        ticks.insert(0, (bottom, with_sign(f"{bottom:g}")))
    head = foot + (top - bottom) * (10 * key_rows + 8) / 205
    frame = Frame((left - side, right + side), (bottom - foot, top + head), width, height)
    sketch = Sketch(frame)
    if isinstance(across, str):
        across = Axis(across, round_ticks(*frame.x))
    sketch.axes = across, Axis(up, ticks)
    return sketch


def curves(
    x: ArrayLike,
    by_name: Mapping[str, ArrayLike],
    across: Axis | str,
    up: str,
    from_zero: bool = True,
) -> Sketch:
    """Return a graph with one curve for each name that has any values."""
    drawn = {name: np.asarray(y, float) for name, y in by_name.items() if np.isfinite(y).any()}
    heights = np.concatenate([[0.0 if from_zero else np.nan], *drawn.values()])
    sketch = graph_sketch(np.asarray(x, float), heights, across, up, len(drawn))
    key = []
    for (name, y), (pen, shape) in zip(drawn.items(), itertools.cycle(_STYLES)):
        places: Floats = places_of(x, y)[np.isfinite(y)]
        sketch.lines.append(Lines([places], pen))
        dots = Dots(places, shape, 5, pen.grey) if len(places) <= _MOST_DOTTED else None
        if dots:
            sketch.mark(dots)
        key.append((name, pen, dots))
    sketch.key(key)
    return sketch
