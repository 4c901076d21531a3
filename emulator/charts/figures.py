"""A scene as a matplotlib figure."""

import io
import textwrap
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.text import Text

from emulator.charts.scene import LETTER_WIDTH, USUAL_DPI, Area, Dots, KeyEntry, Lines, Panel, Sheet
from emulator.charts.sketch import LABEL_SIZE

TYPEFACE = "DejaVu Sans Mono"
_POINTS_TO_AN_INCH = 72
_PAD, _TITLE_ROOM, _AXIS_ROOM = 7, 13, (42, 28)
_CAPTION_SIZE, _CAPTION_PITCH = 8.0, 11
_NARROWEST = 370  # so that a caption of a teletype line's length fits
_DASHES = {"solid": "solid", "dashed": (0, (4, 2.5)), "dotted": (0, (1, 2))}
_MARKERS = {"dot": "o", "ring": "o", "square": "s", "cross": "x"}
_HATCHES = {"dots": "..", "close-dots": "....", "lines": "//", "close-lines": "////"}


class ChartFigure(Figure):
    """A figure that a notebook shows without pyplot."""

    def _repr_png_(self) -> bytes:
        picture = io.BytesIO()
        self.savefig(picture, format="png")
        return picture.getvalue()


def _text_style(size: float, bold: bool = False) -> dict[str, Any]:
    """Return the style of some text, in which a dollar sign is never read as mathematics."""
    font = FontProperties(family=[TYPEFACE], size=size, weight="bold" if bold else "normal")
    return {"fontproperties": font, "color": "black", "parse_math": False}


class Layout(NamedTuple):
    """A sheet's size and the places of its panels, in points from the lower left."""

    width: float
    height: float
    boxes: tuple[tuple[float, float, float, float], ...]  # each panel's left, bottom and size
    caption_lines: int


def _wrapped(sheet: Sheet, width: float) -> list[tuple[str, bool]]:
    letters = int((width - 2 * _PAD) / (_CAPTION_SIZE * LETTER_WIDTH))
    return [
        (line, number == 0)
        for number, caption in enumerate(sheet.captions)
        for line in textwrap.wrap(caption, letters)
    ]


