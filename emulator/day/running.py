"""`day` and `demo`: every program that can run, one after another."""

import shlex
from collections.abc import Callable, Sequence
from pathlib import Path

from attrs import frozen

from emulator.core.calendar import When, iso_date, long_date, parse_time
from emulator.day.find_data import look
from emulator.day.plan_downloads import fetch_all, orders_for
from emulator.day.result import Ran, Skipped, Tour
from emulator.download.files import data_folder, moved, now
from emulator.kit import registry
from emulator.kit.day import Guide
from formats.errors import InputError, warn
from formats.paths import PathLike

REAL_DAY = "oldcast day 1974-04-03 --fetch --out outbreak"


@frozen
class Fetching:
    say: Callable[[str], None]
    base_url: str | None = None
    yes: bool = False


def _guides() -> dict[str, Guide]:
    return {name: guide for name, card in registry.programs().items() if (guide := card.guide())}


def demo(out: Path | None) -> Tour:
    ran = [Ran(name, guide.demonstrate()) for name, guide in _guides().items()]
    closing = ["For a real day, the tornado outbreak of 3 April 1974:", f"  {REAL_DAY}"]
    return Tour("Five weather programs, each on its embedded case", None, ran, [], out, closing)


def day(
    when: When,
    paths: Sequence[PathLike],
    into: Path | None,
    fetching: Fetching | None,
    out: Path | None,
) -> Tour:
    date, downloads = parse_time(iso_date(parse_time(when))), into or data_folder()
    if date != parse_time(when):
        warn(f"each program starts at its own hour of {iso_date(date)}")
    at_hand, guides, troubles = look(date, paths, downloads), _guides(), {}
    if fetching:
        moved("", fetching.base_url)  # a bad address is refused before any work
        wanted = {name: orders_for(guide.needs(at_hand), date) for name, guide in guides.items()}
        troubles = fetch_all(
            wanted, downloads, fetching.base_url, yes=fetching.yes, say=fetching.say
        )
        at_hand = look(date, paths, downloads)
    ran, skipped = [], []
    for name, guide in guides.items():
        try:
            for step in guide.replay(at_hand):
                ran.append(Ran(name, step))
        except Exception as error:  # whatever it is, the other programs go on
            reason = str(error) if isinstance(error, InputError) else f"it failed with {error!r}"
            if any(each.program == name for each in ran):
                warn(f"{name} stopped part way: {reason}")
                continue
            orders = [
                each for each in orders_for(guide.needs(at_hand), date) if each.source != "normals"
            ]
            causes = [troubles[each.command()] for each in orders if each.command() in troubles]
            commands = [
                each.command()
                + (f" --into {shlex.quote(str(into / each.folder_name))}" if into else "")
                for each in orders
            ]
            skipped.append(Skipped(name, "; ".join([reason, *causes[:1]]), commands))
    closing = []
    if not fetching and any(each.fetch for each in skipped):
        closing = ["Run this again with --fetch to download what is lacking."]
    elif skipped and date > now():
        closing = ["That date has not come yet, so there is nothing to fetch."]
    return Tour(f"The forecasts of {long_date(date)}", date, ran, skipped, out, closing)
