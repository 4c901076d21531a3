"""What `decode` and `encode` take from Python besides a path. Each becomes a file in memory."""

import io
import json
from collections.abc import Mapping
from pathlib import Path
from typing import IO, Any, TypeAlias

from attrs import frozen

from emulator.core.kinds import Input, wrong_kind
from emulator.runs.json import plain
from emulator.runs.output import Output
from emulator.tools.records.decoding import Decoded
from formats import limits
from formats.errors import InputError, option
from formats.memory import HeldBytes
from formats.paths import PathLike

Record: TypeAlias = PathLike | bytes | bytearray | memoryview | IO[bytes] | IO[str]
Encodable: TypeAlias = Record | Output | Mapping[str, Any]


@frozen
class RecordInput(Input):
    """A path, bytes, or an open file, which is read from where it stands and is left open."""

    def checked(self, value: Any, name: str) -> Any:
        if isinstance(value, bytes | bytearray | memoryview):
            return _as_file(bytes(value), name, "bytes")
        if hasattr(value, "read"):
            called = str(getattr(value, "name", "an open file"))
            return _as_file(_rest_of(value, name), name, called)
        try:
            return super().checked(value, name)
        except InputError:
            raise wrong_kind(name, "a path, bytes or an open file", value) from None


@frozen
class EncodableInput(RecordInput):
    """Those, or what `decode` returned, or its summary, or any result for its printout."""

    def checked(self, value: Any, name: str) -> Any:
        if isinstance(value, Decoded):
            value = value.summary
        if isinstance(value, Output):
            return _as_file(value.printout.encode(), name, "a result")
        if not isinstance(value, Mapping):
            return super().checked(value, name)
        try:
            return _as_file(json.dumps(plain(value)).encode(), name, "a dictionary")
        except (TypeError, RecursionError) as error:
            raise InputError(f"{option(name)} cannot be encoded: {error}") from None


def _as_file(content: bytes, argument: str, called: str) -> HeldBytes:
    file = HeldBytes.called(Path(called).name, content)
    return HeldBytes(file.path, label=f"{option(argument)} ({called})", content=content)


def _rest_of(stream: Any, argument: str) -> bytes:
    content = bytearray()
    try:
        if isinstance(stream, io.TextIOWrapper):  # it would turn a tape's row 13 into row 10
            if stream.seekable():
                stream.seek(stream.tell())  # which gives back what it had read ahead
            stream = stream.buffer
        while piece := stream.read(limits.MEGABYTE):
            content += piece.encode() if isinstance(piece, str) else piece
            if len(content) > limits.TEXT_BYTES:
                raise ValueError(f"it is over {limits.TEXT_BYTES // limits.MEGABYTE} MB")
    except (OSError, ValueError, EOFError) as error:
        raise InputError(f"{option(argument)} cannot be read: {error}") from None
    return bytes(content)
