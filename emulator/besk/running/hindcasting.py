"""Many barotropic forecasts as fields."""

from collections.abc import Iterator

import numpy as np

from emulator.besk.constants import (
    CYCLE_HOURS,
    GRIDS,
    LONGEST_FORECAST_HOURS,
    Constants,
)
from emulator.besk.meanings import described
from emulator.besk.method.barotropic import forecast_heights
from emulator.besk.running.given_charts import on_grid, usual_area
from emulator.besk.running.inputs import check_area
from emulator.core.archive import open_archive
from emulator.core.calendar import When, starts_every
from emulator.core.constants import Settings, check_range
from emulator.core.workers import Workers, workers
from emulator.kit.arguments import checking
from emulator.kit.hindcasting import (
    START_HOUR,
    Hindcast,
    Request,
    axes_for,
    in_batches,
    onto_axes,
    target_of,
)
from formats.arrays import Times
from formats.errors import option
from formats.modern.gridded.weatherbench import Block
from formats.paths import PathLike, Paths

_STARTS_AT_ONCE = 16


@checking
@described
def hindcast(
    file: PathLike,
    archive: Paths | None = None,
    first: When | None = None,
    last: When | None = None,
    *,
    every: int = 7,
    days: int = LONGEST_FORECAST_HOURS // 24,
    grid: Paths | None = None,
    area: str | None = None,
    scheduler: str | None = None,
    settings: Settings | None = None,
    stand_ins: str | None = None,
) -> Hindcast:
    """Write barotropic forecasts from many of an archive's charts, as fields.

    Returns
    -------
    The `file`, and the count of its `starts`.

    Examples
    --------
    >>> oldcast.besk.hindcast("besk.nc", first="2073-01-01", last="2073-01-08", days=1).starts
    2
    """
    constants = Constants.with_settings(settings, stand_ins)
    check_range(option("days"), days, 1, LONGEST_FORECAST_HOURS // 24)
    check_area(area)
    target, opened = target_of(file), open_archive(archive)
    starts = starts_every(every, (first, last), opened.times("z500"), START_HOUR, opened.name)
    leads = range(0, 24 * days + 1, CYCLE_HOURS)
    request = Request("besk", target, opened, axes_for(opened, grid), starts, leads, constants)
    with workers(scheduler) as pool:
        return request.write(blocks(request, area or usual_area(opened), constants, pool))


def blocks(request: Request, area: str, constants: Constants, pool: Workers) -> Iterator[Block]:
    values_a_start = len(request.lead_hours) * request.axes.points[0].size
    batches = in_batches(request.starts, values_a_start, _STARTS_AT_ONCE)
    return pool.map(
        forecasts, [(request, starts, area, constants) for starts in batches], "forecasting"
    )


def forecasts(request: Request, starts: Times, area: str, constants: Constants) -> Block:
    grid, charts = GRIDS[area], on_grid(request.archive, starts, area)
    is_whole = np.isfinite(charts).all(axis=(1, 2))
    if not is_whole.any():
        return Block(starts[is_whole], charts[is_whole])
    leads = list(request.lead_hours[1:])
    heights = np.array(
        [[chart, *forecast_heights(chart, grid, leads, constants)] for chart in charts[is_whole]]
    )
    return Block(starts[is_whole], onto_axes(heights, *grid.lat_lon, request.axes))
