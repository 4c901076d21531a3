"""`day` and `demo`: every program that can run, one after another."""

import shlex
from collections.abc import Mapping, Sequence
from pathlib import Path

from attrs import frozen

from emulator.commands import registry
from emulator.core.calendar import When, iso_date, long_date, midnight, parse_time
from emulator.runs.day_part import DayPart, Step
from emulator.runs.given import files_of
from emulator.tools.day.find_data import Found, day_data, downloaded_files, named_files
from emulator.tools.day.plan_downloads import Lack, fetch_all, lacks_of
from emulator.tools.day.result import Day, Ran, Wanting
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


def demo(out: Path | None) -> Day:
    ran = [Ran(name, part.demonstrate()) for name, part in _parts().items()]
    closing = ["For a real day, the tornado outbreak of 3 April 1974:", f"  {REAL_DAY}"]
    return Day("Five weather programs, each on its embedded case", None, ran, [], [], out, closing)


def day(
    when: When,
    paths: Sequence[PathLike],
    into: Path | None,
    fetching: Fetching | None,
    out: Path | None,
) -> Day:
    date, downloads = midnight(parse_time(when)), into or data_folder()
    if date != parse_time(when):
        warn(f"each program starts at its own hour of {iso_date(date)}")
    own, parts = Found(date, is_named=True), _parts()
    own.look_in(named_files(paths, downloads))
    own_data = day_data(own, Found(date, is_named=False))
    needs = {name: part.needs(own_data) for name, part in parts.items()}

    def take_stock() -> tuple[Found, dict[str, list[Lack]]]:
        held = Found(date, is_named=False)
        held.look_in(downloaded_files(downloads))
        return held, {name: lacks_of(needs[name], date, downloads, held.gridded) for name in parts}

    (held, lacks), troubles = take_stock(), {}
    if fetching:
        on_server("", fetching.base_url)  # a bad address is refused before any work
        wanted = {name: [lack.order for lack in lacks[name]] for name in parts}
        if any(wanted.values()):
            troubles = fetch_all(wanted, downloads, fetching.base_url, yes=fetching.yes)
            held, lacks = take_stock()
    data, advice = day_data(own, held), _Advice(troubles, into)
    ran, skipped, short = [], [], []
    for name, part in parts.items():
        steps: list[Step] = []
        try:
            for step in part.replay(data):
                steps.append(step)
        except Exception as error:  # whatever it is, the other programs go on
            reason = str(error) if isinstance(error, InputError) else f"it failed with {error!r}"
            if not steps:
                vital = [lack for lack in lacks[name] if lack.order.source != "normals"]
                skipped.append(advice.on(name, [reason], vital))
                continue
            warn(f"{name} stopped part way: {reason}")
        ran += [Ran(name, step) for step in steps]
        reasons = [step.shortfall for step in steps if step.shortfall]
        missed = [lack for lack in lacks[name] if reasons or not lack.has_spare]
        if reasons := reasons + [_in_words(lack) for lack in missed if not lack.has_spare]:
            short.append(advice.on(name, reasons, missed))
    _warn_of_unused(paths, ran)
    closing = []
    if not fetching and any(wanting.fetch for wanting in skipped + short):
        closing = ["Run this again with --fetch to download what is lacking."]
    elif skipped and date > now():
        closing = ["That date has not come yet, so there is nothing to fetch."]
    return Day(f"The forecasts of {long_date(date)}", date, ran, skipped, short, out, closing)


@frozen
class _Advice:
    troubles: Mapping[str, str]  # what went wrong with each command
    into: Path | None

    def on(self, program: str, reasons: Sequence[str], lacks: Sequence[Lack]) -> Wanting:
        causes: list[str] = []
        commands = []
        for order, *_ in lacks:
            command = order.command()
            causes += filter(None, [self.troubles.get(command)])
            if self.into:
                command += f" --into {shlex.quote(str(self.into / order.folder_name))}"
            commands.append(command)
        return Wanting(program, "; ".join([*reasons, *causes[:1]]), commands)


def _in_words(lack: Lack) -> str:
    if lack.is_provisional:
        return f"its {lack.order.folder_name} files are provisional, and will be fetched again"
    return f"some or all of its {lack.order.folder_name} files are lacking"


def _warn_of_unused(paths: Sequence[PathLike], ran: Sequence[Ran]) -> None:
    used = {file.resolve() for _, step in ran for file in files_of(step.result.asked.given)}
    unused = [str(given) for given in paths if used.isdisjoint(map(Path.resolve, found(given)))]
    if ran and unused:
        warn(f"no run could use {first_few(unused, 3)}")
