"""The panel's chart: what is on the drum at this moment, and how far each station has got."""

import html

import numpy as np
from attrs import evolve

from emulator.besk.output.charts import CONTOURING
from emulator.besk.panel.watching import ChartState
from emulator.charts.contours import Surface, add_contours, contour_lines
from emulator.charts.maps import map_sketch
from emulator.charts.scene import Dots, Frame, Pen
from emulator.charts.sketch import Sketch, places_of
from emulator.charts.svg import standalone
from formats.arrays import Floats

_WIDTH = 480
_RED, _BLUE = "#a82315", "#14508c"
_NOWHERE = np.zeros((0, 2))
_MARKS = {  # by a station's status; the earlier have the first claim to room, and lie on top
    "flagged": Dots(_NOWHERE, "dot", 11, colour=_RED),
    "removed": Dots(_NOWHERE, "cross", 8, colour=_RED),
    "corrected": Dots(_NOWHERE, "dot", 7, colour=_RED),
    "kept": Dots(_NOWHERE, "dot", 7, colour=_RED),
    "in hand": Dots(_NOWHERE, "square", 7, colour=_BLUE),
    "done": Dots(_NOWHERE, "dot", 3.2),
    "waiting": Dots(_NOWHERE, "ring", 3.6, grey=0.4),
}
_BEFORE = Pen(1.2, "dashed", colour=_RED)
_REACH = 4  # meshes round an answered station, in which the earlier contours are shown
_KEY = [
    ("to come", None, _MARKS["waiting"]),
    ("in hand", None, _MARKS["in hand"]),
    ("done", None, _MARKS["done"]),
    ("flagged", None, _MARKS["flagged"]),
    ("height, metres", CONTOURING.pen(0), None),
    ("before your choice", _BEFORE, None),
]


def chart_svg(picture: ChartState) -> str:
    """Return the chart and its caption, as markup to be put in a figure."""
    grid = picture.grid
    sketch = map_sketch(grid, Frame.around(*grid.xy, _WIDTH))
    named = _add_stations(sketch, picture)
    if picture.before:
        _add_earlier_contours(sketch, *picture.before)
    if picture.height_m is not None:
        add_contours(sketch, Surface.rounded(picture.height_m), CONTOURING)
    drawing = standalone(evolve(sketch.panel(), key=_KEY), "; ".join([picture.title, *named]))
    return f"{drawing}<figcaption>{html.escape(picture.title)}</figcaption>"


def _add_stations(sketch: Sketch, picture: ChartState) -> list[str]:
    """Mark the stations, and return the words written beside those that stopped the machine."""
    named = []
    for status, mark in _MARKS.items():
        alike = [station for station in picture.stations if station.status == status]
        places = places_of([station.x for station in alike], [station.y for station in alike])
        sketch.mark(evolve(mark, places=places, names=[station.name for station in alike]))
        size, gap = 8, 6
        if status == "flagged":
            size, gap = 12, 19
            for diameter in (20, 22, 32):
                sketch.mark(Dots(places, "ring", diameter, colour=_RED))
        if mark.colour == _RED:
            labels = [f"{station.name} {status}" for station in alike]
            # A mesh in from the edge, there is room for a label on one side at least.
            inward = places.clip(1, (picture.grid.columns - 2, picture.grid.rows - 2))
            sketch.label_beside(inward, labels, size, gap)
            named += labels
    sketch.dots.reverse()
    return named


def _add_earlier_contours(sketch: Sketch, x: float, y: float, height_m: Floats) -> None:
    """Where these part from the present contours, the chart has changed since the answer."""
    surface = Surface.rounded(height_m)
    is_near = np.hypot(surface.x - x, surface.y - y) <= _REACH
    near = evolve(surface, values=np.where(is_near, surface.values, np.nan))
    sketch.lines += [evolve(lines, pen=_BEFORE) for lines in contour_lines(near, CONTOURING)]
