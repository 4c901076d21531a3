"""A job: a request to one of the programs, which a run folder can record and replay."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, ClassVar, Self, TypeVar

from attrs import evolve, frozen

from emulator.commands import registry
from emulator.commands.delivery import NoDelivery, RunDelivery
from emulator.commands.parameters import REQUIRED, Parameter, parameters_of
from emulator.commands.request import Made, WithConstants
from emulator.core import provenance
from emulator.core.constants import ConstantTable
from emulator.core.kinds import Input
from emulator.core.stand_ins import CURRENT
from emulator.runs.asked import Asked, InputWords
from emulator.runs.manifest import Manifest
from emulator.runs.result import Result
from formats.errors import InputError, shown
from formats.lineage import Lineage
from formats.paths import Unnamed

ResultType = TypeVar("ResultType", bound=Result)


@frozen(kw_only=True)
class Recorded(WithConstants[Made]):
    """A request that can be written down, and made again from what was written."""

    @classmethod
    def _recorded(cls) -> dict[str, Parameter]:
        return {each.key: each for each in parameters_of(cls) if each.is_recorded}

    def recorded_options(self) -> dict[str, Any]:
        """Return every option that decides the result, as run.json has it, but for the input."""
        options = {}
        for key, parameter in self._recorded().items():
            if not isinstance(parameter.kind, Input):
                value = getattr(self, parameter.name)
                options[key] = None if value is None else parameter.kind.recorded(value)
        return options

    @classmethod
    def usual_options(cls) -> dict[str, Any]:
        """Return the defaults of those options, where they have one."""
        return {
            key: parameter.kind.recorded(parameter.default)
            for key, parameter in cls._recorded().items()
            if parameter.default not in (None, REQUIRED) and not isinstance(parameter.kind, Input)
        }

    @classmethod
    def from_record(cls, stored: Manifest, paths: Sequence[Path]) -> Self:
        """Return the job that run.json records, with its inputs at these paths.

        The record is data: it may set what decides a result, and nothing that writes or connects.
        """
        recorded = cls._recorded()
        arguments: dict[str, Any] = {}
        for key, value in stored.options.items():
            if key not in recorded or isinstance(recorded[key].kind, Input):
                raise InputError(f"{shown(key)} is not an option that a run records")
            arguments[recorded[key].name] = recorded[key].kind.from_record(value)
        for entry, path in zip(stored.inputs, paths, strict=True):
            if entry.option not in recorded or not isinstance(recorded[entry.option].kind, Input):
                raise InputError(f"{shown(entry.option)} is not an input of that command")
            files = arguments.setdefault(recorded[entry.option].name, [])
            files.append(path if entry.named else Unnamed(path))
        for key, parameter in recorded.items():
            if parameter.default is REQUIRED and parameter.name not in arguments:
                raise InputError(f"it names no {key}")
        return cls(**arguments, settings=stored.changed_constants, stand_ins=stored.stand_ins)


@frozen(kw_only=True)
class Job(Recorded[ResultType]):
    delivery: ClassVar[type[NoDelivery]] = RunDelivery

    def completed(self) -> Self:
        """Return the same job, with any input that it finds by itself named outright."""
        return self

    def as_answered(self, result: ResultType) -> Self:
        """Return the job that would give the same result without asking anyone anything."""
        return self

    def perform(self, compute: Callable[[Self], ResultType] | None = None) -> ResultType:
        """Compute the result, and attach to it what was asked and what was read.

        `compute` is another way to the same result, from input that is open already.
        """
        job = self.completed()
        given = job.given  # stamped before anything is read
        with provenance.recording() as journal:
            result = compute(job) if compute else job.compute()
        job = job.as_answered(result)
        asked = Asked(
            program=registry.programs()[self.program()],
            command=self.command(),
            options=job.recorded_options(),
            words=[*job._words(), *_constant_words(result.constants)],
            given=given,
            journal=journal,
        )
        earlier = journal.lineages if result.constants.stand_ins.cautions_travel else []
        return evolve(result, as_asked=asked, earlier=Lineage.joined(earlier))

    def _words(self) -> list[str | InputWords]:
        """Return the options that differ from their defaults, as they would be typed."""
        words: list[str | InputWords] = []
        options = self.recorded_options()
        for key, parameter in self._recorded().items():
            if isinstance(parameter.kind, Input):
                words.append(InputWords(key, parameter.flag))
            elif getattr(self, parameter.name) == parameter.default:
                continue
            elif parameter.kind.typed_as is bool:
                words.append(parameter.flag)
            else:
                values = options[key] if parameter.kind.repeated else [options[key]]
                words += [f"{parameter.flag}={value}" for value in values]
        return words


def _constant_words(constants: ConstantTable) -> list[str]:
    changed: Mapping[str, Any] = constants.changed_values()
    words = [f"--set={name}={value}" for name, value in changed.items()]
    if constants.stand_ins != CURRENT:
        words.append(f"--stand-ins={constants.stand_ins.release}")
    return words


def job_called(words: Sequence[str]) -> type[Job[Any]]:
    """Return the class of one of the programs' runs, from words such as ["sam", "run"]."""
    if len(words) == 2 and words[0] in registry.programs():
        for request in registry.programs()[words[0]].requests():
            if request.command() == words[1] and issubclass(request, Job):
                return request
    raise InputError(f"{shown(' '.join(words))} is not a program's run")
