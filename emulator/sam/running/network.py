"""The stations of the bulletin (Appendix B)."""

import functools

import numpy as np
from attrs import frozen

from emulator.core.embedded import paper
from emulator.sam.method.grid import GRID
from formats.arrays import Floats
from formats.errors import InputError, shown


@frozen
class Station:
    call: str
    name: str
    lat: float
    lon: float
    now: str = ""  # its later call sign

    @property
    def calls(self) -> list[str]:
        return [self.call, self.now] if self.now else [self.call]

    @property
    def xy(self) -> tuple[Floats, Floats]:
        return GRID.to_xy(self.lat, self.lon)


@functools.cache
def bulletin_stations() -> tuple[Station, ...]:
    return tuple(Station(**station) for station in paper("sam")["appendix_b"])


@functools.cache
def place_names() -> dict[str, str]:
    """Return each station's name, by its call sign of 1969 and by any later one."""
    return {call: station.name for station in bulletin_stations() for call in station.calls}


def station_xy() -> tuple[Floats, Floats]:
    lat, lon = np.transpose([(station.lat, station.lon) for station in bulletin_stations()])
    return GRID.to_xy(lat, lon)


def station_called(call: str) -> Station:
    for station in bulletin_stations():
        if call.strip().upper() in station.calls:
            return station
    raise InputError(
        f"{shown(call)} is not one of the bulletin's 79 stations",
        advice="give a call sign that the bulletin prints, such as BOS",
    )
