"""The files, and the data in memory, that a run was given."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Self

from attrs import evolve, field, frozen
from attrs.validators import instance_of

from formats.errors import InputError
from formats.files import File, digest, stamp
from formats.paths import Paths, found, in_memory

STORED_KEYS = "option", "path", "sha256", "named", "was_at"
_TEXT = instance_of(str)


@frozen(eq=False)
class InputFile:
    option: str = field(validator=_TEXT)
    # Absolute until the run is saved. Then it is from the run folder, so that both can move.
    path: str = field(validator=_TEXT)
    sha256: str = field(default="", validator=_TEXT)  # empty for an operation's, which may grow
    named: bool = field(default=True, validator=instance_of(bool))  # False if found in a folder
    was_at: str = field(default="", validator=_TEXT)  # tried if the run folder moved alone

    # Known only to the process that made the run.
    stamp: object = None  # of the file before it was read; None for an operation's
    in_memory: File | None = None

    @classmethod
    def from_stored(cls, stored: Mapping[str, Any]) -> Self:
        # Version 1 has the file of `fnwc weather --dates` under another name.
        option = "dates" if stored["option"] == "message" else stored["option"]
        was_at = stored.get("was_at", "")
        return cls(option, stored["path"], stored["sha256"], stored["named"], was_at)

    @property
    def location(self) -> Path:
        return Path(self.path)

    @property
    def has_changed(self) -> bool:
        """Whether the file is not as it was before the run read it."""
        if self.stamp is None:
            return False
        return not self.location.exists() or stamp(self.location) != self.stamp

    def as_seen_from(self, folder: Path) -> Self:
        """Return the file's entry in the record of a run that is saved in that folder."""
        absolute = self.location.parent.resolve() / self.location.name
        sha256 = "" if self.stamp is None else digest(self.location)
        return evolve(self, path=path_from(folder, absolute), sha256=sha256, was_at=str(absolute))


def path_from(folder: Path, location: Path) -> str:
    """Return a file's path relative to a folder."""
    absolute = location.parent.resolve() / location.name
    try:
        return Path(os.path.relpath(absolute, folder.resolve())).as_posix()
    except ValueError:  # another drive
        return absolute.as_posix()


def input_files(option: str, paths: Paths) -> list[InputFile]:
    """Return the files and data that the paths stand for, with each file's present stamp."""
    on_disk = [
        InputFile(option, str(path.absolute()), named=named, stamp=stamp(path))
        for path, named in sorted(found(paths).items())
    ]
    held = [InputFile(option, str(file.location), in_memory=file) for file in in_memory(paths)]
    return on_disk + held


def paths_on_disk(inputs: Iterable[InputFile]) -> list[Path]:
    return [file.location for file in inputs if file.in_memory is None]


def by_option(inputs: Iterable[InputFile]) -> dict[str, list[InputFile]]:
    grouped: dict[str, list[InputFile]] = {}
    for file in inputs:
        grouped.setdefault(file.option, []).append(file)
    return grouped


def changed_since_read(file: object) -> InputError:
    return InputError(
        "has changed since the run read it, so the run cannot be saved",
        file=file,
        advice="run it again",
    )
