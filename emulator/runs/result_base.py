"""What a program supplies of a result, and the marks and fields that follow from that."""

import functools
from collections.abc import Iterable, Mapping
from typing import Any, ClassVar

from attrs import evolve, frozen

from emulator.charts.scene import Chart
from emulator.core.calendar import iso
from emulator.core.constants import ConstantTable
from emulator.core.fields import Dataset, start_times
from emulator.pages.in_site import without_advice
from emulator.pages.printing import (
    SIMULATED,
    changed_constant_cautions,
    page,
    paragraph,
    replaced_stage_cautions,
)
from emulator.pages.printout import Block
from emulator.runs.marks import Observed, hindsight_cautions
from emulator.runs.output import Output
from emulator.runs.record import RunRecord
from formats.arrays import Time
from formats.errors import InputError
from formats.lineage import NO_LINEAGE, Lineage, latest, marks_of

_STEPS_PRINTED = 6


@frozen(eq=False, kw_only=True, repr=False, slots=False)
class ResultBase(Output):
    """All of a result that its run folder is written from."""

    stored_type: ClassVar[str] = "f4"  # of the fields in a run folder

    constants: ConstantTable
    simulated: bool = False
    traced: Any = None  # the date, grid point or station whose working ends the printout
    run_record: RunRecord | None = None  # which its command attaches, once it is computed
    earlier: Lineage = NO_LINEAGE  # of the results that were its input

    # A program must give `lines`, `contents` and `fields`, and may give any of the rest of these.

    def fields(self) -> Dataset:
        raise NotImplementedError

    def departures(self) -> list[str]:
        """Return the program's own cautions, such as an experiment or a stand-in input."""
        return []

    def rests_on(self) -> list[Observed]:
        """Return what went into the result, if that is more than the weather up to its start."""
        return []

    def subject(self, typed: Any) -> Any:
        """Return the date, grid point or station that a user names for a trace."""
        raise InputError(
            "this result has no working to trace", advice="trace the result of the program's `run`"
        )

    def working(self, subject: Any) -> list[str]:
        """Return the lines of that subject's trace."""
        raise NotImplementedError

    def records(self) -> Mapping[str, bytes]:
        """Return the period's tapes and messages, by file name."""
        return {}

    def charts(self) -> Iterable[Chart]:
        return ()

    def exhibit(self) -> Any:
        """Return whatever else its program's page.html shows."""
        return None

    # What follows from those.

    def caution_lines(self) -> list[str]:
        return [line for words in (*self.cautions, *self.step_lines()) for line in paragraph(words)]

    def step_lines(self) -> list[str]:
        return [f"EARLIER STEP - {step.upper()}" for step in self.earlier.steps[-_STEPS_PRINTED:]]

    @property
    def record(self) -> RunRecord:
        assert self.run_record, "only the result of a command knows how it was asked for"
        return self.run_record

    def first_time(self) -> Time:
        time: Time = start_times(self.fields()).min()
        return time

    def handed_on(self) -> Lineage:
        """Return the steps and cautions that a later run must repeat, if it is given this one."""
        if self.run_record is None:
            return NO_LINEAGE
        step = f"{self.record.program} {self.record.command} {iso(self.first_time())[:13]}"
        own = changed_constant_cautions(self.constants)
        whose = f"CHANGED IN {self.record.program.upper()}:"
        cautions = [
            caution.replace("CHANGED:", whose) if caution in own else caution
            for caution in self._stored_cautions()
        ]
        times = [source.latest for source in self.rests_on()] or [start_times(self.fields()).max()]
        return Lineage((*self.earlier.steps, step), tuple(dict.fromkeys(cautions)), latest(*times))

    def as_input(self) -> Dataset:
        """Return the fields as precise as fields.nc, so that a result and its folder are alike."""
        fields = self.to_xarray()
        return fields.assign({name: fields[name].astype(self.stored_type) for name in fields})

    def captioned_charts(self) -> list[Chart]:
        return [
            evolve(chart, captions=[*chart.captions, *self.cautions]) for chart in self.charts()
        ]

    def printed_lines(self) -> list[Block]:
        return [*self.lines(), *self._trace_lines()]

    def _trace_lines(self) -> list[str]:
        return [] if self.traced is None else self.working(self.traced)

    @property
    def cautions(self) -> list[str]:
        """What a reader must know before trusting the result, or the results behind it."""
        stored = self._stored_cautions()
        # A real normal would not suit simulated weather.
        return list(map(without_advice, stored)) if self.simulated else stored

    def _stored_cautions(self) -> list[str]:
        cautions = [*self.departures(), *hindsight_cautions(self.rests_on())]
        if self.simulated:
            cautions.append(SIMULATED)
        cautions += changed_constant_cautions(self.constants)
        cautions += replaced_stage_cautions(self.constants)
        return list(dict.fromkeys([*cautions, *self.earlier.cautions]))

    @property
    def earlier_steps(self) -> list[str]:
        """The runs whose results went into this one, the oldest first."""
        return list(self.earlier.steps)

    @functools.cached_property
    def printout(self) -> str:
        """The printout, as the command prints it."""
        return page(self.printed_lines())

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
        return dataset
