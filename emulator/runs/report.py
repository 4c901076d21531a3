"""`report.html`: a run on one page that explains itself, and needs nothing else."""

from collections.abc import Sequence
from pathlib import Path

from emulator.charts.scene import Chart
from emulator.charts.svg import Drawings
from emulator.core.calendar import long_time
from emulator.pages.templates import rendered
from emulator.runs.citation import citations, origins
from emulator.runs.contents import Contents
from emulator.runs.manifest import Input


def _input_paths(run: Contents, inputs: Sequence[Input]) -> dict[str, list[str]]:
    """Return each input's paths as typed, or as they lie in the folder if they were copied."""
    paths = {}
    for option, given in run.asked.given.items():
        # A site is sent to others, so it keeps the names alone.
        typed = [Path(path).name or path if run.in_site else path for path in given.typed]
        own = [entry for entry in inputs if entry.option == option]
        copies = [entry.path for entry in own if not entry.was_at]
        paths[option] = typed if len(copies) < len(own) else []
        paths[option] += [f"inputs/{option}"] if len(copies) > 1 else copies
    return paths


def _in_series(charts: Sequence[Chart]) -> list[list[Chart]]:
    series: dict[str, list[Chart]] = {}
    for chart in charts:
        series.setdefault(chart.series or chart.name, []).append(chart)
    return list(series.values())


def report_page(run: Contents, inputs: Sequence[Input]) -> str:
    card, date = run.asked.program, long_time(run.time)
    title = f"{card.title}: {run.asked.command}, {date}"
    return rendered(
        [f"{card.name}/output/page.html", "pages/report.html"],
        card=card,
        run=run,
        title=title,
        date=date,
        origins=origins(run.asked),
        stretches=list(run.annotations.stretches()),
        exhibit=run.exhibit,
        series=_in_series(run.charts),
        drawings=Drawings(),
        command=run.asked.command_line(_input_paths(run, inputs)),
        citations=citations(run, title, inputs),
    )
