"""Reports in the machine's terms (§3, parts II and V)."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from attrs import astuple, frozen

from emulator.core import scores
from emulator.core.polar import PolarGrid, at_points
from formats.arrays import Floats, Texts
from formats.units import KNOT_MS


@frozen(eq=False)
class Stations:
    """Reports in the machine's terms. Slopes are metres per mesh, and NaN without a wind."""

    station: Texts
    x: Floats
    y: Floats
    height_m: Floats
    slope_x: Floats
    slope_y: Floats
    knots_per_slope: Floats
    density: Floats

    def __len__(self) -> int:
        return len(self.x)

    def __getitem__(self, rows: Any) -> "Stations":
        return Stations(*(column[rows] for column in astuple(self)))

    def forecast_errors(self, forecast_m: Floats, initial_m: Floats) -> scores.RmsErrors:
        """Return the rms errors, at these stations, of a forecast and of its initial chart."""
        forecast, initial = at_points(np.stack([forecast_m, initial_m]), self.x, self.y)
        return scores.rms_errors(forecast=forecast, initial=initial, observed=self.height_m)

    @staticmethod
    def joined(parts: Sequence["Stations"]) -> "Stations":
        columns = zip(*(astuple(part) for part in parts), strict=True)
        return Stations(*map(np.concatenate, columns))


def density(x: Floats, y: Floats, radius: float) -> Floats:
    """Return the number of stations within `radius` of each, itself included."""
    from scipy.spatial import KDTree

    places = np.column_stack([x, y])
    return np.asarray(KDTree(places).query_ball_point(places, radius, return_length=True), float)


def late_density(
    x: Floats, y: Floats, counted_x: Floats, counted_y: Floats, radius: float
) -> Floats:
    """Our rule: a late report counts itself, and the stations of part II within `radius`."""
    distance = np.hypot(x[:, None] - counted_x, y[:, None] - counted_y)
    return np.asarray(1.0 + (distance <= radius).sum(axis=1))


def geostrophic_slopes(
    grid: PolarGrid, lat: Floats, lon: Floats, from_deg: Floats, speed_kt: Floats
) -> tuple[Floats, Floats]:
    """Part V: the slope of height along x and y, in metres per mesh, that would give each wind."""
    u, v = grid.wind_to_grid(from_deg, speed_kt / knots_per_slope(grid, lat), lon)
    return v, -u


def knots_per_slope(grid: PolarGrid, lat: Floats | float) -> Floats:
    return grid.geostrophic_factor(lat) / KNOT_MS
