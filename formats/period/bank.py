"""A data bank: a header that never changes, then an entry of one size for each analysis.

An entry is a card, which names its time and its source files, and two packed fields.
"""

import datetime as dt
import zlib
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from attrs import field, frozen
from construct import (
    Array,
    Bytes,
    Checksum,
    Const,
    ConstructError,
    ExprAdapter,
    Flag,
    Int16ub,
    Int32ub,
    Int64sb,
    RawCopy,
    Struct,
    this,
)

from formats.arrays import Bools, Floats, Ints, Time, Times
from formats.errors import InputError, invocation, warn
from formats.files import File
from formats.period import packed_field
from formats.period.packed_field import POINTS, RECORD_BYTES, SHAPE, Field, Label, Records
from formats.period.rows import Context, RecordRows

MAGIC = b"OLDCAST DATA BANK\n"
VERSION = 1
# Each record's pressure level and variable code, in the order that an entry holds them.
FIELDS = {"z500": (500, 1), "slp": (1013, 2)}
_RANGE_KEYS = {"z500": ("500 mb height", "range_m"), "slp": ("sea-level pressure", "range_hpa")}
_NAME_BYTES = 64
_ENTRIES_AT_ONCE = 256


@frozen
class Entry:
    time: dt.datetime
    sources: tuple[str, ...]  # the name of each field's file
    z500: Field
    slp: Field


@frozen
class DataBank:
    """A whole bank, in memory."""

    covered: Bools = field(eq=np.ndarray.tobytes, repr=False)
    entries: tuple[Entry, ...] = ()
    simulated: bool = False


def _checked(layout: Struct) -> Struct:
    return Struct("body" / RawCopy(layout), "crc" / Checksum(Int32ub, zlib.crc32, this.body.data))


