"""Whether a place is on land, by the coasts that the charts draw."""

import numpy as np

from emulator.core.embedded import EMBEDDED
from emulator.core.places import place_text
from formats.errors import InputError, option
from formats.longitude import wrap_longitude


def is_on_land(lat: float, lon: float) -> bool:
    """Return whether an odd number of coasts lie due north of the place. The pole is at sea."""
    with np.load(EMBEDDED / "outlines.npz") as outlines:
        coast_lon, coast_lat = outlines["coasts"].astype(np.float64).T
    # The coasts are cut at the date line, and their ends stop a little short of it.
    lon = min(max(wrap_longitude(lon), -179.8), 179.8)
    east = coast_lon - lon
    before, after = east[:-1], east[1:]
    crosses = ((before <= 0) & (after > 0)) | ((before > 0) & (after <= 0))
    share = before[crosses] / (before - after)[crosses]
    crossing_lat = coast_lat[:-1][crosses] + share * np.diff(coast_lat)[crosses]
    return bool(np.count_nonzero(crossing_lat > lat) % 2)


def require_sea(place: tuple[float, float]) -> None:
    if is_on_land(*place):
        raise InputError(
            f"{place_text(*place)} is on land, according to oldcast's coastlines",
            advice=f"give {option('at')} a place further out to sea",
        )
