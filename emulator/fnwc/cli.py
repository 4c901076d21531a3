"""`oldcast fnwc`."""

import re
from pathlib import Path
from typing import Any

import click

from emulator.fnwc import api
from emulator.fnwc.card import CARD
from emulator.fnwc.constants import FORECAST_DAYS, VERIFIED_DAYS, WEATHER_DAYS
from emulator.fnwc.method.screens import SCREENS
from emulator.kit import options
from emulator.kit.commands import Command, Job, Scoring, WithConstants
from emulator.kit.explain import program_group
from emulator.kit.options import Decorator
from emulator.kit.output import Output
from emulator.kit.parameters import INPUT
from emulator.kit.result import Result

group = program_group(CARD)


_bank_hour = click.option(
    "--bank-hour",
    type=int,
    metavar="HOUR",
    help="Match against charts of this hour: 12 until November 1972. [default: the date's own]",
)


def _history(*more_screens: str) -> Decorator:
    return click.option(
        "--history",
        type=click.Choice([*SCREENS, *more_screens]),
        default=SCREENS[0],
        help="The history screen; all but the first are Table 5's experiments.",
    )


def _search(days: int) -> Decorator:
    return options.together(
        options.archive,
        click.option("--date", metavar="TIME", help="The base date, as 2010-01-15."),
        click.option("--days", default=days, show_default=True, help="The last forecast day."),
        _history(),
        options.research,
        _bank_hour,
    )


def _split(
    _ctx: click.Context, _option: click.Parameter, typed: str | None
) -> list[str] | str | None:
    """Anything that does not start as a date does is the path of a message."""
    is_dates = typed is not None and re.match(r"\s*\d+-\d", typed) and not Path(typed).is_file()
    return typed.split(",") if typed and is_dates else typed


_composite = click.option(
    "--composite",
    metavar="N|regression",
    help="Dates in the composite (1 is the single analog), or fitted weights.",
)
_members = click.option("--composite", type=int, metavar="N", help="How many dates to use.")
_sectors = click.option(
    "--sectors",
    metavar="1,2",
    callback=options.whole_numbers,
    help="Choose dates by these sectors. [default: the place's own]",
)
_call = click.option("--call", metavar="ID", help="The station, if its file holds several.")


@group.command(cls=Job)
@_search(FORECAST_DAYS)
@_composite
@click.option("--initial-match", is_flag=True, help="Add Table 1, by parameter and sector.")
@click.option("--trace", metavar="DATE", help="Show the working for one candidate.")
def run(**given: Any) -> Result:
    """Find the analogs of a date, and print the Analog Dates Message."""
    return api.run(**given)


@group.command(cls=Scoring)
@options.archive
@options.period
@options.every(7)
@_history("all")
@_composite
@options.research
@_bank_hour
@click.option("--initial-match", is_flag=True, help="Add Tables 1 and 6, by sector.")
@click.option("--station", type=INPUT, help="A station's daily record; adds Table 4.")
@_sectors
@_call
@options.stations
@options.units
@options.scheduler
def verify(**given: Any) -> Result:
    """Score many forecasts as Tables 2 and 3; --history all adds Table 5."""
    return api.verify(**given)


@group.command(cls=Job)
@click.argument("station_file", type=INPUT, nargs=-1, required=True)
@_search(FORECAST_DAYS)
@_sectors
@_members
@click.option(
    "--dates",
    metavar="D1,D2,...|FILE",
    callback=_split,
    help="Use these analogs, or those of a dates message, and no archive.",
)
@click.option("--message", type=INPUT, hidden=True)  # how a run folder records --dates FILE
@_call
@options.stations
@options.units
def weather(**given: Any) -> Result:
    """Fifteen days of weather, from a station's daily or hourly record."""
    return api.weather(**given)


@group.command(cls=Job)
@click.option(
    "--at", metavar="LAT,LON", default="45N,40W", show_default=True, help="A place at sea."
)
@_search(WEATHER_DAYS)
@_sectors
@_members
def sea(**given: Any) -> Result:
    """Probabilities of sea height and direction at a place, day by day."""
    return api.sea(**given)


@group.command(cls=WithConstants)
@options.hindcast(VERIFIED_DAYS)
@click.option("--members", is_flag=True, help="Keep each date's charts, as an ensemble.")
@_history()
@_members
@_bank_hour
def hindcast(**given: Any) -> Output:
    """Write many forecasts to FILE, as netCDF or zarr in WeatherBench 2's layout."""
    return api.hindcast(**given)


@group.command(cls=Command)
@click.argument("file")
@options.archive
@options.scheduler
def bank(**given: Any) -> Output:
    """Pack analyses into the data bank FILE, or add to it."""
    return api.bank(**given)
