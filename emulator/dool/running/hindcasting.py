"""Many forecasts as fields: a map of every covered point, step after step (§3f)."""

from collections.abc import Iterator

import numpy as np

from emulator.core.archive import open_archive
from emulator.core.calendar import When, starts_every
from emulator.core.constants import Settings, check_range
from emulator.core.workers import Workers, workers
from emulator.dool.constants import HINDCAST_DAYS, MOST_STEPS, USUAL_RADIUS, Constants
from emulator.dool.meanings import described
from emulator.dool.method.grid import LAT, LATS, LONS, circles
from emulator.dool.running.choices import Choices
from emulator.dool.running.fast_maps import ManyMaps
from emulator.dool.running.inputs import Library, Source, open_source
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
from formats.arrays import DAY, Times
from formats.errors import InputError, option
from formats.modern.gridded.weatherbench import Axes, Block
from formats.paths import PathLike, Paths

_STARTS_AT_ONCE = 24
_NEAR = 24 * DAY  # starts as close as this share most of their candidates


@checking
@described
def hindcast(
    file: PathLike,
    archive: Paths | None = None,
    first: When | None = None,
    last: When | None = None,
    *,
    every: int = 7,
    days: int = HINDCAST_DAYS,
    grid: Paths | None = None,
    radius: float = USUAL_RADIUS,
    scheduler: str | None = None,
    settings: Settings | None = None,
    stand_ins: str | None = None,
) -> Hindcast:
    """Write the forecast maps from many starts as fields, by default through the last year.

    Returns
    -------
    The `file`, and the count of its `starts`.

    Examples
    --------
    >>> oldcast.dool.hindcast("dool.nc", first="2050-01-01", last="2050-01-08", days=1).starts
    2
    """
    constants = Constants.with_settings(settings, stand_ins)
    check_range(option("days"), days, 1, MOST_STEPS // 2)
    target, opened = target_of(file), open_archive(archive)
    starts = starts_every(every, (first, last), opened.times("z500"), START_HOUR, opened.name)
    source, choices = open_source(
        opened,
        starts[0],
        Choices(constants, radius, research=False, antilogues=False, gradients=False),
    )
    if not source.covered.any():
        raise InputError(f"{opened.name}: covers no point of the grid, which starts at 18N")
    leads = range(0, 24 * days + 1, choices.step_hours)
    request = Request("dool", target, opened, axes_for(opened, grid), starts, leads, constants)
    with workers(scheduler) as pool:
        return request.write(blocks(request, source, choices, pool))


def blocks(request: Request, source: Source, choices: Choices, pool: Workers) -> Iterator[Block]:
    steps, bases = (
        len(request.lead_hours) - 1,
        request.starts[np.isin(request.starts, source.times)],
    )
    library = source.read(
        source.times_needed(bases, 0, choices), np.flatnonzero(source.covered), pool
    )
    values_a_start = (steps + 1) * max(request.axes.points[0].size, LAT.size)
    shared, calls = pool.share(library), []
    for near in np.split(bases, np.flatnonzero(np.diff((bases - bases[0]) // _NEAR)) + 1):
        calls += [
            (shared, starts, steps, choices, request.axes)
            for starts in in_batches(near, values_a_start, _STARTS_AT_ONCE)
        ]
    return pool.map(forecasts, calls, "forecasting")


def forecasts(library: Library, starts: Times, steps: int, choices: Choices, axes: Axes) -> Block:
    own = [library.candidates(start, choices) for start in starts]
    rows = np.unique(np.concatenate(own))
    allowed, bases_m = np.array([np.isin(rows, each) for each in own]), library.charts(starts)
    usable = (allowed.sum(axis=1) >= choices.constants.analogues) & np.isfinite(bases_m).any(axis=1)
    if not usable.any():
        return Block(starts[usable], bases_m[usable])
    maps = ManyMaps(
        then_m=library.z500_m[rows],
        next_m=library.charts(library.times[rows] + choices.step),
        circles=library.columns(circles(library.points, choices.radius)),
        allowed=allowed[usable],
        count=choices.constants.weighted,
    )
    charts = [bases_m[usable]]
    for _ in range(steps):
        charts.append(maps.forecasts(charts[-1]))
    whole = library.at(np.stack(charts, axis=1), np.arange(LAT.size).reshape(len(LATS), len(LONS)))
    return Block(starts[usable], onto_axes(whole, LATS, LONS, axes))
