"""`oldcast cases`."""

from pathlib import Path
from typing import Any

import click
from attrs import evolve

from emulator.cli.main import say
from emulator.download.cases import Case, Figure, all_cases, case_called
from emulator.download.fetch import fetch
from emulator.download.files import data_folder
from emulator.kit import options
from emulator.kit.commands import Command, find_job
from emulator.kit.json import plain
from emulator.kit.output import Listing, Output
from emulator.kit.printing import paragraph
from formats.errors import InputError, TooFewReports, warn

_NAMED_IN_A_LINE = 4


def _listed(case: Case) -> dict[str, Any]:
    return {name: getattr(case, name) for name in ("name", "program", "time", "title")}


def _typed(value: Any) -> str:
    if isinstance(value, list):
        return " ".join(map(_typed, value))
    return f"{value:.3g}" if isinstance(value, float) else "///" if value is None else str(value)


def _gather(case: Case, into: Path, base_url: str | None) -> None:
    said: list[str] = []
    try:
        for order, folder in case.orders(into).values():
            fetch(order, folder, base_url, say)
    except InputError as error:
        by_folder: dict[Path, list[str]] = {}
        for path, _ in case.lacking(into):
            by_folder.setdefault(path.parent, []).append(path.name)
        for folder, names in by_folder.items():
            few = (
                ", ".join(names)
                if len(names) <= _NAMED_IN_A_LINE
                else f"{len(names)} files, {names[0]} to {names[-1]},"
            )
            said.append(f"{few} in {folder}")
        raise InputError(
            f"{error}; {case.name} needs {' and '.join(said)}; --needs gives each one's address"
        ) from None


def _run(case: Case, into: Path) -> tuple[str, list[Figure]]:
    printout, figures = "", []
    for run in case.runs:
        words = case.words(run, into)
        job = find_job(words[:2])
        output = job.compute(job.make_context(job.name, words[2:]).params)
        printout += output.printout if run.get("print", True) else ""
        figures += case.figures(run, plain(output.summary), output.printout)
    return printout, figures


@click.command("cases", cls=Command)
@click.argument("name", required=False)
@options.into
@click.option("--needs", is_flag=True, help="List the files that are lacking, and fetch nothing.")
@options.base_url
def command(name: str | None, into: Path | None, needs: bool, base_url: str | None) -> Output:
    """List the papers' own runs; or fetch the data for NAME, run it, and compare."""
    if name is None:
        lines = (f"{case.name:20}{case.title}" for case in all_cases())
        return Listing(list(lines), {"cases": [_listed(case) for case in all_cases()]})
    case, into = case_called(name), into or data_folder()
    if needs:
        lacking = [
            {"path": str(path), "url": item.moved_to(base_url).url}
            for path, item in case.lacking(into)
        ]
        lines = (f"{item['path']}  {item['url']}" for item in lacking)
        return Listing(
            list(lines) or ["Nothing is lacking."],
            {"cases": [_listed(case)], "needs": lacking},
        )
    _gather(case, into, base_url)
    beside = ["", "BESIDE THE PAPER"]
    try:
        printout, figures = _run(case, into)
    except TooFewReports as error:
        if case.fallback_time is None:
            raise
        note = (
            f"{case.time[-5:-3]}Z has too few reports, so the run starts at "
            f"{case.fallback_time[-5:-3]}Z."
        )
        case = evolve(case, time=case.fallback_time)
        printout, figures = _run(case, into)
        warn(f"{error}; the run starts at {case.time}")
        beside += paragraph(note)
    for figure in figures:
        beside += paragraph(figure.what)
        for label, value in (("PAPER", figure.printed), ("OURS ", figure.ours)):
            beside += paragraph(f"  {label} {_typed(value)}", " " * 8)
    return Listing(
        [*printout.splitlines(), *beside], {"cases": [_listed(case)], "figures": figures}
    )
