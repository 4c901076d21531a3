"""What a request was given to read, as it stood before the run."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple, Self

from attrs import frozen

from formats.errors import InputError
from formats.files import File, stamp
from formats.memory import InMemory
from formats.paths import Paths, each_given, found


class GivenFile(NamedTuple):
    location: Path  # absolute, so that a change of working folder does not lose it
    named: bool  # False if it was found in a folder or by a glob
    stamp: object  # None for an operation's input, which may grow, and may be a folder or a glob


@frozen(eq=False)
class Given:
    """The files and the data in memory that were given for one parameter."""

    typed: Sequence[str]  # the paths, as they were written
    files: Sequence[GivenFile]  # that those stand for
    in_memory: Sequence[File]

    @classmethod
    def found(cls, paths: Paths) -> Self:
        parts = each_given(paths)
        return cls(
            [str(part) for part in parts if not isinstance(part, InMemory)],
            [
                GivenFile(path.absolute(), named, stamp(path))
                for path, named in sorted(found(paths).items())
            ],
            [part for part in parts if isinstance(part, InMemory)],
        )

    def check_unchanged(self) -> None:
        for file in self.files:
            if file.stamp is None:
                continue
            if not file.location.exists() or stamp(file.location) != file.stamp:
                raise InputError(
                    f"{file.location}: has changed since the run read it, so the run cannot be "
                    f"saved; run it again"
                )


def files_of(given: Mapping[str, Given]) -> list[Path]:
    return [file.location for argument in given.values() for file in argument.files]
