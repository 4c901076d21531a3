"""Adding to a data bank, so that no kill, full disk or second writer spoils what it holds."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from formats.arrays import Bools
from formats.period.bank import ENTRY_BYTES, HEADER_BYTES, MAGIC, Bank, is_bank, open_bank
from formats.writing import OutputKind, clear_dead_drafts, first_bytes, locked

_BANK = OutputKind("a data bank", lambda path: is_bank(first_bytes(path, len(MAGIC))))


@contextmanager
def sole_writer(path: Path) -> Iterator[None]:
    """Hold the bank's lock, which the system releases if the process is killed."""
    _BANK.check_ours(path)
    with locked(path, path.with_name(f".{path.name}.lock")):
        clear_dead_drafts(path)
        yield


def open_or_start(path: Path, header: bytes) -> Bank:
    if not path.exists() or not path.stat().st_size:
        with _BANK.open(path) as stream:
            stream.write(header)
    return open_bank(path, str(path))


def append(bank: Bank, pieces: Iterable[bytes]) -> Bank:
    """Return the bank with the entries added, over any unfinished one at its end."""
    with bank.path.open("r+b") as stream:
        stream.truncate(stream.seek(HEADER_BYTES + len(bank.times) * ENTRY_BYTES))
        for piece in pieces:
            stream.write(piece)
            stream.flush()
        os.fsync(stream.fileno())
    return open_bank(bank.path, bank.name)


def put_in_order(bank: Bank, kept: Bools) -> Bank:
    """Return the kept entries as a bank in order of time, however it was built."""
    order = np.flatnonzero(kept)[np.argsort(bank.times[kept], kind="stable")]
    if np.array_equal(order, np.arange(len(kept))):
        return bank
    with _BANK.open(bank.path) as stream:
        with bank.path.open("rb") as old:
            stream.write(old.read(HEADER_BYTES))
        for places in bank.in_pieces():
            stream.write(bank.raw(order[places[places < len(order)]]).tobytes())
    return open_bank(bank.path, bank.name)
