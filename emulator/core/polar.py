"""The polar stereographic grids on which FNWC, BESK and SAM all worked."""

import functools

import numpy as np
from attrs import frozen
from numpy.typing import ArrayLike

from formats.arrays import Bools, Floats
from formats.longitude import wrap_longitude
from formats.units import GRAVITY

EARTH_RADIUS_KM = 6371.2
EARTH_ROTATION = 7.2921e-5
_SPLINE_MARGIN = 8


def coriolis(lat: ArrayLike) -> Floats:
    return np.asarray(2 * EARTH_ROTATION * np.sin(np.radians(lat)))


@frozen(slots=False)
class PolarGrid:
    """A grid whose arrays are (row, column), with x and y counted from 0 at the lower left."""

    columns: int
    rows: int
    mesh_km: float
    true_lat: float
    down_lon: float  # the meridian that runs straight down from the pole
    pole: tuple[float, float]

    @property
    def shape(self) -> tuple[int, int]:
        return self.rows, self.columns

    @property
    def equator_meshes(self) -> float:
        return float(EARTH_RADIUS_KM * (1 + np.sin(np.radians(self.true_lat))) / self.mesh_km)

    def to_xy(self, lat: ArrayLike, lon: ArrayLike) -> tuple[Floats, Floats]:
        radius = self.equator_meshes * np.tan(np.radians(90 - np.asarray(lat, float)) / 2)
        turn = np.radians(np.asarray(lon, float) - self.down_lon)
        return self.pole[0] + radius * np.sin(turn), self.pole[1] - radius * np.cos(turn)

    def to_lat_lon(self, x: ArrayLike, y: ArrayLike) -> tuple[Floats, Floats]:
        right, down = np.asarray(x, float) - self.pole[0], self.pole[1] - np.asarray(y, float)
        lat = 90 - 2 * np.degrees(np.arctan(np.hypot(right, down) / self.equator_meshes))
        lon = self.down_lon + np.degrees(np.arctan2(right, down))
        return lat, wrap_longitude(lon)

    @functools.cached_property
    def xy(self) -> tuple[Floats, Floats]:
        y, x = np.indices(self.shape, dtype=np.float64)
        return x, y

    @functools.cached_property
    def lat_lon(self) -> tuple[Floats, Floats]:
        return self.to_lat_lon(*self.xy)

    def holds(self, x: Floats, y: Floats) -> Bools:
        return (x >= 0) & (x <= self.columns - 1) & (y >= 0) & (y <= self.rows - 1)

    def map_factor(self, lat: ArrayLike) -> Floats:
        return np.asarray((1 + np.sin(np.radians(self.true_lat))) / (1 + np.sin(np.radians(lat))))

    def geostrophic_factor(self, lat: ArrayLike) -> Floats:
        """Return the wind in m/s for a slope of one metre of height per mesh."""
        return GRAVITY * self.map_factor(lat) / (coriolis(lat) * self.mesh_km * 1000)

    def wind_to_grid(self, from_deg: Floats, speed: Floats, lon: Floats) -> tuple[Floats, Floats]:
        """Return a wind's components along the grid's x and y."""
        angle = np.radians(from_deg - (lon - self.down_lon))
        return -speed * np.sin(angle), -speed * np.cos(angle)

    def wind_from_grid(self, u: Floats, v: Floats, lon: Floats) -> tuple[Floats, Floats]:
        """Return the true direction that a wind blows from, and its speed."""
        return (np.degrees(np.arctan2(-u, -v)) + lon - self.down_lon) % 360, np.hypot(u, v)


NAVY_GRID = PolarGrid(63, 63, mesh_km=381.0, true_lat=60.0, down_lon=-80.0, pole=(31, 31))
BESK_GRIDS = {
    "atlantic": PolarGrid(41, 32, mesh_km=300.0, true_lat=50.0, down_lon=-20.0, pole=(20, 25)),
    "north-america": PolarGrid(41, 32, mesh_km=300.0, true_lat=50.0, down_lon=-95.0, pole=(20, 31)),
}


def at_points(field: Floats, x: Floats, y: Floats) -> Floats:
    """Return bilinear values of (..., row, column). A point outside takes the edge's value."""
    from scipy.ndimage import map_coordinates

    places = np.reshape([y, x], (2, -1))
    charts = field.reshape(-1, *field.shape[-2:])
    values = [map_coordinates(chart, places, float, order=1, mode="nearest") for chart in charts]
    return np.reshape(values, (*field.shape[:-2], *np.shape(x)))


def cubic_at_points(field: Floats, x: Floats, y: Floats) -> Floats:
    """Return values by a cubic spline, which does not flatten a pattern that is moved often."""
    from scipy.ndimage import map_coordinates

    rows, columns = field.shape
    # Mirrored through its edge, a field keeps its slope there.
    wider = np.pad(field, _SPLINE_MARGIN, mode="reflect", reflect_type="odd")
    places = np.stack([np.clip(y, 0, rows - 1), np.clip(x, 0, columns - 1)]) + _SPLINE_MARGIN
    return np.asarray(map_coordinates(wider, places, order=3, mode="nearest"))


def slopes(field: Floats) -> tuple[Floats, Floats]:
    """Return the centred differences per mesh, along x and along y."""
    along_y, along_x = np.gradient(field, axis=(-2, -1))
    return np.asarray(along_x), np.asarray(along_y)
