"""B less A: a map of each field at the time of its largest difference, or else a graph."""

from collections.abc import Sequence

import numpy as np
from attrs import evolve

from emulator.charts.contours import Contouring, Surface, add_contours, add_shading
from emulator.charts.graphs import curves, named_ticks, round_ticks
from emulator.charts.maps import map_sketch
from emulator.charts.scene import Axis, Dots, Frame, Sheet
from emulator.charts.sketch import Sketch, places_of
from emulator.core.fields import Dataset
from emulator.core.polar import NAVY_GRID, PolarGrid
from emulator.runs.comparing.fields import Field, FieldComparison, FieldDifference, labels
from formats.arrays import Floats

_KEY = (
    "A MAP IS FOR THE TIME OF THE LARGEST DIFFERENCE, WHICH IS AT THE CROSS. "
    "B IS HIGHER WHERE IT IS GREY, AND LOWER WHERE THE LINES ARE DASHED."
)
_NARROW_MESHES = 25  # a map of less shows the states


def difference_sheet(compared: FieldComparison, captions: Sequence[str]) -> Sheet:
    a, b, fields = compared.a, compared.b, compared.differences
    differing = [name for name, field in fields.items() if 0 < field.largest < np.inf]
    panels = []
    for name in differing or list(fields)[:1]:
        field = fields[name]
        change = a[name].copy(data=b[name].values.astype(np.float64) - a[name].values)
        sketch = _map(change, field) if _is_map(change) else _graph(a, change, field)
        time = field.where.get("time", "") if change.ndim > 1 else ""
        sketch.title = ", ".join(filter(None, (name, field.units, time))).upper()
        panels.append(sketch.panel())
    notes = [f"{name}: {field.words()}".upper() for name, field in fields.items()]
    if any(_is_map(a[name]) for name in differing):
        notes.append(_KEY)
    columns = 2 if len(panels) == 4 else min(3, len(panels))
    return Sheet("difference", [captions[0], *notes, *captions[1:]], panels, columns)


def _plane(change: Field, index: Sequence[int] = (0,)) -> Field:
    return change.isel(time=index[0]) if "time" in change.dims else change


def _is_map(change: Field) -> bool:
    shape = _plane(change).shape
    return len(shape) == 2 and min(shape) > 1


def _upright(lat: Floats, lon: Floats) -> PolarGrid:
    """Return a polar projection on which the middle of the field's rows runs from left to right."""
    x, y = evolve(NAVY_GRID, down_lon=0).to_xy(lat[0], lon[0])
    middle = len(x) // 2
    return evolve(
        NAVY_GRID, down_lon=np.degrees(np.arctan2(np.gradient(y)[middle], np.gradient(x)[middle]))
    )


def _map(change: Field, field: FieldDifference) -> Sketch:
    plane = _plane(change, field.where.get("index", (0,)))
    lat, lon = (plane[name].broadcast_like(plane).values for name in ("lat", "lon"))
    grid = _upright(lat, lon)
    x, y = grid.to_xy(lat, lon)
    frame = Frame.around(x, y, 330, margin=0.02 * float(np.ptp(x)))
    sketch = map_sketch(grid, frame, states=float(np.ptp(x)) < _NARROW_MESHES)
    if 0 < field.largest < np.inf:
        place = grid.to_xy(field.where["lat"], field.where["lon"])
        sketch.mark(Dots(places_of(*place), "cross", 7))
        ticks = round_ticks(0, 1.5 * field.largest)
        interval = ticks[1][0] or field.largest
        # Odd half intervals: a line of no difference would wander through all that is unchanged.
        surface = Surface(x, y, plane.values)
        add_shading(sketch, surface, (interval / 2, np.inf), "grey")
        add_contours(sketch, surface, Contouring(interval, interval / 2, signed=True))
    return sketch


def _graph(fields: Dataset, change: Field, field: FieldDifference) -> Sketch:
    """Return a graph along the stations or the one line of points, or else along time."""
    if change.ndim > 1:
        change = _plane(change, field.where.get("index", (0,)))
    axis = str(max(change.dims, key=lambda name: change.sizes[name]))
    places = list(range(change.size))
    names = [str(label).upper() for label in labels(fields, axis)]
    across = Axis(axis.upper(), named_ticks(places, names, 4))
    values = change.values.ravel()
    sketch = curves(places, {"B LESS A": values}, across, field.units.upper())
    if axis == "station":
        moved = np.flatnonzero(np.abs(values) > 0)
        sketch.label_beside(places_of(moved, values[moved]), [names[place] for place in moved])
    return sketch
