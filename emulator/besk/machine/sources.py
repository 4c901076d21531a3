"""A program's source: its files, and their lines."""

import io
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from formats import limits
from formats.charsets import decode
from formats.errors import InputError
from formats.files import File
from formats.paths import single
from formats.period.tape_reader import looks_punched

MOST_BYTES, MOST_LINES = limits.MEGABYTE, 20_000  # a full drum and store disassemble to less
_MOST_SIGNS = 10_000  # of arithmetic, which is what takes the time


class Line(NamedTuple):
    file: str
    number: int
    text: str

    def __str__(self) -> str:
        return f"{self.file}, line {self.number}"

    def error(self, cause: str) -> InputError:
        return InputError(f"{self}: {cause}")

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Report a ValueError as a mistake in this line."""
        try:
            yield
        except ValueError as error:
            raise self.error(str(error)) from None


def source_files(path: Path) -> list[File]:
    """Return the file, or a folder's .besk files in the order of their names."""
    if not path.is_dir():
        return [single(path)]
    if not (paths := sorted(path.glob("[!.]*.besk"))):
        raise InputError("holds no source: no file's name ends in .besk", file=path)
    return [single(each) for each in paths]


def source_text(file: File) -> str:
    if looks_punched(content := file.read(MOST_BYTES)):
        advice = "a run on the machine keeps its source in machine/source"
        raise InputError("is a tape, and not source", file=file, advice=advice)
    return decode(content)


def read_sources(files: Iterable[File]) -> dict[str, str]:
    return {str(file): source_text(file) for file in files}


def lines_of(sources: Mapping[str, str]) -> list[Line]:
    """Return the lines as an editor counts them: a form feed, for one, does not end a line."""
    lines: list[Line] = []
    size = signs = 0
    for file, source in sources.items():
        for number, text in enumerate(io.StringIO(source, newline=None), 1):
            lines.append(Line(file, number, text.removesuffix("\n")))
            size += len(text)
            if size > MOST_BYTES or len(lines) > MOST_LINES:
                raise lines[-1].error(f"a source has at most {MOST_LINES:,} lines and 1 MB")
            signs += sum(map(text.partition(";")[0].count, "+-*/^("))
            if signs > _MOST_SIGNS:
                raise lines[-1].error(
                    f"a source has at most {_MOST_SIGNS:,} signs of arithmetic (+-*/^ and brackets)"
                )
    return lines
