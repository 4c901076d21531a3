"""The one writer and the one lock: nothing of the user's is replaced, or left half written."""

import json
import os
import re
import shutil
import tempfile
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Literal

from attrs import frozen

from formats.errors import InputError
from formats.streams import is_stream, open_stream

LITTER = (".DS_Store", "Thumbs.db", "desktop.ini")  # what a file manager leaves in any folder
OPERATION_RECORD, OPERATION_FORMAT, OPERATION_LOCK = "operation.json", "oldcast operation", ".lock"
_DRAFT = ".part"
_LOCK = "lock"
_PREVIOUS = "previous"  # in a draft: the folder that is being replaced, while the two are swapped


@frozen
class OutputKind:
    """A kind of output, which may replace only an empty path or earlier output of the same kind.

    Attributes:
        name: As a refusal gives it, such as "a hindcast".
        is_ours: Whether a path that exists, and is not empty, holds our output of this kind.
            It may raise an InputError, to say more exactly why not.
        form: "bytes" go to a pipe, a device, or a file in a folder that exists.
            For a "file" or a "folder", any missing folders above it are made.
        is_operations_own: Whether it may be written inside an operation's folder.
    """

    name: str
    is_ours: Callable[[Path], bool]
    form: Literal["bytes", "file", "folder"] = "bytes"
    is_operations_own: bool = False

    def check_ours(self, path: Path) -> None:
        """Refuse a path that holds anything but this kind. Enough for output that is added to."""
        target = real_path(path)
        if self.form == "bytes" and is_stream(path):
            return
        if not self.is_operations_own:
            _check_outside_operations(path)
        if self.form == "bytes" and (target.is_dir() or not target.parent.is_dir()):
            raise InputError("cannot be written: name a file in a folder that exists", file=path)
        if not target.exists():
            return
        if self.form == "folder" and target.is_file():
            raise InputError(f"is a file, not {self.name}, so it is left alone", file=path)
        has_form = target.is_dir() if self.form == "folder" else target.is_file()
        if not (has_form and (_is_empty(target) or self.is_ours(path))):
            raise InputError(f"exists and is not {self.name}, so it is left alone", file=path)

    def check(self, path: Path, inputs: Iterable[Path] = ()) -> None:
        """Refuse a path whose replacement would lose something. Ask before a long computation."""
        target = real_path(path)
        if self.form == "folder" and target in (Path.cwd(), *Path.cwd().parents):
            raise InputError("is the folder you are working in", file=path, advice="name a new one")
        self.check_ours(path)
        if not target.exists():
            return
        for source in inputs:
            if target in source.resolve().parents:
                raise InputError(
                    f"holds this run's input {source.name}", file=path, advice="name a new folder"
                )
            if source.exists() and source.samefile(target):
                raise InputError("is one of this run's inputs, so it is left alone", file=path)

    @contextmanager
    def replacing(self, path: Path, inputs: Iterable[Path] = ()) -> Iterator[Path]:
        """Check the path, and yield a draft to write, which replaces it if the block ends well."""
        self.check(path, inputs)
        target = real_path(path)
        with reporting_failure(path):
            target.parent.mkdir(parents=True, exist_ok=True)
            with drafting(target) as scratch, without_backslash(scratch) as plain:
                yield plain / "new"
                _move_into_place(scratch / "new", target)

    @contextmanager
    def open(self, path: Path, inputs: Iterable[Path] = ()) -> Iterator[IO[bytes]]:
        """As `replacing`, but yield the draft open. A pipe or a device is written to directly."""
        if is_stream(path):
            with reporting_failure(path), open_stream(path) as stream:
                yield stream
            return
        with self.replacing(path, inputs) as draft, draft.open("wb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())


def entry_names(folder: Path) -> set[str]:
    """Return the names in a folder, without a file manager's litter."""
    return {entry.name for entry in folder.iterdir() if entry.name not in LITTER or entry.is_dir()}


def folder_of(name: str, files: Collection[str], keys: Collection[str]) -> OutputKind:
    """Return the kind of folder that holds only these files, and whose JSON file has these keys."""
    summary = next(file for file in files if file.endswith(".json"))

    def is_ours(folder: Path) -> bool:
        if not all(entry in files and (folder / entry).is_file() for entry in entry_names(folder)):
            return False
        try:
            return set(keys) <= set(json.loads((folder / summary).read_bytes()))
        except (OSError, ValueError, TypeError, RecursionError):
            return False

    return OutputKind(name, is_ours, "folder")


def first_bytes(path: Path, count: int) -> bytes:
    with reporting_failure(path), path.open("rb") as stream:
        return stream.read(count)


def _check_outside_operations(path: Path) -> None:
    """Refuse a path inside an operation, whose later turns rest on what its folder holds."""
    for folder in real_path(path).parents:
        record = folder / OPERATION_RECORD
        if record.is_file() and (
            (folder / OPERATION_LOCK).exists()  # which tells it even if its record is damaged
            or OPERATION_FORMAT.encode() in first_bytes(record, 100)
        ):
            raise InputError(
                f"lies inside the operation {folder.name}, so it is left alone",
                file=path,
                advice="name a place outside it",
            )


@contextmanager
def locked(path: Path, lock_file: Path) -> Iterator[None]:
    """Keep any other oldcast from writing to the path. The system frees a killed process's lock.

    The lock file's folder is made if need be, and removed again if nothing else is put in it.
    """
    from filelock import FileLock, Timeout

    _check_outside_operations(path)
    with reporting_failure(path):
        new_folders = [folder for folder in lock_file.parents if not folder.exists()]
        lock_file.parent.mkdir(parents=True, exist_ok=True)
        try:
            lock = FileLock(lock_file).acquire(timeout=0)
        except Timeout:
            raise InputError(
                "another oldcast is writing to it", file=path, advice="try again when that ends"
            ) from None
        try:
            with lock:
                yield
        except OSError as error:
            if error.filename:  # which may have been read, not written
                raise InputError(str(error.strerror), file=error.filename) from error
            raise
        finally:
            with suppress(OSError):
                if new_folders and entry_names(lock_file.parent) <= {lock_file.name}:
                    lock_file.unlink(missing_ok=True)
                    for folder in new_folders:
                        folder.rmdir()


def real_path(path: Path) -> Path:
    """Return the path with its links followed, whether or not anything is there yet."""
    # A loop of links is an error to stat, though not to realpath.
    with reporting_failure(path), suppress(FileNotFoundError):
        path.stat()
    return Path(os.path.realpath(path))


@contextmanager
def without_backslash(path: Path) -> Iterator[Path]:
    """Yield a name for a path that the netCDF library can use: it takes a backslash for a slash."""
    if os.sep == "\\" or "\\" not in str(path.absolute()):
        yield path
        return
    with tempfile.TemporaryDirectory(prefix="oldcast-") as folder:
        link = Path(folder, "link")
        link.symlink_to(path.resolve())
        yield link


@contextmanager
def drafting(target: Path) -> Iterator[Path]:
    """Yield a hidden folder beside the target, for work that is moved into place when whole.

    It is locked, which tells the draft of a living run from that of one that was killed.
    """
    from filelock import FileLock

    clear_dead_drafts(target)
    # Not tempfile's: on Windows, what is made in its folders stays private wherever it is moved.
    scratch = target.with_name(f".{target.name}.{os.urandom(4).hex()}{_DRAFT}")
    scratch.mkdir()
    try:
        with FileLock(scratch / _LOCK):
            yield scratch
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def clear_dead_drafts(target: Path) -> None:
    """Remove the drafts of killed runs, and put back a folder that one had moved aside."""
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
                if (draft / _PREVIOUS).exists() and not target.exists():
                    (draft / _PREVIOUS).rename(target)
            shutil.rmtree(draft)


def _move_into_place(draft: Path, target: Path) -> None:
    if target.exists():
        shutil.copymode(target, draft)
    if not target.is_dir():
        draft.replace(target)
        return
    # No system call puts one folder over another, so the old one is moved aside first.
    previous = target.rename(draft.with_name(_PREVIOUS))
    try:
        draft.rename(target)
    except BaseException:
        previous.rename(target)
        raise


def _is_empty(path: Path) -> bool:
    return not entry_names(path) if path.is_dir() else not path.stat().st_size


@contextmanager
def reporting_failure(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror or error}", file=path) from error
