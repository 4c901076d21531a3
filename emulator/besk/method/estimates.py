"""The heights that a station implies at the grid points round it, and their weights (§2)."""

from __future__ import annotations  # so that `help` shows ArrayLike by name

from collections.abc import Sequence

import numpy as np
from attrs import frozen
from numpy.typing import ArrayLike

from emulator.besk.constants import Constants
from emulator.besk.method.arguments import as_floats
from emulator.besk.method.stations import Stations
from emulator.besk.method.weights import weights
from emulator.core.polar import at_points, slopes
from formats.arrays import Bools, Floats, Ints
from formats.errors import InputError


def z_1(
    preliminary_at_point: ArrayLike, observed: ArrayLike, preliminary_at_station: ArrayLike
) -> Floats:
    """Equation 4: the point is as far from the preliminary field as the station is.

    Z1 = `preliminary_at_point` + `observed` - `preliminary_at_station`, all heights in metres.
    For a station with no wind the same height is called Zh, equation 11.

    >>> oldcast.besk.method.z_1([5400, 5420], 5437, 5407).tolist()
    [5430.0, 5450.0]
    """
    at_point, observed, at_station = as_floats(
        preliminary_at_point=preliminary_at_point,
        observed=observed,
        preliminary_at_station=preliminary_at_station,
    )
    return at_point + (observed - at_station)


def z_2(
    observed: ArrayLike, wind_slopes: Sequence[ArrayLike] | Floats, dx: ArrayLike, dy: ArrayLike
) -> Floats:
    """Equation 5: the slope of the observed wind holds as far as the point.

    Z2 = `observed` + slope x * `dx` + slope y * `dy`, in metres. `wind_slopes` is the pair of
    slopes along x and y, in metres per mesh. `dx` and `dy` lead from the station to the point.

    >>> oldcast.besk.method.z_2(5437, (13, -29), dx=[1, 2], dy=1).tolist()
    [5421.0, 5434.0]
    """
    return _along_slopes(observed, wind_slopes, dx, dy)


def z_3(
    observed: ArrayLike,
    preliminary_slopes: Sequence[ArrayLike] | Floats,
    dx: ArrayLike,
    dy: ArrayLike,
) -> Floats:
    """Equation 6: the preliminary field's slope at the point holds as far as the station.

    Z3 is `z_2` of `observed`, `dx` and `dy`, with `preliminary_slopes` in place of the wind's.

    >>> oldcast.besk.method.z_3(5437, (11, -5), dx=[1, 2], dy=1).tolist()
    [5443.0, 5454.0]
    """
    return _along_slopes(observed, preliminary_slopes, dx, dy)


def _along_slopes(
    observed: ArrayLike, pair: Sequence[ArrayLike] | Floats, dx: ArrayLike, dy: ArrayLike
) -> Floats:
    try:
        slope_x, slope_y = pair
    except (TypeError, ValueError):
        raise InputError("the slopes must be a pair: along x, and along y") from None
    observed, slope_x, slope_y, dx, dy = as_floats(
        observed=observed, slope_x=slope_x, slope_y=slope_y, dx=dx, dy=dy
    )
    return observed + slope_x * dx + slope_y * dy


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
    mu1: Floats  # each weight is zero where it does not apply
    mu2: Floats
    muh: Floats
    density: Floats

    def combined(self) -> tuple[Floats, Floats]:
        """Return the station's terms of equation 14: below the line, and above it."""
        first = self.mu1 + self.muh
        below = first + 2 * self.mu2
        above = first * self.z1 + self.mu2 * (self.z2 + self.z3)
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
    uses_wind = r2 <= wind_reach[station]
    return Estimates(
        station=station,
        point=point,
        r2=r2,
        uses_wind=uses_wind,
        z1=z_1(at_grid, observed, at_station),
        z2=z_2(observed, (wind_x, wind_y), dx, dy),
        z3=z_3(observed, (slope_x, slope_y), dx, dy),
        mu1=weights("mu_1", r2, uses_wind, constants),
        mu2=weights("mu_2", r2, uses_wind, constants),
        muh=weights("mu_h", r2, ~uses_wind, constants),
        density=stations.density[station],
    )
