"""What a run produced, in one form for a result and for a stored folder."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple, Self

from attrs import evolve, frozen

from emulator import __version__
from emulator.core.fields import Dataset
from emulator.runs.comparing.changes import Change, record_changes
from emulator.runs.comparing.fields import FieldComparison, compare_fields, stored_fields
from emulator.runs.record import FIELDS, HANDED_ON, PRINTOUT, RunRecord, read_record
from emulator.runs.result import Result
from formats.errors import InputError, shown
from formats.files import File
from formats.period.circuit import split_heading

FIELD_TOLERANCE = 0.002  # in each field's own unit; fields.nc holds 500 mb heights to 0.0005 m
_RENAMED = {  # from the names that release 1.2.0 stored
    f"machine/{kind}.tape": f"machine/machine-{kind}.tape"
    for kind in ("data", "corrections", "forecast", "normals")
}
_FIGURE = re.compile(rb"[+-]?\d+(?:\.\d+)?|(?<!\S)(?:[+-]{1,2}|N)(?!\S)")  # or one of Ho's classes


@frozen(eq=False)
class Outcome:
    name: str
    record: RunRecord
    files: dict[str, bytes]  # the printout, the tapes and the messages
    fields: Dataset

    @classmethod
    def of_result(cls, result: Result) -> Self:
        files = {PRINTOUT: result.printout.encode(), **result.records()}
        return cls("a result", result.record, files, result.as_input())

    @classmethod
    def of_folder(cls, folder: Path, turn_files: Mapping[str, bytes] | None = None) -> Self:
        record = read_record(folder)
        fields = stored_fields(folder)
        files = {}
        names = [PRINTOUT, *record.records]
        if turn_files is not None:
            names += [
                name for name in record.files if name in turn_files or name.startswith(HANDED_ON)
            ]
        for name in names:
            path = folder / name
            # Someone else's record might name a device, or a file outside the folder.
            if "\0" in name or not path.is_file() or folder.resolve() not in path.resolve().parents:
                raise InputError(f"lacks {shown(name)}, which its run wrote", file=folder)
            files[_RENAMED.get(name, name)] = File(path).read()
        return cls(str(folder), record, files, fields)

    @property
    def about(self) -> str:
        return f"{self.record.program} {self.record.command}, release {self.record.release}"

    @property
    def simulated(self) -> bool:
        return self.record.simulated


class Repetition(NamedTuple):
    """How a run that was made again departs from its stored folder."""

    differences: list[Change]
    uncounted: list[Change]  # another release may word its printout otherwise


def repetition(
    folder: Path, result: Result, turn_files: Mapping[str, bytes] | None = None
) -> Repetition:
    """Compare a stored run with its repetition. A file or field that is new is no difference.

    A turn's own files are compared only if they are given, since the run alone makes none.
    """
    try:
        stored = Outcome.of_folder(folder, turn_files)
    except InputError as error:
        return Repetition([Change("result", f"the folder is damaged: {error}")], [])
    now = Outcome.of_result(result)
    files = {**now.files, **(turn_files or {})}
    for name in files.keys() & stored.files.keys():
        stored_heading, stored_body = split_heading(stored.files[name])
        heading, body = split_heading(files[name])
        if not (stored_heading and heading):  # a run alone has none, nor has a turn of 1.x
            stored.files[name], files[name] = stored_body, body
    changes = [change for change in record_changes(stored.files, files) if change.a is not None]
    try:
        changes += _beyond_tolerance(compare_fields(stored.fields, now.fields))
    except InputError as error:
        changes.append(Change("field", f"{FIELDS}: {error}"))
    changes = [evolve(change, what="result") for change in changes]
    is_printout = all(change.name.startswith(f"{PRINTOUT}, line") for change in changes)
    if is_printout and stored.record.release != __version__ and _keeps_figures(stored, now):
        return Repetition([], changes)
    return Repetition(changes, [])


def _keeps_figures(stored: Outcome, now: Outcome) -> bool:
    """Return whether every figure of the stored printout is printed again, in the same order."""
    remaining = iter(_FIGURE.findall(now.files[PRINTOUT]))
    return all(figure in remaining for figure in _FIGURE.findall(stored.files[PRINTOUT]))


def _beyond_tolerance(comparison: FieldComparison) -> list[Change]:
    changes = [
        evolve(change, name=f"{FIELDS}, {change.name}")
        for change in comparison.unshared
        if change.a is not None
    ]
    for name, field in comparison.differences.items():
        if field.largest > FIELD_TOLERANCE:
            where = f"{FIELDS}, {name} at {field.where['index']}"
            changes.append(
                Change("field", where, f"{field.a:.3f}", f"{field.b:.3f}", field.words())
            )
        elif not field.within(FIELD_TOLERANCE):
            changes.append(Change("field", f"{FIELDS}, {name}", size=field.words()))
    return changes
