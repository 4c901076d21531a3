"""An analysis against another, as in Table I, and a forecast's scores, as in Table III."""

import numpy as np
from attrs import frozen

from emulator.besk.constants import Constants
from emulator.core import scores
from emulator.core.polar import PolarGrid
from formats.arrays import Bools, Floats


def small_region(x: Floats, y: Floats, grid: PolarGrid, constants: Constants) -> Bools:
    """Return which grid points lie in Table I's small region, where the stations are dense."""
    distances = np.hypot(grid.xy[0][..., None] - x, grid.xy[1][..., None] - y)
    return np.asarray((distances <= constants.wind_radius).sum(axis=-1) >= constants.dense_stations)


def rms_difference(one_m: Floats, other_m: Floats, region: Bools) -> float:
    """Return Table I's rms difference, over the points of the region that both analyses have."""
    return scores.rms((one_m - other_m)[region])


@frozen
class ChangeScore:
    hours: int
    r: float  # between the forecast and the observed changes
    error_m: float
    ratio: float  # of the error to the observed change


def score(
    hours: int, start: Floats, forecast: Floats, observed: Floats, margin: int
) -> ChangeScore:
    """Return Table III's scores, over the points inside the margin that can be verified."""
    inside = np.zeros(start.shape, bool)
    inside[margin : start.shape[0] - margin, margin : start.shape[1] - margin] = True
    inside &= np.isfinite(observed + start)
    ours, theirs = (forecast - start)[inside], (observed - start)[inside]
    errors = scores.rms_errors(forecast=ours, initial=np.zeros_like(ours), observed=theirs)
    r, ratio = scores.correlation(ours, theirs), scores.ratio(errors.forecast, errors.persistence)
    return ChangeScore(hours, float(r), errors.forecast, float(ratio))
