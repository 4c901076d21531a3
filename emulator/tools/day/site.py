"""The folder that `day` and `demo` write: a run folder for each run, and a page over them."""

from collections.abc import Sequence
from pathlib import Path

from emulator.charts.scene import Chart
from emulator.charts.svg import Drawings
from emulator.commands import registry
from emulator.pages.in_site import InSite, Link
from emulator.pages.templates import rendered
from emulator.runs.day_part import Step
from emulator.runs.folder import RunFolder, fill_drafts
from emulator.runs.operating.ledger import is_operation
from emulator.runs.operating.result import LOG
from emulator.runs.record import REPORT
from emulator.runs.target import RUN_FOLDER, TURN_FOLDER, Saving
from emulator.tools.day.result import INDEX, Day
from formats.errors import InputError
from formats.writing import OPERATION_LOCK, OPERATION_RECORD, OutputKind, entry_names

_MARK = '<meta name="generator" content="oldcast index">'


def _turns(operation: Path) -> list[str]:
    """Return the address in the site of all that an operation holds besides its own files."""
    own = {INDEX, LOG, OPERATION_RECORD, OPERATION_LOCK}
    return [f"{operation.name}/{name}" for name in sorted(entry_names(operation) - own)]


def _check_operation(folder: Path, index: bytes) -> None:
    for turn in _turns(folder):
        TURN_FOLDER.check(folder.parent / turn)
        if turn.encode() not in index:
            cause = "is a turn that demo did not make, so the site is left alone"
            raise InputError(cause, file=folder.parent / turn, advice="name a new folder")


def _is_site(out: Path) -> bool:
    """Return whether this is an earlier site. One to which anything was added is refused."""
    index = (out / INDEX).read_bytes() if (out / INDEX).is_file() else b""
    if _MARK.encode() not in index:
        return False
    for name in sorted(entry_names(out) - {INDEX}):
        # An operation that the index does not lead to is the user's own.
        if is_operation(out / name) and f'href="{name}/{INDEX}"'.encode() in index:
            _check_operation(out / name, index)
        else:
            RUN_FOLDER.check(out / name)
    return True


SITE = OutputKind("a folder made by day or demo", _is_site, "folder")


def _place(day: Day, step: Step) -> InSite:
    related_pages = [
        Link("" if other is step else f"../{other.folder}/{REPORT}", other.name)
        for other in day.ran
    ]
    is_last = step is day.steps_of(step.program)[-1]
    verdict = day.verdict(step.program) if is_last else step.verdict
    return InSite(day.title, step.name, related_pages, verdict, step.said, step.figures)


def _picture(step: Step, charts: Sequence[Chart]) -> Chart:
    """Return the chart that the step names, or else its main one, or else its first."""
    return max(charts, key=lambda chart: (chart.name == step.chart, chart.is_main))


def write_site(day: Day, out: Path) -> None:
    inputs = [file for step in day.ran for file in step.files]
    places = {step.folder: _place(day, step) for step in day.ran}
    with SITE.replacing(out, inputs) as draft:
        draft.mkdir()
        folders, pictures = {}, {}
        for step in day.ran:
            folder = RunFolder(out / step.folder, step.result, Saving(), places[step.folder])
            folders[draft / step.folder] = folder
            if folder.charts:
                pictures[step.folder] = _picture(step, folder.charts)
        fill_drafts(folders, Saving())
        for more in day.further:
            more.write((draft / more.page).parent, InSite(day.title, more.name, ()))
        operations = filter(is_operation, sorted(draft.iterdir()))
        page = rendered(
            "tools/day/index.html",
            day=day,
            cards=registry.programs(),
            places=places,
            turns=[turn for operation in operations for turn in _turns(operation)],
            pictures=pictures,
            drawings=Drawings(),
        )
        (draft / INDEX).write_text(page, encoding="utf-8", errors="replace")
