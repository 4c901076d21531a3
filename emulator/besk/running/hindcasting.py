"""Many barotropic forecasts as fields."""

from collections.abc import Iterator

import numpy as np

from emulator.besk.constants import GRIDS, Constants
from emulator.besk.method.barotropic import forecast_heights
from emulator.besk.running.given_charts import on_grid
from emulator.core.workers import Workers
from emulator.runs.hindcasts import Plan, Regridder, in_batches
from formats.arrays import Times
from formats.modern.gridded.weatherbench import StartsBlock

_STARTS_AT_ONCE = 16  # the model steps them together; more would not fit the processor's cache


def blocks(plan: Plan, area: str, constants: Constants, pool: Workers) -> Iterator[StartsBlock]:
    """Yield the forecasts from the plan's starts, a few at a time."""
    values_per_start = len(plan.lead_hours) * plan.axes.points[0].size
    batches = in_batches(plan.starts, values_per_start, _STARTS_AT_ONCE)
    to_axes = Regridder.between(*GRIDS[area].lat_lon, plan.axes)
    calls = [(plan, starts, area, constants, to_axes) for starts in batches]
    return pool.map(forecasts, calls, "forecasting")


def forecasts(
    plan: Plan, starts: Times, area: str, constants: Constants, to_axes: Regridder
) -> StartsBlock:
    """Return the forecasts from those of the starts whose charts have no missing value."""
    grid, charts = GRIDS[area], on_grid(plan.archive, starts, area)
    is_whole = np.isfinite(charts).all(axis=(1, 2))
    if not is_whole.any():
        return StartsBlock(starts[is_whole], charts[is_whole])
    stacked_m = np.stack(list(charts[is_whole]), axis=-1)
    later_m = forecast_heights(stacked_m, grid, list(plan.lead_hours[1:]), constants)
    heights = np.moveaxis(np.array([stacked_m, *later_m]), -1, 0)
    return StartsBlock(starts[is_whole], to_axes(heights))
