"""Scoring the forecasts, and persistence and climatology beside them."""

from collections.abc import Sequence

import numpy as np

from emulator.core.archive import Archive
from emulator.core.workers import workers
from emulator.runs.hindcasts import in_batches
from emulator.tools.scoreboard.align import Alignment
from emulator.tools.scoreboard.board import Board
from emulator.tools.scoreboard.climatology import Climatology, climatology_for
from emulator.tools.scoreboard.forecasts import GivenForecast
from emulator.tools.scoreboard.measures import CONTROLS
from emulator.tools.scoreboard.metrics import NO_CHART, Sums, Truth
from emulator.tools.scoreboard.omissions import blow_ups, cautions_of, where_all_have_a_score
from formats.arrays import HOUR, Floats, Times

_STARTS_AT_ONCE = 64


def score_forecasts(
    forecasts: Sequence[GivenForecast], truth: Archive, normals: Archive | None, box: str | None
) -> Board:
    aligned = Alignment(forecasts, truth, box)
    starts, leads, points = aligned.starts, aligned.leads, len(aligned.region.weights)
    climatology = climatology_for(aligned, normals)
    values_a_start = len(leads) * aligned.grid_size * sum(own.members for own in forecasts)
    batches = in_batches(starts, values_a_start, _STARTS_AT_ONCE)
    with workers() as pool:
        calls = [(aligned, climatology, batch) for batch in batches]
        sums = np.concatenate(list(pool.map(_sums, calls, "scoring")), axis=2)
    cautions = [*blow_ups(forecasts, sums), *cautions_of(aligned, normals, climatology)]
    sums = where_all_have_a_score(aligned, sums, normals)
    names = [*(forecast.name for forecast in forecasts), *CONTROLS]
    by_name = {name: Sums(*own) for name, own in zip(names, sums, strict=True)}
    made_by = {forecast.name: forecast.program for forecast in forecasts if forecast.is_ours}
    return Board(
        by_name, starts, leads, points, aligned.left_out, cautions, box, made_by, aligned.field
    )


def _sums(aligned: Alignment, climatology: Climatology, starts: Times) -> Floats:
    """Return (forecast, sum, start, lead) for starts of one year, with the controls last."""
    region, valid = aligned.region, starts[:, None] + aligned.leads * HOUR
    times = np.union1d(starts, valid)
    analyses = aligned.truth.read(aligned.field.name, times, *region.points)
    rows, persistence = np.searchsorted(times, valid), analyses[np.searchsorted(times, starts)]
    climate, climate_rows = climatology.of(valid, starts)
    forecasts = [check.read(starts, region.points) for check in aligned.checks]
    sums = np.empty((len(forecasts) + len(CONTROLS), len(NO_CHART), *valid.shape))
    sums[:] = NO_CHART[:, None, None]
    # A lead at a time, so that the arrays stay in the processor's cache.
    for place, lead in enumerate(aligned.leads):
        normal = climate[climate_rows[:, place]]
        truth = Truth(analyses[rows[:, place]], normal, region, aligned.field.quantity)
        ensembles = [*(by_lead.get(lead) for by_lead in forecasts), persistence[None], normal[None]]
        for own, members in zip(sums, ensembles, strict=True):
            if members is not None:
                own[..., place] = truth.sums(members)
    return sums
