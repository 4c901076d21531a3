"""Bilinear interpolation from a file's grid, of whatever kind, to a program's points."""

from typing import Any

import numpy as np
from attrs import frozen

from formats.arrays import Bools, Floats, Ints

_SLACK = 1e-4  # degrees or meshes; float32 coordinates are no better


@frozen(eq=False)
class Interpolator:
    rows: slice  # the part of the file's grid that is needed
    columns: slice
    used: Bools  # within that part
    covered: Bools  # of the program's points
    weights: Any = None  # sparse; None if each point is a grid point
    places: Ints | None = None  # of those grid points in the part; None if the grids are the same

    def __call__(self, charts: Floats) -> Floats:
        values = charts.reshape(len(charts), -1)
        if self.weights is not None:
            values = (self.weights @ values.T).T
        elif self.places is not None:
            values = values.take(self.places, axis=1)
        else:
            return values
        values[:, ~self.covered] = np.nan
        return values


@frozen(eq=False)
class _Bracket:
    """The two grid lines either side of each point, along one axis."""

    low: Ints
    high: Ints
    share: Floats  # of the high one
    inside: Bools


def interpolator(
    grid_lat: Floats, grid_lon: Floats, lat: Floats, lon: Floats, extend: bool = False
) -> Interpolator:
    """Return the interpolator. With `extend`, a point beyond the grid takes the edge's value."""
    if grid_lat.ndim == 1:
        across, round_the_earth = _along_longitude(grid_lon, lon)
        down = _along_latitude(grid_lat, lat, round_the_earth)
    elif grid_lat.size == lat.size and (
        np.abs(_unit_vectors(grid_lat, grid_lon).reshape(-1, 3) - _unit_vectors(lat, lon)).max()
        < 1e-9
    ):
        whole = slice(None)
        return Interpolator(whole, whole, np.ones(grid_lat.shape, bool), np.isfinite(lat))
    else:
        down, across = _on_projected_grid(grid_lat, grid_lon, lat, lon)
    return _weighted(down, across, (down.inside & across.inside) | extend)


def _weighted(down: _Bracket, across: _Bracket, covered: Bools) -> Interpolator:
    row = np.stack([down.low, down.low, down.high, down.high], axis=1)
    column = np.stack([across.low, across.high, across.low, across.high], axis=1)
    a, b = across.share, down.share
    weight = np.stack([(1 - a) * (1 - b), a * (1 - b), (1 - a) * b, a * b], axis=1)
    # A corner of no weight is left out, so that its being missing does no harm.
    kept = (weight > 1e-12) & covered[:, None]
    row, column = row[kept], column[kept]
    rows, columns = _spanning(row), _spanning(column)
    used = np.zeros((rows.stop - rows.start, columns.stop - columns.start), bool)
    places = (row - rows.start) * used.shape[1] + column - columns.start
    used.flat[places] = True
    if len(places) == covered.sum() and (weight[kept] == 1).all():
        place_of_point = np.zeros(len(covered), np.int64)
        place_of_point[covered] = places
        return Interpolator(rows, columns, used, covered, places=place_of_point)
    from scipy.sparse import csr_array

    starts = np.concatenate([[0], np.cumsum(kept.sum(axis=1))])
    weights = csr_array((weight[kept], places, starts), shape=(len(covered), used.size))
    return Interpolator(rows, columns, used, covered, weights)


def _spanning(indexes: Ints) -> slice:
    return slice(int(indexes.min()), int(indexes.max()) + 1) if indexes.size else slice(0, 1)


def _bracket(lines: Floats, indexes: Ints, points: Floats) -> _Bracket:
    place = np.interp(points, lines, np.arange(len(lines)))
    low = np.clip(np.floor(place).astype(np.int64), 0, max(0, len(lines) - 2))
    inside = (points >= lines[0] - _SLACK) & (points <= lines[-1] + _SLACK)
    return _Bracket(indexes[low], indexes[np.minimum(low + 1, len(lines) - 1)], place - low, inside)


def _along_latitude(grid_lat: Floats, lat: Floats, round_the_earth: bool) -> _Bracket:
    lines, indexes = np.unique(grid_lat, return_index=True)
    if round_the_earth and len(lines) > 1 and 90 - lines[-1] < lines[-1] - lines[-2]:
        lat = np.minimum(lat, lines[-1])  # a Gaussian grid stops just short of the pole
    return _bracket(lines, indexes, lat)


def _along_longitude(grid_lon: Floats, lon: Floats) -> tuple[_Bracket, bool]:
    lines, indexes = np.unique(grid_lon % 360, return_index=True)
    gaps = np.diff(lines, append=lines[0] + 360)
    closed = bool(len(lines) > 3 and gaps.max() < 1.5 * np.median(gaps))
    if closed:
        lines, indexes = np.append(lines, lines[0] + 360), np.append(indexes, indexes[0])
        start = lines[0]
    else:
        first = (int(gaps.argmax()) + 1) % len(lines)
        lines = np.concatenate([lines[first:], lines[:first] + 360])
        indexes = np.roll(indexes, -first)
        start = lines[0] - gaps.max() / 2
    return _bracket(lines, indexes, (lon - start) % 360 + start), closed


def _unit_vectors(lat: Floats, lon: Floats) -> Floats:
    phi, lam = np.radians(lat), np.radians(lon)
    return np.stack([np.cos(phi) * np.cos(lam), np.cos(phi) * np.sin(lam), np.sin(phi)], axis=-1)


def _on_projected_grid(
    grid_lat: Floats, grid_lon: Floats, lat: Floats, lon: Floats
) -> tuple[_Bracket, _Bracket]:
    """Return each point's rows and columns by Newton's method, whatever the projection."""
    from scipy.spatial import KDTree

    corners, targets = _unit_vectors(grid_lat, grid_lon), _unit_vectors(lat, lon)
    last = np.array(grid_lat.shape) - 1
    nearest = KDTree(corners.reshape(-1, 3)).query(targets)[1]
    place = np.stack(np.unravel_index(nearest, grid_lat.shape), axis=1).astype(np.float64)
    for _ in range(8):
        inside = np.clip(place, 0, last)
        low = np.clip(inside.astype(np.int64), 0, np.maximum(last - 1, 0))
        (j, i), (j1, i1) = low.T, np.minimum(low + 1, last).T
        b, a = (inside - low).T[..., None]
        below = corners[j, i] * (1 - a) + corners[j, i1] * a
        above = corners[j1, i] * (1 - a) + corners[j1, i1] * a
        along = (corners[j, i1] - corners[j, i]) * (1 - b) + (corners[j1, i1] - corners[j1, i]) * b
        here = below * (1 - b) + above * b
        miss = targets * np.linalg.norm(here, axis=1, keepdims=True) - here
        step = np.linalg.pinv(np.stack([above - below, along], axis=2)) @ miss[..., None]
        place = inside + step[..., 0]
    facing = np.einsum("pk,pk->p", here, targets) > 0.9
    place = np.where(np.abs(place - place.round()) < _SLACK, place.round(), place)
    place[~facing] += np.where(place[~facing] > last / 2, last + 1, -last - 1)
    down, across = (
        _bracket(np.arange(size + 1.0), np.arange(size + 1), place[:, axis])
        for axis, size in enumerate(last)
    )
    return down, across
