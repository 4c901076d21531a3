"""Where and how a run folder is to be written, which is checked before the run."""

import csv
import re
from pathlib import Path
from typing import Self

from attrs import evolve, frozen

from emulator.charts.scene import USUAL_DPI
from emulator.core.constants import check_choice
from emulator.runs.record import read_record
from formats.errors import InputError, option
from formats.paths import RUN_RECORD
from formats.writing import LITTER, OutputKind, first_bytes

DPI_RANGE = 30, 600
_KINDS = ("png", "svg", "pdf")
# A CSV has no place for a mark, so the maker of a table is known by its first columns.
_TABLE_OPENINGS = {
    "score": rb"forecast,lead_hours,starts,rmse_m",
    "besk": rb"time,stations,guess_rms_m,fit_rms_m",
    "dool": rb"date,base_m,verifying_m,climatology_m",
    "fnwc": rb"date,candidates,passed",
    "ho": rb"week_ending,principal",
    "sam": rb"time,(rmse_\d+,persistence_rmse_\d+|threat)|station,appendix_a,raining_at_start",
}
_LONGEST_HEADER = 10_000  # bytes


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
    files = (path for path in folder.rglob("*") if path.is_symlink() or not path.is_dir())
    return sorted(path.relative_to(folder).as_posix() for path in files)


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
TURN_FOLDER = evolve(RUN_FOLDER, is_operations_own=True)


def _table_maker(table: bytes) -> str | None:
    """Return the command or program whose table of scores begins so, if any does."""
    for maker, opening in _TABLE_OPENINGS.items():
        if re.match(rb"(%s)(,[\w.-]+)*\n" % opening, table):
            return maker
    return None


def _stored_table_maker(path: Path) -> str | None:
    return _table_maker(first_bytes(path, _LONGEST_HEADER))


ANY_TABLE = OutputKind("a table of scores", lambda path: _stored_table_maker(path) is not None)


def table_like(table: bytes) -> OutputKind:
    """Return the kind of this table, which replaces no other program's, nor one with additions."""
    maker = _table_maker(table)

    def is_ours(path: Path) -> bool:
        if maker is None or _stored_table_maker(path) != maker:
            return False
        try:
            header, *rows = csv.reader(path.read_text("utf-8", "replace").splitlines())
        except csv.Error:
            return False
        ours = {*table.partition(b"\n")[0].decode().split(","), "cautions"}
        if added := [name for name in header if name not in ours]:
            raise InputError(
                f"has a column {added[0]} that this run does not write, so it is left alone",
                file=path,
                advice="name a new file",
            )
        return all(len(row) == len(header) for row in rows)

    return OutputKind("this command's table of scores", is_ours)
