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
from formats.arrays import Bools, Floats

# In pixels, as in charts.css.
_WIDTHS = (240, 288, 336, 416, 512, 640, 800, 1008)
_SMALLEST, _SMALLEST_BOLD = 9.6, 12.8
_SPACE = 7  # round a label that has doubled, so that the map still shows between the labels
_ONLY_ENLARGED = len(_WIDTHS)


def _layouts(frame: Frame, labels: Sequence[Text]) -> Iterator[tuple[Floats, Bools, Floats]]:
    """Yield how the labels lie at each of the _WIDTHS.

    That is: how much each has grown against the map, whether the frame cuts it, and the gap in
    pixels between each pair.
    """
    drawn_sizes = np.array([[label.size] for label in labels])
    legible = np.array([[_SMALLEST_BOLD if label.bold else _SMALLEST] for label in labels])
    extents = np.array([(len(label.words) * LETTER_WIDTH + 0.4, 1) for label in labels])
    anchors = frame.on_paper(np.array([label.anchor for label in labels]))
    places = frame.on_paper(np.array([(label.x, label.y) for label in labels]))
    for width in _WIDTHS:
        scale, corner = width / frame.width, (width, width * frame.height / frame.width)
        sizes = np.maximum(drawn_sizes * scale, legible)
        growth, halves = sizes / (drawn_sizes * scale), sizes * extents / 2
        centres = (anchors + (places - anchors) * growth) * scale
        is_cut = ((centres < halves) | (centres + halves > corner)).any(axis=1)
        apart = np.abs(centres[:, None] - centres) - halves[:, None] - halves
        yield growth[:, 0], is_cut, np.maximum(apart[..., 0], apart[..., 1])


def _least_widths(panel: Panel) -> dict[Text, int]:
    """Return the place in _WIDTHS from which each label shows. Larger type has the first claim."""
    labels = sorted((text for text in panel.texts if text.anchor), key=lambda text: -text.size)
    if not labels:
        return {}
    # The first label at an anchor leads the rest: a centre's figure shows only with its letter.
    leaders: dict[object, int] = {}
    shown_from: dict[int, int] = {}  # by the label's number
    for step, (growth, is_cut, gaps) in enumerate(_layouts(panel.frame, labels)):
        nearest = gaps[:, list(shown_from)].min(axis=1, initial=np.inf)  # to a label that shows
        for number, label in enumerate(labels):
            leader = leaders.setdefault(label.anchor, number)
            if number in shown_from or (leader != number and leader not in shown_from):
                continue
            is_minor = leader == number and label.size <= LABEL_SIZE
            least_gap = _SPACE * (growth[number] - 1) if is_minor else 0
            # A label that has not grown still fits where it was placed.
            if growth[number] == 1 or (not is_cut[number] and nearest[number] >= least_gap):
                shown_from[number] = step
                nearest = np.minimum(nearest, gaps[:, number])
        if len(shown_from) == len(labels):
            break
    return {label: shown_from.get(number, _ONLY_ENLARGED) for number, label in enumerate(labels)}


def _word(words: str, step: int, style: str, tag: str = "i") -> str:
    hidden_below = f' class="w{step}"' if step else ""
    return f'<{tag}{hidden_below} style="{style}">{html.escape(words)}</{tag}>'


def _labels(panel: Panel) -> Iterator[str]:
    frame, steps = panel.frame, _least_widths(panel)
    places = [(text.anchor or (text.x, text.y), (text.x, text.y)) for text in panel.texts]
    points = frame.on_paper(np.reshape(places, (-1, 2, 2))).tolist()
    for text, ((left, bottom), (x, y)) in zip(panel.texts, points, strict=True):
        style = f"left:{100 * left / frame.width:.1f}%;top:{100 - 100 * bottom / frame.height:.1f}%"
        if text.size != LABEL_SIZE:
            style += f";--size:{text.size:g}"
        if (x, y) != (left, bottom):
            style += f";margin:{-(y - bottom) / text.size:.2f}em {(x - left) / text.size:.2f}em"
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
