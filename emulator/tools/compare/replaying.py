"""Running a run folder's command again, and comparing."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from attrs import asdict, evolve, frozen

from emulator import __version__
from emulator.commands import registry
from emulator.commands.operating import OperateCommand
from emulator.commands.recording import run_command_called
from emulator.core.progress import track
from emulator.runs.operating.changes import changed_input
from emulator.runs.operating.ledger import is_operation, read_ledger
from emulator.runs.output import Output
from emulator.runs.record import PRINTOUT, read_record
from emulator.runs.result import Result
from emulator.tools.compare.changes import Change, change_lines, finding_changes
from emulator.tools.compare.differences import (
    FIELD_TOLERANCE,
    Difference,
    field_differences,
    locate,
    record_differences,
)
from emulator.tools.compare.sides import made_records, stored_records
from formats.arrays import Time
from formats.errors import InputError
from formats.paths import RUN_RECORD


@frozen(repr=False)
class Replay(Output):
    command: Sequence[str]
    release: str  # that wrote the folder
    differences: Sequence[Difference]
    uncounted: Sequence[Difference] = ()  # in another release's printout, beyond its messages
    changes: Sequence[Change] = ()  # the flags, analogs or groups, from the stored run to the new

    @property
    def identical(self) -> bool:
        return not self.differences

    @property
    def exit_status(self) -> int:
        return 0 if self.identical else 1

    def contents(self) -> Mapping[str, Any]:
        return {"identical": self.identical, **asdict(self, recurse=False)}

    def lines(self) -> Iterator[str]:
        from_this_release = self.release == __version__
        if self.identical:
            compared = "tapes and messages" if self.uncounted else "printout and records"
            yield f"Identical: the {compared} byte for byte, and the fields to {FIELD_TOLERANCE}."
            if not from_this_release:
                yield f"The folder is from release {self.release}, and this is {__version__}."
        for difference in self.differences:
            yield from difference.lines()
        if self.changes:
            yield "From the stored run to this one:"
            yield from change_lines(self.changes)
        for difference in self.uncounted:
            yield f"The printout differs, which between releases does not count: {difference.where}"
            yield from difference.lines()[1:]
        results = any(difference.what == "result" for difference in self.differences)
        if results and not from_this_release:
            yield (
                f"Release {self.release} may have misread an input. The changelog, CHANGELOG.md, "
                "names each correction."
            )


def _replay_operation(folder: Path) -> Replay:
    """Make each turn again, from the input as it is now and from the stored turn before it."""
    ledger = read_ledger(folder)
    if not ledger.made:
        raise InputError(f"{folder}: has no finished turn")
    stored, card = ledger.request, registry.programs().get(ledger.request.program)
    requests = [
        kind for kind in (card.commands() if card else []) if isinstance(kind, OperateCommand)
    ]
    if not requests:
        raise InputError(f"{folder}: is not an operation of any program that can be operated")
    paths = [locate(entry, folder)[0] for entry in stored.inputs]
    routine = requests[0].routine(requests[0].arguments_in(stored, paths))
    changes = changed_input(routine, ledger, may_grow=False)
    differences = [Difference("input", words) for words in changes]
    earlier: dict[Time, Path] = {}
    for turn in track(ledger.made, "turns"):
        own = folder / turn.folder
        records = read_record(own).records
        try:
            result = routine.turn(turn.time, earlier).result
            found = record_differences(own, records, result) + field_differences(own, result)
        except InputError as error:
            found = [Difference("result", f"the run now fails: {error}")]
        differences += [evolve(each, where=f"{turn.folder}: {each.where}") for each in found]
        earlier[turn.time] = own
    return Replay([stored.program, stored.command], stored.release, differences)


def _changes(folder: Path, names: Sequence[str], result: Result) -> list[Change]:
    card, stored = registry.programs()[result.record.program], stored_records(folder, names)
    if not stored.keys() >= {PRINTOUT, *names}:
        return []
    try:
        return finding_changes(card, stored, made_records(result))
    except InputError:  # a damaged message, whose first differing line is shown all the same
        return []


def replay_folder(folder: Path) -> Replay:
    if is_operation(folder):
        return _replay_operation(folder)
    stored = read_record(folder)
    located = [locate(entry, folder) for entry in stored.inputs]
    differences = [difference for _, changed in located for difference in changed]
    try:
        command = run_command_called(stored.program, stored.command)
        arguments = command.arguments_in(stored, [path for path, _ in located])
    except InputError as error:
        raise InputError(f"{folder / RUN_RECORD}: {error}") from None
    changes: list[Change] = []
    try:
        result = command.call(arguments)
    except InputError as error:
        if not differences and stored.release == __version__:
            raise
        differences.append(Difference("result", f"the run now fails: {error}"))
    else:
        differences += record_differences(folder, stored.records, result)
        differences += field_differences(folder, result)
        changes = _changes(folder, stored.records, result) if differences else []
    uncounted = []
    if stored.release != __version__:
        if all(found.where.startswith(f"{PRINTOUT}, line") for found in differences):
            uncounted, differences = differences, []
        else:
            differences.insert(0, Difference("release", "oldcast", stored.release, __version__))
    return Replay([stored.program, stored.command], stored.release, differences, uncounted, changes)
