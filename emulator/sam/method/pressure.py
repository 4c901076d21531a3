"""The sea-level pressure model: Reed's equation, on an upstream trajectory."""

from __future__ import annotations  # so that `help` shows ArrayLike by name

import numpy as np
from numpy.typing import ArrayLike

from emulator.core.given_arrays import finite_array
from emulator.core.polar import cubic_at_points
from emulator.sam.constants import DEFAULTS, Constants
from emulator.sam.method.grid import GRID, HOUR_SHAPE
from emulator.sam.method.trajectories import AdvectionStep, geostrophic_ms, upstream
from formats.arrays import Floats


def latitude_term_m(constants: Constants) -> Floats:
    """Return equation 1's G at each grid point."""
    return np.asarray(constants.latitude_term_m * np.sin(np.radians(GRID.lat_lon[0])) ** 2)


def terrain_term_m(terrain_m: Floats, constants: Constants) -> Floats:
    """Return equation 1's M, from the standard atmosphere's pressure at the ground."""
    return constants.terrain_m_per_mb * (1013.25 * (1 - 2.25577e-5 * terrain_m) ** 5.25588)


def pressure_step(
    z1000_m: ArrayLike,
    z500_m: ArrayLike,
    smoothed_m: ArrayLike,
    terrain_m: ArrayLike,
    constants: Constants = DEFAULTS,
) -> AdvectionStep:
    """Return an hour of equation 1. The step's `result` is the new 1000 mb height, z0_fd.

        z0_fd = z0_iu + 0.55 (z5_fd - z5_iu) + (g_d - g_u) - (m_d - m_u)

    Here i is the hour's start and f its end; u is upstream and d is the grid point. G is the term
    for latitude, and M for terrain. Each field is on SAM's grid, of 40 rows and 39 columns.

    z1000_m
        The 1000 mb height at the hour's start.
    z500_m
        The 500 mb height at the hour's start and at its end, as (2, 40, 39).
    smoothed_m
        The same two fields, smoothed in space. They steer the air.
    terrain_m
        The height of the ground.
    constants
        By default, those that `explain` lists.

    In calm air, 0.55 of a rise at 500 mb reaches 1000 mb:

    >>> import numpy as np
    >>> level = np.zeros((40, 39))
    >>> rising = [level + 5500, level + 5520]
    >>> step = oldcast.sam.method.pressure_step(level + 100, rising, rising, level)
    >>> print(step.result[20, 20].round(6))
    111.0
    """
    z1000_m = finite_array(z1000_m, "z1000_m", GRID.shape)
    z500_m = finite_array(z500_m, "z500_m", HOUR_SHAPE)
    smoothed_m = finite_array(smoothed_m, "smoothed_m", HOUR_SHAPE)
    terrain_m = finite_array(terrain_m, "terrain_m", GRID.shape)
    g_d, m_d = latitude_term_m(constants), terrain_term_m(terrain_m, constants)
    smoothed_z5 = smoothed_m.mean(axis=0)
    start = upstream(geostrophic_ms(constants.steering * smoothed_z5 - m_d))
    z0_iu, z5_iu = cubic_at_points(z1000_m, *start), cubic_at_points(z500_m[0], *start)
    g_u, m_u = cubic_at_points(g_d, *start), cubic_at_points(m_d, *start)
    z5_fd = z500_m[1]
    terms = constants.coupling * (z5_fd - z5_iu), g_d - g_u, -(m_d - m_u)
    ends = z5_iu, z5_fd, g_u, g_d, m_u, m_d
    return AdvectionStep(start, z0_iu, np.stack(terms), ends, (smoothed_z5, m_d))
