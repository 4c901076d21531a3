"""`oldcast day` and `oldcast demo`."""

from pathlib import Path

from attrs import frozen

from emulator.commands import options
from emulator.commands.parameters import named, positional
from emulator.commands.request import Request
from emulator.core.kinds import Location, Several, Switch, Time
from emulator.tools.day.result import Day
from emulator.tools.day.running import Fetching, day, demo
from emulator.tools.day.site import SITE, write_site


@frozen(kw_only=True)
class _WithSite(Request[Day]):
    out: Path | None = named(Location("DIR"), "Write each run's folder, and index.html.")

    def perform(self) -> Day:
        if self.out:
            SITE.check(self.out)
        runs = self.compute()
        if self.out:
            write_site(runs, self.out)
        return runs


@frozen(kw_only=True)
class DemoRequest(_WithSite):
    """Run all five programs on their embedded cases, offline, and say what they print."""

    def compute(self) -> Day:
        return demo(self.out)


@frozen(kw_only=True)
class DayRequest(_WithSite):
    """Run every program that can run on a date, and score what can be scored."""

    date: str = positional(Time(), "The day, as 1974-04-03.")
    paths: tuple[Path, ...] = positional(
        Several(Location()),
        "Files or folders in which to seek data, besides earlier downloads.",
        (),
    )
    fetch: bool = named(Switch(), "Download what is lacking, after saying how much.", False)
    yes: bool = named(Switch(), "Download it even if it is more than 100 MB.", False)
    into: Path | None = options.into()
    base_url: str | None = options.base_url()

    def compute(self) -> Day:
        fetching = Fetching(self.base_url, self.yes) if self.fetch else None
        return day(self.date, self.paths, self.into, fetching, self.out)
