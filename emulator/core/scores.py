"""The scores that the papers used. One that is undefined is NaN."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from attrs import frozen
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from formats.arrays import Floats, Ints

_RESAMPLES = 1000
_SEED = 1974
_FEWEST_BLOCKS = 4


def ratio(above: ArrayLike, below: ArrayLike) -> Any:
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(np.asarray(below) == 0, np.nan, np.divide(above, below))[()]


def mean(values: ArrayLike) -> float:
    """Return the mean of the values that are not NaN."""
    array = np.asarray(values, float)
    return float(ratio(np.nansum(array), np.isfinite(array).sum()))


def rms(values: ArrayLike) -> float:
    return float(np.sqrt(mean(np.square(values))))


class RmsErrors(NamedTuple):
    """A forecast's rms error beside that of persistence, which forecasts no change."""

    forecast: float
    persistence: float


def rms_errors(*, forecast: Floats, initial: Floats, observed: Floats) -> RmsErrors:
    """Return both errors. Persistence of `initial` is scored only where the forecast is."""
    errors = forecast - observed
    persistence_errors = np.where(np.isnan(errors), np.nan, initial - observed)
    return RmsErrors(rms(errors), rms(persistence_errors))


def cosine(a: Floats, b: Floats) -> Any:
    """Return the correlation about zero along the last axis, as for anomalies and tendencies."""

    def dot(x: Floats, y: Floats) -> Any:
        return np.einsum("...p,...p->...", x, y)

    return ratio(dot(a, b), np.sqrt(dot(a, a) * dot(b, b)))


def correlation(a: Floats, b: Floats) -> Any:
    """Return Pearson's r along the last axis."""
    if not a.shape[-1]:
        return cosine(a, b)
    return cosine(a - a.mean(axis=-1, keepdims=True), b - b.mean(axis=-1, keepdims=True))


def s1(forecast: Floats, observed: Floats) -> float:
    """Return Teweles and Wobus's gradient score, 0 to 200, leaving out the missing points."""
    error = largest = 0.0
    for axis in (-2, -1):
        ours, theirs = np.diff(forecast, axis=axis), np.diff(observed, axis=axis)
        error += np.nansum(np.abs(ours - theirs))
        largest += np.nansum(np.maximum(np.abs(ours), np.abs(theirs)))
    return float(100 * ratio(error, largest))


def contingency(rows: ArrayLike, columns: ArrayLike, classes: int) -> Ints:
    cells = np.asarray(rows, np.int64) * classes + np.asarray(columns, np.int64)
    return np.bincount(cells, minlength=classes**2).reshape(classes, classes)


def expected_hits(table: Ints) -> float:
    return float(ratio(table.sum(axis=0) @ table.sum(axis=1), table.sum()))


def heidke(table: Ints) -> float:
    chance = expected_hits(table)
    return float(ratio(np.trace(table) - chance, table.sum() - chance))


@frozen
class Gain:
    """A gain over persistence, with the middle 95 per cent of its resampled values."""

    value: float
    low: float
    high: float


def resamples(cases: int, block: int) -> Ints:
    """Return case numbers as (resample, case), with no rows if the cases are too few.

    They are drawn in circular blocks, since one day's weather resembles the next's.
    """
    block = max(1, block)
    if cases < _FEWEST_BLOCKS * block:
        return np.zeros((0, cases), np.int64)
    # The legacy generator: NumPy promises that its stream will never change.
    starts = np.random.RandomState(_SEED).randint(cases, size=(_RESAMPLES, -(-cases // block)))
    blocks = sliding_window_view(np.arange(cases + block) % cases, block)
    return np.asarray(blocks[starts].reshape(_RESAMPLES, -1)[:, :cases])


def bootstrap_gain(gain_of: Callable[[Ints], float], cases: int, block: int) -> Gain:
    resampled = np.array([gain_of(rows) for rows in resamples(cases, block)])
    return with_interval(gain_of(np.arange(cases)), resampled)


def with_interval(value: float, gains: Floats) -> Gain:
    gains = gains[np.isfinite(gains)]
    low, high = np.percentile(gains, [2.5, 97.5]) if gains.size else (np.nan, np.nan)
    return Gain(value, float(low), float(high))
