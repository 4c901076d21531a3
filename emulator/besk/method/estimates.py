"""The heights that a station implies at the grid points round it, and their weights (§2)."""

import functools
from collections.abc import Sequence

import numpy as np
from attrs import frozen

from emulator.besk.constants import Constants
from emulator.besk.method.stations import Stations
from emulator.core.polar import at_points, slopes
from formats.arrays import Bools, Floats, Ints


def z_1(preliminary_at_point: Floats, observed: Floats, preliminary_at_station: Floats) -> Floats:
    """Equation 4: the point is as far from the preliminary field as the station is.

    For a station with no wind the same height is called Zh, equation 11.
    """
    return preliminary_at_point + (observed - preliminary_at_station)


def z_2(observed: Floats, wind_slopes: Sequence[Floats], dx: Floats, dy: Floats) -> Floats:
    """Equation 5: the slope of the observed wind holds as far as the point."""
    return observed + wind_slopes[0] * dx + wind_slopes[1] * dy


def z_3(observed: Floats, preliminary_slopes: Sequence[Floats], dx: Floats, dy: Floats) -> Floats:
    """Equation 6: the preliminary field's slope at the point holds as far as the station."""
    return observed + preliminary_slopes[0] * dx + preliminary_slopes[1] * dy


def mu_1(r2: Floats) -> Floats:
    """Equation 8: the weight of Z1, from the square of the distance in meshes."""
    return 30 / (r2 * r2 + 150) - 0.04


def mu_2(r2: Floats) -> Floats:
    """Equation 9: the weight of Z2, which is that of Z3 as well."""
    r4 = r2 * r2
    return 27 / (r4 * r4 + 70)


def mu_h(r2: Floats) -> Floats:
    """Equation 12: the weight of Zh, the height from a station whose wind is not used."""
    r4 = r2 * r2
    return 2.25 / (r4 * r4 + 5) + 10 / (r4 + 20) - 0.01


def with_slopes(height_m: Floats) -> Floats:
    """Return a field and its slopes along x and y, stacked."""
    return np.stack([height_m, *slopes(height_m)])


@frozen(eq=False)
class Estimates:
    """One entry for each station and each grid point in its reach, in the stations' order."""

    station: Ints
    point: Ints  # counted along the rows
    r2: Floats
    uses_wind: Bools
    z1: Floats  # equation 4; the same height is Zh, equation 11
    z2: Floats  # equation 5
    z3: Floats  # equation 6
    density: Floats

    @functools.cached_property
    def mus(self) -> tuple[Floats, Floats]:
        """Return the weight of Z1 or Zh, and the weight of each of Z2 and Z3."""
        first = np.where(self.uses_wind, mu_1(self.r2), mu_h(self.r2))
        return first, np.where(self.uses_wind, mu_2(self.r2), 0)

    def combined(self) -> tuple[Floats, Floats]:
        """Return the station's terms of equation 14: below the line, and above it."""
        first, others = self.mus
        below = first + 2 * others
        above = first * self.z1 + others * (self.z2 + self.z3)
        return below / self.density, above / self.density


def _square(radius: float) -> Ints:
    """Return the offsets from a station's own cell that can lie within the radius."""
    return np.arange(-int(radius), int(np.ceil(radius)) + 1)


def estimates(stations: Stations, preliminary: Floats, constants: Constants) -> Estimates:
    """Return what each station says of each point in reach. `preliminary` comes `with_slopes`."""
    _, rows, columns = preliminary.shape
    offsets = _square(max(constants.height_radius, constants.wind_radius))
    i = stations.x.astype(np.int64)[:, None] + offsets
    j = stations.y.astype(np.int64)[:, None] + offsets
    dx = np.where((i >= 0) & (i < columns), i - stations.x[:, None], np.inf)
    dy = np.where((j >= 0) & (j < rows), j - stations.y[:, None], np.inf)
    r2 = (dy * dy)[:, :, None] + (dx * dx)[:, None, :]
    has_wind = np.isfinite(stations.slope_x)
    wind_reach = np.where(has_wind, constants.wind_radius**2, -1)
    reach = np.maximum(wind_reach, constants.height_radius**2)
    station, down, across = (reached := r2 <= reach[:, None, None]).nonzero()

    r2, dx, dy = r2[reached], dx[station, across], dy[station, down]
    point = j[station, down] * columns + i[station, across]
    at_grid, slope_x, slope_y = preliminary.reshape(3, -1).take(point, axis=1)
    at_station = at_points(preliminary[0], stations.x, stations.y)[station]
    observed = stations.height_m[station]
    wind_x = np.where(has_wind, stations.slope_x, 0)[station]
    wind_y = np.where(has_wind, stations.slope_y, 0)[station]
    return Estimates(
        station=station,
        point=point,
        r2=r2,
        uses_wind=r2 <= wind_reach[station],
        z1=z_1(at_grid, observed, at_station),
        z2=z_2(observed, (wind_x, wind_y), dx, dy),
        z3=z_3(observed, (slope_x, slope_y), dx, dy),
        density=stations.density[station],
    )
