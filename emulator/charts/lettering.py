"""A panel's words as HTML, laid over its drawing.

The drawing shrinks with the screen, but words stop at a size that can be read. They then need more
of its room, so each is classed by the least width at which it fits. `charts.css` does the rest.
"""

import html
import itertools
from collections.abc import Iterator, Sequence

import numpy as np

from emulator.charts.scene import LETTER_WIDTH, Axis, Frame, Panel, Text
from emulator.charts.sketch import LABEL_SIZE

# In pixels, as in charts.css.
_WIDTHS = (240, 288, 336, 416, 512, 640, 800, 1008)
_SMALLEST, _SMALLEST_BOLD = 9.6, 12.8
_SPACE = 7  # round a label that has doubled, so that the map still shows between the labels
_ONLY_ENLARGED = len(_WIDTHS)


class _Boxes:
    """Where a panel's labels lie, in pixels, when the panel has a certain width."""

    def __init__(self, frame: Frame, labels: Sequence[Text], width: float) -> None:
        scale = width / frame.width
        shrunk = np.array([[label.size * scale] for label in labels])
        legible = [[_SMALLEST_BOLD if label.bold else _SMALLEST] for label in labels]
        sizes = np.maximum(shrunk, legible)
        anchors = frame.on_paper(np.array([label.anchor for label in labels])) * scale
        places = frame.on_paper(np.array([(label.x, label.y) for label in labels])) * scale
        growth = sizes / shrunk  # against the map
        centres = anchors + (places - anchors) * growth
        halves = sizes * [(len(label.words) * LETTER_WIDTH + 0.4, 1) for label in labels] / 2
        corner = width, width * frame.height / frame.width
        apart = np.abs(centres[:, None] - centres) - halves[:, None] - halves
        self._growth = growth[:, 0]
        self._is_cut = ((centres < halves) | (centres + halves > corner)).any(axis=1)
        self._gaps = np.maximum(apart[..., 0], apart[..., 1])  # between each pair of labels

    def fits(self, number: int, others: list[int], needs_space: bool) -> bool:
        """Return whether a label is within the frame, and clear of the others."""
        if self._growth[number] == 1:  # it is as it was when it was placed
            return True
        least_gap = _SPACE * (self._growth[number] - 1) if needs_space else 0
        return not (self._is_cut[number] or (self._gaps[number, others] < least_gap).any())


def _least_widths(panel: Panel) -> dict[Text, int]:
    """Return the place in _WIDTHS from which each label shows. Larger type has the first claim."""
    labels = sorted((text for text in panel.texts if text.anchor), key=lambda text: -text.size)
    if not labels:
        return {}
    # The first label at an anchor leads the rest: a centre's figure shows only with its letter.
    leaders: dict[object, int] = {}
    shown_from: dict[int, int] = {}  # by the label's number
    for step, width in enumerate(_WIDTHS):
        boxes = _Boxes(panel.frame, labels, width)
        for number, label in enumerate(labels):
            leader = leaders.setdefault(label.anchor, number)
            if number in shown_from or (leader != number and leader not in shown_from):
                continue
            is_minor = leader == number and label.size <= LABEL_SIZE
            if boxes.fits(number, list(shown_from), needs_space=is_minor):
                shown_from[number] = step
    return {label: shown_from.get(number, _ONLY_ENLARGED) for number, label in enumerate(labels)}


def _word(words: str, step: int, style: str, tag: str = "i") -> str:
    hidden_below = f' class="w{step}"' if step else ""
    return f'<{tag}{hidden_below} style="{style}">{html.escape(words)}</{tag}>'


def _labels(panel: Panel) -> Iterator[str]:
    frame, steps = panel.frame, _least_widths(panel)
    for text in panel.texts:
        anchor, centre = frame.on_paper(np.array([text.anchor or text[:2], text[:2]]))
        left, bottom = 100 * anchor / (frame.width, frame.height)
        style = f"left:{left:.1f}%;top:{100 - bottom:.1f}%"
        if text.size != LABEL_SIZE:
            style += f";--size:{text.size:g}"
        if (anchor != centre).any():
            right, up = (centre - anchor) / text.size
            style += f";margin:{-up:.2f}em {right:.2f}em"
        if not text.anchor:
            style += ";background:none"
        yield _word(text.words, steps.get(text, 0), style, "b" if text.bold else "i")


def _ticks(axis: Axis, span: tuple[float, float], side: str, share: float) -> str:
    """Return an axis's figures, of which every second or fourth stays where they would touch.

    `share` is the axis's length over the panel's width.
    """
    places = [(place - span[0]) / (span[1] - span[0]) for place, _ in axis.ticks]
    apart = share * min((abs(b - a) for a, b in itertools.pairwise(places)), default=1)
    needed = _SMALLEST * (LETTER_WIDTH * (_longest(axis.ticks) + 1) if side == "left" else 1.2)
    figures = []
    for number, (place, (_, words)) in enumerate(zip(places, axis.ticks, strict=True)):
        stride = number & -number  # the greatest power of 2 that divides it
        step = sum(stride * apart * width < needed for width in _WIDTHS) if number else 0
        figures.append(_word(words, step, f"{side}:{100 * place:.1f}%"))
    return f'<div class="ticks from-{side}" aria-hidden="true">{"".join(figures)}</div>'


def _longest(ticks: Sequence[tuple[float, str]]) -> int:
    return max((len(words) for _, words in ticks), default=0)


def lettered(panel: Panel, drawing: str) -> str:
    """Return the drawing with its labels upon it, and its axes round it."""
    frame = panel.frame
    plot = f'{drawing}<div class="labels" aria-hidden="true">{"".join(_labels(panel))}</div>'
    if not panel.axes:
        return f'<div class="plot">{plot}</div>'
    across, up = panel.axes
    plot += _ticks(across, frame.x, "left", 1)
    plot += _ticks(up, frame.y, "bottom", frame.height / frame.width)
    overhang = _longest(across.ticks) / 2
    margins = f"--left:{max(_longest(up.ticks) + 1, overhang):g};--right:{overhang:g}"
    return (
        f'<div class="axes" style="{margins}"><div>{html.escape(up.label)}</div>'
        f'<div class="plot">{plot}</div><div class="across">{html.escape(across.label)}</div></div>'
    )
