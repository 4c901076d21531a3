"""`oldcast replay` and `oldcast compare`."""

import os
from pathlib import Path
from typing import Any

from attrs import frozen

from emulator.commands.delivery import Delivery, Reading
from emulator.commands.parameters import named, positional
from emulator.commands.request import Request
from emulator.core.kinds import Kind, Location, wrong_kind
from emulator.runs.result import Result
from emulator.tools.compare.comparing import compare_runs
from emulator.tools.compare.comparison import Comparison, check_comparison_target
from emulator.tools.compare.replaying import Replay, replay_folder


@frozen(kw_only=True)
class ReplayRequest(Request[Replay]):
    """Run a run folder's command again, and compare. Exits 1 on a difference."""

    folder: Path = positional(
        Location(), "A run's folder or an operation's, from --out or from `save`."
    )

    def compute(self) -> Replay:
        return replay_folder(self.folder)


@frozen
class _Run(Kind):
    """A run folder or, from Python, a result."""

    def checked(self, value: Any, name: str) -> Path | Result:
        if isinstance(value, Result) and value.run_record:
            return value
        if not isinstance(value, str | os.PathLike):
            raise wrong_kind(name, "a run folder, or a result that can be saved as one", value)
        return Location().checked(value, name)


@frozen(kw_only=True)
class _ComparisonDelivery(Delivery):
    out: Path | None = named(Location("DIR"), "Write the comparison, and draw the difference.")

    def check(self, request: Reading) -> None:
        if self.out:
            check_comparison_target(self.out)

    def deliver(self, output: Comparison) -> None:
        if self.out:
            output.save(self.out)
        super().deliver(output)


@frozen(kw_only=True)
class CompareRequest(Request[Comparison]):
    """Say what differs between two runs of one program. Exits 0 whether or not they differ."""

    delivery = _ComparisonDelivery

    a: Path | Result = positional(_Run(), "A run folder of any release or, in Python, a result.")
    b: Path | Result = positional(_Run(), "Another, of the same program.")

    def compute(self) -> Comparison:
        return compare_runs(self.a, self.b)
