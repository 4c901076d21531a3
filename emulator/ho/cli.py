"""`oldcast ho`."""

from typing import Any

import click

from emulator.ho import api
from emulator.ho.card import CARD
from emulator.ho.constants import FIT_YEARS, NORMAL_YEARS, PRINCIPAL, TEST_YEARS
from emulator.kit import options
from emulator.kit.commands import Job, Scoring
from emulator.kit.explain import program_group
from emulator.kit.parameters import INPUT
from emulator.kit.result import Result

group = program_group(CARD)

_fitting = options.together(
    click.option(
        "--principal", default=PRINCIPAL, show_default=True, help="The station to forecast for."
    ),
    click.option(
        "--fit",
        default=FIT_YEARS,
        metavar="YEAR:YEAR",
        show_default=True,
        help="The tables' years.",
    ),
    click.option(
        "--normals",
        default=NORMAL_YEARS,
        metavar="YEAR:YEAR",
        show_default=True,
        help="The normals' years.",
    ),
    options.stations,
    options.units,
)
_trace = click.option("--trace", metavar="STATION", help="Work one station's table through.")


@group.command(cls=Job)
@options.files("daily")
@_fitting
@_trace
def tables(**given: Any) -> Result:
    """Table I, the contingency tables and their deviates, from a folder of DAILY files."""
    return api.tables(**given)


@group.command(cls=Job)
@options.files("daily")
@_fitting
@click.option(
    "--week",
    metavar="DATE",
    help="Forecast from the week to the Monday at or before it. [default: the last]",
)
@_trace
def run(**given: Any) -> Result:
    """Forecast next week's class at the principal station, and at every other."""
    return api.run(**given)


@group.command(cls=Scoring)
@click.argument("daily", type=INPUT, nargs=-1, required=True)
@_fitting
@click.option(
    "--test",
    default=TEST_YEARS,
    metavar="YEAR:YEAR",
    show_default=True,
    help="The years to forecast.",
)
def verify(**given: Any) -> Result:
    """Score the forecasts of some winters, as Appendix III."""
    return api.verify(**given)
