"""The technique of forecasting, rules (d) to (j), made objective.

Stations lie along the last axis, and their `places` are (station, latitude and longitude).
"""

import numpy as np

from emulator.ho.constants import MISSING, NEAR_NORMAL, Constants
from emulator.ho.method.anomalies import classes_of
from emulator.ho.method.matching import normal_deviates
from formats.arrays import Bools, Floats, Ints
from formats.longitude import wrap_longitude

_MILDEST_FIRST = np.array([2, 1, 3, 0, 4])
BORDER_F = 1.0  # the whole degree either side of an edge


def nearest_stations(places: Floats, count: int) -> Ints:
    """Return the indices of each station's neighbours, the nearest first."""
    lat, lon = np.radians(places).T
    cosine_of_arc = np.outer(np.sin(lat), np.sin(lat))
    cosine_of_arc += np.outer(np.cos(lat), np.cos(lat)) * np.cos(lon[:, None] - lon)
    return np.argsort(-cosine_of_arc.round(12), axis=1, kind="stable")[:, 1 : count + 1]


def adjacent(places: Floats, count: int) -> Bools:
    """Return, for each pair of stations, whether one is the other or among its nearest."""
    near = np.eye(len(places), dtype=bool)
    np.put_along_axis(near, nearest_stations(places, count), True, axis=1)
    return near | near.T


def combined(anomalies_f: Floats, places: Floats, constants: Constants) -> Ints:
    """Return the classes once borderline stations join those around, by rules (d) and (e)."""
    nearest = nearest_stations(places, constants.neighbours)
    own = classes_of(anomalies_f, constants)
    result = own
    for nudge in (-BORDER_F, BORDER_F):
        adjoining = classes_of(anomalies_f + nudge, constants)
        agreeing = (own[..., nearest] == adjoining[..., None]).sum(axis=-1)
        result = np.where((adjoining != own) & (2 * agreeing > nearest.shape[1]), adjoining, result)
    return result


def same_area(areas: Ints, places: Floats, constants: Constants) -> Bools:
    """Return, for each pair of stations, whether they lie in one area.

    An area is stations of one class that can be reached from each other through neighbours.
    """
    together = areas[..., None] == areas[..., None, :]
    together &= adjacent(places, constants.area_neighbours)
    # NumPy multiplies large matrices of floats much faster than those of booleans.
    while not np.array_equal(wider := np.matmul(together, together, dtype=float) > 0, together):
        together = wider
    return np.asarray(together)


def in_large_area(areas: Ints, places: Floats, constants: Constants) -> Bools:
    """Return whether each station's area is large enough to count, by rule (f)."""
    size = same_area(areas, places, constants).sum(axis=-1)
    return np.asarray((size >= constants.smallest_area) & (areas != MISSING))


def signed(deviates: Floats, constants: Constants) -> Floats:
    """Return the deviates with those that tell against a class weighted, by rule (g)."""
    return np.where(deviates < 0, constants.negative_weight * deviates, deviates)


def western_line(places: Floats, constants: Constants) -> float:
    """Return the longitude at which rule (h)'s west begins.

    Where the default line misses the network, it moves to the middle station.
    """
    lon = places[:, 1]
    centre = np.angle(np.exp(1j * np.radians(lon)).sum(), deg=True)  # right across the date line
    eastward = wrap_longitude(lon - centre)
    divides = eastward.min() < wrap_longitude(constants.west_lon - centre) <= eastward.max()
    if divides or "west_lon" in constants.changed_values():
        return constants.west_lon
    return float(lon[np.argsort(eastward)[len(lon) // 2]])


def in_the_west(places: Floats, constants: Constants) -> Bools:
    return np.asarray(wrap_longitude(places[:, 1] - western_line(places, constants)) < 0)


def western_weight(places: Floats, constants: Constants) -> Floats:
    """Return each station's weight, which is greater in the west, by rule (h)."""
    return np.where(in_the_west(places, constants), constants.west_weight, 1.0)


def near_normal_weight(areas: Ints, constants: Constants) -> Floats:
    """Return each station's weight, which is less if it was near normal, by rule (i)."""
    return np.where(areas == NEAR_NORMAL, constants.near_normal_weight, 1.0)


def weights(areas: Ints, places: Floats, constants: Constants) -> Floats:
    """Return each station's weight by rules (f), (h) and (i) together."""
    weight = western_weight(places, constants) * near_normal_weight(areas, constants)
    return np.where(in_large_area(areas, places, constants), weight, 0.0)


def contributions(deviates: Floats, areas: Ints, places: Floats, constants: Constants) -> Floats:
    """Return each station's evidence for each class, as (..., station, class), by rule (f)."""
    columns = []
    for station in range(areas.shape[-1]):
        by_own_class = deviates[..., station, :, :].swapaxes(-1, -2)
        columns.append(by_own_class[..., areas[..., station], :])
    looked_up = np.stack(columns, axis=-2)
    return signed(looked_up, constants) * weights(areas, places, constants)[..., None]


def likeliest(evidence: Floats) -> Ints:
    """Return the class with the most evidence; a tie goes to the one nearer normal."""
    return np.asarray(_MILDEST_FIRST[evidence.round(9)[..., _MILDEST_FIRST].argmax(axis=-1)])


def every_principal(counts: Ints, areas: Ints, places: Floats, constants: Constants) -> Ints:
    """Return each station's class next week, with itself as the principal, by rule (j)."""
    evidence = contributions(normal_deviates(counts), areas, places, constants).sum(axis=1)
    return np.where(counts.any(axis=(1, 2, 3)), likeliest(evidence), MISSING)
