"""LEGACY: goes with the last Request class."""

from collections.abc import Callable
from typing import Any, ClassVar, Self, TypeVar

from attrs import frozen

from emulator.commands.delivery import NoDelivery, RunDelivery
from emulator.commands.recording import RunCommand, record_instead
from emulator.commands.request import WithConstants
from emulator.runs.result import Result

ResultType = TypeVar("ResultType", bound=Result)


@frozen(kw_only=True)
class Job(WithConstants[ResultType]):
    delivery: ClassVar[type[NoDelivery]] = RunDelivery

    @classmethod
    def as_command(cls) -> Any:
        return RunCommand(cls, cls.delivery)

    def completed(self) -> Self:
        return self

    def as_answered(self, result: ResultType) -> Self:
        return self

    def perform(self, compute: Callable[[Self], ResultType] | None = None) -> Any:
        job = self.completed()

        def computed() -> ResultType:
            result = compute(job) if compute else job.compute()
            if (answered := job.as_answered(result)) is not job:
                record_instead(correct=answered.correct, answers=answered.answers)  # type: ignore[attr-defined]
            return result

        return self.as_command().recorded(job.arguments(), computed)