def layout_of(sheet: Sheet) -> Layout:
    left, below = _AXIS_ROOM if any(panel.axes for panel in sheet.panels) else (0, 0)
    above = _TITLE_ROOM if any(panel.title for panel in sheet.panels) else 0
    cell_width = left + max(panel.frame.width for panel in sheet.panels) + _PAD
    cell_height = above + max(panel.frame.height for panel in sheet.panels) + below + _PAD
    width = max(_PAD + sheet.columns * cell_width, _NARROWEST)
    lines = len(_wrapped(sheet, width))
    rows = -(-len(sheet.panels) // sheet.columns)
    height = 2 * _PAD + rows * cell_height + lines * _CAPTION_PITCH
    boxes = []
    for number, panel in enumerate(sheet.panels):
        row, column = divmod(number, sheet.columns)
        bottom = height - _PAD - row * cell_height - above - panel.frame.height
        boxes.append(
            (_PAD + column * cell_width + left, bottom, panel.frame.width, panel.frame.height)
        )
    return Layout(width, height, tuple(boxes), lines)


def blank_figure(sheet: Sheet, dpi: float) -> ChartFigure:
    """Return a figure with only the frames and the maps, which the charts of a series share."""
    layout = layout_of(sheet)
    inches = layout.width / _POINTS_TO_AN_INCH, layout.height / _POINTS_TO_AN_INCH
    figure = ChartFigure(figsize=inches, dpi=dpi, facecolor="white")
    for panel, box in zip(sheet.panels, layout.boxes, strict=True):
        axes = figure.add_axes(tuple(np.divide(box, (layout.width, layout.height) * 2)))
        draw_frame(axes, panel)
    return figure


def fill_figure(figure: Figure, sheet: Sheet) -> list[Artist]:
    """Draw the panels' contents and the captions on a blank figure, and return what was drawn."""
    layout, artists = layout_of(sheet), []
    for axes, panel in zip(figure.axes, sheet.panels, strict=True):
        artists += draw_contents(axes, panel)
    for row, (line, bold) in enumerate(_wrapped(sheet, layout.width)):
        up = _PAD + (layout.caption_lines - row - 1) * _CAPTION_PITCH + 2
        place = _PAD / layout.width, up / layout.height
        artists.append(figure.text(*place, line, **_text_style(_CAPTION_SIZE, bold)))
    return artists


def figure_of(sheet: Sheet, dpi: float = USUAL_DPI) -> ChartFigure:
    figure = blank_figure(sheet, dpi)
    fill_figure(figure, sheet)
    return figure


def draw_frame(axes: Axes, panel: Panel) -> None:
    frame = panel.frame
    axes.set(
        xlim=frame.x, ylim=frame.y, xticks=[], yticks=[], box_aspect=frame.height / frame.width
    )
    if panel.axes:
        for axis, (label, ticks) in zip((axes.xaxis, axes.yaxis), panel.axes, strict=True):
            axis.set_ticks(
                [place for place, _ in ticks], [words for _, words in ticks], **_text_style(8)
            )
            axis.set_label_text(label, **_text_style(8))
            if len(label) == 1:
                axis.label.set_rotation(0)
    for lines in panel.backdrop:
        axes.add_collection(_collection([lines], zorder=1), autolim=False)


def draw_contents(axes: Axes, panel: Panel) -> list[Artist]:
    drawn: list[Artist] = [_patch(area, zorder=0.5) for area in panel.areas]
    for pen in dict.fromkeys(lines.pen for lines in panel.lines):
        drawn.append(_collection([lines for lines in panel.lines if lines.pen == pen], zorder=2))
    if panel.clearings.rings:
        drawn.append(_patch(panel.clearings, zorder=3))
    drawn += map(_markers, panel.dots)
    centred: dict[str, Any] = {"ha": "center", "va": "center_baseline", "zorder": 5}
    for text in panel.texts:
        drawn.append(
            Text(text.x, text.y, text.words, **centred, **_text_style(text.size, text.bold))
        )
    if panel.key:
        drawn.append(_legend(axes, panel.key))
    for artist in drawn:
        axes.add_artist(artist)
    if panel.title:
        drawn.append(axes.set_title(panel.title, y=1, pad=4, **_text_style(8.5)))
    return drawn


def _legend(axes: Axes, key: Sequence[KeyEntry]) -> Legend:
    samples = []
    for _, pen, dots in key:
        sample = _markers(dots) if dots else Line2D([], [], linestyle="none")
        if pen:
            sample.set(linewidth=pen.width, linestyle=_DASHES[pen.dash], color=str(pen.grey))
        samples.append(sample)
    style: dict[str, Any] = {"handlelength": 3, "labelspacing": 0.4, "frameon": False}
    labels = [words for words, _, _ in key]
    legend = Legend(axes, samples, labels, loc="upper left", fontsize=LABEL_SIZE, **style)
    for text in legend.get_texts():
        text.set(**_text_style(LABEL_SIZE))
    return legend


def _collection(alike: Sequence[Lines], zorder: float) -> LineCollection:
    pen = alike[0].pen
    paths = [path for lines in alike for path in lines.paths]
    style: dict[str, Any] = {"linewidths": pen.width, "linestyles": [_DASHES[pen.dash]]}
    return LineCollection(paths, colors=str(pen.grey), zorder=zorder, **style)


def _patch(area: Area, zorder: float) -> PathPatch:
    path = Path.make_compound_path(*(Path([*ring, ring[0]], closed=True) for ring in area.rings))
    if area.fill in _HATCHES:
        hatch = _HATCHES[area.fill]
        return PathPatch(path, fill=False, hatch=hatch, edgecolor="0.5", linewidth=0, zorder=zorder)
    colour = "white" if area.fill == "white" else "0.86"
    return PathPatch(path, facecolor=colour, linewidth=0, zorder=zorder)


def _markers(dots: Dots) -> Line2D:
    is_open = dots.shape in ("ring", "cross")
    return Line2D(
        dots.places[:, 0],
        dots.places[:, 1],
        linestyle="none",
        marker=_MARKERS[dots.shape],
        markersize=dots.size,
        markeredgewidth=0.8 if is_open else 0,
        markerfacecolor="none" if is_open else str(dots.grey),
        color=str(dots.grey),
        zorder=4,
    )
