"""A program's card: all that the rest of oldcast knows about it.

`oldcast --help` reads every card, so a card imports what it needs inside its methods.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    import click

    from emulator.core.archive import Archive
    from emulator.core.constants import ConstantTable
    from emulator.core.polar import PolarGrid
    from emulator.kit.day import Guide
    from emulator.kit.decoding import Codec
    from emulator.kit.printed_numbers import Recomputed
    from formats.modern.records import Reports


class Paper(NamedTuple):
    authors: tuple[str, ...]  # as "Glahn, H. R."
    year: int
    title: str
    published: str  # the journal and pages, or the series and number


class Service(NamedTuple):
    """Who ran a program, and when, so far as its paper says."""

    by: str
    words: str  # on when, as a sentence
    first: str | None = None  # None for one that was never in service
    last: str | None = None  # the last day for which the paper vouches
    state: str = "in service"  # between those days

    def was_running(self, date: str) -> bool:
        return self.on(date) == self.state

    def on(self, date: str) -> str:
        if self.first is None or self.last is None:
            return "never in service"
        if date < self.first:
            return "not yet in service"
        return self.state if date <= self.last else "later than its paper's record"


class Use(NamedTuple):
    """What a program can do with a file, for `oldcast read`."""

    words: str
    supporting: bool = False  # the file is not the program's main input, or is only a part of it


class Program(ABC):
    name: str  # of its folder, and of its command
    title: str
    headline: str  # its line in --help
    paper: Paper
    service: Service = Service("its author", "It was never run as a service.")
    about = ""  # what it does, in three sentences

    @abstractmethod
    def commands(self) -> click.Group: ...

    @abstractmethod
    def constants(self) -> ConstantTable: ...

    def check(self) -> Iterable[Recomputed]:
        """The paper's printed numbers that can be worked out again."""
        return ()

    def codecs(self) -> Sequence[Codec]:
        """Its period records."""
        return ()

    def areas(self) -> Mapping[str, PolarGrid]:
        """The named areas for which it needs soundings."""
        return {}

    def guide(self) -> Guide | None:
        """How it takes part in `day` and `demo`."""
        return None

    def uses_of_grids(self, archive: Archive) -> Sequence[Use]:
        return ()

    def uses_of_reports(self, reports: Reports) -> Sequence[Use]:
        return ()
