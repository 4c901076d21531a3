"""`report.html`: a run on one page that explains itself, and needs nothing else."""

import base64
import hashlib
from collections.abc import Sequence
from pathlib import Path

from emulator.charts.scene import Chart
from emulator.charts.svg import Drawings
from emulator.core.calendar import long_time
from emulator.kit import registry
from emulator.kit.result import Result
from emulator.runs.annotations import Glosses
from emulator.runs.citation import citations, origins, paper_text
from emulator.runs.manifest import Input
from emulator.runs.pages import rendered
from emulator.runs.request import command_line, given_inputs
from formats.memory import InMemory

_SCRIPT = Path(__file__).with_name("report.js")


def _shown_inputs(result: Result, inputs: Sequence[Input]) -> dict[str, list[str]]:
    """As they were typed; but those that were copied into the folder, by their place in it."""
    shown = {}
    for option, given in given_inputs(result).items():
        own = [each for each in inputs if each.option == option]
        copies = [each.path for each in own if not each.was_at]
        in_place = [str(each) for each in given if not isinstance(each, InMemory)]
        shown[option] = in_place if len(copies) < len(own) else []
        shown[option] += [f"inputs/{option}"] if len(copies) > 1 else copies
    return shown


def _in_series(charts: Sequence[Chart]) -> list[list[Chart]]:
    series: dict[str, list[Chart]] = {}
    for chart in charts:
        series.setdefault(chart.series or chart.name, []).append(chart)
    return list(series.values())


def report_page(result: Result, charts: Sequence[Chart], inputs: Sequence[Input]) -> str:
    card, command = registry.programs()[result.asked.program], result.asked.command
    date = long_time(result.first_time())
    title = f"{card.title}: {command}, {date}"
    glosses = Glosses(result.printout.splitlines())
    result.gloss(glosses)
    script = _SCRIPT.read_text(encoding="utf-8")
    return rendered(
        [f"{card.name}/output/page.html", "runs/report.html"],
        card=card,
        result=result,
        title=title,
        date=date,
        paper=paper_text(card.paper),
        origins=origins(result),
        stretches=list(glosses.stretches()),
        exhibit=result.exhibit() if charts else None,
        series=_in_series(charts),
        drawings=Drawings(),
        command=command_line(result, _shown_inputs(result, inputs)),
        citations=citations(card, result, title, inputs),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
