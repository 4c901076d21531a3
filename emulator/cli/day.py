"""`oldcast day`."""

from pathlib import Path

import click

from emulator.cli.main import say
from emulator.day.result import Tour
from emulator.day.running import Fetching, day
from emulator.day.site import check_tour_target, write_tour
from emulator.kit import options
from emulator.kit.commands import Command
from emulator.kit.parameters import OUTPUT


@click.command("day", cls=Command)
@click.argument("date")
@click.argument("paths", metavar="[PATH]...", nargs=-1)
@click.option("--fetch", is_flag=True, help="Download what is lacking, after saying how much.")
@click.option("--yes", is_flag=True, help="...even if it is more than 100 MB.")
@options.into
@options.base_url
@click.option("--out", type=OUTPUT, metavar="DIR", help="Write each run's folder, and index.html.")
def command(
    date: str,
    paths: tuple[str, ...],
    fetch: bool,
    yes: bool,
    into: Path | None,
    base_url: str | None,
    out: Path | None,
) -> Tour:
    """Run every program that can run on DATE, and score what can be scored.

    The data are sought in each PATH, which is a file or a folder, and among earlier downloads.
    """
    if out:
        check_tour_target(out, {})
    tour = day(date, paths, into, Fetching(say, base_url, yes) if fetch else None, out)
    if out:
        write_tour(tour, out)
    return tour
