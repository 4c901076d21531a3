"""Files that `day` has read while it looked for data, so that its runs need not read them again."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TYPE_CHECKING, NamedTuple

from formats.errors import warn
from formats.files import File, stamp
from formats.modern.gridded.survey import Survey
from formats.modern.hints import NO_HINTS, Hints
from formats.modern.records import Reports

if TYPE_CHECKING:
    from formats.modern.layouts import Layout


class FileContents(NamedTuple):
    """What was read from a file, and how."""

    data: Survey | Reports
    stamp: object  # of the file, before it was read
    warnings: Sequence[str]
    hints: Hints = NO_HINTS


_known: ContextVar[Mapping[File, FileContents] | None] = ContextVar("files read", default=None)


@contextmanager
def reusing(known: Mapping[File, FileContents]) -> Iterator[None]:
    token = _known.set(known)
    try:
        yield
    finally:
        _known.reset(token)


def _unchanged(file: File) -> FileContents | None:
    contents = (_known.get() or {}).get(file)
    return contents if contents and contents.stamp == stamp(file.location) else None


def known_survey(file: File) -> Survey | None:
    """Return the file's survey and repeat its warnings, or return None if it must be made."""
    contents = _unchanged(file)
    if not contents or not isinstance(contents.data, Survey):
        return None
    for message in contents.warnings:
        warn(message)
    return contents.data


def read_reports(file: File, layout: "Layout", hints: Hints) -> Reports:
    """Return the file's reports, which are read only if no earlier reading gives the same."""
    contents = _unchanged(file)
    if not (
        contents
        and isinstance(contents.data, Reports)
        and _reads_alike(layout, contents.data, contents.hints, hints)
    ):
        return layout.read(file, hints)
    for message in contents.warnings:
        warn(message)
    return contents.data


def _reads_alike(layout: "Layout", reports: Reports, earlier: Hints, hints: Hints) -> bool:
    # Here, so that a program that reads only grids does not load the readers of reports.
    from formats.modern.layouts import UNDATED
    from formats.modern.tables.declared import TableLayout

    if hints.units != earlier.units:
        return False
    if layout in UNDATED:
        dated_alike = hints.near == earlier.near and hints.beats_name == earlier.beats_name
        return bool(dated_alike) and hints.listed == earlier.listed
    if hints.period is None or earlier.period is None:
        return not reports.passed_over.size
    # In a large table, garbled rows are counted only within the period.
    if reports.garbled and isinstance(layout, TableLayout):
        return False
    return bool(earlier.period[0] <= hints.period[0] and hints.period[1] <= earlier.period[1])
