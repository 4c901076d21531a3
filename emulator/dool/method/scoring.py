"""The verification statistics (§3c and §3e)."""

from typing import NamedTuple

import numpy as np
from attrs import frozen

from emulator.core import scores
from formats.arrays import Floats


class Heights(NamedTuple):
    """The paper's five heights, each for any number of cases or points."""

    analogue: Floats  # A
    forecast: Floats  # F
    base: Floats  # B
    verifying: Floats  # V
    climate: Floats  # C


@frozen
class Statistics:
    """One column of Table 2."""

    cases: int
    initial_rms_m: float
    forecast_rms_m: float
    persistence_rms_m: float
    climatology_rms_m: float
    magnitude_m: float
    initial_ac: float
    forecast_ac: float
    persistence_ac: float
    tendency_correlation: float


def anomaly_correlation(one_m: Floats, other_m: Floats, about_m: Floats) -> float:
    """Return equation 2. Taken about the base, not the climate, it is the tendency correlation."""
    return float(scores.cosine(one_m - about_m, other_m - about_m))


def statistics(heights: Heights) -> Statistics:
    """Return the scores over the cases that have all five heights."""
    stacked = np.array(np.broadcast_arrays(*heights)).reshape(len(heights), -1)
    a, f, b, v, c = stacked[:, np.isfinite(stacked).all(axis=0)]
    errors = scores.rms_errors(forecast=f, initial=b, observed=v)
    return Statistics(
        cases=len(a),
        initial_rms_m=scores.rms(b - a),
        forecast_rms_m=errors.forecast,
        persistence_rms_m=errors.persistence,
        climatology_rms_m=scores.rms(v - c),
        magnitude_m=scores.rms(f - c),
        initial_ac=anomaly_correlation(a, b, c),
        forecast_ac=anomaly_correlation(f, v, c),
        persistence_ac=anomaly_correlation(b, v, c),
        tendency_correlation=anomaly_correlation(f, v, b),
    )


def centred_differences(charts: Floats) -> Floats:
    """Return the west-east and south-north differences at a map's inner points (§3e)."""
    across = charts[..., 1:-1, 2:] - charts[..., 1:-1, :-2]
    return np.stack([across, charts[..., 2:, 1:-1] - charts[..., :-2, 1:-1]])
