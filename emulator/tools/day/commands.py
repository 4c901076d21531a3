"""`oldcast day` and `oldcast demo`."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Annotated

from emulator.commands import options
from emulator.commands.command import command
from emulator.commands.parameters import Argument, Option
from emulator.core.calendar import When
from emulator.core.kinds import Location, Several, Time
from emulator.tools.day.result import Day
from emulator.tools.day.running import Fetching, run_day, run_demo
from emulator.tools.day.site import SITE, write_site
from formats.paths import PathLike, each_given

SiteFolder = Annotated[
    PathLike | None, Option("Write each run's folder, and index.html.", Location("DIR"))
]


def _with_site(out: PathLike | None, run: Callable[[Path | None], Day]) -> Day:
    if out is None:
        return run(None)
    SITE.check(folder := Path(out))
    runs = run(folder)
    write_site(runs, folder)
    return runs


@command()
def demo(*, out: SiteFolder = None) -> Day:
    """Run all five programs on their embedded cases, offline, and say what they print.

    Returns
    -------
    Their `results` by name, with a `printout` that says what they mean.

    Examples
    --------
    >>> list(oldcast.demo().results)
    ['ho', 'besk', 'sam', 'fnwc', 'dool']
    """
    return _with_site(out, run_demo)


@command()
def day(
    date: Annotated[When, Argument("The day, as 1974-04-03.", Time())],
    paths: Annotated[
        PathLike | Sequence[PathLike],
        Argument(
            "Files or folders in which to seek data, besides earlier downloads.",
            Several(Location()),
        ),
    ] = (),
    *,
    out: SiteFolder = None,
    fetch: Annotated[bool, Option("Download what is lacking, after saying how much.")] = False,
    yes: Annotated[bool, Option("Download it even if it is more than 100 MB.")] = False,
    into: options.Into = None,
    base_url: options.BaseUrl = None,
) -> Day:
    """Run every program that can run on a date, and score what can be scored.

    Returns
    -------
    The `results` by name, and the programs that were `skipped` or `short` of data, with why.

    Examples
    --------
    >>> oldcast.day("1974-04-03", into="nothing-yet").skipped[0].program
    'ho'
    """
    fetching = Fetching(base_url, yes) if fetch else None
    downloads = Path(into) if into else None
    return _with_site(
        out, lambda folder: run_day(date, each_given(paths), downloads, fetching, folder)
    )
