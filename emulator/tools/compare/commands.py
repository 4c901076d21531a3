"""`oldcast replay` and `oldcast compare`."""

import os
from pathlib import Path
from typing import Annotated, Any

from attrs import evolve, frozen

from emulator.commands.command import command
from emulator.commands.delivery import Delivery
from emulator.commands.parameters import Argument, Arguments, Option
from emulator.core.kinds import Kind, Location, wrong_kind
from emulator.runs.comparing.outcome import Outcome
from emulator.runs.operating.ledger import is_operation
from emulator.runs.result import Result
from emulator.tools.compare.comparison import COMPARISON_FOLDER, Comparison, compare_outcomes
from emulator.tools.compare.own_result import OwnResult
from emulator.tools.compare.replaying import Replay, replay_operation, replay_run
from formats.errors import InputError
from formats.memory import Labelled, is_instance
from formats.paths import PathLike


@command()
def replay(
    folder: Annotated[
        PathLike,
        Argument("A folder written by a run's or `operate`'s --out, or by `save`.", Location()),
    ],
) -> Replay:
    """Repeat a saved run with this release, and exit 1 if the result differs.

    Returns
    -------
    Whether the two runs are `identical`, and their `differences` if not.

    Examples
    --------
    >>> oldcast.replay(oldcast.dool.run().save("saved")).identical
    True
    """
    path = Path(folder)
    return replay_operation(path) if is_operation(path) else replay_run(path)


@frozen
class _Comparable(Kind):
    def checked(self, value: Any, name: str) -> Any:
        if isinstance(value, Result) and value.run_record:
            return value
        if is_instance(value, "xarray", "Dataset", "DataArray"):
            return value
        if not isinstance(value, str | os.PathLike):
            wanted = "a run or its folder, a netCDF file, or an xarray Dataset or DataArray"
            raise wrong_kind(name, wanted, value)
        return Location().checked(value, name)


@frozen(kw_only=True)
class _ComparisonDelivery(Delivery):
    out: Annotated[
        Path | None, Option("Write the comparison and a chart of it here.", Location("DIR"))
    ] = None

    def check(self, arguments: Arguments) -> None:
        if self.out:
            COMPARISON_FOLDER.check(self.out)

    def deliver(self, output: Comparison) -> None:
        if self.out:
            output.save(self.out)
        super().deliver(output)


@command(_ComparisonDelivery)
def compare(
    a: Annotated[
        PathLike | Result | Labelled,
        Argument(
            "A run folder of any release, or your own netCDF file. "
            "In Python, also a result, a Dataset or a DataArray.",
            _Comparable(),
        ),
    ],
    b: Annotated[
        PathLike | Result | Labelled,
        Argument("Another run of the same program, or your own netCDF file.", _Comparable()),
    ],
) -> Comparison:
    """Show what differs between two runs, or between a run and your own result.

    The exit status is 0 even if they differ.

    Returns
    -------
    Each of the `fields`, with its `rms` and `largest` difference, and the other `changes`.
    `within(tolerance)` is for a test to assert; `plot()` and `save()` draw the difference.

    Examples
    --------
    >>> comparison = oldcast.compare(oldcast.besk.run(), oldcast.besk.run(passes=2))
    >>> comparison.changes[0]
    Change(what='option', name='passes', a=1, b=2)
    >>> comparison.fields["z500"].largest > 1
    True
    >>> mine = oldcast.besk.run().to_xarray().z500 + 0.05
    >>> oldcast.compare(oldcast.besk.run(), mine).within(0.1)
    True
    """
    return compare_outcomes(_outcome_of(a, other=b), _outcome_of(b, other=a))


def _is_own(given: object) -> bool:
    if isinstance(given, Path):
        return given.is_file() or (given.suffix == ".nc" and not given.is_dir())
    return not isinstance(given, Result)


def _outcome_of(run: Any, other: object) -> Outcome | OwnResult:
    if _is_own(run):
        return OwnResult.of(run)
    if isinstance(run, Result):
        outcome = Outcome.of_result(run)
        # The user's own result may be held to a finer tolerance than a run folder stores.
        return evolve(outcome, fields=run.to_xarray()) if _is_own(other) else outcome
    if is_operation(Path(run)):
        raise InputError(
            "is a whole operation", file=run, advice="name the folder of one of its turns"
        )
    return Outcome.of_folder(Path(run))
