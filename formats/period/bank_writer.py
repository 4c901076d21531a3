"""Adding to a data bank, so that no kill, full disk or second writer spoils what it holds."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from formats.arrays import Bools
from formats.errors import InputError
from formats.period.bank import ENTRY_BYTES, HEADER_BYTES, MAGIC, Bank, is_bank, open_bank
from formats.writing import clear_dead_drafts, replacing


@contextmanager
def sole_writer(path: Path) -> Iterator[None]:
    """Hold the bank's lock, which the system releases if the process is killed."""
    from filelock import FileLock, Timeout

    if path.is_dir() or not path.parent.is_dir():
        raise InputError(f"{path}: cannot be written: name a file in a folder that exists")
    try:
        with FileLock(path.with_name(f".{path.name}.lock"), timeout=0):
            clear_dead_drafts(path)
            yield
    except Timeout:
        raise InputError(
            f"{path}: another oldcast is writing to it; try again when that ends"
        ) from None
    except OSError as error:
        raise InputError(
            f"{path}: cannot be written: {error.strerror}; its earlier records are whole"
        ) from error


def open_or_start(path: Path, header: bytes) -> Bank:
    if not path.exists() or not path.stat().st_size:
        with replacing(path) as stream:
            stream.write(header)
    with path.open("rb") as stream:
        if not is_bank(stream.read(len(MAGIC))):
            raise InputError(f"{path}: exists and is not a data bank, so it is left alone")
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
    with replacing(bank.path) as stream:
        with bank.path.open("rb") as old:
            stream.write(old.read(HEADER_BYTES))
        for places in bank.in_pieces():
            stream.write(bank.raw(order[places[places < len(order)]]).tobytes())
    return open_bank(bank.path, bank.name)
