"""What every program's `operate` takes, and what is checked before its first turn."""

import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import ClassVar

from attrs import evolve, frozen

from emulator import __version__
from emulator.charts.scene import USUAL_DPI
from emulator.commands import options, registry
from emulator.commands.delivery import NoDelivery, TeletypeDelivery
from emulator.commands.job import Recorded
from emulator.commands.parameters import named
from emulator.core import provenance
from emulator.core.kinds import Location, Number, Text
from emulator.runs.manifest import Manifest, inputs_in_place
from emulator.runs.operating import inputs
from emulator.runs.operating.changes import changed_input, changed_options
from emulator.runs.operating.ledger import Ledger, is_operation, read_ledger
from emulator.runs.operating.locking import locked
from emulator.runs.operating.result import Operation
from emulator.runs.operating.routine import Routine, check_count
from emulator.runs.operating.service import Service
from emulator.runs.target import DPI_RANGE, Saving
from formats.errors import InputError, option

MOST_TURNS_WITH_CHARTS = 20


@frozen(kw_only=True)
class Operating(Recorded[Operation]):
    """A subclass called OperateRequest adds its program's own parameters, and gives `routine`."""

    delivery: ClassVar[type[NoDelivery]] = TeletypeDelivery

    first: str | None = options.first()
    last: str | None = options.last()
    out: Path | None = named(
        Location("DIR"), "The folder for the turns. One that was begun is resumed.", recorded=False
    )
    charts: str | None = named(
        Text("png,svg,pdf"),
        f"The kinds of chart, or none. By default png, or none beyond {MOST_TURNS_WITH_CHARTS} "
        "turns.",
    )
    dpi: float = named(Number(*DPI_RANGE), "The dots to an inch of a PNG chart.", USUAL_DPI)

    def routine(self) -> Routine:
        raise NotImplementedError

    def compute(self) -> Operation:
        if self.out is None:
            with tempfile.TemporaryDirectory() as scratch:
                return evolve(self, out=Path(scratch), charts="none").compute()
        Saving.checked(False, self.charts or "png", self.dpi)
        with locked(self.out):
            return self._operate(self.out)

    def _manifest(self, folder: Path, copies: inputs.Copies) -> Manifest:
        constants = registry.programs()[self.program()].constants()
        constants = constants.with_settings(self.settings, self.stand_ins)
        given = {key: inputs.by_path(argument, copies) for key, argument in self.given.items()}
        return Manifest(
            release=__version__,
            command=[self.program(), self.command()],
            options=self.recorded_options(),
            changed_constants=constants.changed_values(),
            stand_ins=constants.stand_ins.release,
            simulated=False,
            inputs=inputs_in_place(given, folder.resolve()),
            records=[],
            files=[],
        )

    def _operate(self, folder: Path) -> Operation:
        copies = inputs.places_for_memory(self.given, folder)
        request = self._manifest(folder, copies)
        begun = read_ledger(folder) if is_operation(folder) else Ledger(request, ())
        _refuse_any(changed_options(begun.request, request), folder)
        with provenance.recording() as opening:
            routine = self.routine()
        check_count(len(routine.times))
        _refuse_any(changed_input(routine, begun, may_grow=True), folder)
        logged = {turn.time: turn for turn in begun.settled}
        if not (times := sorted({*routine.times, *logged})):
            raise InputError(f"no turn falls in that period; see {option('first')}")
        usual_charts = "png" if len(times) <= MOST_TURNS_WITH_CHARTS else "none"
        ledger = Service(
            folder=folder,
            request=request,
            routine=routine,
            opening=opening,
            copies=copies,
            saving=Saving.checked(False, self.charts or usual_charts, self.dpi),
            logged=logged,
        ).run(times)
        card = registry.programs()[self.program()]
        operation = Operation(card, routine.timetable, routine.measure, ledger.turns)
        operation.write(folder)
        return operation


def _refuse_any(changes: Iterator[str], folder: Path) -> None:
    if change := next(changes, None):
        raise InputError(f"{folder}: {change}; name a new folder")
