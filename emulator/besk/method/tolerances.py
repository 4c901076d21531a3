"""The tests of parts VI and VII, whose failures were typed for a meteorologist to judge."""

import numpy as np
from attrs import frozen

from emulator.besk.constants import Constants
from emulator.besk.method.stations import Stations
from emulator.core.polar import at_points
from formats.arrays import Floats

_ELEMENTS = ("height", slice(0, 1)), ("wind", slice(1, 3))  # their rows in a field with its slopes


@frozen
class Flag:
    """A height or a wind that failed one of the tests."""

    station: str
    part: str  # "VI" or "VII"
    element: str  # "height" or "wind"
    x: float
    y: float
    observed: tuple[float, ...]  # metres, or the two slopes in metres per mesh
    interpolated: tuple[float, ...]
    difference: float  # metres or knots
    in_pass: int

    @property
    def question(self) -> tuple[str, str, str]:
        """What the operator is asked only once, however often the analysis starts again."""
        return self.station, self.part, self.element


def flags(
    stations: Stations, field: Floats, part: str, in_pass: int, constants: Constants
) -> list[Flag]:
    """Return a flag for each height or wind too far from `field`, which comes `with_slopes`."""
    expected = at_points(field, stations.x, stations.y)
    observed = np.stack([stations.height_m, stations.slope_x, stations.slope_y])
    misses = observed - expected
    differences = np.array([misses[0], np.abs(misses[1:]).max(axis=0) * stations.knots_per_slope])
    exceeds = np.abs(differences.T).round(6) > constants.tolerances(part)  # by station and element
    found = []
    for row, element in np.argwhere(exceeds).tolist():
        name, values = _ELEMENTS[element]
        found.append(
            Flag(
                str(stations.station[row]),
                part,
                name,
                float(stations.x[row]),
                float(stations.y[row]),
                tuple(observed[values, row].tolist()),
                tuple(expected[values, row].tolist()),
                float(differences[element, row]),
                in_pass,
            )
        )
    return found