OPENING = Struct(Const(MAGIC), "version" / Int16ub)
HEADER = _checked(
    Struct(
        "opening" / OPENING,
        "simulated" / Flag,
        "covered"
        / ExprAdapter(
            Bytes(-(-POINTS // 8)),
            lambda raw, _: np.unpackbits(np.frombuffer(raw, np.uint8))[:POINTS].reshape(SHAPE) == 1,
            lambda covered, _: np.packbits(covered).tobytes(),
        ),
    )
)
_NAME = ExprAdapter(
    Bytes(_NAME_BYTES),
    lambda raw, _: raw.rstrip(b"\0").decode(errors="ignore"),
    lambda name, _: name.encode(errors="replace")[:_NAME_BYTES].ljust(_NAME_BYTES, b"\0"),
)
CARD = _checked(Struct("minutes" / Int64sb, "sources" / Array(len(FIELDS), _NAME)))
HEADER_BYTES, CARD_BYTES = HEADER.sizeof(), CARD.sizeof()
ENTRY_BYTES = CARD_BYTES + len(FIELDS) * RECORD_BYTES
_DATED_MINUTES = range(
    *(int(np.datetime64(year, "m").astype(np.int64)) for year in ("0001", "9999"))
)


def is_bank(head: bytes) -> bool:
    return head.startswith(MAGIC)


def build_header(covered: Bools, simulated: bool) -> bytes:
    fields = {"opening": {"version": VERSION}, "simulated": simulated, "covered": covered}
    return bytes(HEADER.build({"body": {"value": fields}}))


def parse_header(head: bytes, name: str) -> Any:
    try:
        if (version := OPENING.parse(head).version) != VERSION:
            raise InputError(
                f"a bank of version {version}; this oldcast reads version {VERSION}", file=name
            )
        return HEADER.parse(head).body.value
    except ConstructError:
        raise InputError("the bank's header is truncated or damaged", file=name) from None


def build_card(time: Time, sources: Sequence[str]) -> bytes:
    minutes = int(time.astype("M8[m]").astype(np.int64))
    return bytes(CARD.build({"body": {"value": {"minutes": minutes, "sources": sources}}}))


def label_of(quantity: str, date: dt.datetime, simulated: bool) -> Label:
    level, variable = FIELDS[quantity]
    when = *divmod(date.year, 100), date.month, date.day, date.hour, date.minute
    return Label(*when, 1023 - level, variable, status=int(simulated))


def build_entry(
    time: Time, sources: Sequence[str], charts: Sequence[Floats], simulated: bool
) -> bytes:
    date = dt.datetime.fromisoformat(str(time.astype("M8[m]")))
    records = (
        packed_field.build(Field.of(label_of(quantity, date, simulated), chart))
        for quantity, chart in zip(FIELDS, charts, strict=True)
    )
    return build_card(time, sources) + b"".join(records)


def _parse_entry(data: bytes, name: str) -> Entry:
    if len(data) < ENTRY_BYTES:
        raise InputError(f"is cut off after {len(data)} of its {ENTRY_BYTES} bytes", file=name)
    try:
        card = CARD.parse(data).body.value
        time = dt.datetime(1970, 1, 1) + dt.timedelta(minutes=card.minutes)
    except (ConstructError, OverflowError):
        raise InputError("its card is damaged", file=name) from None
    z500 = packed_field.parse(data[CARD_BYTES:-RECORD_BYTES], f"{name}, z500")
    slp = packed_field.parse(data[-RECORD_BYTES:], f"{name}, slp")
    return Entry(time, tuple(card.sources), z500, slp)


def parse(data: bytes, name: str) -> DataBank:
    header = parse_header(data[:HEADER_BYTES], name)
    entries = (
        _parse_entry(data[start : start + ENTRY_BYTES], f"{name}: entry {number}")
        for number, start in enumerate(range(HEADER_BYTES, len(data), ENTRY_BYTES), 1)
    )
    return DataBank(header.covered, tuple(entries), header.simulated)


def build(whole: DataBank) -> bytes:
    parts = [build_header(whole.covered, whole.simulated)]
    for entry in whole.entries:
        parts.append(build_card(np.datetime64(entry.time), entry.sources))
        parts += map(packed_field.build, (entry.z500, entry.slp))
    return b"".join(parts)


def _card_is_whole(card: bytes) -> bool:
    return (
        zlib.crc32(card[:-4]) == int.from_bytes(card[-4:])
        and int.from_bytes(card[:8], signed=True) in _DATED_MINUTES
    )


@frozen(eq=False)
class Bank:
    """A bank on disk, from which only the entries that are needed are read."""

    path: Path
    name: str
    simulated: bool
    covered: Bools
    times: Times  # of each entry; NaT where damage has left it no date
    torn_bytes: int  # of a last entry that was never finished

    def read(self, quantity: str, entries: Ints) -> Floats:
        start = CARD_BYTES + list(FIELDS).index(quantity) * RECORD_BYTES
        records = self.raw(entries, start, RECORD_BYTES)
        if not (whole := packed_field.are_whole(records)).all():
            raise self.damage(int(entries[~whole][0]))
        return packed_field.values_of(records)

    def raw(self, entries: Ints, start: int = 0, size: int = ENTRY_BYTES) -> Records:
        """Return `size` bytes of each of the entries, from `start` within it."""
        parts = np.zeros((len(entries), size), np.uint8)
        with self.path.open("rb", buffering=0) as stream:
            for part, entry in zip(parts, entries.tolist(), strict=True):
                stream.seek(HEADER_BYTES + entry * ENTRY_BYTES + start)
                if stream.readinto(part.data) != size:
                    raise InputError("became shorter while it was being read", file=self.name)
        return parts

    def in_pieces(self) -> Iterator[Ints]:
        for start in range(0, len(self.times), _ENTRIES_AT_ONCE):
            yield np.arange(start, min(start + _ENTRIES_AT_ONCE, len(self.times)))

    def whole_entries(self) -> Bools:
        """Return which entries pass their checksums. This reads the whole bank."""
        whole = np.ones(len(self.times), bool)
        for entries in self.in_pieces():
            raw = self.raw(entries)
            records = packed_field.are_whole(raw[:, CARD_BYTES:].reshape(-1, RECORD_BYTES))
            cards = [_card_is_whole(entry[:CARD_BYTES].tobytes()) for entry in raw]
            whole[entries] = records.reshape(len(raw), -1).all(axis=1) & np.array(cards)
        return whole

    def sources(self, entries: Ints) -> list[list[str]]:
        names = self.raw(entries, 8, len(FIELDS) * _NAME_BYTES).view(f"S{_NAME_BYTES}")
        return [[name.decode(errors="ignore") for name in row] for row in names.tolist()]

    def damage(self, entry: int) -> InputError:
        time = self.times[entry]
        which = f"number {entry + 1}, whose date is lost," if np.isnat(time) else f"of {time}"
        return InputError(
            f"the record {which} is damaged",
            file=self.name,
            advice=f"{invocation('fnwc bank')} packs it again from its source",
        )


def open_bank(path: Path, name: str) -> Bank:
    """Return the bank, having read its header and its cards but none of its fields."""
    with path.open("rb", buffering=0) as stream:
        header = parse_header(stream.read(HEADER_BYTES), name)
        count, torn = divmod(path.stat().st_size - HEADER_BYTES, ENTRY_BYTES)
        minutes = np.empty(count, np.int64)
        for entry in range(count):
            stream.seek(HEADER_BYTES + entry * ENTRY_BYTES)
            card = stream.read(CARD_BYTES)
            minutes[entry] = (
                int.from_bytes(card[:8], signed=True)
                if _card_is_whole(card)
                else max(_minutes_in_label(stream.read(RECORD_BYTES)) for _ in FIELDS)
            )
    return Bank(path, name, header.simulated, header.covered, minutes.astype("M8[m]"), torn)


def _minutes_in_label(record: bytes) -> int:
    """Return the time in a record's own label, for an entry whose card is damaged."""
    try:
        label = packed_field.parse(record).label
        year = 100 * label.century + label.year
        time = dt.datetime(year, label.month, label.day, label.hour, label.minute)
    except (InputError, ValueError, OverflowError):
        return int(np.iinfo(np.int64).min)  # NaT
    return int(np.datetime64(time, "m").astype(np.int64))


def decode(file: File, context: Context) -> RecordRows:
    """Return a row for each field, with the range of its values but not the values."""
    bank = open_bank(file.on_disk(), str(file))
    if not (whole := bank.whole_entries()).all():
        raise bank.damage(int(whole.argmin()))
    if bank.torn_bytes:
        warn(f"{file}: its last record is unfinished, and is left out")
    records = []
    for entries in context.with_progress(list(bank.in_pieces()), "decoding"):
        charts = {quantity: bank.read(quantity, entries) for quantity in FIELDS}
        for row, sources in enumerate(bank.sources(entries)):
            time = str(bank.times[entries[row]])
            for quantity, source in zip(FIELDS, sources, strict=True):
                words, key = _RANGE_KEYS[quantity]
                values = charts[quantity][row].ravel()
                span = [round(float(end.reduce(values)), 1) for end in (np.fmin, np.fmax)]
                records.append({"time": time, "field": words, key: span, "source": source})
    uncovered = int((~bank.covered).sum())
    about = {"version": VERSION, "simulated": bank.simulated, "uncovered_points": uncovered}
    return RecordRows("bank", "A data bank of analyses on the Navy's 63 by 63 grid", about, records)
