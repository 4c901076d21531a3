"""`day`: every program that can run on a date, one after another."""

import shlex
from collections.abc import Mapping, Sequence
from pathlib import Path

from emulator.core.already_read import reusing
from emulator.core.calendar import When, iso_date, long_date, midnight, parse_time
from emulator.runs.day_part import DayData, DayPart, MissingData, Step
from emulator.tools.day.find_data import FoundFiles, day_data, downloaded_files, named_files
from emulator.tools.day.plan_downloads import PendingOrder, fetch_all, pending_orders
from emulator.tools.day.result import Day, Shortfall, day_parts
from emulator.tools.download.files import data_folder, now, on_server
from formats.errors import InputError, first_few, warn
from formats.paths import PathLike, found


def run_day(
    when: When,
    paths: Sequence[PathLike],
    into: Path | None,
    out: Path | None,
    *,
    fetch: bool,
    yes: bool,
    base_url: str | None,
) -> Day:
    """Find the date's data, fetch what is missing if asked to, and run each program."""
    date, parts = midnight(parse_time(when)), day_parts()
    if date != parse_time(when):
        warn(f"the time is ignored: each program starts at its own hour of {iso_date(date)}")
    downloads = _Downloads(into, FoundFiles(date, is_named=False))
    own = FoundFiles(date, is_named=True)
    own.update(named_files(paths, downloads.folder))
    own_data = day_data(own, downloads.files)  # which are not listed yet
    needs = {name: part.needs(own_data) for name, part in parts.items()}
    downloads.plan(needs)
    if fetch:
        on_server("", base_url)  # a bad address is refused before any work
        if any(downloads.pending.values()):
            downloads.troubles = fetch_all(downloads.pending, downloads.folder, base_url, yes=yes)
            downloads.plan(needs)

    data = day_data(own, downloads.files)
    ran, skipped, short = [], [], []
    with reusing(own.contents | downloads.files.contents):
        for name, part in parts.items():
            steps, failure = _run_program(name, part, data)
            ran += steps
            if failure:
                skipped.append(downloads.why_skipped(name, failure))
            elif shortfall := downloads.why_short(name, steps):
                short.append(shortfall)
    _warn_of_unused(paths, ran)

    closing = []
    if not fetch and any(shortfall.fetch for shortfall in skipped + short):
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


class _Downloads:
    """What has been downloaded for a date, what has not, and why not."""

    def __init__(self, into: Path | None, files: FoundFiles) -> None:
        self.into, self.folder, self.files = into, into or data_folder(), files
        self.pending: dict[str, list[PendingOrder]] = {}  # by program
        self.troubles: dict[str, str] = {}  # by the order's command

    def plan(self, needs: Mapping[str, Sequence[MissingData]]) -> None:
        """List the downloaded files, and find each program's orders that they do not meet."""
        self.files.update(downloaded_files(self.folder))
        gridded = self.files.gridded()
        for name, missing in needs.items():
            self.pending[name] = pending_orders(missing, self.files.date, self.folder, gridded)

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


def _warn_of_unused(paths: Sequence[PathLike], ran: Sequence[Step]) -> None:
    used = {file.resolve() for step in ran for file in step.files}
    unused = [str(given) for given in paths if used.isdisjoint(map(Path.resolve, found(given)))]
    if ran and unused:
        warn(f"no run could use {first_few(unused, 3)}")
