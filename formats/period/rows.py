"""A period record as rows in plain words and modern units: what `decode` and `encode` share."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeVar

from attrs import frozen
from construct import ConstructError

from formats import limits
from formats.arrays import Floats, Times
from formats.files import File

_Converted = TypeVar("_Converted")
# What a layout raises on a value that is too large for its field, or of the wrong kind.
BAD_VALUE_ERRORS = (
    ArithmeticError,
    AttributeError,
    ConstructError,
    LookupError,
    TypeError,
    ValueError,
)


@frozen
class RecordRows:
    format: str
    title: str
    about: dict[str, Any]  # what holds for the whole record
    records: list[dict[str, Any]]
    printed: Callable[[], list[dict[str, Any]]] | None = None  # if not the records themselves

    def for_table(self) -> list[dict[str, Any]]:
        return self.printed() if self.printed else self.records


@frozen(kw_only=True)
class Context:
    """What a record's rows need from the user, the programs and the modern readers."""

    code: str | None  # a teletype tape's alphabet, if the user has named it
    place_names: Callable[[], Mapping[str, str]]  # by call sign
    grid_lat_lon: Callable[[str], tuple[Floats, Floats]]  # of one of BESK's areas
    disassemble: Callable[[Any], Iterable[str]]  # a `besk_program.Program`
    read_lines: Callable[[File], list[str]]
    pressures_mb: Callable[[File, Sequence[Any], Times], Floats]  # of reports, by their neighbours
    with_progress: Callable[[list[Any], str], Iterable[Any]]


def whole_record(file: File) -> bytes:
    return file.read(limits.PERIOD_RECORD_BYTES)


def each_record(
    records: Iterable[Any], convert: Callable[[Any], _Converted]
) -> tuple[_Converted, ...]:
    """Return each record converted. An error gives the number of its record."""
    converted = []
    for number, record in enumerate(records, 1):
        try:
            converted.append(convert(record))
        except BAD_VALUE_ERRORS as error:
            raise ValueError(f"record {number}: {cause_of(error)}") from None
    return tuple(converted)


def by_number(records: Iterable[Any], key: str) -> dict[int, list[Any]]:
    """Return the records of each joined tape or message, which `key` numbers from 1."""
    grouped = defaultdict(list)
    for record in records:
        grouped[record.get(key, 1)].append(record)
    return grouped


def cause_of(error: Exception) -> str:
    if isinstance(error, TypeError | AttributeError):
        return "a value is of the wrong kind, such as text where a number should be"
    if isinstance(error, KeyError):
        return f"it lacks {error}"
    return (str(error).splitlines() or ["a value is of the wrong kind"])[-1][:150]
