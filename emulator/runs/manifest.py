"""`run.json`: what was asked, of which release, on which inputs."""

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from attrs import asdict, field, frozen
from attrs.validators import deep_iterable, deep_mapping, instance_of

from emulator.runs.given import Given
from formats import limits
from formats.errors import InputError
from formats.files import digest
from formats.paths import RUN_RECORD

NAME = RUN_RECORD
FORMAT = "oldcast run"
VERSION = 1

_TEXT = instance_of(str)
_TEXTS = deep_iterable(_TEXT, instance_of(list))


@frozen
class Input:
    option: str = field(validator=_TEXT)
    path: str = field(validator=_TEXT)  # from the run folder, so that the two can move together
    sha256: str = field(validator=_TEXT)  # empty for an operation's input, which may grow
    named: bool = field(validator=instance_of(bool))  # False if it was found in a folder
    was_at: str = field(default="", validator=_TEXT)  # tried if the folder moved alone


@frozen
class Manifest:
    release: str = field(validator=_TEXT)
    command: list[str] = field(validator=_TEXTS)
    options: dict[str, Any] = field(validator=instance_of(dict))
    changed_constants: dict[str, Any] = field(
        validator=deep_mapping(_TEXT, instance_of((int, float)), instance_of(dict))
    )
    simulated: bool = field(validator=instance_of(bool))
    inputs: list[Input]
    records: list[str] = field(validator=_TEXTS)  # compared byte for byte
    files: list[str] = field(validator=_TEXTS)  # all that the run wrote
    stand_ins: str = field(default="1.0", validator=_TEXT)  # release 1.0.0 did not record its own

    def as_text(self) -> str:
        return json.dumps({"format": FORMAT, "version": VERSION, **asdict(self)}, indent=1) + "\n"


def read_manifest(folder: Path) -> Manifest:
    path = folder / NAME
    if not path.is_file():
        raise InputError(f"{folder}: not a run folder: it has no {NAME}")
    try:
        if path.stat().st_size > 16 * limits.PERIOD_RECORD_BYTES:
            raise ValueError("too large")
        stored = json.loads(path.read_bytes())
        if stored.pop("format") != FORMAT:
            raise ValueError("another program's file")
        if (version := stored.pop("version")) != VERSION:
            raise InputError(
                f"{path}: is of version {version!r}; this oldcast reads version {VERSION}"
            )
        return Manifest(**{**stored, "inputs": [Input(**entry) for entry in stored["inputs"]]})
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError) as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else str(error.args[0])[:100]
        raise InputError(f"{path}: not the record of a run: {cause}") from error


def inputs_in_place(given: Mapping[str, Given], folder: Path) -> list[Input]:
    """Return the entries in run.json of the files that are not copied into the folder."""
    inputs = []
    for option, argument in given.items():
        for path, named, stamp in argument.files:
            absolute = path.parent.resolve() / path.name
            try:
                relative = Path(os.path.relpath(absolute, folder))
            except ValueError:  # another drive
                relative = absolute
            sha256 = "" if stamp is None else digest(path)
            inputs.append(Input(option, relative.as_posix(), sha256, named, str(absolute)))
    return inputs
