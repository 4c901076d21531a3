"""A program's run: a command that a run folder can record, and that `replay` can repeat."""

import functools
from collections.abc import Callable, Mapping, Sequence
from contextvars import ContextVar
from pathlib import Path
from typing import Any, TypeVar, cast

from attrs import evolve, frozen

from emulator.commands import registry
from emulator.commands.command import Command, Function, command_of
from emulator.commands.delivery import Delivery, RunDelivery
from emulator.commands.parameters import REQUIRED, Arguments, Parameter
from emulator.core import provenance
from emulator.core.constants import ConstantTable
from emulator.runs.record import RunRecord
from emulator.runs.result import Result
from formats.errors import InputError, shown
from formats.lineage import Lineage
from formats.paths import Unnamed

_Result = TypeVar("_Result", bound=Result)
_amendments: ContextVar[list[Arguments]] = ContextVar("the run's arguments, as amended")


@frozen(eq=False)
class RecordedCommand(Command):
    """One of a program's commands, whose arguments can be written down and read back."""

    @property
    def program(self) -> str:
        return self.function.__module__.split(".")[1]

    def _recorded(self) -> dict[str, Parameter]:
        return {
            parameter.key: parameter for parameter in self.parameters if parameter.declared.recorded
        }

    def usual_options(self) -> dict[str, Any]:
        """Return the defaults of the recorded options, where they have one."""
        return {
            key: parameter.recorded_default
            for key, parameter in self._recorded().items()
            if parameter.default not in (None, REQUIRED)
            and not parameter.kind.is_input(parameter.default)
        }

    def record_of(self, arguments: Arguments, constants: ConstantTable) -> RunRecord:
        changed = constants.changed_values()
        return RunRecord(
            program=self.program,
            command=self.name,
            options=arguments.options(),
            changed_constants=changed,
            inputs=arguments.inputs,
            description=registry.programs()[self.program],
            words=[*arguments.words(), *(f"--set={name}={changed[name]}" for name in changed)],
        )

    def arguments_in(self, record: RunRecord, paths: Sequence[Path]) -> Arguments:
        """Return the arguments of a stored run, with its inputs at these paths.

        The record is data: it may set what decides a result, and nothing that writes or connects.
        """
        if record.options.get("stages"):
            raise InputError(
                "cannot be repeated, since its run replaced a stage with the user's own function, "
                "and no code is ever loaded from a folder",
                advice="run it again in Python, and compare the two",
            )
        recorded = self._recorded()
        given: dict[str, Any] = {"settings": record.changed_constants}
        for key, value in record.options.items():
            if key not in recorded or recorded[key].kind.is_input(value):
                raise InputError(f"{shown(key)} is not an option that a run records")
            given[recorded[key].name] = value
        files: dict[str, list[Path | Unnamed]] = {}
        for file, path in zip(record.inputs, paths, strict=True):
            if file.option not in recorded or not recorded[file.option].kind.is_input(path):
                raise InputError(f"{shown(file.option)} is not an input of that command")
            files.setdefault(recorded[file.option].name, []).append(
                path if file.named else Unnamed(path)
            )
        given |= files
        for key, parameter in recorded.items():
            if parameter.default is REQUIRED and parameter.name not in given:
                raise InputError(f"the run's record names no {key}")
        return self.checked(given)


@frozen(eq=False)
class RunCommand(RecordedCommand):
    def call(self, arguments: Arguments) -> Any:
        return self.recorded(arguments, lambda: self.function(**arguments.values))

    def recorded(self, arguments: Arguments, compute: Callable[[], _Result]) -> _Result:
        """Return the result, with the record of what was asked and what was read."""
        _ = arguments.inputs  # stamped before anything is read
        token = _amendments.set(amended := [arguments])
        try:
            with provenance.recording() as journal:
                result = compute()
        finally:
            _amendments.reset(token)
        record = self.record_of(amended[-1], result.constants)
        record = evolve(record, simulated=result.simulated, journal=journal)
        return evolve(result, run_record=record, earlier=Lineage.joined(journal.lineages))


@frozen(eq=False)
class HindcastCommand(RecordedCommand):
    def call(self, arguments: Arguments) -> Any:
        from emulator.runs import hindcasts  # here, since it imports every reader of grids

        token = hindcasts.REQUEST.set(functools.partial(self.record_of, arguments))
        try:
            return self.function(**arguments.values)
        finally:
            hindcasts.REQUEST.reset(token)


def program_hindcast(function: Function) -> Function:
    """Make a function a command whose file records every argument that the function declares."""
    return cast("Function", HindcastCommand(function, Delivery).as_public_function())


def program_run(delivery: type[RunDelivery] = RunDelivery) -> Callable[[Function], Function]:
    """Return a decorator that makes a function a command whose result can be saved and replayed."""

    def decorate(function: Function) -> Function:
        return cast("Function", RunCommand(function, delivery).as_public_function())

    return decorate


def record_instead(**changes: Any) -> None:
    """Change the arguments that the run in progress records, so that a replay needs no help.

    Examples are an input that the run found by itself, and the answers that an operator gave.
    """
    amended = _amendments.get()
    amended.append(amended[-1].with_changes(changes))


def as_run_of(
    function: Callable[..., _Result], given: Mapping[str, Any], compute: Callable[[], _Result]
) -> _Result:
    """Return the result of `compute`, recorded as if `function(**given)` had made it."""
    run = cast("RunCommand", command_of(function))
    return run.recorded(run.checked(given), compute)


def run_command_called(program: str, name: str) -> RunCommand:
    card = registry.programs().get(program)
    if card and isinstance(command := card.command(name), RunCommand):
        return command
    raise InputError(f"{shown(f'{program} {name}')} is not a program's run")
