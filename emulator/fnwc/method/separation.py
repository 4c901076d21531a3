"""Pattern separation (§3): the vortex SV, and the large and small disturbances SL and SD."""

from __future__ import annotations  # so that `help` shows ArrayLike by name

from collections.abc import Sequence

import numpy as np
from attrs import frozen
from numpy.typing import ArrayLike

from emulator.fnwc.constants import USUAL, Constants
from emulator.fnwc.method.grid import GRID, matched_points
from emulator.fnwc.method.shapes import as_floats, wrong_shape
from formats.arrays import Bools, Floats
from formats.errors import InputError

# Each is a scale and a level. The D-value's offset is left out, since no correlation sees it.
SEARCH_PARAMETERS = ("SL 500", "SL 1000", "D 500", "D 1000")
LARGE_SCALE = ("SL 500", "SR 1000")
TOTAL_DISTURBANCE = ("TDF 500", "TDF 1000")
_DEGREES_TO_A_TERM = 10  # of latitude, for each power in the zonal profile
_WHOLE_BELT = 0.9


@frozen(eq=False)
class Patterns:
    """A chart `d` and its parts, in its own unit: `sv` + `sl` + `sd` = `d`."""

    d: Floats  # the whole field
    sr: Floats  # the residual field: the vortex and the long waves
    sv: Floats  # the planetary vortex

    @property
    def sl(self) -> Floats:
        return self.sr - self.sv

    @property
    def sd(self) -> Floats:
        return self.d - self.sr

    @property
    def tdf(self) -> Floats:
        """Return the total disturbance field of Appendix A, 1.6."""
        return self.d - self.sv


def diffusion_weights(size: int, alpha: float) -> Floats:
    """Return the weights along a grid line. Their response is exp(-αk²), k in radians a mesh."""
    distance = np.arange(size)[:, None] - np.arange(size)
    # The floor spares the processor denormal numbers, which are slow.
    return np.asarray(np.exp(np.maximum(-(distance**2) / (4 * alpha), -200)))


def smoothed(charts: Floats, covered: Bools, alpha: float) -> Floats:
    """Return the weighted mean of the covered points round each point."""
    weights = diffusion_weights(len(covered), alpha)
    total = weights @ np.where(covered, charts, 0.0) @ weights
    return np.where(covered, total / (weights @ covered @ weights), np.nan)


def has_zonal_profile(covered: Bools, constants: Constants) -> bool:
    """Return whether the charts circle the pole. A region has no zonal mean."""
    lat, matched = GRID.lat_lon[0], matched_points(covered, constants.south_lat)
    belt = (lat >= lat[matched].min()) & (lat <= lat[matched].max())
    return bool(covered[belt].mean() > _WHOLE_BELT)


def zonal_terms(covered: Bools) -> Floats:
    """Return Legendre's polynomials in latitude, as (covered point, degree)."""
    lat = GRID.lat_lon[0][covered]
    from_minus_1_to_1 = np.interp(lat, (lat.min(), lat.max()), (-1, 1))
    degree = round(np.ptp(lat) / _DEGREES_TO_A_TERM)
    return np.asarray(np.polynomial.legendre.legvander(from_minus_1_to_1, degree))


def zonal_profile(charts: Floats, covered: Bools) -> Floats:
    """Return the part of each chart that depends on latitude alone, fitted by least squares."""
    terms = zonal_terms(covered)
    coefficients = charts[..., covered] @ np.linalg.pinv(terms).T
    profile = np.full(charts.shape, np.nan)
    profile[..., covered] = coefficients @ terms.T
    return profile


def separate(
    charts: ArrayLike, covered: ArrayLike | None = None, constants: Constants = USUAL
) -> Patterns:
    """Split charts into the vortex SV, the long waves SL = SR - SV, and the rest, SD = D - SR.

    SR is the chart lightly smoothed, and SV is it heavily smoothed. This stands in for Holl's
    method. Section 3 has SL undiluted by the zonal flow, so the zonal profile is not smoothed.

    Parameters
    ----------
    charts
        Heights on the Navy's grid, as (63, 63) or (chart, 63, 63).
    covered
        The points to use, as a (63, 63) mask. By default, those at which no chart is NaN.
    constants
        These give the smoothing, `sr_alpha` and `sv_alpha`.

    Returns
    -------
    `sv`, `sl`, `sd` and `sr`, each shaped like `charts`, with NaN beyond the covered points.

    Examples
    --------
    >>> patterns = oldcast.fnwc.method.separate([[5500] * 63] * 63)  # a flat chart is all vortex
    >>> round(patterns.sv[31, 31]), round(patterns.sl[31, 31])
    (5500, 0)
    """
    charts = as_floats("charts", charts)
    if charts.shape[-2:] != GRID.shape:
        raise wrong_shape("charts", charts, "(63, 63) or (chart, 63, 63)")
    if covered is None:
        covered = np.isfinite(charts).reshape(-1, *GRID.shape).all(axis=0)
    covered = as_floats("covered", covered) > 0
    if covered.shape != GRID.shape or not matched_points(covered, constants.south_lat).any():
        raise InputError(
            f"the charts must cover some of the 63 by 63 points north of {constants.south_lat:g}N"
        )
    zonal = np.zeros_like(charts)
    if has_zonal_profile(covered, constants):
        zonal = zonal_profile(charts, covered)
    sr = zonal + smoothed(charts - zonal, covered, constants.sr_alpha)
    sv = zonal + smoothed(charts - zonal, covered, constants.sv_alpha)
    return Patterns(charts, sr, sv)


def parameter(name: str, at_500: Patterns, at_1000: Patterns) -> Floats:
    """Return the field that a name such as "SL 500" stands for."""
    scale, level = name.split()
    field: Floats = getattr(at_500 if level == "500" else at_1000, scale.lower())
    return field


def parameters(
    heights: Floats, covered: Bools, constants: Constants, names: Sequence[str] = SEARCH_PARAMETERS
) -> Floats:
    """Return the named fields as (parameter, chart, point), from (level, chart, 63, 63)."""
    at_500 = separate(heights[0], covered, constants)
    at_1000 = separate(heights[1], covered, constants)
    points = matched_points(covered, constants.south_lat)
    return np.array([parameter(name, at_500, at_1000)[:, points] for name in names])
