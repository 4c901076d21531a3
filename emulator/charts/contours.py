"""A field's contour lines, its shaded parts, and its highs and lows."""

import functools
import itertools
import math
from collections.abc import Callable
from typing import Any

import contourpy
import numpy as np
from attrs import frozen

from emulator.charts.scene import Area, Dash, Fill, Lines, Pen
from emulator.charts.sketch import LABEL_SIZE, Sketch, box_of
from formats.arrays import Bools, Floats

_REFINEMENT = 3
_SHORTEST_LABELLED = 45  # points of line
_BETWEEN_LABELS = 330
_SPACE_ROUND_LABEL = 12
_LETTER_SIZE = 12.0
_SMALLEST_RING = 0.05  # of a map's width; on a phone a centre's letter would cover a smaller one


@frozen(eq=False)
class Surface:
    """Values at a mesh of places, each (row, column). NaN is missing."""

    x: Floats
    y: Floats
    values: Floats

    @classmethod
    def rounded(cls, field: Floats) -> "Surface":
        """Return the field on a finer mesh, so that its contours curve as a draughtsman's do."""
        (down, rows), (across, columns) = _spline(field.shape[0]), _spline(field.shape[1])
        missing = np.isnan(field)
        values = down @ (_extended_into_gaps(field) if missing.any() else field) @ across.T
        for row_of, column_of in itertools.product((np.floor, np.ceil), repeat=2):
            corners = np.ix_(row_of(rows).astype(int), column_of(columns).astype(int))
            values[missing[corners]] = np.nan
        x, y = np.meshgrid(columns, rows)
        return cls(x, y, values)

    @property
    def is_blank(self) -> bool:
        return min(self.values.shape) < 2 or not np.isfinite(self.values).any()

    def tracer(self) -> Any:
        return contourpy.contour_generator(self.x, self.y, np.ma.masked_invalid(self.values))


@functools.cache
def _spline(size: int) -> tuple[Floats, Floats]:
    """Return Catmull and Rom's weights for finer points on a grid line, and their places."""
    places = np.arange((size - 1) * _REFINEMENT + 1) / _REFINEMENT
    distance = np.abs(places[:, None] - np.arange(-1, size + 1))
    near = 1.5 * distance**3 - 2.5 * distance**2 + 1
    far = -0.5 * distance**3 + 2.5 * distance**2 - 4 * distance + 2
    weights = np.select([distance < 1, distance < 2], [near, far], 0)
    beyond_the_ends = np.pad(np.eye(size), ((1, 1), (0, 0)), "reflect", reflect_type="odd")
    return weights @ beyond_the_ends, places


def _extended_into_gaps(field: Floats) -> Floats:
    """Return the field with each gap that borders on data set to the mean of its neighbours."""
    from scipy.ndimage import correlate

    missing, square = np.isnan(field), np.ones((3, 3))
    sums = correlate(np.where(missing, 0, field), square, mode="constant")
    counts = correlate(1.0 - missing, square, mode="constant")
    return np.where(missing, sums / np.maximum(counts, 1), field)


@frozen
class Contouring:
    """Lines every `interval` from `origin`. A signed field's are dashed below zero."""

    interval: float
    origin: float = 0
    signed: bool = False
    width: float = 0.8
    dash: Dash = "solid"

    def levels(self, values: Floats) -> list[float]:
        low, high = (np.array([np.nanmin(values), np.nanmax(values)]) - self.origin) / self.interval
        steps = range(math.ceil(low), math.ceil(high))
        return [self.origin + step * self.interval for step in steps]

    def pen(self, level: float) -> Pen:
        return Pen(self.width, "dashed" if self.signed and level < 0 else self.dash)

    def label(self, level: float) -> str:
        return with_sign(f"{level:+g}") if self.signed and level else f"{level:g}"


def with_sign(figure: str) -> str:
    """Return the figure with a true minus sign, since a hyphen is easily missed."""
    return figure.replace("-", "−")


def contour_lines(surface: Surface, contouring: Contouring) -> list[Lines]:
    if surface.is_blank:
        return []
    tracer = surface.tracer()
    return [
        Lines(tracer.lines(level), contouring.pen(level), level)
        for level in contouring.levels(surface.values)
    ]


