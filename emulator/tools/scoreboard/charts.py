"""The scores against the lead. A forecast has the same line in every panel."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from attrs import evolve
from numpy.typing import ArrayLike

from emulator.charts.graphs import graph_sketch, named_ticks
from emulator.charts.scene import Axis, Dash, Dots, Lines, Panel, Pen, Shape
from emulator.charts.sketch import Sketch, places_of
from emulator.core.scores import Gain
from emulator.tools.scoreboard.measures import Measure
from formats.arrays import Floats, Ints

_DASHES: tuple[Dash, ...] = ("solid", "dashed", "dotted")
_SHAPES: tuple[Shape, ...] = ("dot", "ring", "cross", "square")
_CONTROL_PENS = {"persistence": Pen(2.4, grey=0.55), "climatology": Pen(2.4, "dashed", 0.55)}
_MARK_SIZE = 5
_MOST_MARKS = 20  # on a curve
_BAR_GAP, _WIDEST_GROUP = 3.5, 24  # points, for the intervals of one lead


class Style(NamedTuple):
    label: str
    pen: Pen
    shape: Shape | None


def line_styles(labels: Mapping[str, str]) -> dict[str, Style]:
    """Return a style for each name. Three dashes and four marks give twelve; then they thicken."""
    styles = {}
    for place, (name, label) in enumerate(labels.items()):
        pen = _CONTROL_PENS.get(name, Pen(1.1 + place // 12, _DASHES[place % 3]))
        styles[name] = Style(label, pen, None if name in _CONTROL_PENS else _SHAPES[place % 4])
    return styles


def _sketch(lead_hours: Ints, heights: ArrayLike, up: str, curves: int) -> Sketch:
    ticks = named_ticks(lead_hours.tolist(), list(map(str, lead_hours)))
    return graph_sketch(lead_hours, np.append(heights, 0), Axis("LEAD, HOURS", ticks), up, curves)


def _add_curves(sketch: Sketch, curves: Mapping[Style, Floats]) -> None:
    key = []
    for style, places in curves.items():
        sketch.lines.append(Lines([places], style.pen))
        shape, dots = style.shape, None
        if not shape and len(places) <= 1:  # a control, with too few leads for a line
            shape = "square" if style.pen.dash == "solid" else "cross"
        if shape:
            marked = places[:: -(-len(places) // _MOST_MARKS)]
            sketch.mark(dots := Dots(marked, shape, _MARK_SIZE, style.pen.grey))
        key.append((style.label, style.pen, dots))
    sketch.key(key)


def score_panel(measure: Measure, lead_hours: Ints, values: Mapping[Style, Floats]) -> Panel:
    sketch = _sketch(lead_hours, list(values.values()), measure.title.upper(), len(values))
    curves = {style: places_of(lead_hours, own)[np.isfinite(own)] for style, own in values.items()}
    _add_curves(sketch, curves)
    return evolve(sketch.panel(), title=f"{measure.better.upper()} IS BETTER")


def interval_panel(lead_hours: Ints, gains: Mapping[Style, Mapping[int, Gain]], unit: str) -> Panel:
    """Return each RMSE less that of persistence, with a bar for its interval."""
    every = [gain for own in gains.values() for gain in own.values()]
    ends = [(gain.low, gain.value, gain.high) for gain in every]
    sketch = _sketch(lead_hours, ends, f"RMSE LESS PERSISTENCE'S, {unit.upper()}", len(gains))
    gap_hours = min(_BAR_GAP, _WIDEST_GROUP / len(gains)) / sketch.frame.scale[0]
    curves = {}
    for place, (style, own) in enumerate(gains.items()):
        # Side by side, so that no bar hides another.
        x = np.array(list(own)) + gap_hours * (place - (len(gains) - 1) / 2)
        curves[style] = places_of(x, [gain.value for gain in own.values()])
        bars = [
            places_of([across, across], [gain.low, gain.high])
            for across, gain in zip(x, own.values(), strict=True)
            if gain.low < gain.high
        ]
        if bars:
            sketch.lines.append(Lines(bars, Pen(1.0, grey=style.pen.grey)))
    _add_curves(sketch, curves)
    return evolve(sketch.panel(), title="BELOW ZERO IS BETTER")
