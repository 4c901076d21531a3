"""Where and how a run folder is to be written, which is checked before the run."""

from pathlib import Path
from typing import Self

from attrs import frozen

from emulator.charts.scene import USUAL_DPI
from emulator.core.constants import check_choice
from emulator.runs.record import read_record
from formats.errors import InputError, option
from formats.paths import RUN_RECORD
from formats.writing import LITTER, OutputKind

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


def _is_run_folder(folder: Path) -> bool:
    try:
        written = {*read_record(folder).files, RUN_RECORD}
    except InputError:
        return False
    for name in file_names(folder):
        if name not in written and Path(name).name not in LITTER:
            raise InputError(
                f"holds {name}, which no run wrote",
                file=folder,
                advice="move it or name a new folder",
            )
    return True


RUN_FOLDER = OutputKind("a run folder", _is_run_folder, "folder")
# Nothing marks a table as ours, so any file that is not an input is replaced.
CSV_TABLE = OutputKind("a table of scores", lambda _: True)
