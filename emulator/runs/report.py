"""`report.html`: a run on one page that explains itself, and needs nothing else."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from emulator.charts.scene import Chart
from emulator.charts.svg import Drawings
from emulator.core.calendar import long_time
from emulator.pages.in_site import InSite
from emulator.pages.printout import stretches
from emulator.pages.templates import rendered
from emulator.runs.citation import citations, origins
from emulator.runs.input_files import InputFile, path_from
from emulator.runs.record import RunRecord
from emulator.runs.result_base import ResultBase


class _Command(NamedTuple):
    line: str
    has_copies: bool  # of inputs, within the run's folder, so that it must be run there
    others: list[str]  # the paths of the inputs that were not copied


def _command(
    record: RunRecord, folder: Path, saved: Sequence[InputFile], is_in_site: bool
) -> _Command:
    """Return the command that repeats a run, with paths that all start from one folder."""
    has_copies = any(not file.was_at for file in saved)
    paths = {}
    others: list[str] = []
    for option, typed in record.typed_paths.items():
        own = [file for file in saved if file.option == option]
        copies = [file.path for file in own if not file.was_at]
        if len(copies) == len(own):
            typed = []
        elif is_in_site:  # a site is sent to others, so it keeps the names alone
            typed = [Path(path).name or path for path in typed]
        elif has_copies:
            typed = [
                path if Path(path).is_absolute() else path_from(folder, Path(path))
                for path in typed
            ]
        others += typed
        paths[option] = [*typed, *([f"inputs/{option}"] if len(copies) > 1 else copies)]
    return _Command(record.command_line(paths), has_copies, list(dict.fromkeys(others)))


def _in_series(charts: Sequence[Chart]) -> list[list[Chart]]:
    series: dict[str, list[Chart]] = {}
    for chart in charts:
        series.setdefault(chart.series or chart.name, []).append(chart)
    return list(series.values())


def report_page(
    result: ResultBase,
    folder: Path,
    saved: Sequence[InputFile],
    charts: Sequence[Chart],
    in_site: InSite | None,
) -> str:
    """Return the page of a result. `saved` are its inputs, as its folder records them."""
    record, date = result.record, long_time(result.first_time())
    card = record.description
    assert card, "a result that was just made knows its program"
    title = f"{card.title}: {record.command}, {date}"
    return rendered(
        [f"{card.name}/output/page.html", "pages/report.html"],
        card=card,
        result=result,
        record=record,
        in_site=in_site,
        title=title,
        date=date,
        origins=origins(record),
        stretches=list(stretches(result.printed_lines())),
        exhibit=result.exhibit() if charts else None,
        series=_in_series(charts),
        drawings=Drawings(),
        command=_command(record, folder, saved, bool(in_site)),
        citations=citations(result, card, title, saved),
    )
