"""The decimal tapes that our program reads on the emulated BESK. docs/machine.md sets them out.

A tape is a label word and some records. Each record ends with the sum of its figures, which the
machine checks.
"""

from collections.abc import Iterable, Iterator
from typing import Any

from attrs import frozen
from construct import (
    Array,
    Checksum,
    ChecksumError,
    Const,
    ConstructError,
    Sequence,
    StreamError,
    Struct,
    Terminated,
    this,
)

from formats.errors import InputError
from formats.files import File
from formats.period.besk_orders import ROWS, Row
from formats.period.besk_words import AREAS, WORD, coded, decimal
from formats.period.besk_words import ROWS as LINE_POINTS
from formats.period.plain_words import metres_a_second
from formats.period.rows import Context, RecordRows, whole_record
from formats.period.tape_reader import FIFTH_HOLE, RUB_OUT

VERSION = 1
MARK = bytes([0xB, 0xE, 0x5, 0xD])
NO_WIND = 99_999
_REPORT = (5, 10, 10, 5, 5, 5)  # number, x, y, height, direction, speed
WIDTHS = {
    "data": _REPORT,
    "forecast": (5,) * LINE_POINTS,
    "normals": (5, 5, 5) * LINE_POINTS,  # the height and the two weights, point by point
    "corrections": _REPORT,
}
_KINDS = ("program", *WIDTHS)
_LEADER = bytes(8)
_NEW_LINE = bytes([ROWS.index(Row(is_digit=False, value=1))])
_AS_ROWS = bytes(FIFTH_HOLE | digit % 16 for digit in range(256))

_OPENING = Struct(Const(MARK), "version" / decimal(2))
LABEL = _OPENING + Struct(
    "kind" / coded(_KINDS, tuple(range(len(_KINDS)))),
    "area" / coded(AREAS, tuple(range(len(AREAS)))),
    Const(bytes(2)),
)


def _record(widths: Iterable[int]) -> Any:
    figures = Sequence(*map(decimal, widths))
    return Struct("figures" / figures, "check" / Checksum(decimal(WORD), sum, this.figures))


_HEADING = _record((5, 5))  # the count of records, and 1 if they are simulated
_RECORDS = {kind: _record(widths) for kind, widths in WIDTHS.items()}


@frozen
class MachineTape:
    kind: str
    area: str
    simulated: bool
    records: tuple[tuple[int, ...], ...]


def label_digits(kind: str, area: str = AREAS[0]) -> bytes:
    return bytes(LABEL.build({"version": VERSION, "kind": kind, "area": area}))


def as_rows(lines: Iterable[bytes]) -> bytes:
    """Return a tape of these digits, with a new line after each group."""
    return _LEADER + b"".join(line.translate(_AS_ROWS) + _NEW_LINE for line in lines) + _LEADER


def digits_of(rows: bytes) -> bytes:
    return bytes(holes ^ FIFTH_HOLE for holes in rows if FIFTH_HOLE <= holes <= RUB_OUT)


def kind_of(head: bytes) -> str | None:
    """Return 'program' or 'decimal' for the start of one of the machine's tapes, or else None."""
    start = head.lstrip(b"\0")[:100]
    if max(start, default=0) > RUB_OUT:
        return None
    digits = digits_of(start)
    if digits.startswith(MARK):
        return "decimal"
    return "program" if digits[WORD:].startswith(MARK) else None


def checked_label(digits: bytes, name: str) -> Any:
    try:
        # The version comes first, since a later one may lay out the rest of its label otherwise.
        if (version := _OPENING.parse(digits).version) > VERSION:
            raise InputError(f"is of version {version}, which needs a later oldcast", file=name)
        if version == VERSION:
            return LABEL.parse(digits)
    except ConstructError:
        pass
    raise InputError("the tape is spoiled in its label", file=name)


def build(tape: MachineTape) -> bytes:
    heading = _HEADING.build({"figures": [len(tape.records), int(tape.simulated)]})
    records = [_RECORDS[tape.kind].build({"figures": list(record)}) for record in tape.records]
    return as_rows([label_digits(tape.kind, tape.area), heading, *records])


def parse(rows: bytes, name: str) -> MachineTape:
    digits = digits_of(rows)
    label = checked_label(digits, name)
    records: list[tuple[int, ...]] = []
    try:
        count, simulated = _HEADING.parse(digits[WORD:]).figures
        one = _RECORDS[label.kind] * (lambda found, _: records.append(tuple(found.figures)))
        Sequence(Array(count, one), Terminated).parse(digits[WORD + _HEADING.sizeof() :])
    except (ConstructError, KeyError) as error:
        causes = {ChecksumError: "fails its check", StreamError: "is torn off"}
        cause = causes.get(type(error), "is spoiled")
        raise InputError(f"record {len(records) + 1} {cause}", file=name) from None
    return MachineTape(label.kind, label.area, bool(simulated), tuple(records))


def _report_row(record: tuple[int, ...]) -> dict[str, Any]:
    number, x, y, height, direction, speed = record
    if not height:
        return {"number": number, "removed": True}
    has_wind = direction != NO_WIND
    return {
        "number": number,
        "x": x / 1e8,
        "y": y / 1e8,
        "height_m": height / 10,
        "wind_on_grid_from_deg": direction / 100 if has_wind else None,
        "wind_speed_ms": metres_a_second(speed / 100) if has_wind else None,
    }


def _grid_or_report_rows(tape: MachineTape) -> Iterator[dict[str, Any]]:
    if tape.kind in ("data", "corrections"):
        yield from map(_report_row, tape.records)
        return
    units = {"height_m": 10}
    if tape.kind == "normals":
        units |= {"forecast_weight": 10_000, "normal_weight": 10_000}
    for i, line in enumerate(tape.records):
        for j in range(len(line) // len(units)):
            figures = zip(units.items(), line[j * len(units) :], strict=False)
            yield {"point": f"{i},{j}"} | {name: value / unit for (name, unit), value in figures}


def decode(file: File, _context: Context) -> RecordRows:
    tape = parse(whole_record(file), str(file))
    about = {"kind": tape.kind, "area": tape.area, "simulated": tape.simulated, "version": VERSION}
    records = list(_grid_or_report_rows(tape))
    return RecordRows("besk_machine_tape", "A tape for the emulated BESK", about, records)
