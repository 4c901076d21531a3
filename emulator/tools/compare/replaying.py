"""Running a stored run's command again by today's rules, and comparing."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from attrs import evolve, frozen

from emulator import __version__
from emulator.commands import registry
from emulator.commands.operating import OperateCommand
from emulator.commands.recording import run_command_called
from emulator.core.progress import track
from emulator.runs.comparing.changes import Change, change_lines, changed
from emulator.runs.comparing.outcome import FIELD_TOLERANCE, Outcome, repetition
from emulator.runs.input_files import InputFile
from emulator.runs.operating.changes import changed_input, repeat_turn
from emulator.runs.operating.ledger import read_ledger
from emulator.runs.output import Output
from emulator.runs.record import RunRecord, read_record
from emulator.tools.compare.comparison import CHANGE_KEYS, finding_changes
from formats.arrays import Time
from formats.errors import InputError, option, shown
from formats.files import digest, is_zarr
from formats.paths import RUN_RECORD, found

_DIFFERENCE_KEYS = "what", "where", "stored", "now", "size"


@frozen(repr=False)
class Replay(Output):
    command: Sequence[str]
    release: str  # that wrote the folder
    differences: Sequence[Change]  # of an input, the release or the result
    uncounted: Sequence[Change] = ()  # in another release's printout
    changes: Sequence[Change] = ()  # the flags, analogs or groups, from the stored run to the new

    @property
    def identical(self) -> bool:
        return not self.differences

    @property
    def exit_status(self) -> int:
        return 0 if self.identical else 1

    def contents(self) -> Mapping[str, Any]:
        return {
            "identical": self.identical,
            "command": self.command,
            "release": self.release,
            "differences": [change.under(*_DIFFERENCE_KEYS) for change in self.differences],
            "uncounted": [change.under(*_DIFFERENCE_KEYS) for change in self.uncounted],
            "changes": [change.under(*CHANGE_KEYS) for change in self.changes],
        }

    def main_table(self) -> str:
        return "differences"

    def lines(self) -> Iterator[str]:
        if self.identical:
            compared = "tapes and messages" if self.uncounted else "printout and records"
            yield f"Identical: the {compared} byte for byte, and the fields to {FIELD_TOLERANCE}."
            if self.release != __version__:
                yield f"The folder is from release {self.release}, and this is {__version__}."
        for change in self.differences:
            article = "An" if change.what == "input" else "The"
            yield f"{article} {change.what} differs: {change.name}"
            yield from _details(change)
        if self.changes:
            yield "From the stored run to this one:"
            yield from change_lines(self.changes)
        for change in self.uncounted:
            yield f"The wording differs, which between releases does not count: {change.name}"
            yield from _details(change)
        for change in self.differences:
            if change.what == "release":
                yield f"Release {change.a} made this folder, and {change.b} has run it again."
                yield f"Installing release {change.a} repeats it exactly, from the same inputs."
                yield "The changelog, CHANGELOG.md, names each correction."


def _details(change: Change) -> Iterator[str]:
    if change.a is not None:
        yield f"  stored: {change.a}"
        yield f"  now:    {'none' if change.b is None else change.b}"
    if change.size:
        yield f"  in all: {change.size}"


def replay_run(folder: Path) -> Replay:
    stored = read_record(folder)
    paths, differences = _find_inputs(stored, folder)
    try:
        command = run_command_called(stored.program, stored.command)
        arguments = command.arguments_in(stored, paths)
    except InputError as error:
        raise InputError(error.cause, file=folder / RUN_RECORD, advice=error.advice) from None
    uncounted: list[Change] = []
    findings: list[Change] = []
    try:
        result = command.call(arguments)
    except InputError as error:
        if not differences and stored.release == __version__:
            raise
        differences.append(Change("result", f"the run now fails: {error}"))
    else:
        of_result, uncounted = repetition(folder, result)
        differences += of_result
        if differences or uncounted:
            with suppress(InputError):  # a damaged message, whose first wrong line is shown anyway
                findings = finding_changes(Outcome.of_folder(folder), Outcome.of_result(result))
    if differences:
        differences = _release_change(stored.release) + differences
    return Replay(
        [stored.program, stored.command], stored.release, differences, uncounted, findings
    )


def replay_operation(folder: Path) -> Replay:
    """Make each turn again, from the input as it is now and from the stored turns before it."""
    ledger = read_ledger(folder)
    if not ledger.made:
        raise InputError("has no finished turn", file=folder)
    stored, card = ledger.request, registry.programs().get(ledger.request.program)
    operate = card.command("operate") if card else None
    if not isinstance(operate, OperateCommand):
        raise InputError("is not an operation of any program that can be operated", file=folder)
    paths, _ = _find_inputs(stored, folder)
    routine = operate.routine(operate.arguments_in(stored, paths))
    differences = [
        Change("input", words) for words in changed_input(routine, ledger, may_grow=False)
    ]
    uncounted: list[Change] = []
    releases = set()  # of the turns that differ, since a later release may have added turns
    earlier: dict[Time, Path] = {}
    for turn in track(ledger.made, "turns"):
        release = read_record(folder / turn.folder).release
        repeated = repeat_turn(routine, turn.time, folder / turn.folder, earlier)
        differences += _in_turn(turn.folder, repeated.differences)
        uncounted += _in_turn(turn.folder, repeated.uncounted)
        if repeated.differences:
            releases.add(release)
        earlier[turn.time] = folder / turn.folder
    of_releases = [change for release in sorted(releases) for change in _release_change(release)]
    return Replay(
        [stored.program, stored.command], stored.release, of_releases + differences, uncounted
    )


def _release_change(release: str) -> list[Change]:
    return changed("release", {"oldcast": release}, {"oldcast": __version__})


def _in_turn(turn: str, changes: Sequence[Change]) -> list[Change]:
    return [evolve(change, name=f"{turn}: {change.name}") for change in changes]


def _find_inputs(record: RunRecord, folder: Path) -> tuple[list[Path], list[Change]]:
    """Return where each input now lies, and a change for each that has lost its stored hash."""
    paths, changes = [], []
    for file in record.inputs:
        path, sha256 = _find_input(file, folder)
        paths.append(path)
        if sha256 != file.sha256:
            hashes = f"sha256 {file.sha256[:16]}", f"sha256 {sha256[:16]}"
            changes.append(Change("input", file.path, *hashes))
    return paths, changes


def _find_input(file: InputFile, folder: Path) -> tuple[Path, str]:
    """Return the input's path and hash. Of two copies, one with the stored hash is preferred."""
    candidate = None
    places = filter(None, (str(folder.resolve() / file.path), file.was_at))
    paths = [Path(os.path.normpath(place)) for place in places]
    # A provisional download loses this part of its name once it is final.
    paths += [path.parent / path.name.replace(".partial.", ".") for path in paths]
    for path in dict.fromkeys(paths):
        if not file.sha256:  # an operation's, of which the ledger checks the parts that were read
            with suppress(InputError, ValueError):
                found(path)
                return path, ""
        # Only ordinary files: a stranger's folder might name a device that never ends.
        elif "\0" not in str(path) and (path.is_file() or is_zarr(path)):
            candidate = path, digest(path)
            if candidate[1] == file.sha256:
                break
    if candidate is None:
        raise InputError(
            f"its input {shown(file.path, 200)} is not there",
            file=folder,
            advice=f"move the two together, or save it with {option('bundle')}",
        )
    return candidate
