"""The preliminary field (§2): the forecast, the normal, and their weighted mean."""

import numpy as np
from attrs import evolve, frozen

from emulator.besk.constants import Constants
from emulator.core.polar import PolarGrid
from formats.arrays import Floats, Time

_EDGE_MESHES = 4
_SOUTHERN_LATS = (20, 35)
_FEWEST_ERRORS = 3
_LEAST_ERROR_M = 5  # no radiosonde is better


@frozen(eq=False)
class Normals:
    height_m: Floats
    forecast_weight: Floats
    normal_weight: Floats
    stand_in: bool = False
    from_statistics: bool = False  # whether the weights are those of equations 2 and 3
    observed: Time | None = None  # the latest observation in the mean, where that is known
    source: str = ""  # which normal it is, in words


@frozen(eq=False)
class Preliminary:
    height_m: Floats
    weight: Floats


def with_weights(
    height_m: Floats, grid: PolarGrid, stand_in: bool, constants: Constants
) -> Normals:
    """Return the normal with our stand-in for Figure 1's weights, rounded as a tape holds them."""
    x, y = grid.xy
    from_edge = np.minimum.reduce([x, y, grid.columns - 1 - x, grid.rows - 1 - y])
    trust = np.minimum(from_edge / _EDGE_MESHES, np.interp(grid.lat_lon[0], _SOUTHERN_LATS, (0, 1)))
    share = constants.edge_share + (constants.forecast_share - constants.edge_share) * trust
    forecast_weight = (constants.preliminary_weight * share).round(4)
    normal_weight = np.abs(constants.preliminary_weight - forecast_weight).round(4)
    return Normals(height_m.round(1), forecast_weight, normal_weight, stand_in)


def mu_f(sigma_f: Floats, constant: float) -> Floats:
    """Equation 2: the forecast's weight, from the rms of its errors."""
    return constant / sigma_f


def mu_n(sigma_n: Floats, constant: float) -> Floats:
    """Equation 3: the normal's weight, from the rms of the daily departures from it."""
    return constant / sigma_n


def rms_around_points(
    x: Floats, y: Floats, errors_m: Floats, grid: PolarGrid, radius: float
) -> Floats:
    """Return the rms of the stations' errors round each grid point; NaN where too few are near."""
    # A station reports at every turn, so its errors are gathered first.
    places, which, counts = np.unique(x + 1j * y, return_inverse=True, return_counts=True)
    squares = np.bincount(which, errors_m**2)
    mean_square = []
    for row_x, row_y in zip(*grid.xy, strict=True):  # a row at a time, since the places may be many
        r2 = (row_x[:, None] - places.real) ** 2 + (row_y[:, None] - places.imag) ** 2
        nearness = np.maximum(1 - r2 / radius**2, 0)
        total = (nearness * counts).sum(axis=-1)
        enough = np.where(total >= _FEWEST_ERRORS, total, np.nan)
        mean_square.append(nearness @ squares / enough)
    return np.asarray(np.sqrt(np.maximum(mean_square, _LEAST_ERROR_M**2)))


def with_statistics(normals: Normals, sigma_f: Floats, sigma_n: Floats) -> Normals:
    """Return the normals weighted by equations 2 and 3, wherever the sigmas are known.

    The equations' constant is chosen to keep the mean sum of the weights.
    """
    known = np.isfinite(sigma_f + sigma_n)
    if not known.any():
        return normals
    usual_sum = normals.forecast_weight + normals.normal_weight
    constant = usual_sum[known].mean() / (1 / sigma_f + 1 / sigma_n)[known].mean()
    forecast_weight = np.where(known, mu_f(sigma_f, constant), normals.forecast_weight).round(4)
    normal_weight = np.where(known, mu_n(sigma_n, constant), normals.normal_weight).round(4)
    return evolve(
        normals, forecast_weight=forecast_weight, normal_weight=normal_weight, from_statistics=True
    )


def preliminary_field(normals: Normals, forecast_m: Floats | None) -> Preliminary:
    """Equation 1: the weighted mean of forecast and normal, or the normal if it stands alone."""
    weight = normals.forecast_weight + normals.normal_weight
    if forecast_m is None:
        return Preliminary(normals.height_m, weight)
    mean = normals.forecast_weight * forecast_m + normals.normal_weight * normals.height_m
    return Preliminary(mean / weight, weight)
