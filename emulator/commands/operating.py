"""`operate`: what every program's takes, and what is checked before its first turn."""

import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import ParamSpec, cast

from attrs import evolve, frozen

from emulator import __version__
from emulator.commands import options, registry
from emulator.commands.delivery import TeletypeDelivery
from emulator.commands.parameters import Arguments
from emulator.commands.recording import RecordedCommand
from emulator.core import provenance
from emulator.runs.operating import inputs
from emulator.runs.operating.changes import (
    changed_input,
    changed_options,
    check_repeatable,
    turns_to_remake,
)
from emulator.runs.operating.ledger import OPERATION_FOLDER, Ledger, is_operation, read_ledger
from emulator.runs.operating.result import Operation
from emulator.runs.operating.routine import Routine, check_count
from emulator.runs.operating.service import TurnLoop
from emulator.runs.target import Saving
from formats.errors import InputError, option
from formats.writing import OPERATION_LOCK, locked

_Parameters = ParamSpec("_Parameters")


def operation(function: Callable[_Parameters, Routine]) -> Callable[_Parameters, Operation]:
    """Make a function that returns a program's routine into its `operate`.

    The function must declare `out`, `charts` and `dpi`, which are used here.
    """
    return OperateCommand(function, TeletypeDelivery).as_public_function(Operation)


@frozen(eq=False)
class OperateCommand(RecordedCommand):
    def routine(self, arguments: Arguments) -> Routine:
        return cast("Routine", self.function(**arguments.values))

    def call(self, arguments: Arguments) -> Operation:
        values = arguments.values
        if values["out"] is None:
            with tempfile.TemporaryDirectory() as scratch:
                return self.call(arguments.with_changes({"out": scratch, "charts": "none"}))
        Saving.checked(False, values["charts"] or "png", values["dpi"])
        OPERATION_FOLDER.check_ours(values["out"])
        with locked(values["out"], values["out"] / OPERATION_LOCK):
            return self._operate(arguments, values["out"])

    def _operate(self, arguments: Arguments, folder: Path) -> Operation:
        card, values = registry.programs()[self.program], arguments.values
        copies = inputs.places_for_memory(arguments.inputs, folder)
        asked = self.record_of(arguments, card.constants().with_settings(values["settings"]))
        by_path = inputs.by_path(asked, copies).inputs
        record = evolve(asked, inputs=[file.as_seen_from(folder) for file in by_path])
        begun = read_ledger(folder) if is_operation(folder) else Ledger(record, ())
        _refuse_any(changed_options(begun.request, record), folder)
        with provenance.recording() as opening:
            routine = self.routine(arguments)
        check_count(len(routine.times))
        release = begun.request.release  # which may have had other embedded data
        _refuse_any(changed_input(routine, begun, may_grow=True), folder, release)
        to_remake = turns_to_remake(routine, begun, folder)
        if release != __version__:
            # On a routine of its own, since one may expect its turns in order.
            check_repeatable(self.routine(arguments), begun, folder, to_remake)
        logged = {turn.time: turn for turn in begun.settled}
        if not (times := sorted({*routine.times, *logged})):
            raise InputError(f"no turn falls in that period; see {option('first')}")
        usual_charts = "png" if len(times) <= options.MOST_TURNS_WITH_CHARTS else "none"
        ledger = TurnLoop(
            folder=folder,
            request=record,
            routine=routine,
            opening=opening,
            copies=copies,
            saving=Saving.checked(False, values["charts"] or usual_charts, values["dpi"]),
            logged=logged,
            to_remake=to_remake,
        ).run(times)
        result = Operation(card, routine.timetable, routine.measure, routine.unit, ledger.turns)
        result.write(folder)
        return result


def _refuse_any(changes: Iterator[str], folder: Path, release: str = __version__) -> None:
    if change := next(changes, None):
        advice = "name a new folder"
        if release != __version__:
            advice += f", or install release {release}, which began it"
        raise InputError(change, file=folder, advice=advice)
