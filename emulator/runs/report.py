"""`report.html`: a run on one page that explains itself, and needs nothing else."""

from collections.abc import Sequence
from pathlib import Path

from emulator.charts.scene import Chart
from emulator.charts.svg import Drawings
from emulator.core.calendar import long_time
from emulator.pages.in_site import InSite
from emulator.pages.printout import stretches
from emulator.pages.templates import rendered
from emulator.runs.citation import citations, origins
from emulator.runs.input_files import InputFile
from emulator.runs.record import RunRecord
from emulator.runs.result_base import ResultBase


def _input_paths(
    record: RunRecord, saved: Sequence[InputFile], in_site: InSite | None
) -> dict[str, list[str]]:
    """Return each input's paths as typed, or as they lie in the folder if they were copied."""
    paths = {}
    for option, typed in record.typed_paths.items():
        if in_site:  # a site is sent to others, so it keeps the names alone
            typed = [Path(path).name or path for path in typed]
        own = [file for file in saved if file.option == option]
        copies = [file.path for file in own if not file.was_at]
        paths[option] = list(typed) if len(copies) < len(own) else []
        paths[option] += [f"inputs/{option}"] if len(copies) > 1 else copies
    return paths


def _in_series(charts: Sequence[Chart]) -> list[list[Chart]]:
    series: dict[str, list[Chart]] = {}
    for chart in charts:
        series.setdefault(chart.series or chart.name, []).append(chart)
    return list(series.values())


def report_page(
    result: ResultBase, saved: Sequence[InputFile], charts: Sequence[Chart], in_site: InSite | None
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
        command=record.command_line(_input_paths(record, saved, in_site)),
        citations=citations(result, card, title, saved),
    )
