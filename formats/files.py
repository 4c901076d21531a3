"""A file and its contents, whether it is plain, compressed or inside a zip."""

import atexit
import bz2
import functools
import gzip
import hashlib
import lzma
import os
import shutil
import tempfile
import threading
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from attrs import Factory, field, frozen

from formats import limits
from formats.errors import InputError

HEAD_BYTES = 65536  # enough to identify a file
_DECOMPRESSORS: dict[bytes, Callable[..., Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ": lzma.open,
}
_DAMAGE = (OSError, EOFError, ValueError, RuntimeError, zlib.error, lzma.LZMAError)
_BOMB = f"expands past the limit of {limits.UNPACKED_RATIO} times its size"
_unpacking = threading.Lock()

# Neither HDF5 nor ecCodes may be entered by two threads at once.
library_lock = threading.RLock()


@frozen
class File:
    """A plain file, a compressed one, one member of a zip, or a zarr store."""

    path: Path  # as the user wrote it, for messages
    member: str = ""
    named: bool = True  # False where it merely lay in a folder or a zip that the user named
    # Where it is read from, whatever the working folder has become.
    location: Path = field(
        default=Factory(lambda file: file.path.absolute(), takes_self=True), kw_only=True
    )

    def __str__(self) -> str:
        return f"{self.path} ({self.member})" if self.member else str(self.path)

    @property
    def name(self) -> str:
        return Path(self.member or self.path).name

    @property
    def is_folder(self) -> bool:
        return self.location.is_dir()

    @property
    def stem(self) -> str:
        """Return the name in capitals, without suffixes. It names a station that has no other."""
        return self.name.split(".")[0].upper()

    def head(self, size: int = HEAD_BYTES) -> bytes:
        if self.is_folder:
            return b""
        with self._open() as stream:
            return stream.read(size)

    def read(self, most: int = limits.TEXT_BYTES) -> bytes:
        return b"".join(self.pieces(most))

    def on_disk(self) -> Path:
        """Return a path that a C library can open: the file itself, or an unpacked copy."""
        if self.is_folder or not self._is_packed():
            return self.location
        with _unpacking:
            return unpacked_copy(self, stamp(self.location))

    def _is_packed(self) -> bool:
        return bool(self.member) or _decompressor(self.location) is not None

    @contextmanager
    def _open(self) -> Iterator[IO[bytes]]:
        try:
            if self.member:
                with zipfile.ZipFile(self.location) as bundle, bundle.open(self.member) as stream:
                    yield stream
            else:
                with (_decompressor(self.location) or open)(self.location, "rb") as stream:
                    yield stream
        except (*_DAMAGE, zipfile.BadZipFile) as error:
            cause = getattr(error, "strerror", None) or f"truncated or damaged ({error})"
            raise InputError(f"cannot be read: {cause}", file=self) from error

    def pieces(self, most: int) -> Iterator[bytes]:
        """Yield the contents a megabyte at a time, and refuse more than `most` bytes."""
        size = self.location.stat().st_size
        too_large = f"larger than the limit of {most // limits.MEGABYTE} MB"
        if size > most:
            raise InputError(too_large, file=self)
        believable = _most_unpacked(size)
        total = 0
        with self._open() as stream:
            while piece := stream.read(limits.MEGABYTE):
                total += len(piece)
                if total > most:
                    raise InputError(too_large, file=self)
                if total > believable:
                    raise InputError(_BOMB, file=self)
                yield piece


@contextmanager
def damage_named(file: File, container: str) -> Iterator[None]:
    """Turn whatever a library raises, while it reads a file such as netCDF, into an InputError."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except ImportError as error:
        cause = f"reading {container} needs a package that will not load ({error})"
        raise InputError(cause, file=file, advice="install oldcast again") from error
    except Exception as error:
        detail = str(getattr(error, "strerror", None) or error).splitlines() or ["no detail"]
        cause = f"a truncated or damaged {container} file ({detail[0][:100]})"
        raise InputError(cause, file=file) from error


def stamp(path: Path) -> tuple[int, ...]:
    """Return numbers that change whenever the file does, or any file of a zarr store."""
    parts = sorted(path.rglob("*")) if path.is_dir() else [path]
    statuses = [part.stat() for part in parts]
    return tuple(n for stat in statuses for n in (stat.st_mtime_ns, stat.st_ctime_ns, stat.st_size))


def digest(path: Path) -> str:
    """Return a file's SHA-256. A zarr store's covers its files' names and digests."""
    if not path.is_dir():
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    parts = sorted(part.relative_to(path).as_posix() for part in path.rglob("*") if part.is_file())
    listing = "".join(f"{digest(path / part)} {part}\n" for part in parts)
    return hashlib.sha256(os.fsencode(listing)).hexdigest()


def is_zarr(path: Path) -> bool:
    return any((path / name).is_file() for name in (".zgroup", "zarr.json"))


def _signature(path: Path) -> bytes:
    if path.is_dir():
        return b""
    try:
        with path.open("rb") as stream:
            return stream.read(8)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", file=path) from error


def _decompressor(path: Path) -> Callable[..., Any] | None:
    head = _signature(path)
    return next(
        (opener for magic, opener in _DECOMPRESSORS.items() if head.startswith(magic)), None
    )


def _most_unpacked(size: int) -> int:
    return max(limits.UNPACKED_FREELY_BYTES, size * limits.UNPACKED_RATIO)


def zip_members(path: Path) -> list[str]:
    if not _signature(path).startswith(b"PK\x03\x04"):
        return [""]
    try:
        with zipfile.ZipFile(path) as bundle:
            entries = bundle.infolist()
    except (*_DAMAGE, zipfile.BadZipFile) as error:
        raise InputError("a truncated or damaged zip", file=path) from error
    names = [entry.filename for entry in entries if not entry.is_dir()]
    if "[Content_Types].xml" in names or "mimetype" in names:
        raise InputError("a spreadsheet or document", file=path, advice="save it as CSV")
    if len(names) > limits.ZIP_MEMBERS:
        raise InputError(f"holds more than the limit of {limits.ZIP_MEMBERS} files", file=path)
    if sum(entry.file_size for entry in entries) > _most_unpacked(path.stat().st_size):
        raise InputError(_BOMB, file=path)
    visible = sorted(name for name in names if not Path(name).name.startswith("."))
    if not visible:
        raise InputError("the zip is empty", file=path)
    return visible


@functools.cache
def unpacked_copy(file: File, _stamp: object) -> Path:
    folder = Path(tempfile.mkdtemp(prefix="oldcast-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    with (folder / "unpacked").open("wb") as copy:
        copy.writelines(file.pieces(limits.UNPACKED_BYTES))
    return folder / "unpacked"
