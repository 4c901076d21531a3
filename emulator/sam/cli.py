"""`oldcast sam`."""

from typing import Any

import click

from emulator.kit import options
from emulator.kit.commands import Job, Scoring
from emulator.kit.explain import program_group
from emulator.kit.parameters import INPUT
from emulator.kit.result import Result
from emulator.sam import api
from emulator.sam.card import CARD
from emulator.sam.constants import FORECAST_HOURS

group = program_group(CARD)

_inputs = options.together(
    click.option(
        "--upper",
        type=INPUT,
        multiple=True,
        callback=options.or_none,
        help="500 mb heights for the hours ahead, with terrain if it has any; may be repeated.",
    ),
    click.option("--perfect-prog", is_flag=True, help="Say that those heights are analyses."),
    click.option(
        "--time", metavar="TIME", help="The hour of the reports: 07Z for today, 19Z for tonight."
    ),
    click.option(
        "--hours", default=FORECAST_HOURS, show_default=True, help="The forecast's length."
    ),
    options.stations,
)


@group.command(cls=Job)
@options.files("surface")
@_inputs
@click.option("--trace", metavar="CALL", help="Follow one station, hour by hour.")
def run(**given: Any) -> Result:
    """Forecast from hourly SURFACE reports, and print the 79-station bulletin."""
    return api.run(**given)


@group.command(cls=Scoring)
@click.argument("surface", type=INPUT, nargs=-1, required=True)
@_inputs
@options.period
@options.every(1)
def verify(**given: Any) -> Result:
    """Score one forecast, or many days', against the reports in SURFACE, as Tables 1 to 8."""
    return api.verify(**given)
