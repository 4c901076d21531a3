"""Writing files and folders so that none is left half written."""

import os
import re
import shutil
import stat
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from formats.errors import InputError

_DRAFT = ".part"
_LOCK = "lock"
PREVIOUS = "previous"  # in a draft: what stood in the target's place, while the two are swapped


def real_path(path: Path) -> Path:
    """Return the path with its links followed, whether or not anything is there yet."""
    try:
        path.stat()
    except FileNotFoundError:
        pass
    except OSError as error:  # a loop of links, among others
        raise InputError(f"{path}: cannot be written: {error.strerror}") from error
    return Path(os.path.realpath(path))


@contextmanager
def drafting(target: Path) -> Iterator[Path]:
    """Yield a hidden folder beside the target, for work that is moved into place when whole.

    It is locked, which tells the draft of a living run from that of one that was killed.
    """
    from filelock import FileLock

    clear_dead_drafts(target)
    with (
        tempfile.TemporaryDirectory(_DRAFT, f".{target.name}.", target.parent) as scratch,
        FileLock(Path(scratch, _LOCK)),
    ):
        yield Path(scratch)


def clear_dead_drafts(target: Path) -> None:
    from filelock import FileLock

    draft_name = re.compile(re.escape(f".{target.name}.") + r"\w+" + re.escape(_DRAFT))
    for draft in target.parent.iterdir():
        if not draft_name.fullmatch(draft.name) or draft.is_symlink():
            continue
        with suppress(OSError):  # filelock's Timeout is one
            if draft.is_file():
                draft.unlink()
                continue
            with FileLock(draft / _LOCK, timeout=0):
                if (draft / PREVIOUS).exists() and not target.exists():
                    (draft / PREVIOUS).rename(target)
            shutil.rmtree(draft)


def is_stream(path: Path) -> bool:
    """Return whether the path is a pipe, a device, or an open file of ours such as /dev/stdout."""
    if re.match(r"/dev/(std|fd/)|/proc/\w+/fd/", str(path.absolute())):
        return True
    return path.exists() and not stat.S_ISREG(path.stat().st_mode) and not path.is_dir()


@contextmanager
def _untranslated(path: Path) -> Iterator[IO[bytes]]:
    """Yield the stream, set so that a serial port adds no return to each line feed."""
    flags = os.O_WRONLY | os.O_APPEND | getattr(os, "O_NOCTTY", 0) | getattr(os, "O_BINARY", 0)
    with os.fdopen(os.open(path, flags), "ab") as stream:
        if sys.platform == "win32" or not stream.isatty():
            yield stream
            return
        import termios

        usual, raw = termios.tcgetattr(stream), termios.tcgetattr(stream)
        raw[1] &= ~termios.OPOST
        termios.tcsetattr(stream, termios.TCSANOW, raw)
        try:
            yield stream
            stream.flush()
        finally:
            termios.tcsetattr(stream, termios.TCSADRAIN, usual)


@contextmanager
def replacing(path: Path) -> Iterator[IO[bytes]]:
    """Write a file that appears whole or not at all. A link, pipe or device is written through."""
    target = real_path(path)
    if target.is_dir():
        raise InputError(f"{path}: is a folder")
    try:
        if is_stream(path):
            with _untranslated(path) as stream:
                yield stream
            return
        with drafting(target) as scratch:
            with (scratch / "new").open("wb") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                shutil.copymode(target, scratch / "new")
            (scratch / "new").replace(target)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from error


@contextmanager
def replacing_whole(path: Path) -> Iterator[Path]:
    """Yield a place at which to make a folder or a file, which then replaces the path."""
    target = real_path(path)
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with drafting(target) as scratch:
            draft, previous = scratch / "new", scratch / PREVIOUS
            yield draft
            if target.exists():
                target.rename(previous)
            try:
                draft.rename(target)
            except BaseException:
                if previous.exists():
                    previous.rename(target)
                raise
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from error
