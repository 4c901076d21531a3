"""The box to which `--region` confines the scores."""

from typing import NamedTuple

import numpy as np

from formats.arrays import Bools, Floats
from formats.errors import InputError, option, shown

_SLACK = 1e-4  # degrees; float32 coordinates are no better


class Box(NamedTuple):
    south: float
    north: float
    west: float
    east: float

    def holds(self, lat: Floats, lon: Floats) -> Bools:
        width = 360 if self.east - self.west >= 360 else (self.east - self.west) % 360
        across = (lon - self.west + _SLACK) % 360 <= width + 2 * _SLACK
        return np.asarray(across & (lat >= self.south - _SLACK) & (lat <= self.north + _SLACK))


# WeatherBench 2's, from its scripts/evaluate.py.
REGIONS = {
    "global": Box(-90, 90, 0, 360),
    "tropics": Box(-20, 20, 0, 360),
    "northern-hemisphere": Box(20, 90, 0, 360),
    "southern-hemisphere": Box(-90, -20, 0, 360),
    "europe": Box(35, 75, -12.5, 42.5),
    "north-america": Box(25, 60, -120, -75),
}


def parse_region(typed: str) -> Box:
    try:
        box = REGIONS.get(typed.lower()) or Box(*map(float, typed.split(",")))
        if -90 <= box.south <= box.north <= 90 and abs(box.west) <= 360 and abs(box.east) <= 360:
            return box
    except (TypeError, ValueError):
        pass
    raise InputError(
        f"{option('region')} takes SOUTH,NORTH,WEST,EAST in degrees, or one of "
        f"{', '.join(REGIONS)}; not {shown(typed)}"
    )
