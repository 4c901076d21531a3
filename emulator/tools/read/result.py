"""What a file is, what it covers, what it lacks, and which programs can run on it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from attrs import asdict, field, frozen

from emulator.commands.card import Use
from emulator.core.calendar import When, iso
from emulator.core.places import Where
from emulator.runs.output import Output
from formats.arrays import DAY, HOUR, Time, Times
from formats.errors import counted


@frozen(repr=False)
class Inventory(Output):
    kind: str  # grid, sounding, surface, daily or stations
    layout: str
    first: Time | None
    last: Time | None
    covers: list[str]
    missing: list[str]
    programs: list[str]
    values: dict[str, float] = field(factory=dict)
    notes: Sequence[str] = ()
    simulated: bool = False

    def contents(self) -> Mapping[str, Any]:
        return asdict(self, recurse=False)

    def main_table(self) -> list[dict[str, Any]]:
        return [self.single_values() | self.values]

    def lines(self) -> Iterator[str]:
        sections = {
            "is": [f"{self.layout} ({self.kind})"],
            "runs": [],
            "covers": self.covers,
            "missing": self.missing or ["nothing"],
            "notes": list(self.notes),
            "programs": self.programs or ["none"],
            "values": [f"{name} {round(value, 4):g}" for name, value in self.values.items()],
        }
        if self.simulated:
            sections["is"].append("simulated, not observed")
        if self.first is not None and self.last is not None:
            sections["runs"].append(f"from {iso(self.first)} to {iso(self.last)}")
        for heading, items in sections.items():
            for row, item in enumerate(items):
                yield f"{'' if row else heading:10}{item}"


@frozen
class Query:
    """The time and the place at which a file's values are wanted."""

    time: When | None = None
    at: Where | None = None
    station: str | None = None


def main_uses_first(uses: Iterable[Use]) -> list[str]:
    return [use.words for use in sorted(uses, key=lambda use: use.supporting)]


def spacing(times: Times) -> tuple[list[str], list[str]]:
    """Return lines on the times' usual step, and lines on the times that are missing from it."""
    steps, counts = np.unique(np.diff(times), return_counts=True)
    if not steps.size or (usual := steps[counts.argmax()]) > 7 * DAY:
        return [counted(len(times), "time")], []
    absent = int(((steps // usual - 1).clip(0) * counts).sum())
    first = times[int((np.diff(times) >= 2 * usual).argmax())] + usual
    covers = [f"{len(times)} times, as a rule {usual / HOUR:g} hours apart"]
    return covers, [f"{counted(absent, 'time')}, the first {iso(first)}"] if absent else []
