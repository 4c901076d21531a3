"""A program's description: its name, its paper and its years of service."""

from dataclasses import dataclass
from typing import NamedTuple


class Paper(NamedTuple):
    authors: tuple[str, ...]  # as "Glahn, H. R."
    year: int
    title: str
    published: str  # the journal and pages, or the series and number

    @property
    def citation(self) -> str:
        *others, last = self.authors
        authors = f"{', '.join(others)} and {last}" if others else last
        return f"{authors}, {self.year}: {self.title}. {self.published}."


class Service(NamedTuple):
    """Who ran a program, and when, so far as its paper says."""

    by: str
    words: str  # a sentence on when it ran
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
        return self.state if date <= self.last else "perhaps still in use; its paper does not say"


@dataclass(frozen=True, kw_only=True)  # and not attrs, for which `oldcast --help` would wait
class Description:
    name: str  # of its folder, and of its command
    title: str
    headline: str  # what it is, in --help and in `demo`
    paper: Paper
    purpose: str = ""  # what it does, in one sentence for --help
    service: Service = Service("its author", "It was never run as a service.")
    short_title: str = ""  # for a column of the scoreboard, if it has hindcasts
    about: str = ""  # what it does, in three sentences