def add_contours(sketch: Sketch, surface: Surface, contouring: Contouring) -> None:
    """Add the contours, and label them wherever the words already there leave room."""
    for lines in contour_lines(surface, contouring):
        sketch.lines.append(lines)
        for path in lines.paths:
            _label_line(sketch, sketch.frame.on_paper(path), contouring.label(lines.level or 0))


def _label_line(sketch: Sketch, points: Floats, words: str) -> None:
    """Label a line on its most level stretches, so that the label hides no other line."""
    steps = np.diff(points, axis=0)
    lengths = np.hypot(steps[:, 0], steps[:, 1])
    if (total := lengths.sum()) < _SHORTEST_LABELLED:
        return
    width, height = box_of(words, LABEL_SIZE)
    steepness = np.abs(steps[:, 1]) / np.maximum(lengths, 1e-9)
    for stretch in np.array_split(np.arange(0, len(steps), 2), 1 + int(total // _BETWEEN_LABELS)):
        for across, up in points[stretch[np.argsort(steepness[stretch])[:20]]].tolist():
            if sketch.has_room(across, up, width + _SPACE_ROUND_LABEL, height + _SPACE_ROUND_LABEL):
                sketch.write(across, up, words)
                break


def add_shading(sketch: Sketch, surface: Surface, between: tuple[float, float], fill: Fill) -> None:
    if surface.is_blank:
        return
    rings = []
    for points, starts in zip(*surface.tracer().filled(*between), strict=True):
        rings += np.split(points, starts[1:-1])
    if rings:
        sketch.areas.append(Area(rings, fill))


def _is_ringed(
    heights: Floats, edge: Bools, peak: tuple[int, int], levels: list[float], least: Floats
) -> bool:
    """Return whether a contour closes round the peak, and round no higher point of the grid.

    A ring that spans less than `least` rows and columns would be hidden, so the next must close.
    """
    from scipy.ndimage import label

    on_grid = np.s_[::_REFINEMENT, ::_REFINEMENT]
    for level in sorted((level for level in levels if level < heights[peak]), reverse=True):
        hills, _ = label(heights > level)
        within = hills == hills[peak]
        if edge[within].any() or heights[on_grid][within[on_grid]].max() > heights[peak]:
            return False
        if (np.ptp(np.argwhere(within), axis=0) + 1 >= least).any():
            return True
    return False


def add_centres(
    sketch: Sketch,
    field: Floats,
    contouring: Contouring,
    reach: int,
    figure: Callable[[float], str] = "{:.0f}".format,
) -> None:
    """Write H and L where a point stands above or below all within `reach` meshes.

    A centre needs a closed contour. A letter that the frame would cut is left off.
    """
    from scipy.ndimage import binary_dilation, maximum_filter

    if (surface := Surface.rounded(field)).is_blank:
        return
    levels = contouring.levels(surface.values)
    edge = binary_dilation(np.isnan(surface.values), np.ones((3, 3)), border_value=1)
    least = _SMALLEST_RING * sketch.frame.width * _REFINEMENT / np.abs(sketch.frame.scale[::-1])
    for letter, sign in (("H", 1), ("L", -1)):
        signed = np.where(np.isfinite(field), sign * field, -np.inf)
        highest = maximum_filter(signed, 2 * reach + 1, mode="nearest")
        peaks = np.isfinite(field) & (signed == highest)
        heights, rings = sign * surface.values, [sign * level for level in levels]
        for row, column in np.argwhere(peaks).tolist():
            across, up = sketch.frame.on_paper(np.array([column, row])).tolist()
            value = with_sign(figure(field[row, column]))
            has_room = sketch.has_room(across, up - 4, max(box_of(value, LABEL_SIZE)[0], 13), 21)
            peak = row * _REFINEMENT, column * _REFINEMENT
            if has_room and _is_ringed(heights, edge, peak, rings, least):
                sketch.write(across, up, letter, _LETTER_SIZE, bold=True)
                if value:
                    sketch.write(across, up - 10, value, beside=(across, up))
