"""Quicker forms of `method`'s inner loops. Property tests hold each equal to its original."""

from collections.abc import Sequence

import numpy as np

from emulator.fnwc.constants import Constants
from emulator.fnwc.method.grid import matched_points
from emulator.fnwc.method.selection import Spread
from emulator.fnwc.method.separation import (
    SEARCH_PARAMETERS,
    Patterns,
    diffusion_weights,
    has_zonal_profile,
    parameter,
    zonal_terms,
)
from formats.arrays import Bools, Floats, Ints

_CHARTS_AT_ONCE = 16  # few enough to stay in the processor's cache
_CASES_AT_ONCE = 32
_FLAT_M = 1e-6


class Separator:
    """Gives `separation.parameters` less each field's mean, at the matched points only."""

    def __init__(self, covered: Bools, constants: Constants) -> None:
        self.covered = covered
        self.points = matched_points(covered, constants.south_lat)
        self._source, target = _bounding_box(covered), _bounding_box(self.points)
        self._uncovered = ~covered[self._source]
        self._in_target = np.flatnonzero(self.points[target])
        self._in_grid = np.flatnonzero(self.points)
        self._kernels = []
        for alpha in (constants.sr_alpha, constants.sv_alpha):
            weights = diffusion_weights(len(covered), alpha)
            down, across = weights[target[0], self._source[0]], weights[self._source[1], target[1]]
            self._kernels.append((down.copy(), across.copy()))
        self._total_weights = self._weighted_sums(self._masked(np.ones((1, *covered.shape))))
        self.is_zonal = has_zonal_profile(covered, constants)
        if self.is_zonal:
            # Smoothing is linear, so what it takes from each term can be found once, and put back.
            orthonormal = np.linalg.qr(zonal_terms(covered))[0].T  # a product then fits them
            terms = np.zeros((len(orthonormal), *covered.shape))
            terms[:, covered] = orthonormal
            masked = self._masked(terms)
            self._terms = masked.reshape(len(terms), -1).T.copy()
            self._lost = [terms[:, self.points] - smooth for smooth in self._smoothed(masked)]

    def parameters(self, heights: Floats, names: Sequence[str] = SEARCH_PARAMETERS) -> Floats:
        """Return the fields as (parameter, chart, point). A chart with a hole is all NaN."""
        anomalies = np.empty((len(names), heights.shape[1], len(self._in_grid)))
        for start in range(0, heights.shape[1], _CHARTS_AT_ONCE):
            part = slice(start, start + _CHARTS_AT_ONCE)
            at_500, at_1000 = self._separate(heights[0, part]), self._separate(heights[1, part])
            for number, name in enumerate(names):
                field = parameter(name, at_500, at_1000)
                np.subtract(field, field.mean(axis=1, keepdims=True), out=anomalies[number, part])
        return anomalies

    def _separate(self, charts: Floats) -> Patterns:
        masked = self._masked(charts)
        sr, sv = self._smoothed(masked)
        if self.is_zonal:
            coefficients = masked.reshape(len(masked), -1) @ self._terms
            sr += coefficients @ self._lost[0]
            sv += coefficients @ self._lost[1]
        return Patterns(charts.reshape(len(charts), -1).take(self._in_grid, axis=1), sr, sv)

    def _masked(self, charts: Floats) -> Floats:
        """Return the box round the covered points, with zero at the others."""
        return np.where(self._uncovered, 0.0, charts[:, *self._source])

    def _smoothed(self, masked: Floats) -> tuple[Floats, Floats]:
        sr, sv = self._weighted_sums(masked)
        sr /= self._total_weights[0]
        sv /= self._total_weights[1]
        return sr, sv

    def _weighted_sums(self, masked: Floats) -> list[Floats]:
        """Return the sums for SR, then those for SV."""
        count, rows, columns = masked.shape
        sums = []
        for down, across in self._kernels:
            smooth = down @ (masked.reshape(-1, columns) @ across).reshape(count, rows, -1)
            sums.append(smooth.reshape(count, -1).take(self._in_target, axis=1))
        return sums


def _bounding_box(mask: Bools) -> tuple[slice, slice]:
    rows, columns = np.nonzero(mask)
    return slice(rows.min(), rows.max() + 1), slice(columns.min(), columns.max() + 1)


def norms(anomalies: Floats) -> Floats:
    """Return the root sum of squares in equation 1, or NaN for a flat chart, which is a hole."""
    norm = np.sqrt(np.einsum("...p,...p->...", anomalies, anomalies))
    return np.where(norm > _FLAT_M, norm, np.nan)


def correlations(
    current: Floats, current_norms: Floats, historical: Floats, historical_norms: Floats
) -> Floats:
    """Return equation 1 for every pair of charts, as (parameter, current, historical).

    The charts are (parameter, chart, point), each less its mean.
    """
    products: Floats = current @ historical.transpose(0, 2, 1)
    products /= current_norms[:, :, None] * historical_norms[:, None, :]
    return products


def spreads(band: Floats, first_days: Ints, days: int, allowed: Bools) -> Spread:
    """Return `selection.spread` for many cases, as (case, parameter, day, 1).

    `band` is r as (parameter, day, column). A case takes `days` days from its first, and the
    columns that `allowed` gives it. The sums of r and r² over those are matrix products.
    """
    mean, mean_square = np.empty((2, len(first_days), len(band), days, 1))
    for start in range(0, len(first_days), _CASES_AT_ONCE):
        cases = slice(start, start + _CASES_AT_ONCE)
        firsts = first_days[cases]
        r = band[:, firsts[0] : firsts[-1] + days]
        shares = (allowed[cases] / allowed[cases].sum(axis=1, keepdims=True)).T
        own_days = (firsts - firsts[0])[:, None] + np.arange(days)
        own_case = np.arange(len(firsts))[:, None]
        for moment, values in ((mean, r), (mean_square, r * r)):
            moment[cases, ..., 0] = (values @ shares)[:, own_days, own_case].transpose(1, 0, 2)
    return Spread.from_variance(mean, mean_square - mean**2)


def composite_correlations(
    r: Floats, member_norms: Floats, weights: Floats, total: Floats
) -> Floats:
    """Return equation 1 for a composite, from its members' correlations with the same chart.

    `r` and `member_norms` are (parameter, day, member); `total` is the members' weighted sum.
    """
    return np.asarray((r * member_norms) @ weights / norms(total))
