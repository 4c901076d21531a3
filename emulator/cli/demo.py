"""`oldcast demo`."""

from pathlib import Path

import click

from emulator.day.result import Tour
from emulator.day.running import demo
from emulator.day.site import check_tour_target, write_tour
from emulator.kit.commands import Command
from emulator.kit.parameters import OUTPUT


@click.command("demo", cls=Command)
@click.option("--out", type=OUTPUT, metavar="DIR", help="Write each run's folder, and index.html.")
def command(out: Path | None) -> Tour:
    """Run all five programs on their embedded cases, offline, and say what they print."""
    if out:
        check_tour_target(out, {})
    tour = demo(out)
    if out:
        write_tour(tour, out)
    return tour
