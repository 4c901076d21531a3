"""Places as users type them, and as the printouts write them."""

import re
from typing import TypeAlias

from formats.errors import InputError, shown
from formats.longitude import wrap_longitude

Where: TypeAlias = str | tuple[float, float]

_NUMBER = r"\s*([-+]?\d+(?:\.\d*)?)\s*°?\s*"
_TYPED = re.compile(rf"{_NUMBER}([NS]?)\s*[, ]{_NUMBER}([EW]?)\s*")


def parse_place(where: Where) -> tuple[float, float]:
    """Return the latitude, and the east longitude from -180 up to 180."""
    text = where if isinstance(where, str) else ",".join(f"{angle:f}" for angle in where)
    if found := _TYPED.fullmatch(text.upper()):
        lat = float(found[1]) * (-1 if found[2] == "S" else 1)
        lon = float(found[3]) * (-1 if found[4] == "W" else 1)
        doubly_signed = any(found[n].startswith("-") and found[n + 1] for n in (1, 3))
        if abs(lat) <= 90 and abs(lon) <= 360 and not doubly_signed:
            return lat, wrap_longitude(lon)
    raise InputError(f"{shown(text)} is not a place; write it as 38,-80 or 38N,80W")


def place_text(lat: float, lon: float) -> str:
    """Return the place in the form 38N 80W."""
    return f"{round(abs(lat), 2):g}{'S' if lat < 0 else 'N'} {longitude_text(lon)}"


def longitude_text(lon: float) -> str:
    lon = wrap_longitude(lon)
    return f"{round(abs(lon), 2):g}{'W' if lon < 0 else 'E'}"
