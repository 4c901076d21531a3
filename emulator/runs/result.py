"""The one shape that the results of all the programs have."""

import functools
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Self, overload

from attrs import evolve, frozen

from emulator.charts.scene import USUAL_DPI, Chart
from emulator.core.calendar import iso
from emulator.core.constants import ConstantTable
from emulator.core.fields import Dataset, start_times
from emulator.core.kinds import Location, Number, Switch, Text
from emulator.pages.annotations import Annotations
from emulator.pages.printing import SIMULATED, changed_constant_cautions, page, paragraph
from emulator.runs.asked import Asked
from emulator.runs.contents import Contents
from emulator.runs.json import plain
from emulator.runs.marks import as_printed, hindsight_cautions, old_rule_cautions
from emulator.runs.result_parts import ResultParts
from emulator.runs.target import DPI_RANGE, Saving
from formats.arrays import Time
from formats.lineage import NO_LINEAGE, Lineage, latest, marks_of
from formats.paths import PathLike

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_STEPS_PRINTED = 6


@frozen(eq=False, kw_only=True, repr=False, slots=False)
class Result(ResultParts):
    """A run of one of the programs."""

    stored_type: ClassVar[str] = "f4"  # of the fields in a run folder

    constants: ConstantTable
    simulated: bool = False
    traced: Any = None  # the date, grid point or station whose working ends the printout
    as_asked: Asked | None = None  # which its job attaches, once it is computed
    earlier: Lineage = NO_LINEAGE  # of the results that were its input

    # What the programs and the run folders use.

    def caution_lines(self) -> list[str]:
        cautions = as_printed(self.cautions, self.constants.stand_ins)
        return [line for words in (*cautions, *self.step_lines()) for line in paragraph(words)]

    def step_lines(self) -> list[str]:
        return [f"EARLIER STEP - {step.upper()}" for step in self.earlier.steps[-_STEPS_PRINTED:]]

    @property
    def asked(self) -> Asked:
        assert self.as_asked, "only the result of a job knows how it was asked for"
        return self.as_asked

    def first_time(self) -> Time:
        time: Time = start_times(self.fields()).min()
        return time

    def handed_on(self) -> Lineage:
        """Return the steps and cautions that a later run must repeat, if it is given this one."""
        if self.as_asked is None:
            return NO_LINEAGE
        step = f"{self.asked.program.name} {self.asked.command} {iso(self.first_time())[:13]}"
        own = changed_constant_cautions(self.constants)
        whose = f"CHANGED IN {self.asked.program.name.upper()}:"
        cautions = (
            each.replace("CHANGED:", whose) if each in own else each for each in self.cautions
        )
        times = [each.latest for each in self.rests_on()] or [start_times(self.fields()).max()]
        return Lineage((*self.earlier.steps, step), tuple(dict.fromkeys(cautions)), latest(*times))

    def as_input(self) -> Dataset:
        """Return the fields as precise as fields.nc, so that a result and its folder are alike."""
        fields = self.to_xarray()
        return fields.assign({name: fields[name].astype(self.stored_type) for name in fields})

    def captioned_charts(self) -> list[Chart]:
        return [
            evolve(chart, captions=[*chart.captions, *self.cautions]) for chart in self.charts()
        ]

    def folder_contents(self, with_charts: bool = True) -> Contents:
        annotations = Annotations(self.printout.splitlines())
        self.annotate(annotations)
        charts = self.captioned_charts() if with_charts else []
        return Contents(
            asked=self.asked,
            time=self.first_time(),
            constants=self.constants,
            simulated=self.simulated,
            cautions=self.cautions,
            earlier_steps=self.earlier_steps,
            printout=self.printout,
            annotations=annotations,
            records=self.records(),
            fields=self.to_xarray(),
            stored_type=self.stored_type,
            charts=charts,
            exhibit=self.exhibit() if charts else None,
        )

    def tracing(self, typed: Any) -> Self:
        """Return the same result, with the working for that subject at the end of its printout."""
        return self if typed is None else evolve(self, traced=self.subject(typed))

    def _trace_lines(self) -> list[str]:
        return [] if self.traced is None else self.working(self.traced)

    # What users call.

    @property
    def cautions(self) -> list[str]:
        """What a reader must know before trusting the result, or the results behind it."""
        stand_ins = self.constants.stand_ins
        cautions = [*self.departures(), *hindsight_cautions(self.rests_on(), stand_ins)]
        if self.simulated:
            cautions.append(SIMULATED)
        cautions += [*changed_constant_cautions(self.constants), *old_rule_cautions(stand_ins)]
        return list(dict.fromkeys([*cautions, *self.earlier.cautions]))

    @property
    def earlier_steps(self) -> list[str]:
        """The runs whose results went into this one, the oldest first."""
        return list(self.earlier.steps)

    @functools.cached_property
    def printout(self) -> str:
        """The printout, as the command prints it."""
        return page([*self.lines(), *self._trace_lines()])

    @functools.cached_property
    def summary(self) -> dict[str, Any]:
        """What the command prints with --json."""
        values = dict(self.contents())
        if self.traced is not None:
            values["trace"] = [line for line in self._trace_lines() if line]
        values["simulated"] = self.simulated
        values["changed_constants"] = self.constants.changed_values()
        values["stand_ins_release"] = self.constants.stand_ins.release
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

    def to_xarray(self) -> Dataset:
        """Return the fields as a CF dataset, as a run folder's fields.nc holds them.

        Examples
        --------
        >>> oldcast.sam.run(hours=6).to_xarray().slp.sizes["time"]
        7
        """
        dataset = self.fields()
        dataset.attrs = {
            "Conventions": "CF-1.8",
            "title": dataset.title,
            "simulated": str(self.simulated).lower(),
            **dataset.attrs,
            **self.handed_on().as_attributes(),
        }
        for variable in dataset.data_vars.values():  # so that a DataArray keeps them
            variable.attrs |= marks_of(dataset.attrs)
        if changed := self.constants.changed_values():
            settings = (f"{name}={value}" for name, value in changed.items())
            dataset.attrs["changed_constants"] = " ".join(settings)
        return dataset.assign_attrs(stand_ins=self.constants.stand_ins.release)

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
        from emulator.runs.folder import write_folder

        path = Location().checked(folder, "folder")
        saving = Saving.checked(
            Switch().checked(bundle, "bundle"),
            Text("'png', 'svg', 'pdf' or 'none'", in_any_order=True).checked(charts, "charts"),
            Number(*DPI_RANGE).checked(dpi, "dpi"),
        )
        write_folder(path, self.folder_contents(), saving)
        return path

    def __repr__(self) -> str:
        made_by = "oldcast"
        if self.as_asked:
            made_by += f".{self.asked.program.name}.{self.asked.command}"
        lines = [
            f"<{type(self).__name__} from {made_by}, {iso(self.first_time())}>",
            *self.cautions,
        ]
        return "\n  ".join([*lines, "see .printout, .summary, .to_xarray(), .plot() and .save()"])

    def _repr_html_(self) -> str:
        from emulator.charts.notebook import in_a_notebook

        return in_a_notebook(self.printout, self.captioned_charts())
