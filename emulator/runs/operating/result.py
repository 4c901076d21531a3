"""An operation, presented as the operator's log and as a page."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from attrs import frozen

from emulator.core.calendar import as_datetime, long_time, period_date, period_time
from emulator.core.constants import Entry
from emulator.core.papers import Description
from emulator.pages.in_site import InSite
from emulator.pages.printing import SIMULATED, paragraph
from emulator.pages.templates import rendered
from emulator.runs.operating.ledger import OWN_FILE, Logged
from emulator.runs.operating.routine import Turn
from emulator.runs.output import Output
from emulator.runs.record import PRINTOUT
from formats.period.circuit import split_heading

LOG, INDEX = "log.txt", "index.html"
_MOST_SKIPS_LISTED = 20  # in a row, for one reason


class SentProduct(NamedTuple):
    """A product, as its turn's page shows it."""

    name: str
    anchor: str
    time: str
    heading: str
    text: str
    is_printout: bool


def sent_products(entry: Logged, turn: Turn) -> list[SentProduct]:
    printout = turn.result.printout
    files = {PRINTOUT: printout.encode(), **turn.result.records(), **turn.files}
    products = []
    for event in turn.events:
        if event.sent:
            heading, text = (part.decode() for part in split_heading(files[event.sent]))
            time, is_printout = long_time(entry.time_of(event)), text in printout
            products.append(
                SentProduct(event.product, event.anchor, time, heading.strip(), text, is_printout)
            )
    return products


def index_title(program: Description) -> str:
    return f"{program.title}: a replay of its routine"


@frozen(repr=False)
class Operation(Output):
    program: Description
    timetable: Sequence[Entry]
    measure: str
    unit: str
    logged: Sequence[Logged]

    @property
    def turns(self) -> list[Logged]:
        return [turn for turn in self.logged if not turn.reason]

    @property
    def skipped(self) -> list[Logged]:
        return [turn for turn in self.logged if turn.reason]

    @property
    def cautions(self) -> list[str]:
        return list(dict.fromkeys(caution for turn in self.turns for caution in turn.cautions))

    def contents(self) -> Mapping[str, Any]:
        turns = [
            {
                "time": turn.time,
                "folder": turn.folder,
                "sent": {event.sent: turn.time_of(event) for event in turn.events if event.sent},
                "score": turn.score,
                "cautions": turn.cautions,
            }
            for turn in self.turns
        ]
        return {
            "turns": turns,
            "skipped": [{"time": turn.time, "reason": turn.reason} for turn in self.skipped],
            "measure": self.measure,
            "simulated": SIMULATED in self.cautions,
            "cautions": self.cautions,
        }

    def main_table(self) -> str:
        return "turns"

    def lines(self) -> Iterator[str]:
        yield f"{self.program.name.upper()} OPERATOR'S LOG. TIMES ARE GREENWICH"
        yield "A REPLAY BY OLDCAST, AND NO RECORD OF WHAT WAS ISSUED AT THE TIME"
        for rule in self.timetable:
            yield from paragraph(f"{rule.meaning} ({rule.mark})", "  ")
        always = [c for c in self.cautions if all(c in turn.cautions for turn in self.turns)]
        for caution in always:
            yield from paragraph(caution, "  ")
        for reason, group in itertools.groupby(self.logged, lambda turn: turn.reason):
            turns = list(group)
            if reason and len(turns) > _MOST_SKIPS_LISTED:
                first, last = period_time(turns[0].time), period_time(turns[-1].time)
                yield from ("", f"{len(turns)} TURNS, FROM {first} TO {last}")
                yield from _entry(turns[0], always)
                continue
            for turn in turns:
                yield from ("", f"TURN OF {period_time(turn.time)}", *_entry(turn, always))
        yield from ("", f"TURNS MADE {len(self.turns)}, SKIPPED {len(self.skipped)}")

    def write(self, folder: Path, in_site: InSite | None = None) -> None:
        stretches = itertools.groupby(self.logged, lambda turn: bool(turn.reason))
        page = rendered(
            "runs/operating/index.html",
            operation=self,
            title=index_title(self.program),
            stretches=[list(turns) for _, turns in stretches],
            long_time=long_time,
            in_site=in_site,
        )
        for name, text in ((LOG, self.printout), (INDEX, page)):
            with OWN_FILE.open(folder / name) as stream:
                stream.write(text.encode(errors="replace"))


def _entry(turn: Logged, in_heading: Sequence[str]) -> Iterator[str]:
    if turn.reason:
        yield from paragraph(f"  SKIPPED: {turn.reason}", " " * 11)
    for caution in turn.cautions:
        if caution not in in_heading:
            yield from paragraph(f"  {caution}", "    ")
    for event in turn.events:
        time = turn.time_of(event)
        clock = f"{period_date(time)[:6]} {as_datetime(time):%H%M}"
        yield from paragraph(f"  {clock}  {event.words}", " " * 15)
