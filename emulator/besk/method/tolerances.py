"""The tests of parts VI and VII, whose failures were typed for a meteorologist to judge."""

from __future__ import annotations  # so that `help` shows ArrayLike by name

from typing import Literal

import numpy as np
from attrs import frozen
from numpy.typing import ArrayLike

from emulator.besk.constants import Constants
from emulator.besk.method.arguments import as_floats
from emulator.besk.method.stations import Stations
from emulator.core.constants import check_choice
from emulator.core.polar import at_points
from formats.arrays import Bools, Floats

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


def exceeds_tolerances(
    height_miss_m: ArrayLike,
    wind_miss_kt: ArrayLike,
    part: Literal["VI", "VII"] = "VI",
    *,
    tolerances: tuple[float, float] | None = None,
) -> tuple[Bools, Bools]:
    """Return which heights, and which winds, lie beyond the tolerances of part VI or VII.

    `height_miss_m` is the report less the field. `wind_miss_kt` is the larger miss of the wind's
    two components along the grid, or 0 with no wind. `part` VI allows 100 m and 30 knots, and
    VII allows 50 m and 25 knots. `tolerances` gives another such pair.

    >>> heights, winds = oldcast.besk.method.exceeds_tolerances([100, -101], [31, 30])
    >>> heights.tolist(), winds.tolist()
    ([False, True], [True, False])
    """
    check_choice("part", part, ("VI", "VII"))
    height_m, wind_kt = tolerances or Constants().tolerances(part)
    heights, winds = as_floats(height_miss_m=height_miss_m, wind_miss_kt=wind_miss_kt)
    # Less than a millionth is rounding error.
    return np.abs(heights).round(6) > height_m, np.abs(winds).round(6) > wind_kt


def flags(
    stations: Stations,
    field: Floats,
    part: Literal["VI", "VII"],
    in_pass: int,
    constants: Constants,
) -> list[Flag]:
    """Return a flag for each height or wind too far from `field`, which comes `with_slopes`."""
    expected = at_points(field, stations.x, stations.y)
    observed = np.stack([stations.height_m, stations.slope_x, stations.slope_y])
    misses = observed - expected
    differences = np.array([misses[0], np.abs(misses[1:]).max(axis=0) * stations.knots_per_slope])
    limits, wind_miss_kt = constants.tolerances(part), np.nan_to_num(differences[1])
    exceeds = exceeds_tolerances(differences[0], wind_miss_kt, part, tolerances=limits)
    found = []
    for row, element in np.argwhere(np.transpose(exceeds)).tolist():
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
