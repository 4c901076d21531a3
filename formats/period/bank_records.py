"""A whole data bank as one record. The programs read only the entries that they need."""

import datetime as dt

import numpy as np
from attrs import field, frozen
from construct import ConstructError

from formats.arrays import Bools
from formats.errors import InputError
from formats.period import bank, packed_field
from formats.period.bank import CARD_BYTES, ENTRY_BYTES, HEADER_BYTES
from formats.period.packed_field import RECORD_BYTES, Field


@frozen
class Entry:
    time: dt.datetime
    sources: tuple[str, ...]  # the name of each field's file
    z500: Field
    slp: Field


@frozen
class DataBank:
    covered: Bools = field(eq=np.ndarray.tobytes, repr=False)
    entries: tuple[Entry, ...] = ()
    simulated: bool = False


def parse_field(data: bytes, name: str) -> Field:
    if len(data) != RECORD_BYTES:
        raise InputError(f"{name}: a field is {RECORD_BYTES} bytes, not {len(data)}")
    try:
        return packed_field.parse_field(data)
    except ValueError as error:
        raise InputError(f"{name}: {error}") from None


def _parse_entry(data: bytes, name: str) -> Entry:
    if len(data) < ENTRY_BYTES:
        raise InputError(f"{name}: is cut off after {len(data)} of its {ENTRY_BYTES} bytes")
    try:
        card = bank.CARD.parse(data).body.value
        time = dt.datetime(1970, 1, 1) + dt.timedelta(minutes=card.minutes)
    except (ConstructError, OverflowError):
        raise InputError(f"{name}: its card is damaged") from None
    z500 = parse_field(data[CARD_BYTES:-RECORD_BYTES], f"{name}, z500")
    slp = parse_field(data[-RECORD_BYTES:], f"{name}, slp")
    return Entry(time, tuple(card.sources), z500, slp)


def parse(data: bytes, name: str) -> DataBank:
    header = bank.parse_header(data[:HEADER_BYTES], name)
    entries = (
        _parse_entry(data[start : start + ENTRY_BYTES], f"{name}: entry {number}")
        for number, start in enumerate(range(HEADER_BYTES, len(data), ENTRY_BYTES), 1)
    )
    return DataBank(header.covered, tuple(entries), header.simulated)


def build(whole: DataBank) -> bytes:
    parts = [bank.build_header(whole.covered, whole.simulated)]
    for entry in whole.entries:
        parts.append(bank.build_card(np.datetime64(entry.time), entry.sources))
        parts += map(packed_field.build_field, (entry.z500, entry.slp))
    return b"".join(parts)
