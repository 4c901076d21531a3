"""The one shape that the results of all the programs have."""

import functools
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self, overload

from attrs import evolve, frozen

from emulator.charts.scene import USUAL_DPI
from emulator.core.calendar import iso
from emulator.core.kinds import Location, Number, Switch, Text
from emulator.pages.printing import page
from emulator.runs.json import plain
from emulator.runs.result_base import ResultBase
from emulator.runs.target import DPI_RANGE, Saving
from formats.paths import PathLike

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@frozen(eq=False, kw_only=True, repr=False, slots=False)
class Result(ResultBase):
    """A run of one of the programs."""

    def tracing(self, typed: Any) -> Self:
        """Return the same result, with the working for that subject at the end of its printout."""
        return self if typed is None else evolve(self, traced=self.subject(typed))

    @functools.cached_property
    def summary(self) -> dict[str, Any]:
        """What the command prints with --json."""
        values = dict(self.contents())
        if self.traced is not None:
            values["trace"] = [line for line in self._trace_lines() if line]
        values["simulated"] = self.simulated
        values["changed_constants"] = self.constants.changed_values()
        values["cautions"], values["earlier_steps"] = self.cautions, self.earlier_steps
        summary: dict[str, Any] = plain(values)
        return summary

    @property
    def chart_names(self) -> list[str]:
        """The names that `plot` takes."""
        return [chart.name for chart in self.charts()]

    def trace(self, subject: Any) -> str:
        """Return the working for one date, grid point or station, as --trace prints it.

        Parameters
        ----------
        subject
            What the program's `run` takes as `trace`.

        Examples
        --------
        >>> oldcast.sam.run().trace("BOS")[:12]
        'TRACE OF BOS'
        """
        return page(self.working(self.subject(subject))).lstrip("\n")

    @overload
    def plot(self) -> "Sequence[Figure]": ...

    @overload
    def plot(self, chart: str | None = None, *, ax: Any) -> "Figure": ...

    @overload
    def plot(self, chart: str) -> "Figure": ...

    def plot(self, chart: str | None = None, *, ax: Any = None) -> Any:
        """Draw the charts.

        Parameters
        ----------
        chart
            One of `chart_names`. By default all are drawn, or the main one if there is an `ax`.
        ax
            Your own matplotlib axes. For a chart of several panels, give as many as you want drawn.

        Returns
        -------
        A list of matplotlib figures; or one figure, if a chart or axes were given.

        Examples
        --------
        >>> len(oldcast.sam.run().plot("facsimile").axes)
        2
        """
        from emulator.charts import notebook
        from emulator.charts.figures import figure_of

        if ax is not None:
            return notebook.draw_on(
                ax, notebook.chart_called(list(self.charts()), chart), self.cautions
            )
        if chart is None:
            return notebook.Figures(figure_of(each.sheet) for each in self.captioned_charts())
        return figure_of(notebook.chart_called(self.captioned_charts(), chart).sheet)

    def save(
        self,
        folder: PathLike,
        *,
        bundle: bool = False,
        charts: str | Sequence[str] = "png",
        dpi: float = USUAL_DPI,
    ) -> Path:
        """Write a run folder, which `oldcast.replay` can run again.

        Parameters
        ----------
        folder
            A new folder, or an earlier run's.
        bundle
            Whether to copy into it the input that came from files. Input from memory always is.
        charts
            The kinds of chart file: any of 'png', 'svg' and 'pdf', or 'none'.
        dpi
            The dots to an inch of a PNG.

        Returns
        -------
        The folder.

        Examples
        --------
        >>> oldcast.replay(oldcast.ho.run().save("saved")).identical
        True
        """
        from emulator.runs.folder import RunFolder

        path = Location().checked(folder, "folder")
        saving = Saving.checked(
            Switch().checked(bundle, "bundle"),
            Text("'png', 'svg', 'pdf' or 'none'", in_any_order=True).checked(charts, "charts"),
            Number(*DPI_RANGE).checked(dpi, "dpi"),
        )
        RunFolder(path, self, saving).write()
        return path

    def __repr__(self) -> str:
        made_by = "oldcast"
        if self.run_record:
            made_by += f".{self.record.program}.{self.record.command}"
        lines = [
            f"<{type(self).__name__} from {made_by}, {iso(self.first_time())}>",
            *self.cautions,
        ]
        return "\n  ".join([*lines, "see .printout, .summary, .to_xarray(), .plot() and .save()"])

    def _repr_html_(self) -> str:
        from emulator.charts.notebook import in_a_notebook

        return in_a_notebook(self.printout, self.captioned_charts())
