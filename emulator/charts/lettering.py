"""A panel's words as HTML, laid over its drawing.

The drawing shrinks with the screen, but words stop at a size that can be read. They then need more
of its room, so each is classed by the least width at which it fits. `charts.css` does the rest.
"""

import html
import itertools
from collections.abc import Iterator, Sequence

import numpy as np

from emulator.charts.scene import LETTER_WIDTH, Axis, Panel, Text
from emulator.charts.sketch import LABEL_SIZE
from formats.arrays import Floats

# In pixels, as in charts.css.
_WIDTHS = (240, 288, 336, 416, 512, 640, 800, 1008)
_SMALLEST, _SMALLEST_BOLD = 9.6, 12.8
_SPACE = 7  # round a label that has doubled, so that the map still shows between the labels
_ONLY_ENLARGED = len(_WIDTHS)


def _box(panel: Panel, text: Text, width: float) -> tuple[Floats, Floats, float]:
    """Return a label's centre and half its extent in pixels, and its growth against the drawing."""
    assert text.anchor
    scale = width / panel.frame.width
    size = max(text.size * scale, _SMALLEST_BOLD if text.bold else _SMALLEST)
    anchor, centre = panel.frame.on_paper(np.array([text.anchor, (text.x, text.y)]))
    half = size * np.array([len(text.words) * LETTER_WIDTH + 0.4, 1]) / 2
    return anchor * scale + (centre - anchor) * size / text.size, half, size / (text.size * scale)


def _least_widths(panel: Panel) -> dict[Text, int]:
    """Return the place in _WIDTHS from which each label shows. Larger type has the first claim."""
    waiting = sorted((text for text in panel.texts if text.anchor), key=lambda text: -text.size)
    shown: dict[Text, int] = {}
    for step, width in enumerate(_WIDTHS):
        corner = np.array([width, width * panel.frame.height / panel.frame.width])
        taken = np.array([_box(panel, text, width)[:2] for text in shown]).reshape(-1, 2, 2)
        left_off = set()
        for text in waiting:
            centre, half, growth = _box(panel, text, width)
            is_minor = text.size <= LABEL_SIZE and all(text.anchor != t.anchor for t in shown)
            space = _SPACE * (growth - 1) if is_minor else 0
            covers = (np.abs(taken[:, 0] - centre) < taken[:, 1] + half + space).all(axis=1).any()
            is_cut = (centre < half).any() or (centre + half > corner).any()
            if text.anchor in left_off or (growth > 1 and (covers or is_cut)):
                left_off.add(text.anchor)  # a centre's figure means nothing without its letter
            else:
                shown[text], taken = step, np.vstack([taken, [[centre, half]]])
        waiting = [text for text in waiting if text not in shown]
    return shown | dict.fromkeys(waiting, _ONLY_ENLARGED)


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
