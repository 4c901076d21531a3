"""The record of a run: what was asked, of which release, on which inputs. `run.json` stores it."""

import json
import shlex
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple, Self

from attrs import asdict, field, frozen
from attrs.validators import deep_iterable, deep_mapping, instance_of

from emulator import __version__
from emulator.core.papers import Description
from emulator.core.provenance import Journal
from emulator.runs.input_files import STORED_KEYS, InputFile
from formats import limits
from formats.errors import InputError
from formats.paths import RUN_RECORD

PRINTOUT = "printout.txt"
FIELDS = "fields.nc"
REPORT = "report.html"
HANDED_ON = "handed_on/"  # in a turn's folder, what it leaves for the next turn

FORMAT = "oldcast run"
VERSIONS = 1, 2  # the first also named the release whose rules were used

_FAULTS = (ValueError, TypeError, LookupError, AttributeError, OverflowError, RecursionError)
_TEXT = instance_of(str)
_TEXTS = deep_iterable(_TEXT, instance_of(list))


class InputWords(NamedTuple):
    """The place of an input in a command line. Its paths are filled in for each reader."""

    option: str
    flag: str  # empty for an input that is given by its position
    typed: Sequence[str]  # the paths, as the user wrote them


@frozen(eq=False, kw_only=True)
class RunRecord:
    release: str = field(default=__version__, validator=_TEXT)
    program: str = field(validator=_TEXT)
    command: str = field(validator=_TEXT)
    options: dict[str, Any] = field(validator=instance_of(dict))
    changed_constants: dict[str, Any] = field(
        validator=deep_mapping(_TEXT, instance_of((int, float)), instance_of(dict))
    )
    simulated: bool = field(default=False, validator=instance_of(bool))
    inputs: Sequence[InputFile]

    # Known once the run is saved.
    records: list[str] = field(factory=list, validator=_TEXTS)  # compared byte for byte
    files: list[str] = field(factory=list, validator=_TEXTS)  # all that the run wrote

    # Known only to the process that made the run.
    description: Description | None = None
    words: Sequence[str | InputWords] = ()  # the options, as they are typed
    journal: Journal = field(factory=Journal)

    def command_line(self, paths: Mapping[str, Sequence[str]]) -> str:
        """Return the command that gives the same result, with these paths for each input."""
        line = ["oldcast", self.program, self.command]
        for word in self.words:
            if isinstance(word, str):
                line.append(word)
            else:
                opening = f"{word.flag}=" if word.flag else ""
                line += [opening + path for path in paths.get(word.option, ())]
        return shlex.join(line)

    @property
    def typed_paths(self) -> dict[str, Sequence[str]]:
        """The paths as the user wrote them, by option."""
        return {word.option: word.typed for word in self.words if isinstance(word, InputWords)}

    def as_stored(self) -> dict[str, Any]:
        inputs = [
            asdict(file, filter=lambda key, _: key.name in STORED_KEYS) for file in self.inputs
        ]
        return {
            "release": self.release,
            "command": [self.program, self.command],
            "options": self.options,
            "changed_constants": self.changed_constants,
            "simulated": self.simulated,
            "inputs": inputs,
            "records": self.records,
            "files": self.files,
        }

    @classmethod
    def from_stored(cls, stored: Mapping[str, Any]) -> Self:
        program, command = stored["command"]
        inputs = [InputFile.from_stored(entry) for entry in stored["inputs"]]
        keys = "release", "options", "changed_constants", "simulated", "records", "files"
        values = {key: stored[key] for key in keys}
        return cls(program=program, command=command, inputs=inputs, **values)

    def as_json(self) -> str:
        whole = {"format": FORMAT, "version": VERSIONS[-1], **self.as_stored()}
        return json.dumps(whole, indent=1) + "\n"


@contextmanager
def reading_json(
    path: Path, what: str, its_format: str, versions: Sequence[int]
) -> Iterator[dict[str, Any]]:
    """Yield one of our JSON files. Any fault in it, or in using it, becomes an InputError."""
    try:
        if path.stat().st_size > 64 * limits.PERIOD_RECORD_BYTES:
            raise ValueError("too large")
        stored = json.loads(path.read_bytes())
        if stored["format"] != its_format:
            raise ValueError("another program's file")
        if stored["version"] not in versions:
            raise InputError(
                f"is of version {stored['version']!r}; this oldcast reads up to {versions[-1]}",
                file=path,
            )
        yield stored
    except _FAULTS as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else str(error.args[0])[:100]
        raise InputError(f"not the record of {what}: {cause}", file=path) from error


def read_record(folder: Path) -> RunRecord:
    if not (folder / RUN_RECORD).is_file():
        raise InputError(f"not a run folder: it has no {RUN_RECORD}", file=folder)
    with reading_json(folder / RUN_RECORD, "a run", FORMAT, VERSIONS) as stored:
        return RunRecord.from_stored(stored)
