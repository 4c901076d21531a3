"""`oldcast fetch`."""

from pathlib import Path
from typing import Any

import click

from emulator.cli.main import say
from emulator.download.fetch import fetch
from emulator.download.files import USUAL_FOLDER, data_folder
from emulator.download.orders import SOURCES, Order, sounding_areas
from emulator.download.probes import check_services
from emulator.kit import options
from emulator.kit.commands import Command
from emulator.kit.output import Listing, Output
from formats.errors import InputError


@click.command("fetch", cls=Command)
@click.argument("source", type=click.Choice(SOURCES), required=False, metavar="SOURCE")
@click.argument("name", required=False)
@click.option("--from", "first", metavar="DATE", help="A date or a year.")
@click.option("--to", "last", metavar="DATE", help="[default: the same]")
@click.option(
    "--into", metavar="DIR", help=f"[default: SOURCE or NAME, in $OLDCAST_DATA or {USUAL_FOLDER}]"
)
@click.option(
    "--station", multiple=True, metavar="ID", help="For igra, asos and ghcn; may be repeated."
)
@click.option("--network", multiple=True, metavar="NAME", help="For asos, as NY_ASOS.")
@click.option(
    "--level", multiple=True, type=click.Choice([500, 1000]), help="For ncep. [default: both]"
)
@click.option(
    "--season", metavar="DATE", help="For ncep: only the 91 days round DATE in each year."
)
@click.option(
    "--hour",
    multiple=True,
    type=click.Choice([0, 6, 12, 18]),
    help="For ncep and gfs: only this hour; may be repeated.",
)
@click.option(
    "--hours",
    type=int,
    metavar="N",
    help="For gfs: the forecast's length, or 0 for analyses. [default: 36]",
)
@click.option(
    "--area",
    type=click.Choice(list(sounding_areas())),
    help="For igra: every station on BESK's grid.",
)
@click.option("--with-list", is_flag=True, help="For ghcn and igra: the list of stations too.")
@click.option(
    "--check", is_flag=True, help="Ask each service for one small thing, and say which answer."
)
@options.base_url
def command(
    source: str | None, into: str | None, check: bool, base_url: str | None, **given: Any
) -> Output:
    """Download from SOURCE whatever is not in the folder already.

    \b
    sample NAME  outbreak-1974, bob-1991, europe-2000-2010 or us-daily
    ncep         the NCEP/NCAR reanalysis, 1948 to March 2026
    gfs          the GFS's analyses and forecasts, from March 2021
    normals      monthly mean heights, for BESK
    raob         North America's soundings
    igra         the world's soundings, station by station
    asos         hourly surface reports
    ghcn         daily records
    """
    if check:
        return check_services(base_url)
    if source is None:
        raise InputError(f"name a source ({', '.join(SOURCES)}), or give --check")
    order = Order(source, **given)
    folder = data_folder() / order.folder_name if into is None else Path(into).expanduser()
    files = [str(path) for path in fetch(order, folder, base_url, say)]
    return Listing(files, {"files": files})
