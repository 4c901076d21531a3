"""What a chart is made of. Places are in the panel's own units, and sizes in printer's points."""

import functools
from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from attrs import frozen
from numpy.typing import ArrayLike

from formats.arrays import Floats

USUAL_DPI = 110
LETTER_WIDTH = 0.61  # of the typeface, as a share of its size
Dash: TypeAlias = Literal["solid", "dashed", "dotted"]
Shape: TypeAlias = Literal["dot", "ring", "square", "cross"]
Fill: TypeAlias = Literal["white", "grey", "dots", "close-dots", "lines", "close-lines"]


@frozen
class Frame:
    """The part of the plane that a panel shows, and its size on paper."""

    x: tuple[float, float]
    y: tuple[float, float]
    width: float
    height: float

    @classmethod
    def around(cls, x: ArrayLike, y: ArrayLike, longer_side: float, margin: float = 0) -> "Frame":
        """Return a frame that holds the places, with the same scale across and up, as a map has."""
        left, right = float(np.min(x)) - margin, float(np.max(x)) + margin
        bottom, top = float(np.min(y)) - margin, float(np.max(y)) + margin
        scale = longer_side / max(right - left, top - bottom)
        return cls((left, right), (bottom, top), scale * (right - left), scale * (top - bottom))

    @property
    def scale(self) -> tuple[float, float]:
        """Return the points on paper to one of the panel's units, across and up."""
        return self.width / (self.x[1] - self.x[0]), self.height / (self.y[1] - self.y[0])

    def on_paper(self, places: Floats) -> Floats:
        """Return places of shape (..., x and y) as points from the lower left."""
        return np.asarray((places - (self.x[0], self.y[0])) * self.scale)

    def from_paper(self, points: ArrayLike) -> Floats:
        return np.asarray(np.divide(points, self.scale) + (self.x[0], self.y[0]))  # noqa: RUF005


class Pen(NamedTuple):
    width: float = 0.8
    dash: Dash = "solid"
    grey: float = 0.0  # 0 is black
    colour: str = ""  # which SVG uses instead of the grey


@frozen(eq=False)
class Lines:
    paths: Sequence[Floats]  # each (point, x and y)
    pen: Pen = Pen()
    level: float | None = None  # of a contour


@frozen(eq=False)
class Area:
    rings: Sequence[Floats]  # a ring within a ring is a hole
    fill: Fill


@frozen(eq=False)
class Dots:
    places: Floats  # (dot, x and y)
    shape: Shape = "dot"
    size: float = 2.5
    grey: float = 0.0
    names: Sequence[str] = ()  # which the page shows when one is pointed at
    colour: str = ""  # which SVG uses instead of the grey


class Text(NamedTuple):
    """Words that are centred on a place."""

    x: float
    y: float
    words: str
    size: float
    bold: bool = False
    # What a label names. It grows away from there on a small screen, or is left off.
    anchor: tuple[float, float] | None = None


KeyEntry: TypeAlias = tuple[str, Pen | None, Dots | None]  # words, and the line or dots they name


class Axis(NamedTuple):
    label: str
    ticks: Sequence[tuple[float, str]]


@frozen(eq=False)
class Panel:
    """One map or graph. Its parts are drawn in the order in which they are listed here."""

    title: str
    frame: Frame
    areas: Sequence[Area]
    backdrop: Sequence[Lines]  # the map, which many panels share
    lines: Sequence[Lines]
    clearings: Area  # behind the words
    dots: Sequence[Dots]
    texts: Sequence[Text]
    axes: tuple[Axis, Axis] | None
    key: Sequence[KeyEntry] = ()


@frozen(eq=False)
class Sheet:
    """A chart's panels, with its captions typed below them."""

    name: str
    captions: Sequence[str]
    panels: Sequence[Panel]
    columns: int


@frozen(eq=False, slots=False)
class Chart:
    """A chart, which is drawn only when its sheet is asked for."""

    name: str  # of its file
    captions: Sequence[str]  # the first is its title
    draw: Callable[[], Sequence[Panel]]
    about: str  # what a new reader should know, for the report page
    series: str = ""  # charts of one series share a slider there
    step: str = ""  # what that slider then reads
    columns: int = 3
    is_main: bool = False

    @functools.cached_property
    def sheet(self) -> Sheet:
        panels = self.draw()
        return Sheet(self.name, self.captions, panels, min(self.columns, len(panels)))
