"""One hour's upstream trajectories, along which both models carry their fields."""

import numpy as np
from attrs import frozen

from emulator.core.polar import at_points, slopes
from emulator.sam.method.grid import GRID
from formats.arrays import Floats

_STEP_S = 3600


@frozen(eq=False)
class Step:
    """A step tells, at every grid point, where the air was an hour before and what changed it."""

    upstream: Floats  # x and y
    carried: Floats  # the value there
    terms: Floats  # each of the equation's other terms, with its sign

    @property
    def result(self) -> Floats:
        return np.asarray(self.carried + self.terms.sum(axis=0))


def geostrophic_ms(height_m: Floats) -> Floats:
    """Return the geostrophic wind along x and along y."""
    along_x, along_y = slopes(height_m)
    return np.asarray(np.stack([-along_y, along_x]) * GRID.geostrophic_factor(GRID.lat_lon[0]))


def upstream(wind_ms: Floats) -> Floats:
    """Return the x and y where the air that reaches each grid point was an hour before."""
    meshes = wind_ms * _STEP_S * GRID.map_factor(GRID.lat_lon[0]) / (GRID.mesh_km * 1000)
    here = np.stack(GRID.xy)
    return here - at_points(meshes, *(here - meshes / 2))
