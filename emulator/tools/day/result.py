"""What `day` and `demo` return: the runs that were made, and those that could not be."""

import shlex
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from attrs import frozen

from emulator.commands import registry
from emulator.core.calendar import iso_date
from emulator.pages.in_site import NO_OUTCOME
from emulator.runs.day_part import DayPart, Further, Step
from emulator.runs.output import Output
from emulator.runs.result import Result
from formats.arrays import Time
from formats.lineage import Lineage
from formats.memory import HeldGrids, HeldTable

INDEX = "index.html"
_MOST_NAMED = 3  # of the files in one folder


def day_parts() -> dict[str, DayPart]:
    return {name: part for name, card in registry.programs().items() if (part := card.day())}


class Shortfall(NamedTuple):
    """A program that could not run, or that ran on less than it should have had."""

    program: str
    reason: str
    cause: str  # the reason as a page shows it, with no path or flag
    fetch: Sequence[str] = ()  # the commands that would get its data

    def as_json(self) -> dict[str, Any]:
        return {"program": self.program, "reason": self.reason, "fetch": self.fetch}


def _wrapped(text: str) -> list[str]:
    lines = textwrap.wrap(text, 77, break_long_words=False, break_on_hyphens=False)
    return [f"  {line}" for line in lines]


def _files_in_words(steps: Sequence[Step]) -> list[str]:
    """Return the files that some runs were given, or for many their number and folder."""
    folders: dict[Path, list[Path]] = {}
    for file in dict.fromkeys(file for step in steps for file in step.files):
        short = file.relative_to(Path.cwd()) if file.is_relative_to(Path.cwd()) else file
        folders.setdefault(short.parent, []).append(short)
    words: list[str] = []
    for folder, inside in folders.items():
        is_few = len(inside) <= _MOST_NAMED
        words += map(str, inside) if is_few else [f"{len(inside)} files in {folder}"]
    return words


def _in_service(date: str) -> str:
    cards = registry.programs().values()
    running = [f"{c.name} was {c.service.state}" for c in cards if c.service.was_running(date)]
    words = " and ".join(running) or "none was in service"
    return f"On that date, so far as the papers say, {words}."


@frozen(repr=False)
class Day(Output):
    title: str
    date: Time | None  # None for the embedded cases, which are of several
    ran: Sequence[Step]
    skipped: Sequence[Shortfall]
    short: Sequence[Shortfall]
    out: Path | None
    closing: Sequence[str]
    further: Sequence[Further] = ()

    @property
    def results(self) -> dict[str, Result]:
        """Each run's result, by the name of its folder. For `demo`, each program's first."""
        return {
            step.folder: step.result
            for step in self.ran
            if self.date is not None or step.folder == step.program
        }

    def status(self, program: str) -> str:
        """Return whether it was in service on the date or, in `demo`, if its data are real."""
        if self.date is not None:
            return registry.programs()[program].service.on(iso_date(self.date))
        is_simulated = any(step.result.simulated for step in self.steps_of(program))
        return "simulated data" if is_simulated else "real data"

    def steps_of(self, program: str) -> list[Step]:
        return [step for step in self.ran if step.program == program]

    def verdict(self, program: str) -> str:
        """Return whether a program was right, as its last run with a verdict tells it."""
        verdicts = [step.verdict for step in self.steps_of(program) if step.verdict]
        return verdicts[-1] if verdicts else NO_OUTCOME

    def shortfalls(self, program: str) -> list[tuple[str, Shortfall]]:
        """Return what a program lacked, each with its heading."""
        headed = {"Not run": self.skipped, "Short of data": self.short}
        return [
            (heading, shortfall)
            for heading, shortfalls in headed.items()
            for shortfall in shortfalls
            if shortfall.program == program
        ]

    def folder(self, step: Step) -> Path:
        return (self.out or Path()) / step.folder

    def command(self, step: Step) -> str:
        """Return a run's command line, in which another run's result is named by its folder."""
        record = step.result.record
        if any(isinstance(file.in_memory, HeldTable) for file in record.inputs):
            # Simulated reports are in no file but the run's own copy, which a site keeps.
            if not self.out:
                return "oldcast demo --out=demo"
            return f"oldcast replay {shlex.quote(str(self.folder(step)))}"
        paths = {option: list(typed) for option, typed in record.typed_paths.items()}
        for file in record.inputs:
            if isinstance(file.in_memory, HeldGrids):
                made_by = Lineage.from_attributes(file.in_memory.dataset.attrs).steps[-1]
                maker = next(run for run in self.ran if run.result.handed_on().steps[-1] == made_by)
                paths.setdefault(file.option, []).append(str(self.folder(maker)))
        return f"{record.command_line(paths)} --out={shlex.quote(str(self.folder(step)))}"

    def contents(self) -> Mapping[str, Any]:
        ran = [
            {
                "program": step.program,
                "command": self.command(step),
                "folder": str(self.folder(step)) if self.out else None,
                "files": list(map(str, step.files)),
                "words": step.words,
                "simulated": step.result.simulated,
                "cautions": step.result.cautions,
            }
            for step in self.ran
        ]
        contents: dict[str, Any] = {
            "ran": ran,
            "skipped": [skipped.as_json() for skipped in self.skipped],
            "short": [short.as_json() for short in self.short],
        }
        if self.date is not None:
            service = {name: self.status(name) for name in registry.programs()}
            contents |= {"date": iso_date(self.date), "service": service}
        return contents

    def main_table(self) -> str:
        return "ran"

    def lines(self) -> Iterator[str]:
        yield self.title
        if self.date is not None:
            yield _in_service(iso_date(self.date))
        for name, card in registry.programs().items():
            steps = self.steps_of(name)
            if steps or self.shortfalls(name):
                real = "" if self.date is not None else f" ({self.status(name)})"
                yield from ("", f"{name}, {card.paper.year}: {card.headline}{real}")
            for step in steps:
                yield from (f"  | {line}" for line in step.excerpt)
            if steps:
                simulated = self.date is not None and any(step.result.simulated for step in steps)
                words = [f"{step.meaning} {step.words}".strip() for step in steps]
                yield from _wrapped(
                    " ".join(words) + (" The data are simulated." if simulated else "")
                )
                if self.date is None:
                    yield from _wrapped(self.verdict(name))
            if self.date is not None:
                yield from (f"  Used: {files}" for files in _files_in_words(steps))
            for heading, shortfall in self.shortfalls(name):
                yield from _wrapped(f"{heading}: {shortfall.reason}.")
                yield from (f"    {command}" for command in shortfall.fetch)
        yield ""
        if self.out:
            yield f"The charts and the printouts are in {self.out / INDEX}"
        elif self.ran:
            yield "Add --out FOLDER for the charts and the whole printouts."
        yield from self.closing
