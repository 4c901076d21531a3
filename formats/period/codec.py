"""What every public codec does: check what it is given, and read back what it builds."""

from collections.abc import Callable, Iterator, Mapping
from numbers import Real
from typing import Any, Generic, TypeVar

import attrs
import numpy as np

from formats.errors import InputError, warn
from formats.period import baudot
from formats.period.rows import BAD_VALUE_ERRORS

Record = TypeVar("Record")


@attrs.frozen(repr=False)
class Codec(Generic[Record]):
    """A record's own `parse` and `build`, with the checks that a user's data need."""

    name: str
    kind: type
    parser: Callable[[bytes, str], Record]
    builder: Callable[[Record], bytes]
    five_holes: bool = False  # whether to refuse a row with more, before parsing
    read_back: Callable[[bytes, Record], Record] | None = None  # if not by `parser`

    def parse(self, data: bytes) -> Record:
        """Return the record that the bytes hold, or raise an InputError that names the place."""
        if not isinstance(data, bytes | bytearray | memoryview):
            raise InputError(f"parses bytes, not {type(data).__name__}", file=self.name)
        if self.five_holes:
            baudot.check_rows(bytes(data), self.name)
        return self.parser(bytes(data), self.name)

    def build(self, record: Record) -> bytes:
        """Return the record's bytes.

        A number that will be read as another gets an InputWarning. Anything else that the record
        cannot hold raises an InputError.
        """
        if not isinstance(record, self.kind):
            raise InputError(
                f"builds a {self.kind.__name__}, not {type(record).__name__}", file=self.name
            )
        try:
            data = self.builder(record)
        except BAD_VALUE_ERRORS as error:
            cause = str(error).replace("Error in path (building) -> ", "").replace("\n", ": ")
            raise InputError(f"cannot be built: {cause}", file=self.name) from error
        if self.read_back:
            again = self.read_back(data, record)
        else:
            again = self.parser(data, f"{self.name}, as built")
        rounded = []
        for place, given, read in _changes(record, again, "record"):
            change = f"{self.name}: {place} is {given!r:.60}, and would be read as {read!r:.60}"
            if not (isinstance(given, Real) and isinstance(read, Real)):
                raise InputError(change)
            rounded.append(change)
        if rounded:
            warn(rounded[0] + (f"; {len(rounded)} such numbers in all" if rounded[1:] else ""))
        return data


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
