"""A file of one period record, or of several messages joined end to end, which are numbered."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from attrs import frozen

from emulator.commands import registry
from emulator.core.polar import BESK_GRIDS
from emulator.core.progress import track
from emulator.runs.output import Output
from emulator.tools.records.table import table_lines
from formats.arrays import Floats, Times
from formats.errors import InputError, invocation, option
from formats.files import File
from formats.memory import HeldBytes
from formats.modern.collector import without_collection
from formats.modern.text import read_lines
from formats.period import baudot
from formats.period.catalogue import Format, format_of
from formats.period.rows import Context, RecordRows, whole_record

TAPE, FOLLOWING = "teletype_tape", "following_messages"


@frozen(repr=False)
class Decoded(Output):
    _rows: RecordRows

    @property
    def format(self) -> str:
        return self._rows.format

    @property
    def records(self) -> list[dict[str, Any]]:
        return self._rows.records

    def contents(self) -> Mapping[str, Any]:
        return {"format": self.format, **self._rows.about, "records": self.records}

    def main_table(self) -> str:
        return "records"

    def lines(self) -> Iterable[str]:
        if self._rows.about.get("kind") == "program":  # as source, which `besk console` can load
            return [f"; {self._rows.title}", *(record["line"] for record in self.records)]
        return table_lines(self._rows)


def _pressures_mb(file: File, reports: Sequence[Any], times: Times) -> Floats:
    from formats.modern.surface.airways_text import pressures_mb  # only airways text needs it

    return pressures_mb(file, reports, times)


def context_for(code: str | None) -> Context:
    """Return what the records need from outside. A program is imported only if it is called."""
    cards = registry.programs()
    return Context(
        code=code,
        place_names=lambda: cards["sam"].lookup("place_names")(),
        grid_lat_lon=lambda area: BESK_GRIDS[area].lat_lon,
        disassemble=lambda program: cards["besk"].lookup("disassemble")(program),
        read_lines=read_lines,
        pressures_mb=_pressures_mb,
        with_progress=track,
    )


def _format(file: File) -> Format:
    if (kind := format_of(file)) is None:
        raise InputError(
            "is not one of the period records (historical tapes, messages and data banks)",
            file=file,
            advice=f"{invocation('read')} describes other files",
        )
    return kind


def decode_file(file: File, code: str | None, unshift_on_space: bool) -> Decoded:
    kind = _format(file)
    if unshift_on_space:
        if kind.name != TAPE:
            raise InputError(
                f"is not a teletype tape, so leave out {option('unshift_on_space')}", file=file
            )
        rows = whole_record(file)
        baudot.check_rows(rows, str(file))  # while they have the numbers that they have on the tape
        file = HeldBytes(file.path, label=str(file), content=baudot.unshifted(rows))
    return decode_messages(file, kind, code)


@without_collection()
def decode_messages(file: File, kind: Format, code: str | None) -> Decoded:
    context = context_for(code)
    if kind.split is None or len(messages := kind.split(whole_record(file))) < 2:
        return Decoded(kind.module.decode(file, context))
    parts = []
    for number, message in enumerate(messages, 1):
        part = HeldBytes(file.path, label=f"{file}: message {number}", content=message)
        parts.append((kind if kind.name == TAPE else _format(part)).module.decode(part, context))
    return Decoded(_joined(parts))


def _joined(parts: list[RecordRows]) -> RecordRows:
    def numbered(tables: list[list[dict[str, Any]]]) -> list[dict[str, Any]]:
        return [{"message": number} | row for number, rows in enumerate(tables, 1) for row in rows]

    first, *following = parts
    return RecordRows(
        first.format,
        first.title,
        first.about | {FOLLOWING: [{"format": part.format} | part.about for part in following]},
        numbered([part.records for part in parts]),
        lambda: numbered([part.for_table() for part in parts]),
    )
