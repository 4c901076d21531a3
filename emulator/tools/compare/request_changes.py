"""What differs between two runs' requests: the command, options, stages, constants and inputs."""

import hashlib
import re
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from emulator.commands import registry
from emulator.commands.recording import run_command_called
from emulator.runs.bundle import bundle_memory
from emulator.runs.comparing.changes import Change, changed
from emulator.runs.input_files import InputFile
from emulator.runs.record import RunRecord
from formats.errors import InputError
from formats.files import digest

_SLICE = re.compile(r"inputs/.*/([^/]+)-\d{4}-\d\d\.nc")  # as a bundle names one

_Inputs = list[tuple[str, str, str]]  # option, name, and words that are equal if the contents are


def request_changes(a: RunRecord, b: RunRecord) -> Iterator[Change]:
    yield from changed("command", {a.program: a.command}, {b.program: b.command})
    yield from changed("release", {"oldcast": a.release}, {"oldcast": b.release})
    yield from changed("option", _options(a), _options(b))
    yield from changed("stage", _stages(a), _stages(b))
    entries = registry.programs()[a.program].constants().entries()
    usual = {entry.name: entry.value for entry in entries}
    yield from changed("constant", usual | a.changed_constants, usual | b.changed_constants)
    inputs_a, inputs_b = _inputs(a), _inputs(b)
    yield from changed("input", _only_in(inputs_a, inputs_b), _only_in(inputs_b, inputs_a))


def _options(record: RunRecord) -> dict[str, Any]:
    # An option that the run's release lacked stood at its default.
    options = run_command_called(record.program, record.command).usual_options() | record.options
    # A stored run has a list where a result has a tuple, and an empty one is as good as none.
    options = {name: list(v) if isinstance(v, tuple) else v for name, v in options.items()}
    return {name: value for name, value in options.items() if value != [] and name != "stages"}


def _stages(record: RunRecord) -> dict[str, str]:
    """Return the name of the function that replaced each stage."""
    stages = record.options.get("stages")
    return stages if isinstance(stages, dict) else {}


def _only_in(inputs: _Inputs, others: _Inputs) -> dict[str, str]:
    """Return the inputs whose content the others lack. A file's name does not count."""
    known = {(option, content) for option, _, content in others}
    return {
        f"{option} {name}": content
        for option, name, content in inputs
        if (option, content) not in known
    }


def _inputs(record: RunRecord) -> _Inputs:
    files = [file for file in record.inputs if not file.in_memory]
    # Data in memory are hashed as the run's folder would hold them.
    with tempfile.TemporaryDirectory() as folder, suppress(InputError):
        return [_described(file) for file in (*files, *bundle_memory(record, Path(folder)))]
    return [_described(file) for file in record.inputs]


def _described(file: InputFile) -> tuple[str, str, str]:
    if file.in_memory:
        return (
            file.option,
            file.location.name,
            f"{file.location.parent}, which cannot be read again",
        )
    if file.has_changed:  # to edit a file and run again is the usual way to ask what it changes
        version = hashlib.sha256(repr(file.stamp).encode()).hexdigest()[:8]
        content = f"an earlier state of the file, {version}"
    elif sha256 := file.sha256 if file.stamp is None else digest(file.location):
        content = f"sha256 {sha256[:16]}"
    else:
        content = f"read from {file.was_at}"
    if sliced := _SLICE.fullmatch(file.path):
        return file.option, sliced[1], f"the part that was read, {content}"
    return file.option, Path(file.path).name, content
