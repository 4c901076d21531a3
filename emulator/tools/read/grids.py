"""The inventory of gridded files."""

from collections.abc import Sequence

import numpy as np

from emulator.commands import registry
from emulator.core.archive import Archive
from emulator.core.calendar import choose_time, iso, span
from emulator.core.places import parse_place, place_text
from emulator.tools.read.result import Inventory, Query, main_uses_first, spacing
from formats.arrays import Time
from formats.errors import InputError
from formats.modern.gridded.members import member_count
from formats.modern.gridded.quantities import QUANTITIES


def grid_inventory(archive: Archive, container: str, query: Query) -> Inventory:
    contents = [source.contents for source in archive.sources]
    quantities = [name for name in QUANTITIES if any(part.quantity == name for part in contents)]
    if not (timed := [part for part in contents if part.quantity != "terrain"]):
        archive.times("z500")  # raises, and says what the file has in its place
    times, grid = np.unique(np.concatenate([part.times for part in timed])), timed[0]
    covers, missing = spacing(times)
    lon = grid.lon if grid.lon.ndim == 1 else np.sort(grid.lon.ravel())
    area = f"from {place_text(grid.lat.min(), lon[0])} to {place_text(grid.lat.max(), lon[-1])}"
    if grid.lon.ndim > 1:
        area = f"projected, within the box {area}"
    covers.append(f"{grid.shape[0]} by {grid.shape[1]} points, {area}")
    covers.append(", ".join(QUANTITIES[name].words for name in quantities))
    if "z500" not in quantities:
        missing.append("500 mb height")
    if not archive.has("slp"):
        missing.append("sea-level pressure or 1000 mb height")
    values = {}
    if query.at is not None:
        place, time = parse_place(query.at), choose_time(query.time, 0, times, "time")
        values = _values(archive, [name for name in quantities if name != "terrain"], time, place)
        if not values:
            raise InputError(
                f"has no value at {place_text(*place)} for {iso(time)}; it runs from "
                f"{span(times)}, {area}",
                file=archive.name,
            )
    notes = list(dict.fromkeys(note for part in contents for note in part.notes))
    if (members := member_count([part.ensemble for part in contents])) > 1:
        used = "mean" if any(part.has_leads for part in contents) else "first"
        notes.insert(0, f"the {used} of {members} ensemble members is used")
    cards = registry.programs().values()
    return Inventory(
        kind="grid",
        layout=container,
        first=times[0],
        last=times[-1],
        covers=covers,
        missing=missing,
        programs=main_uses_first(use for card in cards for use in card.uses_of_grids(archive)),
        values=values,
        notes=notes,
        simulated=archive.simulated,
    )


def _values(
    archive: Archive, quantities: Sequence[str], time: Time, place: tuple[float, float]
) -> dict[str, float]:
    lat, lon = np.array([place[0]]), np.array([place[1]])
    values = {}
    for name in quantities:
        value = archive.read(name, np.array([time]), lat, lon)[0, 0]
        if np.isfinite(value):
            values[f"{name}_{QUANTITIES[name].unit.lower()}"] = float(value)
    return values
