"""Pieces of construct for typed records: fixed columns, lines, and errors that name their place."""

import functools
import io
import math
import re
from collections.abc import Callable, Sequence
from typing import IO, Any

from construct import (
    Bytes,
    Construct,
    ConstructError,
    ExprAdapter,
    Select,
    ValidationError,
)

from formats import charsets
from formats.errors import InputError, shown

_LONGEST_TOKEN = 100_000
_MOST_KNOWN = 20_000


class _Literal(Construct):  # type: ignore[misc]
    """Fixed text. It fails at the very letter that differs, so that the error can name it."""

    def __init__(self, text: bytes) -> None:
        super().__init__()
        self.text, self.flagbuildnone = text, True

    def _parse(self, stream: IO[bytes], _context: Any, path: str) -> None:
        for letter in self.text:
            if stream.read(1) != bytes([letter]):
                raise ValidationError("other text", path)

    def _build(self, _value: Any, stream: IO[bytes], _context: Any, _path: str) -> None:
        stream.write(self.text)


def literal(text: str) -> Any:
    return _Literal(text.encode("ascii"))


NEWLINE = literal("\n")


def column(width: int, read: Callable[[str], Any], write: Callable[[Any], str]) -> Any:
    """Return a right-aligned field, which accepts only text that it would have written itself."""

    def decode(raw: bytes, _context: Any) -> Any:
        try:
            value = read(raw.decode("ascii").strip())
            if encode(value, None) == raw:
                return value
        except (ValueError, KeyError, OverflowError):
            pass
        raise ValidationError(f"cannot read {raw!r}")

    def encode(value: Any, _context: Any) -> bytes:
        text = write(value)
        if len(text) > width:
            raise ValidationError(f"{text} does not fit {width} columns")
        return text.rjust(width).encode("ascii")

    return ExprAdapter(Bytes(width), decode, encode)


class Token(Construct):  # type: ignore[misc]
    """A field of free width: whatever its pattern matches at this point of a report."""

    def __init__(
        self, pattern: str, read: Callable[[re.Match[str]], Any], write: Callable[[Any], str]
    ) -> None:
        super().__init__()
        self.pattern, self.read, self.write = re.compile(pattern, re.A), read, write
        self.known: dict[str, Any] = {}  # groups that `parse_tokens` has read, which often recur

    def _parse(self, stream: IO[bytes], _context: Any, path: str) -> Any:
        start = stream.tell()
        try:
            if found := self.pattern.match(stream.read(_LONGEST_TOKEN).decode("latin-1")):
                stream.seek(start + found.end())
                return self.read(found)
        except ValueError:
            pass
        raise ValidationError("no such group", path)

    def _build(self, value: Any, stream: IO[bytes], _context: Any, _path: str) -> Any:
        stream.write(self.write(value).encode("ascii"))
        return value


def or_solidi(
    width: int, solidi: int, read: Callable[[str], Any], write: Callable[[Any], str]
) -> Any:
    """Return a column whose value may be None, which is typed as solidi."""
    return column(
        width,
        lambda text: None if set(text) == {"/"} else read(text),
        lambda value: "/" * solidi if value is None else write(value),
    )


def rounded(value: float) -> int:
    """Return the nearest integer. Halves go up, as a clerk takes them, whatever the last bit."""
    return math.floor(round(value, 6) + 0.5)


def between(lowest: int, highest: int, read: Callable[[str], Any] = int) -> Callable[[str], Any]:
    """Return a reader of numbers that refuses any beyond these two, and NaN."""

    def checked(text: str) -> Any:
        if not lowest <= (value := read(text)) <= highest:
            raise ValueError(text)
        return value

    return checked


def words(pattern: str = "[ -~]*") -> Any:
    """Return a token for the rest of a line, with its end."""

    def checked(text: str) -> str:
        if not re.fullmatch(pattern, text):
            raise ValidationError(f"cannot read {text!r}")
        return text

    return Token(f"({pattern})\n", lambda found: found[1], lambda text: f"{checked(text)}\n")


def _write_remarks(lines: Sequence[str]) -> str:
    text = "".join(f"{line}\n" for line in lines)
    if not re.fullmatch("(?:\n[ -~\n]*)?", text):
        raise ValidationError("remarks are plain letters and signs, and start with a blank line")
    return text


# A blank line comes first, so that a damaged last row is not taken for a remark.
REMARKS = Token("(?:\n[ -~\n]*)?", lambda found: found[0].splitlines(), _write_remarks)


def parse_tokens(layout: Any, text: str, start: int, found: dict[str, Any]) -> int | None:
    """Parse as `layout.parse` does, but several times faster, and return the end or None.

    The layout is of Tokens, Structs and Selects. The values of all its Structs go into `found`.
    """
    for name, part in _parts(layout):
        if type(part) is Token:
            if (match := part.pattern.match(text, start)) is None:
                return None
            if (group := match[0]) not in part.known:
                if len(part.known) > _MOST_KNOWN:
                    part.known.clear()
                try:
                    part.known[group] = part.read(match)
                except ValueError:
                    return None
            found[name], start = part.known[group], match.end()
            continue
        for choice in part:
            values: dict[str, Any] = {}
            if (end := parse_tokens(choice, text, start, values)) is not None:
                found |= values
                start = end
                break
        else:
            return None
    return start


@functools.cache
def _parts(layout: Any) -> list[tuple[str, Any]]:
    """Return a Struct's parts by name: each a Token, or a Select's list of Structs."""
    return [
        (part.name, part.subcon.subcons if isinstance(part.subcon, Select) else part.subcon)
        for part in layout.subcons
    ]


def tidied(data: bytes) -> bytes:
    """Return the text as UTF-8, with plain line ends and no trailing blanks or byte-order mark."""
    lines = re.split(rb"\r?\r?\n|\r", charsets.decode(data).encode().strip())
    return b"".join(line.rstrip() + b"\n" for line in lines)


class _TrackedStream(io.BytesIO):
    """A stream that remembers the farthest place read, which is where parsing failed."""

    farthest = 0

    def read(self, size: int | None = -1) -> bytes:
        self.farthest = max(self.farthest, self.tell())
        return super().read(size)


def parse_lines(layout: Any, data: bytes, name: str, what: str) -> Any:
    text = tidied(data)
    stream = _TrackedStream(text)
    try:
        parsed = layout.parse_stream(stream)
        if stream.tell() == len(text):
            return parsed
    except ConstructError:
        pass
    place = stream.farthest
    number = text.count(b"\n", 0, place) + 1
    if place >= len(text):
        raise InputError(f"line {number - 1}: {what} is cut off here, before its end", file=name)
    opens = text.rfind(b"\n", 0, place) + 1
    line = text[opens : text.index(b"\n", place)].decode(errors="replace")
    groups = list(re.finditer(r"\S+", line))
    for count, group in enumerate(groups, 1):
        if group.end() > place - opens:
            raise InputError(
                f"line {number}, group {count} ({shown(group[0])}): not part of {what}: "
                f"{shown(line, 70)}",
                file=name,
            )
    raise InputError(f"line {number}: ends too soon for {what}: {shown(line, 70)}", file=name)
