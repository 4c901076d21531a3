"""One hour's upstream trajectories, along which both models carry their fields."""

import numpy as np
from attrs import frozen
from numpy.typing import ArrayLike

from emulator.core.polar import at_points, slopes
from emulator.sam.method.grid import GRID
from formats.arrays import Floats

_STEP_S = 3600


@frozen(eq=False)
class AdvectionStep:
    """At every grid point, where the air was an hour before and what changed it."""

    upstream: Floats  # x and y
    carried: Floats  # the value there
    terms: Floats  # each of the equation's other terms, with its sign
    ends: tuple[Floats, ...]  # each term's quantity upstream, and then here
    steering_m: tuple[Floats, ...]  # the two height fields whose winds moved the air

    @property
    def result(self) -> Floats:
        return np.asarray(self.carried + self.terms.sum(axis=0))


def geostrophic_ms(height_m: Floats) -> Floats:
    """Return the geostrophic wind along x and along y."""
    along_x, along_y = slopes(height_m)
    return np.asarray(np.stack([-along_y, along_x]) * GRID.geostrophic_factor(GRID.lat_lon[0]))


def meshes_in_an_hour(wind_ms: Floats | float, lat: ArrayLike) -> Floats:
    return np.asarray(wind_ms * _STEP_S * GRID.map_factor(lat) / (GRID.mesh_km * 1000))


def midpoints(wind_ms: Floats) -> Floats:
    """Return the x and y half an hour upstream, where each trajectory takes its wind."""
    return np.asarray(np.stack(GRID.xy) - meshes_in_an_hour(wind_ms, GRID.lat_lon[0]) / 2)


def upstream(wind_ms: Floats) -> Floats:
    """Return the x and y where the air that reaches each grid point was an hour before."""
    meshes = meshes_in_an_hour(wind_ms, GRID.lat_lon[0])
    return np.stack(GRID.xy) - at_points(meshes, *midpoints(wind_ms))
