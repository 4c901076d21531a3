"""`oldcast read`."""

from attrs import frozen

from emulator.commands import options
from emulator.commands.parameters import named, positional
from emulator.commands.request import Request
from emulator.core.kinds import Input, Text, Time
from emulator.core.places import parse_place
from emulator.tools.read.reading import inventory
from emulator.tools.read.result import Inventory, Query
from formats.paths import Data, Paths


@frozen(kw_only=True)
class ReadRequest(Request[Inventory]):
    """Say what some data are, what they cover, what is missing, and which programs can use them.

    \b
    Grids:     netCDF, GRIB, zarr, GEMPAK, data banks
    Soundings: IGRA, Wyoming, the Iowa Mesonet, TEMP, GEMPAK, tables
    Hourly:    the Mesonet, GHCN-Hourly, ISD, LCD, METAR, airways, GEMPAK
    Daily:     GHCN-Daily, GSOD, KNMI, DWD, ECA&D, Meteostat, tables

    It also reads lists of stations. Any file may be compressed.
    """

    paths: Paths = positional(Input(repeated=True), "Any input.")
    time: str | None = named(Time(), "A time at which to give its values.")
    at: str | None = named(Text("LAT,LON", parse_place), "The place at which to give them.")
    station: str | None = named(Text("ID"), "The station at which to give them.")
    stations: Data | None = options.stations()
    units: str | None = options.units()

    def compute(self) -> Inventory:
        query = Query(self.time, self.at, self.station)
        return inventory(self.paths, query, self.stations, self.units)
