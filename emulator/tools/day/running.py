"""`day` and `demo`: every program that can run, one after another."""

import shlex
from collections.abc import Mapping, Sequence
from pathlib import Path

from attrs import define, field, frozen

from emulator.commands import registry
from emulator.core.already_read import reusing
from emulator.core.calendar import When, iso_date, long_date, midnight, parse_time
from emulator.runs.day_part import DayData, DayPart, MissingData, Step
from emulator.tools.day.find_data import FoundFiles, day_data, downloaded_files, named_files
from emulator.tools.day.plan_downloads import PendingOrder, fetch_all, pending_orders
from emulator.tools.day.result import Day, Ran, Shortfall
from emulator.tools.download.files import data_folder, now, on_server
from formats.errors import InputError, first_few, warn
from formats.paths import PathLike, found

REAL_DAY = "oldcast day 1974-04-03 --fetch --out outbreak"


@frozen
class Fetching:
    base_url: str | None = None
    yes: bool = False


def _parts() -> dict[str, DayPart]:
    return {name: part for name, card in registry.programs().items() if (part := card.day())}


def run_demo(out: Path | None) -> Day:
    parts = _parts()
    ran = [Ran(name, step) for name, part in parts.items() for step in part.demonstrate()]
    further = [more for part in parts.values() for more in part.further()]
    closing = [line for more in further for line in (f"{more.name}:", f"  {more.command}")]
    closing += ["For a real day, the tornado outbreak of 3 April 1974:", f"  {REAL_DAY}"]
    title = "Five weather programs, each on its embedded case"
    return Day(title, None, ran, [], [], out, closing, further)


def run_day(
    when: When,
    paths: Sequence[PathLike],
    into: Path | None,
    fetching: Fetching | None,
    out: Path | None,
) -> Day:
    """Find the date's data, fetch what is missing if asked to, and run each program."""
    date, parts = midnight(parse_time(when)), _parts()
    if date != parse_time(when):
        warn(f"each program starts at its own hour of {iso_date(date)}")
    downloads = _Downloads(into, FoundFiles(date, is_named=False))
    own = FoundFiles(date, is_named=True)
    own.update(named_files(paths, downloads.folder))
    own_data = day_data(own, FoundFiles(date, is_named=False))
    downloads.plan({name: part.needs(own_data) for name, part in parts.items()}, fetching)

    data = day_data(own, downloads.inventory)
    ran, skipped, short = [], [], []
    with reusing(own.contents | downloads.inventory.contents):
        for name, part in parts.items():
            steps, failure = _run_program(name, part, data)
            ran += [Ran(name, step) for step in steps]
            if failure:
                skipped.append(downloads.why_skipped(name, failure))
            elif shortfall := downloads.why_short(name, steps):
                short.append(shortfall)
    _warn_of_unused(paths, ran)

    closing = []
    if not fetching and any(shortfall.fetch for shortfall in skipped + short):
        closing = ["Run this again with --fetch to download what is lacking."]
    elif skipped and date > now():
        closing = ["That date has not come yet, so there is nothing to fetch."]
    return Day(f"The forecasts of {long_date(date)}", date, ran, skipped, short, out, closing)


def _run_program(name: str, part: DayPart, data: DayData) -> tuple[list[Step], Shortfall | None]:
    """Return the program's runs, and the reason if it could make none."""
    steps: list[Step] = []
    try:
        for step in part.replay(data):
            steps.append(step)
    except Exception as error:  # whatever it is, the other programs go on
        failure = Shortfall(name, f"it failed with {error!r}", "its data could not be used")
        if isinstance(error, InputError):
            failure = Shortfall(name, str(error), error.cause)
        if not steps:
            return [], failure
        warn(f"{name} stopped part way: {failure.reason}")
    return steps, None


@define
class _Downloads:
    """What has been downloaded for a date, what has not, and why not."""

    into: Path | None
    inventory: FoundFiles
    pending: Mapping[str, Sequence[PendingOrder]] = field(factory=dict)  # by program
    troubles: Mapping[str, str] = field(factory=dict)  # by the order's command

    @property
    def folder(self) -> Path:
        return self.into or data_folder()

    def plan(self, needs: Mapping[str, Sequence[MissingData]], fetching: Fetching | None) -> None:
        """Find each program's pending orders, after fetching all that can be, if asked to."""
        self.inventory.update(downloaded_files(self.folder))
        date, gridded = self.inventory.date, self.inventory.gridded()
        self.pending = {
            name: pending_orders(missing, date, self.folder, gridded)
            for name, missing in needs.items()
        }
        if not fetching:
            return
        on_server("", fetching.base_url)  # a bad address is refused before any work
        if any(self.pending.values()):
            self.troubles = fetch_all(
                self.pending, self.folder, fetching.base_url, yes=fetching.yes
            )
            self.plan(needs, None)

    def why_skipped(self, name: str, failure: Shortfall) -> Shortfall:
        # No program is skipped for want of normals.
        vital = [pending for pending in self.pending[name] if pending.order.source != "normals"]
        return self._with_remedy(failure, vital)

    def why_short(self, name: str, steps: Sequence[Step]) -> Shortfall | None:
        """Return what the program's runs should have had and did not, or None."""
        reasons = [step.shortfall for step in steps if step.shortfall]
        vital = [pending for pending in self.pending[name] if not pending.has_spare]
        if not reasons and not vital:
            return None
        words = "; ".join([*reasons, *(pending.words for pending in vital)])
        orders = self.pending[name] if reasons else vital
        return self._with_remedy(Shortfall(name, words, words), orders)

    def _with_remedy(self, shortfall: Shortfall, orders: Sequence[PendingOrder]) -> Shortfall:
        """Add the commands that would get the data, and the first trouble in fetching them."""
        commands, troubles = [], []
        for order, *_ in orders:
            command = order.command()
            if command in self.troubles:
                troubles.append(self.troubles[command])
            if self.into:
                command += f" --into {shlex.quote(str(self.into / order.folder_name))}"
            commands.append(command)
        return shortfall._replace(
            reason="; ".join([shortfall.reason, *troubles[:1]]), fetch=commands
        )


def _warn_of_unused(paths: Sequence[PathLike], ran: Sequence[Ran]) -> None:
    used = {file.resolve() for _, step in ran for file in step.files}
    unused = [str(given) for given in paths if used.isdisjoint(map(Path.resolve, found(given)))]
    if ran and unused:
        warn(f"no run could use {first_few(unused, 3)}")
