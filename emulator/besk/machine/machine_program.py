"""A program with its whole source: one of ours, or the user's own."""

import os
from collections.abc import Iterable, Mapping
from importlib import resources
from pathlib import Path
from typing import Self

from emulator.besk.machine.assembler import assemble
from emulator.besk.machine.given_names import GIVEN_FILE, GivenName, check_given, given_source
from emulator.besk.machine.hardware import STORE_WORDS
from emulator.besk.machine.sources import source_files, source_text
from formats.errors import InputError, option
from formats.files import File
from formats.memory import HeldBytes
from formats.paths import Paths, each_given, expand

NOT_OUR_PROGRAM = "NOT OUR PROGRAM - THE MACHINE RAN THE USER'S OWN ORDER CODE"
_SUFFIX = ".besk"


def _files_of(given: Paths) -> list[File]:
    """Leave out subfolders, as `encode` and the console do: they may hold earlier drafts."""
    if given and isinstance(given, str | os.PathLike):
        folder = Path(given).expanduser()
        if folder.is_dir():
            return source_files(folder)
    return expand(given)


class MachineProgram:
    def __init__(self, sources: Mapping[str, str], *, is_ours: bool) -> None:
        self.sources = dict(sorted(sources.items()))  # assembled in the order of their names
        self.assembly, self.is_ours = assemble(self.sources), is_ours

    @classmethod
    def shipped(cls, folders: Iterable[str], given: Iterable[GivenName]) -> Self:
        """Return the program in some of this package's folders."""
        sources = {
            file.name: file.read_text("utf-8")
            for folder in folders
            for file in (resources.files(__package__) / folder).iterdir()
            if file.name.endswith(_SUFFIX)
        }
        return cls(sources | {GIVEN_FILE: given_source(given)}, is_ours=True)

    @classmethod
    def read(cls, paths: Paths) -> Self:
        """Return the user's program: the files named, or those of a folder that are source."""
        sources: dict[str, str] = {}
        for file in [file for given in each_given(paths) for file in _files_of(given)]:
            if file.named or file.name.endswith(_SUFFIX):
                if file.name in sources:
                    raise InputError("the program already has a file of this name", file=file)
                sources[file.name] = source_text(file)
        if not sources:
            raise InputError(
                f"holds no source: no file's name ends in {_SUFFIX}",
                file=", ".join(map(str, each_given(paths))),
                advice=f"give {option('program')} a copy of a run's machine/source",
            )
        return cls(sources, is_ours=False)

    @property
    def store_words(self) -> int:
        """How much of the store it needs, with its working space."""
        assembly = self.assembly
        ends = [block.address + 2 * len(block.words) for block in assembly.program.blocks]
        ends += [int(assembly.symbols.get(name, 0)) for name in ("end_of_batch", "end_of_lines")]
        return max(ends) // 2

    def check(self, given: Iterable[GivenName], changed: Iterable[str]) -> None:
        """Refuse a user's program that was written for another run, or that cannot finish one."""
        check_given(self.assembly, given, changed)
        self.address("finished", "where it must stop after its last chart")
        if self.store_words > STORE_WORDS:
            raise InputError(
                f"the program and its working space need {self.store_words} words, but BESK's "
                f"store has {STORE_WORDS}"
            )

    def address(self, label: str, purpose: str) -> int:
        """Return the place of a label that the operator relies on."""
        if label not in self.assembly.blocks:
            raise InputError(f"the program has no label {label}, {purpose}", file=option("program"))
        return self.assembly.address(label)

    def listings(self) -> dict[str, str]:
        """Return the listing of each file that makes a word."""
        return {
            name: "".join(f"{row}\n" for row in rows)
            for name, rows in self.assembly.listing.items()
            if any(row[:1].strip() for row in rows)
        }

    def held_files(self) -> list[HeldBytes]:
        """Return the source as input that a run folder keeps, whatever becomes of the files."""
        return [HeldBytes.called(name, text.encode()) for name, text in self.sources.items()]
