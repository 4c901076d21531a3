"""What a program needs in order to take part in `day` and `demo`."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import numpy as np
from attrs import field, frozen

from emulator.core.archive import Archive
from emulator.core.calendar import iso_date, midnight
from emulator.kit.result import Result
from formats.arrays import DAY, Time, Times
from formats.errors import InputError, gathering, warn

_Choice = TypeVar("_Choice")
_Made = TypeVar("_Made")

REANALYSIS_YEARS = 1948, 2026
REANALYSIS_ENDS = np.datetime64("2026-03-17")
GFS_BEGINS = np.datetime64("2021-03-23")


@frozen(eq=False)
class Grids:
    """Files that belong together."""

    paths: Sequence[Path]
    archive: Archive

    def times_on(self, date: Time) -> Times:
        times = self.archive.times("z500")
        return np.compress(midnight(times) == date, times)


@frozen(eq=False)
class StationSet:
    """Files of one kind from one folder, with any list of their stations."""

    paths: Sequence[Path]
    reports: Any  # those of the date and the two days after; of daily records, all


@frozen(eq=False)
class DayData:
    """The data that bear on a date. Each list has the likeliest first."""

    date: Time
    analyses: Sequence[Grids] = ()
    forecasts: Sequence[Grids] = ()  # real models'
    normals: Sequence[Grids] = ()
    stations: Mapping[str, Sequence[StationSet]] = field(factory=dict)  # by kind
    upper: list[Result] = field(factory=list)  # forecasts that the programs before have made

    def archives(self, quantity: str) -> list[Grids]:
        """Return the analyses that hold the date and the year before, as analogs need."""
        return [
            grids
            for grids in self.analyses
            if grids.archive.has(quantity) and grids.times_on(self.date).size
            if grids.archive.times(quantity)[0] < self.date - 300 * DAY
        ]


class Need(NamedTuple):
    """Data that are lacking, and the `fetch` that would get them if no sample has them."""

    kind: str  # sounding, surface, daily, upper, seasons or normals
    source: str | None = None
    arguments: Mapping[str, Any] = {}


def seasons_needed(date: Time, years: int, days_before: int, **wanted: Any) -> list[Need]:
    """Return the need for so many years of the date's season, with the GFS for recent days."""
    last = min(int(iso_date(date)[:4]), REANALYSIS_YEARS[1])
    span = {"first": str(max(last - years, REANALYSIS_YEARS[0])), "last": str(last)}
    needs = [Need("seasons", "ncep", {**span, "season": iso_date(date), **wanted})]
    if date > REANALYSIS_ENDS:
        days = {"first": iso_date(date - days_before * DAY), "last": iso_date(date + 5 * DAY)}
        needs.append(Need("seasons", "gfs", {**days, "hour": wanted["hour"], "hours": 0}))
    return needs


class Step(NamedTuple):
    """One run, told in plain words."""

    folder: str
    result: Result
    words: str
    excerpt: Sequence[str] = ()  # a few lines of its printout, for `demo`
    meaning: str = ""  # how to read them


class DayPart(ABC):
    @abstractmethod
    def needs(self, data: DayData) -> Sequence[Need]: ...

    @abstractmethod
    def replay(self, data: DayData) -> Iterator[Step]:
        """Yield the date's runs, or raise an InputError that says why there are none."""

    @abstractmethod
    def demonstrate(self) -> Step:
        """Return the run of the embedded case."""


def first_that_runs(
    choices: Iterable[_Choice], run: Callable[[_Choice], _Made], if_none: str
) -> _Made:
    """Return the first choice's run that succeeds, with its warnings, or raise the first error."""
    errors = []
    for choice in choices:
        try:
            with gathering() as messages:
                made = run(choice)
        except InputError as error:
            errors.append(error)
            continue
        for message in messages:
            warn(message)
        return made
    raise errors[0] if errors else InputError(if_none)


def lines_from(printout: str, opening: str, count: int) -> list[str]:
    lines = printout.splitlines()
    start = next(place for place, line in enumerate(lines) if line.startswith(opening))
    return lines[start : start + count]
