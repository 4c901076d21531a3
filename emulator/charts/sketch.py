"""Putting a panel together. Words that are placed first keep their room."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from emulator.charts.scene import (
    LETTER_WIDTH,
    Area,
    Axis,
    Dots,
    Frame,
    KeyEntry,
    Lines,
    Panel,
    Text,
)
from formats.arrays import Floats

LABEL_SIZE = 7.0
_CLEAR = 1.5  # points round a label; more at its ends, lest a dash pass for a minus sign
_CLEAR_AT_ENDS = 2.5
_KEY_SAMPLE, _KEY_PITCH = 30, 10


def places_of(x: ArrayLike, y: ArrayLike) -> Floats:
    return np.column_stack([np.ravel(x), np.ravel(y)]).astype(np.float64)


class Sketch:
    def __init__(self, frame: Frame, title: str = "", backdrop: Sequence[Lines] = ()) -> None:
        self.frame, self.title, self.backdrop = frame, title, backdrop
        self.areas: list[Area] = []
        self.lines: list[Lines] = []
        self.dots: list[Dots] = []
        self.texts: list[Text] = []
        self.axes: tuple[Axis, Axis] | None = None
        self._key: Sequence[KeyEntry] = ()
        self._clearings: list[Floats] = []
        self._taken = np.zeros((int(frame.height) + 1, int(frame.width) + 1), bool)

    def panel(self) -> Panel:
        return Panel(
            title=self.title,
            frame=self.frame,
            areas=self.areas,
            backdrop=self.backdrop,
            lines=self.lines,
            clearings=Area(self._clearings, "white"),
            dots=self.dots,
            texts=self.texts,
            axes=self.axes,
            key=self._key,
        )

    def has_room(self, across: float, up: float, width: float, height: float) -> bool:
        """Return whether a box, centred so many points from the lower left, would cover nothing."""
        left, bottom = across - width / 2, up - height / 2
        if left < 0 or left + width > self.frame.width:
            return False
        if bottom < 0 or bottom + height > self.frame.height:
            return False
        return not self._box(across, up, width, height).any()

    def write(
        self,
        across: float,
        up: float,
        words: str,
        size: float = LABEL_SIZE,
        bold: bool = False,
        beside: tuple[float, float] | None = None,
    ) -> None:
        """Write words on a white ground, centred so many points from the lower left."""
        width, height = box_of(words, size)
        self._box(across, up, width, height)[:] = True
        left, right = across - width / 2, across + width / 2
        bottom, top = up - height / 2, up + height / 2
        corners = [(left, bottom), (right, bottom), (right, top), (left, top)]
        places = self.frame.from_paper([(across, up), beside or (across, up), *corners])
        (x, y), (anchor_x, anchor_y) = places[:2].tolist()
        self._clearings.append(places[2:])
        self.texts.append(Text(x, y, words, size, bold, (anchor_x, anchor_y)))

    def mark(self, dots: Dots) -> None:
        """Add dots that no later label may cover."""
        self.dots.append(dots)
        for across, up in self.frame.on_paper(dots.places).tolist():
            self._box(across, up, dots.size, dots.size)[:] = True

    def label_beside(
        self, places: Floats, labels: Sequence[str], size: float = LABEL_SIZE, gap: float = 2.5
    ) -> None:
        """Write each label on whichever side of its place has room, or else leave it off."""
        for (across, up), words in zip(self.frame.on_paper(places).tolist(), labels, strict=True):
            width, height = box_of(words, size)
            sideways, upward = width / 2 + gap, height / 2 + gap
            for right, above in ((sideways, 0), (0, upward), (-sideways, 0), (0, -upward)):
                if words and self.has_room(across + right, up + above, width, height):
                    self.write(across + right, up + above, words, size, beside=(across, up))
                    break

    def key(self, entries: Sequence[KeyEntry]) -> None:
        """Add a key, and keep room for it at the upper left. A page sets it below, as text."""
        self._key = entries
        for row, (words, _, _) in enumerate(entries, 1):
            width = _KEY_SAMPLE + box_of(words, LABEL_SIZE)[0]
            self._box(width / 2, self.frame.height - _KEY_PITCH * row, width, _KEY_PITCH)[:] = True

    def _box(self, across: float, up: float, width: float, height: float) -> np.ndarray:
        rows = slice(max(0, int(up - height / 2)), max(0, int(up + height / 2) + 1))
        columns = slice(max(0, int(across - width / 2)), max(0, int(across + width / 2) + 1))
        return self._taken[rows, columns]


def box_of(words: str, size: float) -> tuple[float, float]:
    return len(words) * size * LETTER_WIDTH + 2 * _CLEAR_AT_ENDS, 0.75 * size + 2 * _CLEAR
