"""Recognise any input, and take its inventory."""

from emulator.commands.codecs import codec_of
from emulator.core.archive import describe, open_archive
from emulator.core.reports import unit_hints
from emulator.tools.read.grids import grid_inventory
from emulator.tools.read.reports import report_inventory
from emulator.tools.read.result import Inventory, Query
from formats.errors import InputError, invocation, option, warn
from formats.files import File
from formats.modern import foreign
from formats.modern.gridded.containers import container_of
from formats.modern.layouts import layout_of
from formats.modern.station_lists import is_station_list, read_station_list
from formats.modern.text import Start
from formats.paths import Data, Paths, expand
from formats.period.bank import is_bank


def inventory(paths: Paths, query: Query, stations: Data | None, units: str | None) -> Inventory:
    files = expand(paths)
    kinds = {kind: file for file in reversed(files) if (kind := _kind_of(file))}
    if len(kinds) > 1:
        warn(
            f"{describe(files)}: holds {' and '.join(sorted(kinds))} files; only one kind is "
            "described"
        )
    if "grid" in kinds:
        if query.station is not None:
            raise InputError(
                f"{kinds['grid']}: is gridded, and has no stations; name a place with "
                f"{option('at')}"
            )
        return grid_inventory(
            open_archive(paths), container_of(kinds["grid"]) or "data bank", query
        )
    if kinds:
        return report_inventory(paths, min(kinds), query, stations, unit_hints(units))
    start = Start.of(files[0])
    if cause := foreign.refusal(start):
        raise InputError(f"{files[0]}: {cause}")
    if is_station_list(start):
        listed = [f"{len(read_station_list(files[0]))} stations"]
        programs = ["any that reads reports, as --stations"]
        return Inventory("stations", "a list of stations", None, None, listed, [], programs)
    if codec := codec_of(files[0]):
        raise InputError(
            f"{files[0]}: is a period record ({codec.format}); {invocation('decode')} reads it"
        )
    cause = (
        "is in no layout that oldcast reads; `oldcast read --help` lists them"
        if files[0].head(1)
        else "is empty"
    )
    raise InputError(f"{files[0]}: {cause}")


def _kind_of(file: File) -> str | None:
    if container_of(file) or is_bank(file.head(64)):
        return "grid"
    layout = layout_of(Start.of(file))
    return layout.record.kind if layout else None
