"""From what the user typed to the files on disk that it stands for."""

import glob
import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, TypeAlias

from attrs import frozen

from formats.errors import InputError
from formats.files import File, is_zarr, zip_members
from formats.memory import InMemory, Labelled, Tabular

PathLike: TypeAlias = str | os.PathLike[str]
Data: TypeAlias = PathLike | Tabular | Labelled | InMemory
Paths: TypeAlias = Data | Iterable[Data]

RUN_RECORD = "run.json"
AIRWAYS, POSITIONS = "airways.txt", "stations.csv"
_HANDED_ON = ("fields.nc", AIRWAYS, POSITIONS)  # what a run folder stands for


@frozen
class Unnamed:
    """A path that stands for a file found in a folder: if it is not data, that is no error."""

    path: Path

    def __fspath__(self) -> str:
        return str(self.path)


def expand(paths: Paths) -> list[File]:
    """Return the files that each file, folder or glob stands for. A zip gives its members."""
    files: list[File] = []
    for path, named in sorted(found(paths).items()):
        members = zip_members(path)
        files += [File(path, member, named and len(members) == 1) for member in members]
    return files + in_memory(paths)


def each_given(paths: Paths) -> list[Any]:
    if isinstance(paths, str | bytes | os.PathLike) or not isinstance(paths, Iterable):
        return [paths]
    return list(paths)


def in_memory(paths: Paths) -> list[File]:
    return [given for given in each_given(paths) if isinstance(given, InMemory)]


def single(path: Data) -> File:
    files = expand(path)
    if len(files) != 1:
        raise InputError(f"holds {len(files)} files, where one is needed", file=path)
    return files[0]


def found(paths: Paths) -> dict[Path, bool]:
    """Return each path on disk that the paths stand for, and whether it was named outright."""
    files: dict[Path, bool] = {}
    for given in each_given(paths):
        if isinstance(given, InMemory):
            continue
        path = Path(given).expanduser()
        literal = os.path.lexists(path) and os.fspath(given) != ""
        matches = [path] if literal else _globbed(path)
        if not matches:
            raise InputError("no such file or folder", file=given or "''")
        for match in matches:
            if match.is_file() or is_zarr(match):
                files[match] = literal and not isinstance(given, Unnamed)
            elif not match.is_dir():
                raise InputError("not an ordinary file", file=match)
            elif inside := list(_walk(match)):
                files |= {file: files.get(file, False) for file in inside}
            else:
                raise InputError("the folder is empty", file=match)
    return files


def _globbed(pattern: Path) -> list[Path]:
    if not glob.has_magic(str(pattern)):
        return []
    return [Path(match) for match in glob.glob(str(pattern), recursive=True)]  # noqa: PTH207


def _walk(folder: Path) -> Iterator[Path]:
    if (folder / RUN_RECORD).is_file() and (folder / _HANDED_ON[0]).is_file():
        yield from (folder / name for name in _HANDED_ON if (folder / name).is_file())
        return
    for entry in folder.iterdir():
        if entry.name.startswith("."):
            continue
        if entry.is_file() or is_zarr(entry):
            yield entry
        # A run folder left beside its inputs holds forecasts, not observations.
        elif entry.is_dir() and not entry.is_symlink() and not (entry / RUN_RECORD).exists():
            yield from _walk(entry)
