"""Where and how a run folder is to be written, which is checked before the run."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Self

from attrs import frozen

from emulator.charts.scene import USUAL_DPI
from emulator.core.constants import check_choice
from emulator.runs import manifest
from formats.errors import InputError, option
from formats.writing import real_path

LITTER = (".DS_Store", "Thumbs.db", "desktop.ini")
DPI_RANGE = 30, 600
_KINDS = ("png", "svg", "pdf")


@frozen
class Saving:
    bundled: bool = False
    kinds: tuple[str, ...] = ("png",)  # of chart file
    dpi: float = USUAL_DPI

    @classmethod
    def checked(cls, bundled: bool, kinds: str, dpi: float) -> Self:
        chosen = tuple(dict.fromkeys(kind.strip().lower() for kind in kinds.split(",") if kinds))
        for kind in chosen:
            check_choice(option("charts"), kind, (*_KINDS, "none"))
        return cls(bundled, tuple(kind for kind in chosen if kind != "none"), dpi)


def file_names(folder: Path) -> list[str]:
    return sorted(
        path.relative_to(folder).as_posix() for path in folder.rglob("*") if not path.is_dir()
    )


def check_own_folder(folder: Path, names: Sequence[str], whose: str) -> None:
    """Refuse to replace any folder but one that holds nothing except files of these names."""
    if real_path(folder).exists() and not (
        folder.is_dir()
        and folder.resolve() != Path.cwd()
        and all(entry.name in names for entry in folder.iterdir())
    ):
        raise InputError(f"{folder}: exists and is not {whose} own folder, so it is left alone")


def check_run_target(folder: Path, inputs: Iterable[Path]) -> None:
    """Refuse a place whose replacement would lose something."""
    if not real_path(folder).exists():
        return
    if not folder.is_dir():
        raise InputError(f"{folder}: is a file, not a run folder")
    if folder.resolve() in (Path.cwd(), *Path.cwd().parents):
        raise InputError(f"{folder}: is the folder you are working in; name a new one")
    held = {name for name in file_names(folder) if Path(name).name not in LITTER}
    if not held and not any(entry.is_dir() for entry in folder.iterdir()):
        return
    try:
        written = manifest.read_manifest(folder).files
    except InputError:
        raise InputError(f"{folder}: exists and is not a run folder, so it is left alone") from None
    if added := sorted(held - {*written, manifest.NAME}):
        raise InputError(
            f"{folder}: holds {added[0]}, which no run wrote; move it or name a new folder"
        )
    for path in inputs:
        if folder.resolve() in path.resolve().parents:
            raise InputError(f"{folder}: holds this run's input {path.name}; name a new folder")
