"""A picture of five-hole paper tape."""

from collections.abc import Sequence

import numpy as np

from emulator.charts.scene import Area, Dots, Frame, Panel, Text
from emulator.charts.sketch import Sketch

ROWS_SHOWN = 300
_ROWS_TO_A_STRIP = 50  # so that a phone has room for a letter under each
_TRACKS = (0.9, 1.9, 3.9, 4.9, 5.9)  # in tenths of an inch, the feed holes lying between
_FEED_TRACK = 2.9
_TAPE_WIDTH = 6.9
_STRIP_PITCH = 10
_SHORTEST_PIECE = 52  # rows
_POINTS_TO_A_ROW = 8


def _holes(row: int, x: float, top: float) -> list[tuple[float, float]]:
    return [(x, top - down) for bit, down in enumerate(_TRACKS) if row >> bit & 1]


def tape_panel(rows: bytes, meanings: Sequence[str]) -> Panel:
    """Return a picture of the tape's start, with each row's meaning typed below it."""
    rows = rows[:ROWS_SHOWN]
    depth = _STRIP_PITCH * -(-len(rows) // _ROWS_TO_A_STRIP)
    longer_side = _POINTS_TO_A_ROW * (max(_ROWS_TO_A_STRIP, depth - 1) + 2)
    sketch = Sketch(Frame.around([0, _ROWS_TO_A_STRIP], [1 - depth, 0], longer_side, margin=1))
    holes, feed_holes, strips = [], [], []
    for number, row in enumerate(rows):
        strip, column = divmod(number, _ROWS_TO_A_STRIP)
        x, top = column + 0.5, -strip * _STRIP_PITCH
        feed_holes.append((x, top - _FEED_TRACK))
        holes += _holes(row, x, top)
        if meanings[number]:
            sketch.texts.append(Text(x, top - _TAPE_WIDTH - 1.1, meanings[number], 8))
        if column == 0:
            end, foot = min(_ROWS_TO_A_STRIP, len(rows) - number), top - _TAPE_WIDTH
            strips.append(np.array([(0, top), (end, top), (end, foot), (0, foot)], float))
    sketch.areas.append(Area(strips, "grey"))
    sketch.dots.append(Dots(np.array(holes).reshape(-1, 2), size=0.72 * _POINTS_TO_A_ROW))
    sketch.dots.append(Dots(np.array(feed_holes), size=0.4 * _POINTS_TO_A_ROW))
    return sketch.panel()


def strip_panel(rows: bytes) -> Panel:
    """Return a picture of a short piece of tape, in one strip."""
    length = max(len(rows), _SHORTEST_PIECE)
    sketch = Sketch(Frame((0, length), (-_TAPE_WIDTH, 0), 6 * length, 6 * _TAPE_WIDTH))
    holes = [hole for x, row in enumerate(rows) for hole in _holes(row, x + 0.5, 0)]
    feed_holes = [(x + 0.5, -_FEED_TRACK) for x in range(length)]
    sketch.dots += [Dots(np.array(holes), size=4.3), Dots(np.array(feed_holes), size=2)]
    return sketch.panel()
