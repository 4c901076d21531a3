"""Station identifiers, and the columns that every table of stations shares."""

import re
from collections.abc import Sequence

PLACE_ALIASES: dict[str, Sequence[str]] = {
    "station": ("station_id", "id", "stid", "stn", "wmo", "wmo_id", "call", "station_number"),
    "lat": ("latitude", "lat_deg"),
    "lon": ("longitude", "long", "lng", "lon_deg"),
    "elevation": ("elev", "elevation_m", "elev_m"),
}


def station_id(typed: str) -> str:
    """In capitals; a WMO number gets back the leading zero that a spreadsheet took."""
    if number := re.fullmatch(r"(\d{1,5})(?:[.,]0+)?", typed.strip(), re.A):
        return number[1].zfill(5)
    return typed.strip().upper()
