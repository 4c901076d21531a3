"""The precipitation model: the saturation deficit, at the start and hour by hour."""

from __future__ import annotations  # so that `help` shows ArrayLike by name

import numpy as np
from numpy.typing import ArrayLike

from emulator.core.given_arrays import finite_array
from emulator.core.polar import cubic_at_points
from emulator.sam.constants import DEFAULTS, Constants
from emulator.sam.method.grid import GRID, HOUR_SHAPE
from emulator.sam.method.trajectories import AdvectionStep, geostrophic_ms, upstream
from formats.arrays import Floats


def moisture_step(
    deficit_m: ArrayLike,
    z1000_m: ArrayLike,
    z500_m: ArrayLike,
    terrain_m: ArrayLike,
    constants: Constants = DEFAULTS,
) -> AdvectionStep:
    """Return an hour of equation 2. The step's `result` is the new saturation deficit, sd_fd.

        sd_fd = sd_iu - 2 (h5_iu - h5_fd) + (pma_u - pma_d)

    Here i is the hour's start and f its end; u is upstream and d is the grid point. h5 is the
    thickness from 1000 to 500 mb, and pma the term for terrain. A negative result is rain, and a
    run resets it to 0 before the next hour. Each field is on SAM's grid, of 40 rows and 39 columns.

    deficit_m
        The saturation deficit at the hour's start.
    z1000_m, z500_m
        Each height at the hour's start and at its end, as (2, 40, 39).
    terrain_m
        The height of the ground.
    constants
        By default, those that `explain` lists.

    In calm air, a layer that shrinks by 20 m comes 40 m nearer to rain:

    >>> import numpy as np
    >>> level = np.zeros((40, 39))
    >>> falling = [level + 5500, level + 5480]
    >>> step = oldcast.sam.method.moisture_step(level + 50, [level, level], falling, level)
    >>> print(step.result[20, 20].round(6))
    10.0
    """
    from scipy.ndimage import uniform_filter

    deficit_m = finite_array(deficit_m, "deficit_m", GRID.shape)
    z1000_m = finite_array(z1000_m, "z1000_m", HOUR_SHAPE)
    z500_m = finite_array(z500_m, "z500_m", HOUR_SHAPE)
    terrain_m = finite_array(terrain_m, "terrain_m", GRID.shape)
    low = uniform_filter(z1000_m.mean(axis=0), constants.smoothing_1000, mode="nearest")
    high = z500_m.mean(axis=0)
    stream = constants.moisture_500 * high + constants.moisture_1000 * low
    start = upstream(geostrophic_ms(stream))
    thickness, pma = z500_m - z1000_m, constants.pma_share * terrain_m
    deficit_up, thickness_up, pma_up = (
        cubic_at_points(field, *start) for field in (deficit_m, thickness[0], pma)
    )
    # A spline may dip below every value that it joins, which would be rain from nowhere.
    deficit_up = np.maximum(deficit_up, deficit_m.min())
    terms = -constants.thickness_factor * (thickness_up - thickness[1]), pma_up - pma
    ends = thickness_up, thickness[1], pma_up, pma
    return AdvectionStep(start, deficit_up, np.stack(terms), ends, (high, low))


def saturation_thickness_m(dew_point_f: Floats, constants: Constants) -> Floats:
    """Return the thickness at which it would rain, by our stand-in for the regression."""
    log_water = 0.1133 - np.log(constants.smith_lambda + 1) + 0.0393 * dew_point_f
    return np.asarray(constants.saturation_thickness_m + 301 * log_water + 20 * log_water**2)


def saturation_deficit_m(thickness_m: Floats, dew_point_f: Floats, constants: Constants) -> Floats:
    """Return how far the thickness is above that at which it would rain (equation 3)."""
    return thickness_m - saturation_thickness_m(dew_point_f, constants)


def overridden(deficit_m: Floats, precipitating: Floats, constants: Constants) -> Floats:
    """Return the deficits, replaced wherever their sign goes against the reported weather."""
    too_dry = (precipitating == 1) & (deficit_m >= 0)
    too_wet = (precipitating == 0) & (deficit_m < 0)
    overrides = [constants.wet_override_m, constants.dry_override_m]
    return np.select([too_dry, too_wet], overrides, deficit_m)
