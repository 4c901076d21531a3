"""The precipitation model: the saturation deficit, at the start and hour by hour."""

import numpy as np

from emulator.core.polar import cubic_at_points
from emulator.sam.constants import Constants
from emulator.sam.method.trajectories import AdvectionStep, geostrophic_ms, upstream
from formats.arrays import Floats


def moisture_step(
    deficit_m: Floats, z1000_m: Floats, z500_m: Floats, terrain_m: Floats, constants: Constants
) -> AdvectionStep:
    """Return an hour of equation 2. Both heights are given at the hour's start and end."""
    from scipy.ndimage import uniform_filter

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
