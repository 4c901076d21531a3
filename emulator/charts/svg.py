"""A scene as SVG, for the pages. A map that many panels share is written once."""

import html
import itertools
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from attrs import evolve

from emulator.charts.lettering import lettered
from emulator.charts.scene import Area, Dots, Frame, KeyEntry, Lines, Panel, Pen, Text
from formats.arrays import Floats

_STEPS = 2  # paths are in whole half points
_SAMPLE = Frame((-1, 1), (-1, 1), 24, 8)  # of a line in a key
_KEY_COLUMNS, _KEY_PITCH = 3, 30  # of a key within the SVG; the pitch is in half points
_DASHES = {"dashed": (4, 2.5), "dotted": (1, 2)}
_SHAPES = {  # from the centre, for a radius of r and a diameter of d
    "dot": "h0",  # with a round cap
    "ring": "m-{r} 0a{r} {r} 0 1 0 {d} 0a{r} {r} 0 1 0-{d} 0",
    "square": "m-{r}-{r}h{d}v{d}h-{d}z",
    "cross": "m-{r}-{r}l{d} {d}m-{d} 0l{d}-{d}",
}
_HATCHES = {
    "dots": (12, '<circle cx="6" cy="6" r="1.3" fill="#777"/>'),
    "close-dots": (7, '<circle cx="3" cy="3" r="1.3" fill="#777"/>'),
    "lines": (20, '<path d="M0 20L20 0" stroke="#888"/>'),
    "close-lines": (10, '<path d="M0 10L10 0" stroke="#888"/>'),
}


def _grey(grey: float) -> str:
    return "#" + f"{round(15 * grey):x}" * 3


def _steps(frame: Frame, places: Floats) -> Floats:
    """Return the places in half points from the upper left, as SVG counts."""
    return np.asarray((frame.on_paper(places) * (1, -1) + (0, frame.height)) * _STEPS)


def _path(
    frame: Frame, paths: Iterable[Floats], closed: bool = False, thinned: bool = False
) -> str:
    kept = [
        # A contour has more points than a screen can show.
        np.concatenate([path[:-1:2], path[-1:]]) if thinned and len(path) > 12 else path
        for path in paths
        if len(path) > 1
    ]
    points = _steps(frame, np.concatenate([np.zeros((0, 2)), *kept])).round().astype(int)
    moves = list(map(str, np.diff(points, axis=0).ravel().tolist()))
    parts = []
    for start, stop in itertools.pairwise(itertools.accumulate(map(len, kept), initial=0)):
        onward = " ".join(moves[2 * start : 2 * stop - 2])
        parts.append(f"M{points[start, 0]} {points[start, 1]}l{onward}{'z' if closed else ''}")
    return "".join(parts).replace(" -", "-")


def _stroke(pen: Pen) -> str:
    dashes = " ".join(f"{length * pen.width * _STEPS:.1f}" for length in _DASHES.get(pen.dash, ()))
    dashed = f' stroke-dasharray="{dashes}"' if dashes else ""
    ink = pen.colour or _grey(pen.grey)
    return f'fill="none" stroke="{ink}" stroke-width="{pen.width * _STEPS:g}"{dashed}'


def _lines(frame: Frame, all_lines: Sequence[Lines]) -> Iterator[str]:
    alike: dict[tuple[Pen, bool], list[Floats]] = {}
    for lines in all_lines:
        alike.setdefault((lines.pen, lines.level is not None), []).extend(lines.paths)
    for (pen, is_contour), paths in alike.items():
        yield f'<path {_stroke(pen)} d="{_path(frame, paths, thinned=is_contour)}"/>'


def _area(frame: Frame, area: Area) -> str:
    fill = {"white": "#fff", "grey": "#ddd"}.get(area.fill, f"url(#{area.fill})")
    return f'<path fill="{fill}" d="{_path(frame, area.rings, closed=True)}"/>'


def _dots(frame: Frame, dots: Dots) -> str:
    radius = round(dots.size * _STEPS / 2, 1)
    shape = _SHAPES[dots.shape].format(r=f"{radius:g}", d=f"{2 * radius:g}")
    marks = [f"M{x:.0f} {y:.0f}{shape}" for x, y in _steps(frame, dots.places).tolist()]
    pen = Pen(grey=dots.grey, colour=dots.colour)
    style = f'fill="{dots.colour or _grey(dots.grey)}"' if dots.shape == "square" else _stroke(pen)
    if dots.shape == "dot":
        style = f'{_stroke(pen._replace(width=dots.size))} stroke-linecap="round"'
    if not dots.names:
        return f'<path {style} d="{"".join(marks)}"/>'
    named = (
        f'<path d="{mark}"><title>{html.escape(name)}</title></path>'
        for mark, name in zip(marks, dots.names, strict=True)
    )
    return f'<g {style} pointer-events="all">{"".join(named)}</g>'


