"""Measuring every candidate with the user's function, in the place of equation 1."""

import numpy as np

from emulator.dool.method.choices import Choices
from emulator.dool.method.search import SearchAreas, as_ranked
from emulator.dool.running import fast
from formats.arrays import Floats


def measures(pattern_m: Floats, charts_m: Floats, areas: SearchAreas, choices: Choices) -> Floats:
    """Return the user's numbers as (area, chart), or NaN for a hole."""
    stage = choices.own_quality
    assert stage is not None
    q_m = np.sqrt(fast.squared_quality_of_areas(pattern_m, charts_m, areas))
    # A single point has no gradient, so its area has no terms.
    whole = np.isfinite(q_m) & areas.inside.any(axis=1, keepdims=True)
    measured = np.full(q_m.shape, np.nan)
    for place in np.flatnonzero(whole.any(axis=1)).tolist():
        area, rows = areas.one(place), np.flatnonzero(whole[place])
        base_m = area.terms(pattern_m[None], np.zeros(1, np.int64))[0, 0]
        returned = stage(base_m, area.terms(charts_m, rows)[0], constants=choices.constants)
        measured[place, rows] = stage.numbers(returned, rows.shape)
    # Only Q is rounded, to break its ties as usual: another measure may be on any scale.
    is_q = np.abs(measured - q_m) <= 1e-12 * q_m
    measured[is_q] = as_ranked(measured[is_q])
    return measured
