"""Recognise any input, and take its inventory."""

from emulator.commands.codecs import codec_of
from emulator.core.archive import describe, open_archive
from emulator.tools.read.grids import grid_inventory
from emulator.tools.read.reports import report_inventory
from emulator.tools.read.result import Inventory, Query
from formats.errors import InputError, invocation, option, warn
from formats.identify import identify
from formats.memory import InMemory
from formats.modern.hints import Hints
from formats.modern.station_lists import read_station_list
from formats.paths import Data, Paths, expand


def inventory(paths: Paths, query: Query, stations: Data | None, units: str | None) -> Inventory:
    files = expand(paths)
    identities = [identify(file) for file in files]
    kinds = {
        identity.kind: identity
        for identity in reversed(identities)
        if identity.kind and identity.kind != "stations"
    }
    if len(kinds) > 1:
        warn(
            f"{describe(files)}: holds {' and '.join(sorted(kinds))} files; only one kind is "
            "described"
        )
    if "grid" in kinds:
        if query.station is not None:
            raise InputError(
                "is gridded, and has no stations",
                file=kinds["grid"].file,
                advice=f"name a place with {option('at')}",
            )
        return grid_inventory(open_archive(paths), str(kinds["grid"].container), query)
    if kinds:
        return report_inventory(paths, min(kinds), query, stations, Hints(units=units))
    if cause := identities[0].refusal:
        raise InputError(cause, file=files[0])
    if identities[0].kind == "stations":
        listed = [f"{len(read_station_list(files[0]))} stations"]
        programs = ["any that reads reports, as --stations"]
        return Inventory("stations", "a list of stations", None, None, listed, [], programs)
    if codec := codec_of(files[0]):
        raise InputError(
            f"is a period record ({codec.format})",
            file=files[0],
            advice=f"{invocation('decode')} reads it",
        )
    cause = (
        "is in no layout that oldcast reads; `oldcast read --help` lists them"
        if files[0].head(1) or isinstance(files[0], InMemory)
        else "is empty"
    )
    raise InputError(cause, file=files[0])
