"""`oldcast read`: identify any input, and take its inventory."""

from typing import Annotated

from emulator.commands import options
from emulator.commands.command import command
from emulator.commands.parameters import Argument, Option
from emulator.core.archive import describe, open_archive
from emulator.core.calendar import When
from emulator.core.kinds import Input, Text, Time
from emulator.core.places import Where, parse_place
from emulator.tools.read.grids import grid_inventory
from emulator.tools.read.reports import report_inventory
from emulator.tools.read.result import Inventory, Query
from formats.errors import InputError, invocation, option, warn
from formats.identify import Identity, identify
from formats.memory import InMemory
from formats.modern.hints import Hints
from formats.modern.station_lists import read_station_list
from formats.paths import Paths, expand
from formats.period.catalogue import format_of


@command()
def read(
    paths: Annotated[
        Paths, Argument("Files, folders or globs, all of one kind of data.", Input(repeated=True))
    ],
    time: Annotated[
        When | None,
        Option(
            "Show the values at this time. A grid also needs --at, and a file of several stations "
            "needs --at or --station.",
            Time(keeps_zone=True),
        ),
    ] = None,
    *,
    at: Annotated[
        Where | None, Option("Show the values at this place.", Text("LAT,LON", parse_place))
    ] = None,
    station: Annotated[str | None, Option("Show the values at this station.", Text("ID"))] = None,
    stations: options.Stations = None,
    units: options.Units = None,
) -> Inventory:
    """Describe data files: what they cover, what they lack, and which programs can use them.

    \b
    Grids:     netCDF, GRIB, zarr, GEMPAK, data banks
    Soundings: IGRA, Wyoming, the Iowa Mesonet, TEMP, GEMPAK, tables
    Hourly:    the Mesonet, GHCN-Hourly, ISD, LCD, METAR, airways, GEMPAK
    Daily:     GHCN-Daily, GSOD, KNMI, DWD, ECA&D, Meteostat, tables

    It also reads lists of stations. Any file may be compressed.

    \b
    A table of your own has these columns:
    Soundings: station, time, lat, lon, height_m, wind_dir_deg, wind_speed_kt
    Hourly:    station, valid, lat, lon, tmpf, dwpf, drct, sknt, mslp, p01i
    Daily:     date, tmax, tmin, prcp

    Returns
    -------
    Their `kind`, `first` and `last` times, `programs` and `values`, with a `printout`.

    Examples
    --------
    >>> oldcast.read(oldcast.besk.run()).kind
    'grid'
    """
    query = Query(time, at, station)
    files = expand(paths)
    identities = [identify(file) for file in files]
    kinds = {
        identity.kind: identity
        for identity in reversed(identities)
        if identity.kind and identity.kind != "stations"
    }
    if len(kinds) > 1:
        mixture = f"{describe(files)}: holds {' and '.join(sorted(kinds))} files"
        if all(identity.file.named for identity in kinds.values()):
            raise InputError(mixture, advice="read one kind at a time")
        warn(f"{mixture}; only one kind is described")
    if "grid" in kinds:
        file, advice = kinds["grid"].file, f"name a place with {option('at')}"
        if station is not None:
            raise InputError("is gridded, and has no stations", file=file, advice=advice)
        if time is not None and at is None:
            raise InputError("has many grid points at each time", file=file, advice=advice)
        return grid_inventory(open_archive(paths), str(kinds["grid"].container), query)
    if kinds:
        return report_inventory(paths, min(kinds), query, stations, Hints(units=units))

    if identities[0].kind == "stations":
        if query != Query():
            raise InputError("is a list of stations, and has no values to show", file=files[0])
        listed = [f"{len(read_station_list(files[0]))} stations"]
        programs = ["any that reads reports, as --stations"]
        return Inventory("stations", "a list of stations", None, None, listed, [], programs)
    raise _refusal(identities[0])


def _refusal(identity: Identity) -> InputError:
    file = identity.file
    if identity.refusal:
        return InputError(identity.refusal, file=file)
    if record := format_of(file):
        advice = f"{invocation('decode')} reads it"
        return InputError(f"is a period record ({record.name})", file=file, advice=advice)
    if not (file.head(1) or isinstance(file, InMemory)):
        return InputError("is empty", file=file)
    advice = "`oldcast read --help` lists the layouts and columns"
    cause = "is in no layout that oldcast reads"
    if lacking := identity.lacking:
        cause += f", since it lacks a column such as {' or '.join(lacking)}"
    return InputError(cause, file=file, advice=advice)
