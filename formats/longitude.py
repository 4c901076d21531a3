"""The one convention for longitudes: degrees east, from -180 up to 180."""

from typing import TypeVar

from formats.arrays import Floats

Degrees = TypeVar("Degrees", float, Floats)


def wrap_longitude(lon: Degrees) -> Degrees:
    """Return the same meridian from -180 up to, but not including, 180."""
    return (lon + 180) % 360 - 180
