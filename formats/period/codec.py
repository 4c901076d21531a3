"""What every public codec does: check what it is given, and read back what it builds."""

from collections.abc import Iterator, Mapping
from numbers import Real
from typing import Any, Generic, TypeVar

import attrs
import numpy as np
from construct import ConstructError

from formats.errors import InputError, warn

Record = TypeVar("Record")
# What a layout raises on a value that is too large for its field, or of the wrong kind.
_UNFIT = (ConstructError, ArithmeticError, AttributeError, LookupError, TypeError, ValueError)


class Codec(Generic[Record]):
    """One period record, both ways. The classes of its parts are attributes."""

    def __init__(self, name: str, kind: type) -> None:
        self._name, self._kind = name, kind

    def __repr__(self) -> str:
        return f"<oldcast.formats.{self._name}>"

    def parse(self, data: bytes) -> Record:
        """Return the record that the bytes hold, or raise an InputError that names the place."""
        return self._parse(self._as_bytes(data), self._name)

    def build(self, record: Record) -> bytes:
        """Return the record's bytes.

        A number that will be read as another gets an InputWarning. Anything else that the record
        cannot hold raises an InputError.
        """
        if not isinstance(record, self._kind):
            raise InputError(
                f"{self._name}: builds a {self._kind.__name__}, not {type(record).__name__}"
            )
        try:
            data = self._build(record)
        except _UNFIT as error:
            cause = str(error).replace("Error in path (building) -> ", "").replace("\n", ": ")
            raise InputError(f"{self._name}: cannot be built: {cause}") from error
        rounded = []
        for place, given, read in _changes(record, self._read_back(data, record), "record"):
            change = f"{self._name}: {place} is {given!r:.60}, and would be read as {read!r:.60}"
            if not (isinstance(given, Real) and isinstance(read, Real)):
                raise InputError(change)
            rounded.append(change)
        if rounded:
            warn(rounded[0] + (f"; {len(rounded)} such numbers in all" if rounded[1:] else ""))
        return data

    def _as_bytes(self, data: object) -> bytes:
        if not isinstance(data, bytes | bytearray | memoryview):
            raise InputError(f"{self._name}: parses bytes, not {type(data).__name__}")
        return bytes(data)

    def _read_back(self, data: bytes, record: Record) -> Record:
        return self._parse(data, f"{self._name}, as built")

    def _parse(self, data: bytes, name: str) -> Record:
        raise NotImplementedError

    def _build(self, record: Record) -> bytes:
        raise NotImplementedError


def _changes(given: Any, read: Any, place: str) -> Iterator[tuple[str, Any, Any]]:
    """Yield the place and the two values, wherever a record was not read as it was given."""
    if attrs.has(type(read)) and type(given) is type(read):
        for name in attrs.fields_dict(type(read)):
            yield from _changes(getattr(given, name), getattr(read, name), f"{place}.{name}")
    elif isinstance(read, Mapping) and isinstance(given, Mapping) and given.keys() == read.keys():
        for key in read:
            yield from _changes(given[key], read[key], f"{place}[{key!r}]")
    elif isinstance(read, np.ndarray):
        if np.shape(given) != read.shape:
            yield f"the shape of {place}", np.shape(given), read.shape
            return
        for index in np.argwhere(given != read).tolist():
            yield f"{place}{index}", np.asarray(given).item(*index), read.item(*index)
    elif isinstance(read, tuple | list) and isinstance(given, tuple | list):
        if len(given) != len(read):
            yield place, f"{len(given)} long", f"{len(read)} long"
            return
        for number, pair in enumerate(zip(given, read, strict=True)):
            yield from _changes(pair[0], pair[1], f"{place}[{number}]")
    elif given != read:
        yield place, given, read
