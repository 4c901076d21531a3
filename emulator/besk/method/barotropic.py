"""The barotropic forecast that followed an analysis (§4). The paper only mentions it.

A field is (row, column). To make many forecasts at once, stack their fields on a third axis.
"""

from collections.abc import Callable, Iterator

import numpy as np

from emulator.besk.constants import CYCLE_HOURS, Constants
from emulator.core.polar import PolarGrid, coriolis
from formats.arrays import Floats
from formats.errors import InputError, counted, setting
from formats.units import GRAVITY

_INSIDE = slice(1, -1), slice(1, -1)
WILDEST_CHANGE_M = 2000


def _shifted(field: Floats, up: int, right: int) -> Floats:
    rows, columns = field.shape[:2]
    return field[1 + up : rows - 1 + up, 1 + right : columns - 1 + right]


def laplacian(field: Floats) -> Floats:
    around = field[2:, 1:-1] + field[:-2, 1:-1] + field[1:-1, 2:] + field[1:-1, :-2]
    return around - 4 * field[_INSIDE]


def jacobian(a: Floats, b: Floats) -> Floats:
    """Return Arakawa's Jacobian, per mesh squared. It conserves energy and squared vorticity."""
    ring = [(0, 1), (1, 1), (1, 0), (1, -1), (0, -1), (-1, -1), (-1, 0), (-1, 1)]
    around = [_shifted(a, *step) for step in ring]
    total = np.zeros_like(around[0])
    for k, step in enumerate(ring):
        flow = around[k - 1] - around[(k + 1) % 8]
        if k % 2 == 0:
            flow += around[k - 2]
            flow -= around[(k + 2) % 8]
        flow *= _shifted(b, *step)
        total += flow
    return total / 12


def _solver(helmholtz: Floats) -> Callable[[Floats], Floats]:
    """Return a function that inverts the Laplacian less `helmholtz`, with the edge held fixed."""
    from scipy import sparse
    from scipy.sparse.linalg import splu

    rows, columns = helmholtz.shape[:2]
    across = sparse.diags([1.0, -2.0, 1.0], [-1, 0, 1], shape=(columns, columns))
    down = sparse.diags([1.0, -2.0, 1.0], [-1, 0, 1], shape=(rows, rows))
    factors = splu(
        sparse.csc_matrix(sparse.kronsum(across, down) - sparse.diags(helmholtz.ravel()))
    )
    return lambda forcing: factors.solve(forcing.reshape(rows * columns, -1)).reshape(forcing.shape)


def steps(
    stream: Floats, f: Floats, mesh_m: Floats, step_s: float, helmholtz_m: float = 0
) -> Iterator[Floats]:
    """Yield the stream function after each step. `mesh_m` is the true distance at each point.

    Air that flows in has no relative vorticity, or a trough on the edge would pour in for ever.
    """
    area = mesh_m[_INSIDE] ** 2
    solve = _solver(area / helmholtz_m**2 if helmholtz_m else np.zeros_like(area))
    along_y, along_x = map(np.asarray, np.gradient(stream, axis=(0, 1)))
    inflow = np.zeros(stream.shape, bool)
    inflow[0], inflow[-1] = along_x[0] >= 0, along_x[-1] <= 0
    inflow[:, 0], inflow[:, -1] = along_y[:, 0] <= 0, along_y[:, -1] >= 0
    nearest_inside = np.ix_(*(np.pad(np.arange(size), 1, "edge") for size in area.shape[:2]))

    def tendency(now: Floats, vorticity_now: Floats, vorticity_before: Floats) -> Floats:
        # At outflow the edge copies its neighbour a step late, which keeps the leapfrog stable.
        vorticity = vorticity_before[nearest_inside]
        vorticity[inflow] = 0
        vorticity[_INSIDE] = vorticity_now
        change = np.zeros(now.shape)
        change[_INSIDE] = solve(-jacobian(now, vorticity + f))
        return change

    vorticity = laplacian(stream) / area
    halfway = stream + step_s / 2 * tendency(stream, vorticity, vorticity)
    before, now = stream, stream + step_s * tendency(halfway, laplacian(halfway) / area, vorticity)
    while True:
        yield now
        vorticity_before, vorticity = vorticity, laplacian(now) / area
        before, now = now, before + 2 * step_s * tendency(now, vorticity, vorticity_before)


def check_step(hours: list[int], constants: Constants) -> None:
    if any(hour * 60 % constants.step_minutes for hour in (*hours, CYCLE_HOURS)):
        raise InputError(
            f"step_minutes ({constants.step_minutes}) must divide the forecast's hours, "
            f"and {CYCLE_HOURS} hours, with no remainder"
        )


def shorter_step_advice(step_minutes: int) -> str:
    """Return what to try after an unstable forecast, unless its step was already that short."""
    return f"try {setting('step_minutes', 15)}" if step_minutes > 15 else ""


def time_elapsed(minutes: int) -> str:
    """Return how far a forecast had gone, in whole hours, or in minutes during the first hour."""
    return counted(minutes // 60, "hour") if minutes >= 60 else counted(minutes, "minute")


def forecast_heights(
    start_m: Floats, grid: PolarGrid, hours: list[int], constants: Constants
) -> Floats:
    """Return the forecast chart at each of the hours, which must be in rising order."""
    check_step(hours, constants)
    lat = grid.lat_lon[0] if start_m.ndim == 2 else grid.lat_lon[0][:, :, None]
    per_metre = GRAVITY / coriolis(constants.geostrophic_lat)
    mesh_m = grid.mesh_km * 1000 / grid.map_factor(lat)
    model = steps(
        start_m * per_metre,
        coriolis(lat),
        mesh_m,
        constants.step_minutes * 60,
        constants.helmholtz_km * 1000,
    )
    charts = []
    for minutes in range(constants.step_minutes, hours[-1] * 60 + 1, constants.step_minutes):
        height_m = next(model) / per_metre
        if not np.abs(height_m - start_m).max() < WILDEST_CHANGE_M:
            raise InputError(
                f"the forecast became unstable after {time_elapsed(minutes)}",
                advice=shorter_step_advice(constants.step_minutes),
            )
        if minutes / 60 in hours:
            charts.append(height_m)
    return np.array(charts)
