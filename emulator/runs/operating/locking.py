"""An operation has its folder to itself."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from emulator.runs.operating.ledger import NAME, is_operation
from emulator.runs.target import LITTER
from formats.errors import InputError
from formats.writing import real_path

_LOCK = ".lock"


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Hold the folder for this operation alone. If no turn is made, a new one is not left."""
    from filelock import FileLock, Timeout

    is_new = not real_path(folder).exists()
    if not (is_new or _is_empty(folder) or is_operation(folder)):
        raise InputError(f"{folder}: exists and is not an operation's, so it is left alone")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lock = FileLock(folder / _LOCK).acquire(timeout=0)
    except Timeout:
        raise InputError(f"{folder}: another operation is at work in it") from None
    except OSError as error:
        raise InputError(f"{folder}: cannot be written: {error.strerror}") from error
    with lock:
        try:
            yield
        finally:
            if is_new and not is_operation(folder):
                shutil.rmtree(folder, ignore_errors=True)


def _is_empty(folder: Path) -> bool:
    """Return whether a folder holds no more than what a kill before the first turn might leave."""
    leavings = (*LITTER, _LOCK, f".{NAME}.")
    return folder.is_dir() and all(entry.name.startswith(leavings) for entry in folder.iterdir())
