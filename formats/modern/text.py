"""A file as text, in whatever encoding and line ends it was saved."""

import codecs
import functools
import re
from collections.abc import Iterable, Iterator

from attrs import evolve, frozen

from formats import limits
from formats.charsets import encoding_of
from formats.errors import InputError
from formats.files import HEAD_BYTES, File
from formats.memory import HeldTable

BLOCK_CHARACTERS = 8 * limits.MEGABYTE
_FIRST_LINES = 200


def _tidied(text: str) -> str:
    text = text.replace("\ufeff", "").rstrip("\x1a\0")
    if "\r" not in text:
        return text
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _texts(pieces: Iterable[bytes]) -> Iterator[str]:
    """Yield each piece as text. A file may be ASCII for megabytes before it shows its encoding."""
    decoder = None
    for piece in pieces:
        if decoder is None and (not piece.isascii() or b"\0" in piece):
            decoder = codecs.getincrementaldecoder(encoding_of(_whole_letters(piece)))("replace")
        yield decoder.decode(piece) if decoder else piece.decode()
    if decoder:
        yield decoder.decode(b"", final=True)


def _whole_letters(piece: bytes) -> bytes:
    """Return a piece of a longer file without any letter that its end may have cut short."""
    end = len(piece)
    while len(piece) in (HEAD_BYTES, limits.MEGABYTE) and end and piece[end - 1] > 127:
        end -= 4  # which keeps UTF-16 and UTF-32 whole
    return piece[:end]


def decoded(data: bytes) -> str:
    return _tidied("".join(_texts([data])))


def _blocks(file: File, most: int) -> Iterator[str]:
    text = ""
    for piece in _texts(file.pieces(most)):
        text += piece
        if len(text) > BLOCK_CHARACTERS:
            end = text.rfind("\n") + 1 or text.rfind("\r", 0, -2) + 1 or len(text)
            yield _tidied(text[:end]).removesuffix("\n")
            text = text[end:]
    yield _tidied(text)


def line_blocks(file: File, most: int = limits.UNPACKED_BYTES) -> Iterator[tuple[int, list[str]]]:
    """Yield a few megabytes of lines at a time, each block with its first line's number."""
    if file.is_folder:
        raise InputError("is a zarr store, not a text file", file=file)
    number = 1
    for text in _blocks(file, most):
        if number == 1 and not text.strip():
            raise InputError("is empty", file=file)
        if text.count("\0") > len(text) / 1000:
            raise InputError("is not a text file", file=file)
        lines = text.split("\n")
        if len(longest := max(lines, key=len)) > limits.LINE_BYTES:
            raise InputError(
                f"line {number + lines.index(longest)}: longer than the limit of "
                f"{limits.LINE_BYTES} characters",
                file=file,
            )
        yield number, lines
        number += len(lines)


def read_lines(file: File) -> list[str]:
    return [line for _, lines in line_blocks(file, limits.TEXT_BYTES) for line in lines]


@frozen(slots=False)
class Start:
    """The first bytes and lines of a file, by which its layout is recognised."""

    head: bytes
    lines: list[str]
    column_names: list[str] | None = None  # of a DataFrame, which has neither

    @classmethod
    def of(cls, file: File) -> "Start":
        if isinstance(file, HeldTable):
            head = evolve(file, frame=file.frame.head(_FIRST_LINES)).content[:HEAD_BYTES]
        else:
            head = file.head()
        return cls(head, decoded(head).split("\n")[:_FIRST_LINES])

    @classmethod
    def of_columns(cls, table: HeldTable) -> "Start":
        return cls(b"", [""], table.column_names)

    @functools.cached_property
    def lower_case(self) -> str:
        return "\n".join(self.column_names or self.lines).lower()

    def has_line(self, pattern: re.Pattern[str], within: int = 5) -> bool:
        return any(pattern.match(line) for line in self.lines[:within])
