"""Which of a date's missing data are still to be fetched, and fetching them."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from attrs import evolve, field, frozen

from emulator.core.calendar import iso_date, midnight, parse_time
from emulator.core.progress import say
from emulator.runs.day_part import MissingData
from emulator.tools.day.group_grids import Gridded
from emulator.tools.download import samples, services
from emulator.tools.download.fetch import fetch
from emulator.tools.download.files import Download, now, size_in_words
from emulator.tools.download.orders import DownloadOrder
from formats import limits
from formats.arrays import DAY, Time, Times
from formats.errors import InputError

UNASKED_BYTES = 100 * limits.MEGABYTE
_MINUTE = np.timedelta64(1, "m")
_QUANTITIES = {500: "z500", 1000: "slp"}


class PendingOrder(NamedTuple):
    """An order for missing data, which the downloads do not yet meet."""

    order: DownloadOrder
    has_spare: bool  # a run may be whole without it
    is_provisional: bool = False  # every file is there, but may yet grow

    @property
    def words(self) -> str:
        if self.is_provisional:
            return f"its {self.order.folder_name} files are provisional, and will be fetched again"
        return f"its {self.order.folder_name} files are lacking, or only partly downloaded"


@frozen
class _Remainder(DownloadOrder):
    """The part of an order that no earlier download holds."""

    whole: DownloadOrder = field(kw_only=True)
    files: Sequence[Download] = field(kw_only=True)

    def command(self) -> str:
        return self.whole.command()

    def downloads(self, folder: Path) -> list[Download]:
        return list(self.files)


def pending_orders(
    needs: Sequence[MissingData], date: Time, into: Path, downloaded: Sequence[Gridded]
) -> list[PendingOrder]:
    """Return the orders that would get the missing data, from a sample if one covers the date."""
    if date > now():
        return []
    pending = {}
    for missing in needs:
        if sample := samples.sample_for(missing.kind, date):
            order = DownloadOrder("sample", sample)
        elif missing.source:
            order = DownloadOrder(missing.source, **missing.arguments)
        else:
            continue
        folder = into / order.folder_name
        try:
            order = _remainder(order, folder, downloaded)
            files = order.lacking(folder)
        except InputError:  # the service has no such date, as `fetch_all` will find
            pending[order.command()] = PendingOrder(order, has_spare=True)
            continue
        # An old list of stations still serves.
        if files := [file for file in files if not file.whole_path(folder).is_file()]:
            is_provisional = all(file.partial_path(folder).is_file() for file in files)
            # Other downloads may stand in for a sample, but a part of it may not.
            has_spare = not folder.is_dir() if sample else missing.has_spare
            pending[order.command()] = PendingOrder(order, has_spare, is_provisional)
    return list(pending.values())


def _remainder(order: DownloadOrder, folder: Path, downloaded: Sequence[Gridded]) -> DownloadOrder:
    """Return the order without what has been fetched before, under another name."""
    if order.source == "asos":
        start, end = services.period(order.source, order.first, order.last)
        whole_days = evolve(order, first=iso_date(start), last=iso_date(end))
        return order if whole_days.lacking(folder) else whole_days
    if order.source != "ncep":
        return order
    order.downloads(folder)  # which refuses a period outside the record
    periods = [services.period(order.source, order.first, order.last)]
    if order.season is not None:
        periods = services.seasons(*periods[0], parse_time(order.season))
    hours, (first, last) = order.hour or (0, 6, 12, 18), services.NCEP_RECORD
    times = np.concatenate([services.at_hours(*period, hours) for period in periods])
    times = times[(times >= first) & (times <= last)]
    files = []
    for level in order.level or _QUANTITIES:
        missing = times
        for file in downloaded:
            if file.path.parent == folder and _QUANTITIES[level] in file.times:
                missing = np.setdiff1d(missing, file.times[_QUANTITIES[level]])
        if missing.size:
            files += services.ncep(_runs_of_days(missing), [level], hours)
    return _Remainder(order.source, whole=order, files=files)


def _runs_of_days(times: Times) -> list[tuple[Time, Time]]:
    days = np.unique(midnight(times))
    runs = np.split(days, np.flatnonzero(np.diff(days) > DAY) + 1)
    return [(run[0], run[-1] + DAY - _MINUTE) for run in runs]


def fetch_all(
    pending: Mapping[str, Sequence[PendingOrder]], into: Path, base_url: str | None, *, yes: bool
) -> dict[str, str]:
    """Fetch each program's orders, the smallest first, and return what went wrong by command."""
    wanted = [(name, one.order) for name, own in pending.items() for one in own]
    orders = {order.command(): order for _, order in wanted}
    for order in orders.values():
        order.require_reader()
    sizes, troubles = {}, {}
    for command, order in orders.items():
        try:
            sizes[command] = order.estimated_bytes(into / order.folder_name)
        except InputError as error:
            troubles[command] = str(error)
    chosen, total = [], 0
    for command in sorted(sizes, key=sizes.__getitem__):
        users = " and ".join(name for name, order in wanted if order.command() == command)
        size, what = size_in_words(sizes[command]), orders[command].folder_name
        if yes or total + sizes[command] <= UNASKED_BYTES:
            chosen.append(command)
            total += sizes[command]
            say(f"to fetch for {users}: {what}, {size}")
        else:
            troubles[command] = (
                f"its {what} files are {size}, and more than 100 MB in all needs --yes"
            )
            say(f"to fetch for {users}, but not without --yes: {what}, {size}")
    if chosen:
        say(f"fetching {size_in_words(total)} into {into}")
    for command in chosen:
        try:
            fetch(orders[command], into / orders[command].folder_name, base_url, lambda _: None)
        except InputError as error:
            troubles[command] = str(error)
            say(f"could not fetch {orders[command].folder_name}: {error}")
    return troubles
