"""The 500 mb heights that drive SAM: smoothed in time, and for the steering wind in space."""

import numpy as np
from attrs import frozen

from emulator.core.polar import cubic_at_points
from emulator.sam.constants import UPPER_WINDOW_HOURS, USUAL_HOUR
from emulator.sam.method.grid import GRID, MESHES_PER_NMC_MESH
from formats.arrays import DAY, HOUR, Floats, Time, Times

_SPLINE_MARGIN = 2  # NMC meshes beyond SAM's grid


@frozen(eq=False)
class UpperHeights:
    """Both heights are (hour, row, column), from hour 0."""

    z500_m: Floats
    smoothed_m: Floats
    charts: Times


def within_window(times: Times, start: Time) -> Times:
    opens = (start - USUAL_HOUR * HOUR).astype("M8[12h]").astype("M8[m]")
    return np.compress((times >= opens) & (times <= opens + UPPER_WINDOW_HOURS * HOUR), times)


def with_neighbours(times: Times, start: Time, end: Time) -> Times:
    """Return the window's times, and the nearest within a day beyond each end of the run.

    The times must be in order. A daily forecast's window alone may not span the run.
    """
    before = times[(times <= start) & (times > start - DAY)][-1:]
    after = times[(times >= end) & (times < end + DAY)][:1]
    return np.unique(np.concatenate([before, within_window(times, start), after]))


def fitted_in_time(charts: Floats, chart_hours: Floats, hours: Floats) -> Floats:
    """Return the least-squares cubic at each point, which filtered out the gravity waves."""
    terms = min(4, len(charts))
    design = np.vander(chart_hours / UPPER_WINDOW_HOURS, terms)
    wanted = np.vander(hours / UPPER_WINDOW_HOURS, terms)
    return np.tensordot(wanted @ np.linalg.pinv(design), charts, axes=1)


def _nmc_lines(pole: float, size: int, side: int) -> Floats:
    """Return NMC's lines along one axis of SAM's grid, in SAM's meshes. The two share a pole."""
    step = MESHES_PER_NMC_MESH
    beyond = step * (_SPLINE_MARGIN + side // 2 + 1)
    return np.arange(pole % step - beyond, size + beyond, step)


def _nmc_columns_and_rows(side: int) -> tuple[Floats, Floats]:
    return _nmc_lines(GRID.pole[0], GRID.columns, side), _nmc_lines(GRID.pole[1], GRID.rows, side)


def nmc_lat_lon(side: int) -> tuple[Floats, Floats]:
    return GRID.to_lat_lon(*np.meshgrid(*_nmc_columns_and_rows(side)))


def smoothed_in_space(on_nmc_grid: Floats, side: int) -> Floats:
    """Return the mean of the `side` by `side` NMC points round each, brought to SAM's points."""
    from scipy.ndimage import uniform_filter

    return from_nmc_grid(uniform_filter(on_nmc_grid, (1, side, side), mode="nearest"), side)


def from_nmc_grid(charts: Floats, side: int) -> Floats:
    """Return charts that are at `nmc_lat_lon(side)`, interpolated to SAM's points."""
    columns, rows = _nmc_columns_and_rows(side)
    x = (GRID.xy[0] - columns[0]) / MESHES_PER_NMC_MESH
    y = (GRID.xy[1] - rows[0]) / MESHES_PER_NMC_MESH
    return np.array([cubic_at_points(chart, x, y) for chart in charts])
