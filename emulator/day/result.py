"""What `day` and `demo` return: the runs that were made, and those that could not be."""

import shlex
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from attrs import frozen

from emulator.core.calendar import iso_date
from emulator.kit import registry
from emulator.kit.day import Step
from emulator.kit.output import Output
from formats.arrays import Time
from formats.lineage import Lineage

INDEX = "index.html"


class Ran(NamedTuple):
    program: str
    step: Step


class Skipped(NamedTuple):
    program: str
    reason: str
    fetch: Sequence[str]  # the commands that would get its data


def _wrapped(text: str) -> list[str]:
    lines = textwrap.wrap(text, 77, break_long_words=False, break_on_hyphens=False)
    return [f"  {line}" for line in lines]


@frozen(repr=False)
class Day(Output):
    title: str
    date: Time | None  # None for the embedded cases, which are of several
    ran: Sequence[Ran]
    skipped: Sequence[Skipped]
    out: Path | None
    closing: Sequence[str]

    def status(self, program: str) -> str:
        """Return whether it was in service on the date or, in `demo`, if its data are real."""
        if self.date is not None:
            return registry.programs()[program].service.on(iso_date(self.date))
        is_simulated = any(run.step.result.simulated for run in self.ran if run.program == program)
        return "simulated data" if is_simulated else "real data"

    def service_words(self) -> str:
        if self.date is None:
            return ""
        cards, date = registry.programs(), iso_date(self.date)
        running = [
            f"{name} was {card.service.state}"
            for name, card in cards.items()
            if card.service.was_running(date)
        ]
        return (
            f"On that date, so far as the papers say, "
            f"{' and '.join(running) or 'none was in service'}."
        )

    def folder(self, step: Step) -> Path:
        return (self.out or Path()) / step.folder

    def command(self, step: Step) -> str:
        """Return a run's command line, in which another run's result is named by its folder."""
        folders = {run.step.result.handed_on().steps[-1]: self.folder(run.step) for run in self.ran}

        def folder_of(held: Any) -> str:
            return str(folders[Lineage.from_attributes(held.dataset.attrs).steps[-1]])

        asked = step.result.asked
        paths = {
            key: [*given.typed, *map(folder_of, given.in_memory)]
            for key, given in asked.given.items()
        }
        return f"{asked.command_line(paths)} --out={shlex.quote(str(self.folder(step)))}"

    def contents(self) -> Mapping[str, Any]:
        ran = [
            {
                "program": program,
                "command": self.command(step),
                "folder": str(self.folder(step)) if self.out else None,
                "words": step.words,
                "simulated": step.result.simulated,
                "cautions": step.result.cautions,
            }
            for program, step in self.ran
        ]
        contents: dict[str, Any] = {
            "ran": ran,
            "skipped": [skipped._asdict() for skipped in self.skipped],
        }
        if self.date is not None:
            service = {name: self.status(name) for name in registry.programs()}
            contents |= {"date": iso_date(self.date), "service": service}
        return contents

    def lines(self) -> Iterator[str]:
        yield from filter(None, (self.title, self.service_words()))
        for name, card in registry.programs().items():
            steps = [step for program, step in self.ran if program == name]
            skipped = [skip for skip in self.skipped if skip.program == name]
            if steps or skipped:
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
            for _, reason, commands in skipped:
                yield from _wrapped(f"Not run: {reason}.")
                yield from (f"    {command}" for command in commands)
        yield ""
        if self.out:
            yield f"The charts and the printouts are in {self.out / INDEX}"
        elif self.ran:
            yield "Add --out FOLDER for the charts and the whole printouts."
        yield from self.closing
