"""Running one of the papers' own cases, and setting it beside the paper."""

from pathlib import Path
from typing import Any

from attrs import evolve

from emulator.commands.command_line import run_as_typed
from emulator.core.progress import say
from emulator.pages.printing import paragraph
from emulator.runs.output import Listing
from emulator.tools.download.cases import Case, Figure
from emulator.tools.download.fetch import fetch, with_advice
from formats.errors import InputError, TooFewReports, warn

_NAMED_IN_A_LINE = 4


def case_summary(case: Case) -> dict[str, Any]:
    return {name: getattr(case, name) for name in ("name", "program", "time", "title")}


def _typed(value: Any) -> str:
    if isinstance(value, list):
        return " ".join(map(_typed, value))
    return f"{value:.3g}" if isinstance(value, float) else "///" if value is None else str(value)


def _fetch_data(case: Case, into: Path, base_url: str | None) -> None:
    try:
        for order, folder in case.orders(into).values():
            fetch(order, folder, base_url, say)
    except InputError as error:
        by_folder: dict[Path, list[str]] = {}
        for path, _ in case.lacking(into):
            by_folder.setdefault(path.parent, []).append(path.name)
        needed = []
        for folder, names in by_folder.items():
            few = (
                ", ".join(names)
                if len(names) <= _NAMED_IN_A_LINE
                else f"{len(names)} files, {names[0]} to {names[-1]},"
            )
            needed.append(f"{few} in {folder}")
        advice = f"{case.name} needs {' and '.join(needed)}; --needs gives each one's address"
        raise with_advice(error, advice) from None


def _run(case: Case, into: Path) -> tuple[str, list[Figure]]:
    printout, figures = "", []
    for run in case.runs:
        output = run_as_typed(case.words(run, into))
        printout += output.printout if run.get("print", True) else ""
        figures += case.figures(run, output)
    return printout, figures


def run_case(case: Case, into: Path, base_url: str | None) -> Listing:
    _fetch_data(case, into, base_url)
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
        [*printout.splitlines(), *beside], {"cases": [case_summary(case)], "figures": figures}
    )
