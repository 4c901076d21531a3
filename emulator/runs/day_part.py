"""What a program needs in order to take part in `day` and `demo`."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import numpy as np
from attrs import field, frozen

from emulator.core.archive import Archive
from emulator.core.calendar import anniversaries, as_datetime, iso_date, midnight, window
from emulator.pages.in_site import InSite
from emulator.runs.input_files import paths_on_disk
from emulator.runs.result import Result
from formats.arrays import DAY, Time, Times
from formats.errors import InputError, counted, gathering, warn

_Choice = TypeVar("_Choice")
_Made = TypeVar("_Made")

REANALYSIS_BEGINS = np.datetime64("1948-01-01")
REANALYSIS_ENDS = np.datetime64("2026-03-17")
REANALYSIS_YEARS = as_datetime(REANALYSIS_BEGINS).year, as_datetime(REANALYSIS_ENDS).year
GFS_BEGINS = np.datetime64("2021-03-23")
_HISTORY, _SEQUEL = 10 * DAY, 18 * DAY  # of charts that a candidate needs before and after it


@frozen(eq=False)
class Grids:
    """Files that belong together."""

    paths: Sequence[Path]
    archive: Archive
    is_named: bool  # whether all are the user's own, and none a download

    def times_on(self, date: Time) -> Times:
        times = self.archive.times("z500")
        return np.compress(midnight(times) == date, times)


@frozen(eq=False)
class StationSet:
    """Files of one kind from one folder, with any list of their stations."""

    paths: Sequence[Path]
    reports: Any  # those of the date and the two days after; of daily records, all
    is_named: bool


class Upper(NamedTuple):
    """A forecast of 500 mb height that one program hands on to the next."""

    forecast: Result
    is_named: bool  # whether it started from the user's own data


@frozen(eq=False)
class DayData:
    """The data that bear on a date. Each list has the user's own first."""

    date: Time
    analyses: Sequence[Grids] = ()
    forecasts: Sequence[Grids] = ()  # real models'
    normals: Sequence[Grids] = ()
    stations: Mapping[str, Sequence[StationSet]] = field(factory=dict)  # by kind
    upper: list[Upper] = field(factory=list)

    def archives(self, quantity: str) -> list[Grids]:
        """Return the analyses that hold the date and the year before, as analogs need."""
        return [
            grids
            for grids in self.analyses
            if grids.archive.has(quantity) and grids.times_on(self.date).size
            if grids.archive.times(quantity)[0] < self.date - 300 * DAY
        ]


class MissingData(NamedTuple):
    """Data that the user's files lack, and the `fetch` that gets them if no sample has them."""

    kind: str  # sounding, surface, daily, upper, seasons or normals
    source: str | None = None
    arguments: Mapping[str, Any] = {}
    has_spare: bool = False  # a run may be whole without all of it, and reports its own shortfall


def _bank_years(date: Time, years: int) -> tuple[int, int]:
    last = min(as_datetime(date).year, REANALYSIS_YEARS[1])
    return max(last - years, REANALYSIS_YEARS[0]), last


def seasons_needed(date: Time, years: int, days_before: int, **wanted: Any) -> list[MissingData]:
    """Return so many years of the date's season, with the GFS for recent days."""
    first, last = map(str, _bank_years(date, years))
    season = {"first": first, "last": last, "season": iso_date(date), **wanted}
    needs = [MissingData("seasons", "ncep", season, has_spare=True)]
    if date > REANALYSIS_ENDS:
        days = {"first": iso_date(date - days_before * DAY), "last": iso_date(date + 5 * DAY)}
        needs.append(MissingData("seasons", "gfs", {**days, "hour": wanted["hour"], "hours": 0}))
    return needs


def season_shortfall(
    searched: Times, date: Time, years: int, window_days: int, charts_a_day: int
) -> str:
    """Return a sentence if a search had fewer candidates than the reanalysis would give it."""
    centres = anniversaries(date, np.arange(*_bank_years(date, years)))
    days = window(centres[:, None], window_days, window_days).ravel()
    days = days[(days >= REANALYSIS_BEGINS + _HISTORY) & (days <= REANALYSIS_ENDS - _SEQUEL)]
    had = int(np.isin(midnight(searched), days).sum())
    due = charts_a_day * len(days)
    if had >= due:
        return ""
    return (
        f"it searched {had:,} of the {due:,} charts within {window_days} days of this date in "
        f"{counted(len(centres), 'earlier year')}"
    )


class Step(NamedTuple):
    """One run, told in plain words."""

    folder: str
    name: str  # of its page
    result: Result
    said: str
    gist: str = ""  # `said` in brief, with no word that needs the glossary
    verdict: str = ""  # whether it was right, if that is known
    figures: Sequence[str] = ()  # a sentence for each score
    chart: str = ""  # the name of the chart for the index, if not the main one
    excerpt: Sequence[str] = ()  # a few lines of its printout, for `demo`
    spare_columns: Sequence[range] = ()  # of the excerpt, which a phone leaves out
    meaning: str = ""  # how to read the excerpt
    shortfall: str = ""  # the data that it lacked

    @property
    def program(self) -> str:
        return self.result.record.program

    @property
    def words(self) -> str:
        return " ".join([self.said, *self.figures]).strip()

    @property
    def files(self) -> list[Path]:
        return paths_on_disk(self.result.record.inputs)

    def in_columns(self, line: str) -> Iterator[tuple[str, bool]]:
        """Yield each part of a line of the excerpt, and whether it is spare."""
        done = 0
        for spare in self.spare_columns:
            yield line[done : spare.start], False
            yield line[spare.start : spare.stop], True
            done = spare.stop
        yield line[done:], False


class Further(NamedTuple):
    """More to see, which `demo` makes only when it writes a site."""

    page: str  # its address in the site, as folder/name
    name: str
    about: str
    command: str  # that makes the same
    write: Callable[[Path, InSite], object]  # fills its folder


class DayPart(ABC):
    @abstractmethod
    def needs(self, data: DayData) -> Sequence[MissingData]:
        """Return all that the date needs besides `data`, which are the user's own."""

    @abstractmethod
    def replay(self, data: DayData) -> Iterator[Step]:
        """Yield the date's runs, or raise an InputError that says why there are none."""

    @abstractmethod
    def demonstrate(self) -> Iterator[Step]:
        """Yield the run of the embedded case, and then any that scores it."""

    def further(self) -> Sequence[Further]:
        """Return what else `demo` leads to."""
        return ()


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
