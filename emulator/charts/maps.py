"""Coasts, state borders and a graticule, on a polar stereographic grid."""

import functools

import numpy as np

from emulator.charts.scene import Frame, Lines, Pen
from emulator.charts.sketch import Sketch, places_of
from emulator.core.embedded import EMBEDDED
from emulator.core.polar import PolarGrid
from formats.arrays import Floats

_COAST, _BORDER, _GRATICULE = Pen(0.6, grey=0.5), Pen(0.35, grey=0.55), Pen(0.4, "dotted", 0.55)
_FINEST_POINTS = 1.2  # nothing smaller would show


def map_sketch(grid: PolarGrid, frame: Frame, title: str = "", states: bool = False) -> Sketch:
    """Return a sketch of a map, whose units are the grid's meshes."""
    return Sketch(frame, title, _backdrop(grid, frame, states))


@functools.lru_cache(maxsize=8)
def _backdrop(grid: PolarGrid, frame: Frame, states: bool) -> tuple[Lines, ...]:
    def outline(name: str) -> list[Floats]:
        with np.load(EMBEDDED / "outlines.npz") as outlines:
            lon, lat = outlines[name].astype(np.float64).T
        return _within(frame, places_of(*grid.to_xy(lat, lon)))

    circles = [grid.to_xy(lat, np.arange(0, 361, 2)) for lat in range(10, 90, 10)]
    spokes = [grid.to_xy(np.arange(0, 81, 4), lon) for lon in range(0, 360, 10 if states else 20)]
    graticule = [path for line in circles + spokes for path in _within(frame, places_of(*line))]
    backdrop = [Lines(graticule, _GRATICULE), Lines(outline("coasts"), _COAST)]
    if states:
        backdrop.append(Lines(outline("states"), _BORDER))
    return tuple(backdrop)


def _within(frame: Frame, places: Floats) -> list[Floats]:
    """Return the pieces of a line, broken at each NaN, that pass through the frame."""
    points = frame.on_paper(places)
    inside = ((points >= 0) & (points <= (frame.width, frame.height))).all(axis=1)
    kept = np.convolve(inside, [1, 1, 1], "same").astype(bool) & np.isfinite(points[:, 0])
    edges = np.flatnonzero(np.diff(kept, prepend=False, append=False)).reshape(-1, 2)
    paths = []
    for start, stop in edges.tolist():
        moved = np.diff(points[start:stop] // _FINEST_POINTS, axis=0).any(axis=1)
        if moved.any():
            paths.append(places[start:stop][np.append(True, moved)])
    return paths
