"""Measuring every candidate with the user's function, in the place of equation 1."""

import numpy as np

from emulator.dool.method.choices import Choices
from emulator.dool.method.search import SearchAreas, as_ranked, quality
from formats.arrays import Floats, Ints


def measures(
    pattern_m: Floats, charts_m: Floats, rows: Ints, area: SearchAreas, choices: Choices
) -> Floats:
    """Return the user's number for each of these rows of the charts, or NaN for a hole."""
    measured = np.full(len(rows), np.nan)
    if not area.columns.size:  # a single point has no gradient
        return measured
    base_m = area.terms(pattern_m[None], np.zeros(1, np.int64))[0, 0]
    candidates_m = area.terms(charts_m, rows)[0]
    q_m = quality(base_m, candidates_m)
    whole = np.isfinite(q_m)
    own = q_m = q_m[whole]
    if (stage := choices.own_quality) and whole.any():
        returned = stage(base_m, candidates_m[whole], constants=choices.constants)
        own = stage.numbers(returned, q_m.shape)
    # Only Q is rounded, to break its ties as usual: another measure may be on any scale.
    measured[whole] = np.where(np.abs(own - q_m) <= 1e-12 * q_m, as_ranked(q_m), own)
    return measured
