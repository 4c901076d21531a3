"""An operation's inputs are recorded by their paths alone, since they are expected to grow."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from attrs import evolve

from emulator.core.provenance import Journal
from emulator.runs.asked import Asked
from emulator.runs.given import Given, GivenFile
from formats.files import File
from formats.memory import HeldBytes, HeldGrids
from formats.writing import replacing_whole


class Copy(NamedTuple):
    original: File
    place: Path


Copies = Mapping[Path, Copy]  # of each thing that is in memory, by its own location


def places_for_memory(given: Mapping[str, Given], folder: Path) -> Copies:
    copies = {}
    for key, argument in given.items():
        for number, file in enumerate(argument.in_memory, 1):
            name = file.name if isinstance(file, HeldBytes) else "grids.nc"
            copies[file.location] = Copy(
                file, Path(folder, "inputs", key, str(number), name).absolute()
            )
    return copies


def copy_memory(copies: Copies) -> None:
    for file, place in copies.values():
        with replacing_whole(place) as draft:
            if isinstance(file, HeldGrids):
                file.dataset.to_netcdf(draft, engine="netcdf4")
            elif isinstance(file, HeldBytes):
                draft.write_bytes(file.content)


def by_path(given: Given, copies: Copies) -> Given:
    """Return the input as its paths, with no stamps. Only what a turn made stays in memory."""
    copied = [copies[file.location].place for file in given.in_memory if file.location in copies]
    typed = [*given.typed, *map(str, copied)]
    return Given(
        typed,
        [GivenFile(Path(path).expanduser().absolute(), True, None) for path in typed],
        [file for file in given.in_memory if file.location not in copies],
    )


def as_recorded(asked: Asked, opening: Journal, copies: Copies) -> Asked:
    """Return how a turn was asked for. `opening` noted what the operation read at its start."""
    simulated = opening.simulated | asked.journal.simulated
    recorded = {key: by_path(given, copies) for key, given in asked.given.items()}
    for key, given in asked.given.items():
        locations = [file.location for file in given.files]
        locations += [file.location for file in given.in_memory]
        if kinds := [simulated[location] for location in locations if location in simulated]:
            simulated |= {file.location: any(kinds) for file in recorded[key].files}
    return evolve(asked, given=recorded, journal=Journal(simulated=simulated))
