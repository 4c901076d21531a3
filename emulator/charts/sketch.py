"""Putting a panel together. Words that are placed first keep their room."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from emulator.charts.scene import LETTER_WIDTH, Area, Axis, Dots, Frame, Lines, Panel, Pen, Text
from formats.arrays import Floats

LABEL_SIZE = 7.0
_CLEAR = 1.5  # points round a label; more at its ends, lest a dash pass for a minus sign
_CLEAR_AT_ENDS = 2.5
_KEY_SAMPLE = 22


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
        self, across: float, up: float, words: str, size: float = LABEL_SIZE, bold: bool = False
    ) -> None:
        """Write words on a white ground, centred so many points from the lower left."""
        width, height = box_of(words, size)
        self._box(across, up, width, height)[:] = True
        corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * (width / 2, height / 2)
        self._clearings.append(self.frame.from_paper(corners + np.array([across, up])))
        x, y = self.frame.from_paper((across, up)).tolist()
        self.texts.append(Text(x, y, words, size, bold))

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
                    self.write(across + right, up + above, words, size)
                    break

    def key(self, entries: Sequence[tuple[str, Pen | None, Dots | None]]) -> None:
        """Add a key at the upper left: each entry's words beside a sample of its line or dots."""
        for row, (words, pen, dots) in enumerate(entries):
            up = self.frame.height - 10 * (row + 1)
            self.write(_KEY_SAMPLE + 8 + box_of(words, LABEL_SIZE)[0] / 2, up, words)
            ends = self.frame.from_paper([(6, up), (6 + _KEY_SAMPLE, up)])
            if pen:
                self.lines.append(Lines([ends], pen))
            if dots:
                self.dots.append(Dots(ends.mean(axis=0)[None], dots.shape, dots.size, dots.grey))

    def _box(self, across: float, up: float, width: float, height: float) -> np.ndarray:
        rows = slice(max(0, int(up - height / 2)), max(0, int(up + height / 2) + 1))
        columns = slice(max(0, int(across - width / 2)), max(0, int(across + width / 2) + 1))
        return self._taken[rows, columns]


def box_of(words: str, size: float) -> tuple[float, float]:
    return len(words) * size * LETTER_WIDTH + 2 * _CLEAR_AT_ENDS, 0.75 * size + 2 * _CLEAR
