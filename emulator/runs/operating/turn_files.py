"""Whether a stored turn's files are still those that it wrote."""

import hashlib
from pathlib import Path

from emulator.runs.operating.ledger import Logged
from emulator.runs.record import REPORT, read_record
from formats.errors import InputError
from formats.paths import RUN_RECORD


def file_hashes(folder: Path) -> dict[str, str]:
    """Return the hash of each file of a turn's run folder."""
    names = sorted([*read_record(folder).files, RUN_RECORD])
    return {name: _hash(folder / name) for name in names if (folder / name).is_file()}


def is_altered(turn: Logged, folder: Path, name: str) -> bool:
    """Return whether a file in the turn's folder differs from the hash that was logged."""
    return name in turn.files and _hash(folder / name) != turn.files[name]


def lost_file(turn: Logged, folder: Path) -> Path | None:
    """Return a missing or emptied file of the turn in that folder, if it has one.

    A turn with an altered file is refused, since making it again would lose the alteration.
    """
    if not folder.is_dir() or not any(folder.iterdir()):
        return folder
    advice = f"restore it, or remove {folder} to have that turn made again"
    if _is_lost(folder / RUN_RECORD):  # without which the folder cannot be told from the user's
        raise InputError("is missing or empty", file=folder / RUN_RECORD, advice=advice)
    # Version 1 logged no files, and may have been stored without its pages.
    names = list(turn.files) or [name for name in read_record(folder).files if name != REPORT]
    lost = [name for name in names if _is_lost(folder / name)]
    for name in names:
        if name not in lost and is_altered(turn, folder, name):
            raise InputError("has changed since its turn", file=folder / name, advice=advice)
    return folder / lost[0] if lost else None


def _is_lost(path: Path) -> bool:
    return not path.is_file() or not path.stat().st_size


def _hash(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()[:16]
