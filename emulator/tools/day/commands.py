"""`oldcast day` and `oldcast demo`."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Annotated

from emulator.commands import options
from emulator.commands.command import command
from emulator.commands.parameters import Argument, Option
from emulator.core.calendar import When
from emulator.core.kinds import Location, Several, Time
from emulator.tools.day.demo import run_demo
from emulator.tools.day.result import Day
from formats.paths import PathLike, each_given

SiteFolder = Annotated[
    PathLike | None,
    Option("Write a web site here: index.html, and a folder for each run.", Location("DIR")),
]


def _with_site(out: PathLike | None, run: Callable[[Path | None], Day]) -> Day:
    if out is None:
        return run(None)
    from emulator.tools.day.site import SITE, write_site

    SITE.check(folder := Path(out))
    runs = run(folder)
    write_site(runs, folder)
    return runs


@command()
def demo(*, out: SiteFolder = None) -> Day:
    """Run all five programs on their embedded cases, offline, and explain the output.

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
    date: Annotated[When, Argument("The date, such as 1974-04-03.", Time())],
    paths: Annotated[
        PathLike | Sequence[PathLike],
        Argument(
            "Files or folders to search for data. Earlier downloads are always searched.",
            Several(Location()),
        ),
    ] = (),
    *,
    out: SiteFolder = None,
    fetch: Annotated[bool, Option("Download any missing data, after stating their size.")] = False,
    yes: Annotated[bool, Option("With --fetch, allow more than 100 MB of downloads.")] = False,
    into: options.Into = None,
    base_url: options.BaseUrl = None,
) -> Day:
    """Run every program that has data for a date, and score its forecast if possible.

    Returns
    -------
    The `results` by name, and the programs that were `skipped` or `short` of data, with why.

    Examples
    --------
    >>> oldcast.day("1974-04-03", into="nothing-yet").skipped[0].program
    'ho'
    """
    from emulator.tools.day.running import run_day  # `demo` needs none of its readers

    downloads = Path(into) if into else None
    run = partial(
        run_day, date, each_given(paths), downloads, fetch=fetch, yes=yes, base_url=base_url
    )
    return _with_site(out, run)
