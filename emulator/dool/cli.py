"""`oldcast dool`."""

from typing import Any

import click

from emulator.dool import api
from emulator.dool.card import CARD
from emulator.dool.constants import HINDCAST_DAYS, USUAL_PLACE, USUAL_RADIUS
from emulator.kit import options
from emulator.kit.commands import Job, Scoring, WithConstants
from emulator.kit.explain import program_group
from emulator.kit.output import Output
from emulator.kit.result import Result

group = program_group(CARD)

_radius = click.option(
    "--radius", default=USUAL_RADIUS, show_default=True, help="The circle's, in grid units."
)
_search = options.together(
    options.archive,
    click.option(
        "--at", metavar="LAT,LON", default=USUAL_PLACE, show_default=True, help="The target."
    ),
    _radius,
    options.research,
    click.option("--antilogues", is_flag=True, help="Seek the opposite of the base."),
    click.option("--gradients", is_flag=True, help="Match gradients, not heights."),
)


@group.command(cls=Job)
@_search
@click.option("--date", metavar="TIME", help="The base, as 1966-01-30T00.")
@click.option("--steps", default=1, help="Search again from the forecast map.")
@click.option(
    "--area", metavar="AREA", help="The map: block (5 by 5), hemisphere or SOUTH,NORTH,WEST,EAST."
)
@click.option("--trace", metavar="TIME", help="Show the working for one candidate.")
def run(**given: Any) -> Result:
    """List the best analogues at a place, and forecast its 500 mb height."""
    return api.run(**given)


@group.command(cls=Scoring)
@_search
@options.period
@click.option(
    "--months",
    metavar="12,1,2",
    callback=options.whole_numbers,
    help="[default: winter; with --from or --to, all]",
)
@options.scheduler
def verify(**given: Any) -> Result:
    """Score many forecasts, as Tables 2, 4, 5 and 6."""
    return api.verify(**given)


@group.command(cls=WithConstants)
@options.hindcast(HINDCAST_DAYS)
@_radius
def hindcast(**given: Any) -> Output:
    """Write many forecast maps to FILE, as netCDF or zarr in WeatherBench 2's layout."""
    return api.hindcast(**given)
