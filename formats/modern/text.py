"""A file as text, in whatever encoding and line ends it was saved."""

import codecs
import re
from collections.abc import Iterator

from attrs import frozen

from formats import limits
from formats.charsets import encoding_of, is_wide
from formats.errors import InputError
from formats.files import File

BLOCK_CHARACTERS = 8 * limits.MEGABYTE
_FIRST_LINES = 200


def _tidied(text: str) -> str:
    text = text.replace("\ufeff", "").rstrip("\x1a\0")
    if "\r" not in text:
        return text
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def decoded(data: bytes) -> str:
    return _tidied(data.decode(encoding_of(data), "replace"))


def _blocks(file: File, most: int) -> Iterator[str]:
    # A narrow text may be plain for megabytes before a letter shows its encoding. So its bytes are
    # carried as Latin-1, and each block is decoded by what it holds.
    head = file.head()
    wide = is_wide(head)
    decoder = codecs.getincrementaldecoder(encoding_of(head) if wide else "latin_1")("replace")

    def finished(text: str) -> str:
        if wide or text.isascii():
            return _tidied(text)
        data = text.encode("latin_1")
        return _tidied(data.decode(encoding_of(data + b"\n"), "replace"))  # no letter is cut short

    text = ""
    for piece in file.pieces(most):
        text += decoder.decode(piece)
        if len(text) > BLOCK_CHARACTERS:
            end = text.rfind("\n") + 1 or text.rfind("\r", 0, -2) + 1 or len(text)
            yield finished(text[:end]).removesuffix("\n")
            text = text[end:]
    yield finished(text + decoder.decode(b"", final=True))


def line_blocks(file: File, most: int = limits.UNPACKED_BYTES) -> Iterator[tuple[int, list[str]]]:
    """Yield a few megabytes of lines at a time, each block with its first line's number."""
    if file.is_folder:
        raise InputError(f"{file}: is a zarr store, not a text file")
    number = 1
    for text in _blocks(file, most):
        if number == 1 and not text.strip():
            raise InputError(f"{file}: is empty")
        if text.count("\0") > len(text) / 1000:
            raise InputError(f"{file}: is not a text file")
        lines = text.split("\n")
        if len(longest := max(lines, key=len)) > limits.LINE_BYTES:
            raise InputError(
                f"{file}: line {number + lines.index(longest)}: longer than the limit of "
                f"{limits.LINE_BYTES} characters"
            )
        yield number, lines
        number += len(lines)


def read_lines(file: File) -> list[str]:
    return [line for _, lines in line_blocks(file, limits.TEXT_BYTES) for line in lines]


@frozen
class Start:
    """The first bytes and lines of a file, by which its layout is recognised."""

    head: bytes
    lines: list[str]

    @classmethod
    def of(cls, file: File) -> "Start":
        head = file.head()
        return cls(head, decoded(head).split("\n")[:_FIRST_LINES])

    def has_line(self, pattern: re.Pattern[str], within: int = 5) -> bool:
        return any(pattern.match(line) for line in self.lines[:within])
