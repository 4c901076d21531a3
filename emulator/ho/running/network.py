"""The stations, by the names that people give them."""

import re
from collections.abc import Sequence

import numpy as np
from attrs import frozen

from formats.arrays import Floats
from formats.errors import InputError, first_few, option, shown


@frozen
class Station:
    id: str
    name: str
    lat: float
    lon: float
    stands_in_for: str = ""


def places_of(stations: Sequence[Station]) -> Floats:
    """Return a row of latitude and longitude for each station."""
    for station in stations:
        if np.isnan(station.lat):
            raise InputError(
                f"station {station.id} has no position, which rules (e) and (h) need",
                advice=f"give a list of positions with {option('stations')}",
            )
    return np.array([(station.lat, station.lon) for station in stations])


def spaced(name: str) -> str:
    """Return SaltLakeCity as three words, but McComb or DeKalb as one."""
    return re.sub(r"(?<=[a-z])(?<!Mc)(?<!Mac)(?<![DL][aeu])(?=[A-Z][a-z])", " ", name)


def _letters(name: str) -> str:
    return re.sub(r"[\W_]", "", name).casefold()


def find_station(stations: Sequence[Station], typed: str) -> int:
    wanted = _letters(typed)
    exact = [
        place
        for place, station in enumerate(stations)
        if wanted in map(_letters, (station.id, station.name, station.stands_in_for))
    ]
    found = exact or [
        place for place, station in enumerate(stations) if _letters(station.name).startswith(wanted)
    ]
    if len(found) != 1 or not wanted:
        names = first_few([station.name for station in stations], 30)
        raise InputError(f"{shown(typed)} is not the name of one station; choose one of {names}")
    return found[0]
