"""The target and the map, as users name them."""

import numpy as np

from emulator.core.places import Where, parse_place, place_text
from emulator.dool.method import grid
from emulator.dool.method.grid import LARGEST_RADIUS, LATS, LONS, Area, circles, holds, place_of
from formats.arrays import Bools
from formats.errors import InputError, option, shown, warn


def require_circle(covered: Bools, target: int, radius: float, name: str) -> None:
    def fits(size: float) -> bool:
        return bool(holds(covered, circles(np.array([target]), size)).all())

    place = place_text(*place_of(target))
    if not covered[target]:
        raise InputError(
            f"has no value at {place}, the place to forecast for",
            file=name,
            advice=f"choose another place with {option('at')}",
        )
    if not fits(radius):
        sizes = np.unique(np.hypot(*np.indices((LARGEST_RADIUS + 1,) * 2)))
        largest = max(size for size in sizes[sizes <= radius] if fits(size))
        raise InputError(
            f"a circle of radius {radius:g} round {place} leaves the archive; the largest "
            f"radius that fits is {np.ceil(largest * 100) / 100:g}",
            file=name,
        )


def parse_area(typed: str | None, target: int) -> Area:
    """Return the paper's 5 by 5 block, the hemisphere, or the box SOUTH,NORTH,WEST,EAST."""
    if typed is None or typed == "block":
        return grid.block(target, 2)
    if typed == "hemisphere":
        return Area(np.arange(len(LATS)), np.arange(len(LONS)))
    try:
        south, north, west, east = (float(part) for part in typed.split(","))
        width = 360 if east - west >= 360 else (east - west) % 360
        start = (west - LONS[0]) % 360 / 5
        columns = np.arange(int(np.ceil(start)), int(start + width / 5) + 1)[: len(LONS)]
    except (ValueError, OverflowError):
        raise InputError(
            f"{option('area')} takes block, hemisphere or SOUTH,NORTH,WEST,EAST, not {shown(typed)}"
        ) from None
    area = Area(np.flatnonzero((south <= LATS) & (north >= LATS)), columns)
    if not area.points.size:
        raise InputError(
            f"{option('area')} {shown(typed)} holds no grid point",
            advice="the order is SOUTH,NORTH,WEST,EAST, and the grid is 4 by 5 degrees from 18N",
        )
    return area


def parse_target(at: Where) -> int:
    place = parse_place(at)
    target = grid.nearest_point(*place)
    if (nearest := place_text(*place_of(target))) != place_text(*place):
        warn(
            f"{place_text(*place)} is not on the 4 by 5 degree grid; its nearest point, "
            f"{nearest}, is used"
        )
    return target
