"""Recognise any input, and take its inventory."""

from emulator.core.archive import describe, open_archive
from emulator.core.calendar import When
from emulator.core.places import Where
from emulator.core.reports import unit_hints
from emulator.inventory.grids import of_grids
from emulator.inventory.reports import of_reports
from emulator.inventory.result import Inventory, Query
from emulator.kit.arguments import checking
from emulator.kit.decoding import codec_of
from emulator.kit.documenting import describing
from formats.errors import InputError, invocation, option, warn
from formats.files import File
from formats.modern import foreign
from formats.modern.gridded.containers import container_of
from formats.modern.layouts import layout_of
from formats.modern.station_lists import is_station_list, read_station_list
from formats.modern.text import Start
from formats.paths import Data, Paths, expand
from formats.period.bank import is_bank


@checking
@describing(
    paths="Any input: files, or data in memory.",
    time="The time at which to give its values.",
    at="The place at which to give them, as (38, -80).",
    station="The station at which to give them.",
)
def read(
    paths: Paths,
    time: When | None = None,
    *,
    at: Where | None = None,
    station: str | None = None,
    stations: Data | None = None,
    units: str | None = None,
) -> Inventory:
    """Say what some data are, what they cover, and which programs can run on them.

    Returns
    -------
    Their `kind`, `first` and `last` times, `programs` and `values`, with a `printout`.

    Examples
    --------
    >>> oldcast.read(oldcast.besk.run()).kind
    'grid'
    """
    files, query = expand(paths), Query(time, at, station)
    kinds = {kind: file for file in reversed(files) if (kind := _kind_of(file))}
    if len(kinds) > 1:
        warn(
            f"{describe(files)}: holds {' and '.join(sorted(kinds))} files; only one kind is "
            "described"
        )
    if "grid" in kinds:
        if station is not None:
            raise InputError(
                f"{kinds['grid']}: is gridded, and has no stations; name a place with "
                f"{option('at')}"
            )
        return of_grids(open_archive(paths), container_of(kinds["grid"]) or "data bank", query)
    if kinds:
        return of_reports(paths, min(kinds), query, stations, unit_hints(units))
    start = Start.of(files[0])
    if cause := foreign.refusal(start):
        raise InputError(f"{files[0]}: {cause}")
    if is_station_list(start):
        listed = [f"{len(read_station_list(files[0]))} stations"]
        return Inventory(
            "stations",
            "a list of stations",
            None,
            None,
            listed,
            [],
            ["any that reads reports, as --stations"],
        )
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