def _view(frame: Frame) -> str:
    return f'viewBox="0 0 {frame.width * _STEPS:.0f} {frame.height * _STEPS:.0f}"'


def _sample(pen: Pen | None, dots: Dots | None) -> str:
    line = "".join(_lines(_SAMPLE, [Lines([np.array([(-1, 0), (1, 0)])], pen)])) if pen else ""
    return line + (_dots(_SAMPLE, evolve(dots, places=np.zeros((1, 2)), names=())) if dots else "")


def _key(entries: Sequence[KeyEntry]) -> str:
    items = [
        f'<li><svg {_view(_SAMPLE)} aria-hidden="true">{_sample(pen, dots)}</svg>'
        f"{html.escape(words)}</li>"
        for words, pen, dots in entries
    ]
    return f'<ul class="legend">{"".join(items)}</ul>' if items else ""


def _text(frame: Frame, text: Text) -> str:
    x, y = _steps(frame, np.array(text[:2]))
    bold = ' font-weight="bold"' if text.bold else ""
    place = f'x="{x:.0f}" y="{y:.0f}" dy=".35em" font-size="{text.size * _STEPS:g}"'
    return f"<text {place}{bold}>{html.escape(text.words)}</text>"


def standalone(panel: Panel, label: str) -> str:
    """Return a panel as one SVG, with its words, and its key below. It needs no style sheet."""
    frame = panel.frame
    width, height = round(frame.width * _STEPS), round(frame.height * _STEPS)
    inside = [
        *(_area(frame, area) for area in panel.areas),
        *_lines(frame, [*panel.backdrop, *panel.lines]),
        *(_dots(frame, dots) for dots in panel.dots if len(dots.places)),
        _area(frame, panel.clearings),
        *(_text(frame, text) for text in panel.texts),
    ]
    key, bottom = [], height
    for number, (words, pen, dots) in enumerate(panel.key):
        row, column = divmod(number, _KEY_COLUMNS)
        bottom = height + _KEY_PITCH * (row + 1)
        key.append(
            f'<g transform="translate({8 + column * width // _KEY_COLUMNS} {bottom - 16})">'
            f'{_sample(pen, dots)}<text x="54" y="16">{html.escape(words)}</text></g>'
        )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="chart" viewBox="0 0 {width} {bottom + 12}"'
        f' role="img" aria-label="{html.escape(label)}" stroke-linejoin="round" font-size="22" '
        'font-family="DejaVu Sans Mono,Menlo,Consolas,monospace">'
        '<rect width="100%" height="100%" fill="#fff"/>'
        f'<svg class="map" width="{width}" height="{height}" text-anchor="middle">{"".join(inside)}'
        f'</svg><path d="M0 {height}h{width}" stroke="#000"/>{"".join(key)}</svg>'
    )


class Drawings:
    """The SVG of one page."""

    def __init__(self) -> None:
        self._maps: dict[int, tuple[int, Sequence[Lines], str]] = {}

    def shared(self) -> str:
        """Return the maps and hatchings that the panels refer to. Call it after drawing them."""
        hatches = (
            f'<pattern id="{name}" width="{side}" height="{side}" '
            f'patternUnits="userSpaceOnUse">{mark}</pattern>'
            for name, (side, mark) in _HATCHES.items()
        )
        maps = (f'<g id="map-{number}">{paths}</g>' for number, _, paths in self._maps.values())
        definitions = "".join([*hatches, *maps])
        return f'<svg class="shared" aria-hidden="true"><defs>{definitions}</defs></svg>'

    def _map(self, panel: Panel) -> str:
        if not panel.backdrop:
            return ""
        if id(panel.backdrop) not in self._maps:
            paths = "".join(_lines(panel.frame, panel.backdrop))
            self._maps[id(panel.backdrop)] = len(self._maps), panel.backdrop, paths
        return f'<use href="#map-{self._maps[id(panel.backdrop)][0]}"/>'

    def panel(self, panel: Panel, label: str) -> str:
        frame = panel.frame
        inside = [
            *(_area(frame, area) for area in panel.areas),
            self._map(panel),
            *_lines(frame, panel.lines),
            *(_dots(frame, dots) for dots in panel.dots if len(dots.places)),
        ]
        named = f'role="img" aria-label="{html.escape(label)}"'
        drawing = f"<svg {named} {_view(frame)}>{''.join(inside)}</svg>"
        return (
            f'<div class="drawing" style="--points:{frame.width:.0f}">'
            f"{lettered(panel, drawing)}{_key(panel.key)}</div>"
        )
