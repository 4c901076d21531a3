"""The sea-level pressure model: Reed's equation, on an upstream trajectory."""

import numpy as np

from emulator.core.polar import cubic_at_points
from emulator.sam.constants import Constants
from emulator.sam.method.grid import GRID
from emulator.sam.method.trajectories import AdvectionStep, geostrophic_ms, upstream
from formats.arrays import Floats


def latitude_term_m(constants: Constants) -> Floats:
    """Return equation 1's G at each grid point."""
    return np.asarray(constants.latitude_term_m * np.sin(np.radians(GRID.lat_lon[0])) ** 2)


def terrain_term_m(terrain_m: Floats, constants: Constants) -> Floats:
    """Return equation 1's M, from the standard atmosphere's pressure at the ground."""
    return constants.terrain_m_per_mb * (1013.25 * (1 - 2.25577e-5 * terrain_m) ** 5.25588)


def pressure_step(
    z1000_m: Floats, z500_m: Floats, smoothed_m: Floats, terrain_m: Floats, constants: Constants
) -> AdvectionStep:
    """Return an hour of equation 1, whose result is z0_fd: z0_iu plus the three terms.

    The 500 mb fields are given at the hour's start (i) and end (f); u is upstream, and d down.
    """
    g_d, m_d = latitude_term_m(constants), terrain_term_m(terrain_m, constants)
    smoothed_z5 = smoothed_m.mean(axis=0)
    start = upstream(geostrophic_ms(constants.steering * smoothed_z5 - m_d))
    z0_iu, z5_iu = cubic_at_points(z1000_m, *start), cubic_at_points(z500_m[0], *start)
    g_u, m_u = cubic_at_points(g_d, *start), cubic_at_points(m_d, *start)
    z5_fd = z500_m[1]
    terms = constants.coupling * (z5_fd - z5_iu), g_d - g_u, -(m_d - m_u)
    ends = z5_iu, z5_fd, g_u, g_d, m_u, m_d
    return AdvectionStep(start, z0_iu, np.stack(terms), ends, (smoothed_z5, m_d))
