"""Many forecasts as fields: a map of every covered point, step after step (§3f)."""

from collections.abc import Iterator
from itertools import compress

import numpy as np

from emulator.core.workers import Workers
from emulator.dool.method.candidates import Candidates
from emulator.dool.method.choices import Choices
from emulator.dool.method.grid import LAT, LATS, LONS, circles
from emulator.dool.method.maps import forecast_map
from emulator.dool.method.search import search_areas
from emulator.dool.running.fast import ShortLists
from emulator.dool.running.inputs import ArchiveOnGrid, Library
from emulator.dool.running.season import Season
from emulator.runs.hindcasts import Plan, Regridder, in_batches
from formats.arrays import DAY, Floats, Times
from formats.errors import InputError
from formats.modern.gridded.chunk_cache import reading_once
from formats.modern.gridded.weatherbench import StartsBlock

_STARTS_AT_ONCE = 24
_NEAR = 24 * DAY  # starts as close as this share most of their candidates


def blocks(
    plan: Plan, on_grid: ArchiveOnGrid, choices: Choices, pool: Workers
) -> Iterator[StartsBlock]:
    if not on_grid.covered.any():
        raise InputError(
            "covers no point of the grid, which starts at 18N", file=on_grid.archive.name
        )
    steps = len(plan.lead_hours) - 1
    bases = plan.starts[np.isin(plan.starts, on_grid.times)]
    times = on_grid.times_needed(bases, 0, choices)
    with reading_once():
        library = on_grid.read(times, np.flatnonzero(on_grid.covered), pool)
    values_a_start = (steps + 1) * max(plan.axes.points[0].size, LAT.size)
    to_axes = Regridder.between(LATS, LONS, plan.axes)
    shared, calls = pool.share(library), []
    for near in np.split(bases, np.flatnonzero(np.diff((bases - bases[0]) // _NEAR)) + 1):
        calls += [
            (shared, starts, steps, choices, to_axes)
            for starts in in_batches(near, values_a_start, _STARTS_AT_ONCE)
        ]
    return pool.map(forecasts, calls, "forecasting")


def forecasts(
    library: Library, starts: Times, steps: int, choices: Choices, to_axes: Regridder
) -> StartsBlock:
    own_dates = [library.times[library.candidate_rows(start, choices)] for start in starts]
    bases_m = library.charts(starts)
    has_enough = np.array([len(dates) >= choices.constants.analogues for dates in own_dates])
    usable = has_enough & np.isfinite(bases_m).any(axis=1)
    if not usable.any():
        return StartsBlock(starts[usable], bases_m[usable])
    starts, bases_m = starts[usable], bases_m[usable]
    if choices.antilogues or choices.gradients or choices.own_quality:
        charts_m = _one_by_one(library, starts, steps, choices)
    else:
        charts_m = _together(library, bases_m, list(compress(own_dates, usable)), steps, choices)
    whole = library.at(charts_m, np.arange(LAT.size).reshape(len(LATS), len(LONS)))
    return StartsBlock(starts, to_axes(whole))


def _one_by_one(library: Library, starts: Times, steps: int, choices: Choices) -> Floats:
    """Return (start, step, point), made as a run makes its maps."""
    everywhere = [library.points] * (steps + 1)
    return np.array(
        [
            Season.of(library, start, choices).integrate(library.chart(start), everywhere)[0]
            for start in starts
        ]
    )


def _together(
    library: Library, bases_m: Floats, own_dates: list[Times], steps: int, choices: Choices
) -> Floats:
    """Return what `_one_by_one` does, but faster. This serves only the paper's own search."""
    dates, points = np.unique(np.concatenate(own_dates)), library.points
    # Each candidate's sequel is then in the next row, so one copy of the charts serves for both.
    times = np.union1d(dates, dates + choices.step)
    charts_m = library.charts(times)
    no_climate_m = np.full(len(points), np.nan)  # only antilogues need one
    candidates = Candidates(times[:-1], charts_m[:-1], charts_m[1:], no_climate_m)
    allowed = np.array([np.isin(candidates.dates, own) for own in own_dates])
    areas = search_areas(points, points, circles(points, choices.radius), gradients=False)
    short_lists = ShortLists(candidates, areas.columns, allowed, choices.constants.weighted)
    charts = [bases_m]
    for _ in range(steps):
        searches = zip(charts[-1], short_lists.for_bases(charts[-1]), strict=True)
        maps = [forecast_map(base, candidates, areas, rows, choices)[0] for base, rows in searches]
        charts.append(np.array(maps))
    return np.stack(charts, axis=1)
