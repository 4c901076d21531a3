"""The stages in their order: the analogues of a target (§2), and a forecast map (§3d).

Every command forecasts through these. A base is one chart, or many as (base, point). `listed` is
(target, place) for each base: the candidates to be tried, in order of date, with -1 for none. To
list them all gives the same answer as a short list from `running`, and takes longer.
If the user has replaced `quality`, their function has ranked the list, and its order is kept.
"""

import numpy as np

from emulator.dool.constants import LISTED
from emulator.dool.method.candidates import Candidates
from emulator.dool.method.choices import Choices
from emulator.dool.method.forecast import Ranked, weighted_mean
from emulator.dool.method.search import SearchAreas, best_analogues, quality
from formats.arrays import Floats, Ints


def qualities(
    base_m: Floats, candidates: Candidates, areas: SearchAreas, listed: Ints, choices: Choices
) -> Floats:
    """Return the Q of each listed candidate, or NaN if its area has a hole."""
    pattern_m = np.atleast_2d(choices.mirror_if_antilogues(base_m, candidates.climate_m))
    bases = np.arange(len(pattern_m)).reshape(*base_m.shape[:-1], 1, 1)
    return quality(
        areas.terms(pattern_m, bases),
        areas.terms(candidates.charts_m, listed),
        inside=areas.inside[:, None],
    )


def analogues(
    base_m: Floats, candidates: Candidates, areas: SearchAreas, listed: Ints, choices: Choices
) -> Ranked:
    """Return each target's best analogues, with the forecast that each of them makes there."""
    targets = areas.targets
    q_m = qualities(base_m, candidates, areas, listed, choices)
    has_sequel = np.isfinite(candidates.sequels_m[listed, targets[:, None]])
    q_m = np.where((listed >= 0) & has_sequel, q_m, np.nan)
    best = best_analogues(q_m, max(LISTED, choices.constants.analogues))
    if choices.own_quality:
        best = np.indices(best.shape)[-1]
    chosen = np.take_along_axis(listed, best, axis=-1)
    found = Ranked(
        dates=candidates.dates[chosen],
        q_m=np.take_along_axis(q_m, best, axis=-1),
        initial_m=candidates.charts_m[chosen, targets[:, None]],
        forecast_m=candidates.sequels_m[chosen, targets[:, None]],
    )
    return choices.as_forecasts(found, base_m[..., targets], candidates.climate_m[..., targets])


def forecast_map(
    base_m: Floats, candidates: Candidates, areas: SearchAreas, listed: Ints, choices: Choices
) -> tuple[Floats, Ranked]:
    """Return the chart a step later, which is NaN but at the targets, and their analogues."""
    found = analogues(base_m, candidates, areas, listed, choices)
    forecast_m = np.full_like(base_m, np.nan)
    forecast_m[areas.targets] = weighted_mean(
        found.forecast_m, found.q_m, choices.constants.weighted
    )
    return forecast_m, found
