"""`day` and `demo`: every program that can run, one after another."""

import shlex
from collections.abc import Sequence
from pathlib import Path

from attrs import frozen

from emulator.core.calendar import When, iso_date, long_date, parse_time
from emulator.day.find_data import find_data
from emulator.day.plan_downloads import fetch_all, orders_for
from emulator.day.result import Day, Ran, Skipped
from emulator.download.files import data_folder, now, on_server
from emulator.kit import registry
from emulator.kit.day import DayPart
from formats.errors import InputError, warn
from formats.paths import PathLike

REAL_DAY = "oldcast day 1974-04-03 --fetch --out outbreak"


@frozen
class Fetching:
    base_url: str | None = None
    yes: bool = False


def _parts() -> dict[str, DayPart]:
    return {name: part for name, card in registry.programs().items() if (part := card.day())}


def demo(out: Path | None) -> Day:
    ran = [Ran(name, part.demonstrate()) for name, part in _parts().items()]
    closing = ["For a real day, the tornado outbreak of 3 April 1974:", f"  {REAL_DAY}"]
    return Day("Five weather programs, each on its embedded case", None, ran, [], out, closing)


def day(
    when: When,
    paths: Sequence[PathLike],
    into: Path | None,
    fetching: Fetching | None,
    out: Path | None,
) -> Day:
    date, downloads = parse_time(iso_date(parse_time(when))), into or data_folder()
    if date != parse_time(when):
        warn(f"each program starts at its own hour of {iso_date(date)}")
    data, parts, troubles = find_data(date, paths, downloads), _parts(), {}
    if fetching:
        on_server("", fetching.base_url)  # a bad address is refused before any work
        wanted = {name: orders_for(part.needs(data), date) for name, part in parts.items()}
        troubles = fetch_all(wanted, downloads, fetching.base_url, yes=fetching.yes)
        data = find_data(date, paths, downloads)
    ran, skipped = [], []
    for name, part in parts.items():
        try:
            for step in part.replay(data):
                ran.append(Ran(name, step))
        except Exception as error:  # whatever it is, the other programs go on
            reason = str(error) if isinstance(error, InputError) else f"it failed with {error!r}"
            if any(run.program == name for run in ran):
                warn(f"{name} stopped part way: {reason}")
                continue
            orders = [
                order for order in orders_for(part.needs(data), date) if order.source != "normals"
            ]
            causes = [troubles[order.command()] for order in orders if order.command() in troubles]
            commands = [
                order.command()
                + (f" --into {shlex.quote(str(into / order.folder_name))}" if into else "")
                for order in orders
            ]
            skipped.append(Skipped(name, "; ".join([reason, *causes[:1]]), commands))
    closing = []
    if not fetching and any(skip.fetch for skip in skipped):
        closing = ["Run this again with --fetch to download what is lacking."]
    elif skipped and date > now():
        closing = ["That date has not come yet, so there is nothing to fetch."]
    return Day(f"The forecasts of {long_date(date)}", date, ran, skipped, out, closing)
