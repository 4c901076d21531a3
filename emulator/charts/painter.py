"""Sheets as files. Run as a module, it paints those that come pickled on standard input."""

import functools
import gc
import pickle
import sys
import zlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from attrs import evolve
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.font_manager import FontProperties
from matplotlib.patches import PathPatch
from matplotlib.path import Path as Outline
from matplotlib.textpath import TextPath
from PIL import Image

from emulator.charts.figures import TYPEFACE, blank_figure, figure_of, fill_figure, layout_of
from emulator.charts.scene import LETTER_WIDTH, Panel, Sheet
from formats.arrays import Floats

_SETTINGS: Any = {
    "svg.fonttype": "none",  # words stay words, for an editor to change
    "pdf.fonttype": 42,
    "svg.hashsalt": "oldcast",  # the same chart gives the same bytes
    "text.hinting": "no_hinting",  # which would take a quarter of a PNG's time
}
_UNDATED = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


class Painter:
    def __init__(self, kinds: Sequence[str], dpi: float) -> None:
        self._kinds, self._dpi = kinds, dpi
        self._blank: tuple[Any, ...] = (None,)

    def paint(self, sheet: Sheet, folder: Path) -> None:
        with matplotlib.rc_context(_SETTINGS):
            for kind in self._kinds:
                path = folder / f"{sheet.name}.{kind}"
                if kind == "png":
                    self._png(sheet, path)
                else:
                    figure_of(sheet).savefig(path, metadata=_UNDATED[kind])

    def _png(self, sheet: Sheet, path: Path) -> None:
        """Write a PNG. The map is drawn once for a series, unless shading must go beneath it."""
        key = (
            layout_of(sheet),
            [(panel.frame, panel.axes, id(panel.backdrop)) for panel in sheet.panels],
        )
        if self._blank[0] != key:
            canvas: Any = FigureCanvasAgg(blank_figure(sheet, self._dpi))
            canvas.draw()
            self._blank = key, canvas, canvas.copy_from_bbox(canvas.figure.bbox), sheet
        _, canvas, background, _ = self._blank
        figure = canvas.figure
        drawn = fill_figure(
            figure, evolve(sheet, panels=[evolve(panel, texts=()) for panel in sheet.panels])
        )
        drawn += [
            axes.add_artist(_lettering(panel))
            for axes, panel in zip(figure.axes, sheet.panels, strict=True)
            if panel.texts
        ]
        if any(panel.areas for panel in sheet.panels):
            canvas.draw()
        else:
            canvas.restore_region(background)
            for artist in sorted(drawn, key=lambda artist: artist.get_zorder()):
                figure.draw_artist(artist)
        grey = Image.fromarray(np.asarray(canvas.buffer_rgba())[..., 0].copy())
        # For line drawings, run-length coding is both the quickest and the smallest.
        grey.save(path, dpi=(self._dpi, self._dpi), compress_type=zlib.Z_RLE)
        titles = [axes.title for axes in figure.axes]
        for artist in drawn:
            if artist in titles:
                artist.set(text="")
            else:
                artist.remove()


@functools.lru_cache(maxsize=4096)
def _letter(letter: str, bold: bool) -> tuple[Floats, Any]:
    """Return a letter's outline at a size of 1, as vertices and path codes."""
    font = FontProperties(family=[TYPEFACE], weight="bold" if bold else "normal")
    outline = TextPath((0, 0), letter.replace("$", r"\$"), size=1, prop=font)
    return np.asarray(outline.vertices), outline.codes


def _lettering(panel: Panel) -> PathPatch:
    """Return a panel's labels as one shape, since matplotlib's text takes milliseconds a label."""
    vertices, codes = [np.zeros((1, 2))], [[Outline.MOVETO]]
    for text in panel.texts:
        scale, centre = text.size / np.array(panel.frame.scale), np.array([text.x, text.y])
        for place, letter in enumerate(text.words):
            if not letter.isspace():
                outline, own_codes = _letter(letter, text.bold)
                offset = np.array([(place - len(text.words) / 2) * LETTER_WIDTH, -0.36])
                vertices.append((outline + offset) * scale + centre)
                codes.append(own_codes)
    shape = Outline(np.concatenate(vertices), np.concatenate(codes))
    return PathPatch(shape, facecolor="black", linewidth=0, snap=False, zorder=5)


if __name__ == "__main__":
    gc.freeze()  # or the collector would search matplotlib's objects again and again
    orders = pickle.Unpickler(sys.stdin.buffer)
    painter = Painter(*orders.load())
    while (order := orders.load()) is not None:
        painter.paint(*order)
