"""One side of a comparison: a run folder or a result, brought to the same plain form."""

import hashlib
import json
import re
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple

from attrs import frozen

from emulator import __version__
from emulator.commands.recording import run_command_called
from emulator.core.fields import Dataset
from emulator.pages.printing import SIMULATED
from emulator.runs.bundle import bundle_memory
from emulator.runs.input_files import InputFile
from emulator.runs.operating.ledger import is_operation
from emulator.runs.record import PRINTOUT, RunRecord, read_record
from emulator.runs.result import Result
from emulator.tools.compare.fields import stored_fields
from formats import limits
from formats.errors import InputError, shown
from formats.files import digest
from formats.lineage import Lineage
from formats.paths import RUN_RECORD

_SLICE = re.compile(r"inputs/.*/([^/]+)-\d{4}-\d\d\.nc")  # as a bundle names one


class Source(NamedTuple):
    option: str
    name: str
    content: str  # words that are equal if the files are


@frozen(eq=False, kw_only=True)
class Side:
    name: str
    command: Sequence[str]
    release: str
    options: Mapping[str, Any]
    changed_constants: Mapping[str, Any]
    inputs: Sequence[Source]
    records: Mapping[str, bytes]  # with the printout
    fields: Dataset
    simulated: bool
    cautions: Sequence[str]


def side_of(run: Path | Result) -> Side:
    return _of_result(run) if isinstance(run, Result) else _of_folder(run)


def made_records(result: Result) -> dict[str, bytes]:
    return {PRINTOUT: result.printout.encode(), **result.records()}


def stored_records(folder: Path, names: Sequence[str]) -> dict[str, bytes]:
    """Return those of the named records that are ordinary files within the folder."""
    records = {}
    for name in (PRINTOUT, *names):
        path = folder / name
        if "\0" not in name and path.is_file() and folder.resolve() in path.resolve().parents:
            with path.open("rb") as stream:
                records[name] = stream.read(16 * limits.PERIOD_RECORD_BYTES)
    return records


def _of_folder(folder: Path) -> Side:
    if is_operation(folder):
        raise InputError(f"{folder}: is a whole operation; name the folder of one of its turns")
    stored = read_record(folder)
    try:
        usual = run_command_called(stored.program, stored.command).usual_options()
    except InputError as error:
        raise InputError(f"{folder / RUN_RECORD}: {error}") from None
    fields, records = stored_fields(folder), stored_records(folder, stored.records)
    for name in (PRINTOUT, *stored.records):
        if name not in records:
            raise InputError(f"{folder}: lacks {shown(name)}, which its run wrote")
    cautions = Lineage.from_attributes(fields.attrs).cautions
    return Side(
        name=str(folder),
        command=[stored.program, stored.command],
        release=stored.release,
        options=usual | stored.options,  # an option that its release lacked stood at its default
        changed_constants=stored.changed_constants,
        inputs=[_source(entry) for entry in stored.inputs],
        records=records,
        fields=fields,
        simulated=stored.simulated,
        cautions=[*cautions, SIMULATED] if stored.simulated else cautions,
    )


def _of_result(result: Result) -> Side:
    asked = result.record
    return Side(
        name="a result",
        command=[asked.program, asked.command],
        release=__version__,
        options=json.loads(json.dumps(asked.options)),
        changed_constants=result.constants.changed_values(),
        inputs=[*_files_read(asked), *_memory_read(asked)],
        records=made_records(result),
        fields=result.as_input(),
        simulated=result.simulated,
        cautions=result.handed_on().cautions,
    )


def _source(entry: InputFile) -> Source:
    content = f"sha256 {entry.sha256[:16]}" if entry.sha256 else f"read from {entry.was_at}"
    if sliced := _SLICE.fullmatch(entry.path):
        return Source(entry.option, sliced[1], f"the part that was read, {content}")
    return Source(entry.option, PurePosixPath(entry.path).name, content)


def _files_read(asked: RunRecord) -> list[Source]:
    sources = []
    for file in asked.inputs:
        if file.in_memory:
            continue
        if file.has_changed:  # to edit a file and run again is the usual way to ask what it changes
            version = hashlib.sha256(repr(file.stamp).encode()).hexdigest()[:8]
            content = f"an earlier state of the file, {version}"
        else:
            content = f"sha256 {digest(file.location)[:16]}"
        sources.append(Source(file.option, file.location.name, content))
    return sources


def _memory_read(asked: RunRecord) -> list[Source]:
    """Return the input that came from memory, hashed as the run's folder would have it."""
    with tempfile.TemporaryDirectory() as folder:
        try:
            return list(map(_source, bundle_memory(asked, Path(folder))))
        except InputError:
            return [
                Source(
                    file.option,
                    file.location.name,
                    f"{file.location.parent}, which cannot be read again",
                )
                for file in asked.inputs
                if file.in_memory
            ]
