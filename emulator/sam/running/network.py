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


@functools.cache
def bulletin_stations() -> tuple[Station, ...]:
    return tuple(Station(**station) for station in paper("sam")["appendix_b"])


@functools.cache
def place_names() -> dict[str, str]:
    return {
        call: each.name for each in bulletin_stations() for call in (each.call, each.now) if call
    }


def station_xy() -> tuple[Floats, Floats]:
    return GRID.to_xy(
        *np.transpose([(station.lat, station.lon) for station in bulletin_stations()])
    )


def station_called(call: str) -> Station:
    for station in bulletin_stations():
        if call.strip() and call.strip().upper() in (station.call, station.now):
            return station
    raise InputError(f"{shown(call)} is not one of the bulletin's 79 stations")
