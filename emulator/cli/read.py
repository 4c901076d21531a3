"""`oldcast read`."""

from typing import Any

import click

from emulator.inventory.reading import read
from emulator.inventory.result import Inventory
from emulator.kit import options
from emulator.kit.commands import Command


@click.command("read", cls=Command)
@click.argument("paths", metavar="FILE", nargs=-1, required=True)
@click.option("--time", metavar="TIME", help="Give the values at this time.")
@click.option("--at", metavar="LAT,LON", help="...and this place.")
@click.option("--station", metavar="ID", help="...or this station.")
@options.stations
@options.units
def command(**given: Any) -> Inventory:
    """Say what FILE is, what it covers, what is missing, and which programs can run on it.

    \b
    Grids:     netCDF, GRIB, zarr, GEMPAK, data banks
    Soundings: IGRA, Wyoming, the Iowa Mesonet, TEMP, GEMPAK, tables
    Hourly:    the Mesonet, GHCN-Hourly, ISD, LCD, METAR, airways, GEMPAK
    Daily:     GHCN-Daily, GSOD, KNMI, DWD, ECA&D, Meteostat, tables

    It also reads lists of stations. Any file may be compressed.
    """
    return read(**given)
