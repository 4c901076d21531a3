"""Many forecasts as fields: a map of every covered point, step after step (§3f)."""

from collections.abc import Iterator

import numpy as np

from emulator.core.workers import Workers
from emulator.dool.method.grid import LAT, LATS, LONS, circles
from emulator.dool.running.choices import Choices
from emulator.dool.running.fast_maps import ManyMaps
from emulator.dool.running.inputs import Library, Source
from emulator.kit.hindcasting import (
    Plan,
    in_batches,
    onto_axes,
)
from formats.arrays import DAY, Times
from formats.modern.gridded.weatherbench import Axes, Block

_STARTS_AT_ONCE = 24
_NEAR = 24 * DAY  # starts as close as this share most of their candidates


def blocks(plan: Plan, source: Source, choices: Choices, pool: Workers) -> Iterator[Block]:
    steps, bases = (
        len(plan.lead_hours) - 1,
        plan.starts[np.isin(plan.starts, source.times)],
    )
    library = source.read(
        source.times_needed(bases, 0, choices), np.flatnonzero(source.covered), pool
    )
    values_a_start = (steps + 1) * max(plan.axes.points[0].size, LAT.size)
    shared, calls = pool.share(library), []
    for near in np.split(bases, np.flatnonzero(np.diff((bases - bases[0]) // _NEAR)) + 1):
        calls += [
            (shared, starts, steps, choices, plan.axes)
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
