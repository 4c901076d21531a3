"""A result's charts as matplotlib figures, and a result as a notebook shows it."""

import base64
import html
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.text import Text

from emulator.charts.figures import ChartFigure, draw_contents, draw_frame, figure_of
from emulator.charts.scene import Chart
from formats.errors import InputError

_SMALLEST_TYPE = 4.0


class Figures(list[ChartFigure]):
    """A list that a notebook shows as pictures."""

    def _repr_html_(self) -> str:
        return "".join(_picture(figure, "A chart") for figure in self)


def _picture(figure: ChartFigure, title: str) -> str:
    png = base64.b64encode(figure._repr_png_()).decode()
    return (
        f'<img alt="{html.escape(title)}" style="max-width:100%" src="data:image/png;base64,{png}">'
    )


def chart_called(charts: Sequence[Chart], name: str | None) -> Chart:
    """Return the chart of this name, or the main chart if the name is None."""
    chosen = [chart for chart in charts if chart.name == name]
    if name is None:
        chosen = [chart for chart in charts if chart.is_main] or list(charts)
    if not chosen:
        names = ", ".join(chart.name for chart in charts) or "none"
        raise InputError(f"no chart is called {name!r}; there are: {names}")
    return chosen[0]


def draw_on(axes: Any, chart: Chart, cautions: Sequence[str]) -> Figure:
    """Draw a panel on each of the axes, until either runs out, and return their figure."""
    all_axes = np.ravel(axes).tolist()
    if not all_axes or not all(hasattr(ax, "add_artist") for ax in all_axes):
        raise InputError(f"`ax` takes matplotlib axes, not {type(axes).__name__}")
    for ax, panel in zip(all_axes, chart.sheet.panels, strict=False):
        draw_frame(ax, panel)
        ax.apply_aspect()
        # The labels were placed for the panel's own size, and must shrink with it.
        scale = 72 * ax.bbox.width / ax.figure.dpi / panel.frame.width
        for artist in draw_contents(ax, panel):
            if isinstance(artist, Text) and artist is not ax.title:
                artist.set_fontsize(max(float(artist.get_fontsize()) * scale, _SMALLEST_TYPE))
        heading = [chart.captions[0], *cautions] if ax is all_axes[0] else []
        ax.set_title("\n".join([*heading, panel.title]).strip(), fontsize=7, parse_math=False)
    figure: Figure = all_axes[0].figure
    return figure


def in_a_notebook(printout: str, charts: Sequence[Chart]) -> str:
    paper = f'<pre style="max-height:24em;overflow:auto">{html.escape(printout)}</pre>'
    if not charts:
        return paper
    main = chart_called(charts, None)
    return paper + _picture(figure_of(main.sheet), main.captions[0])
