import numpy as np
import pytest

from emulator.core import scores


def test_correlation_is_numpy_s():
    a, b = np.random.RandomState(0).normal(size=(2, 50))
    assert scores.correlation(a, b) == pytest.approx(np.corrcoef(a, b)[0, 1])


def test_s1_by_hand():
    # Differences along rows: 2 against 1, 0 against 1. Along columns: 1 and -1 against 0.
    forecast, observed = np.array([[0.0, 2], [1, 1]]), np.array([[0.0, 1], [0, 1]])
    assert scores.s1(forecast, observed) == pytest.approx(100 * 4 / 5)


def test_the_bootstrap_interval_is_seeded_and_near_the_normal_one():
    gains = np.random.RandomState(3).normal(1, 2, 400)
    first, second = (scores.bootstrap_gain(lambda cases: gains[cases].mean(), 400, 2) for _ in "12")
    assert first == second
    assert first.high - first.low == pytest.approx(2 * 1.96 * 2 / 20, rel=0.2)
    assert np.isnan(scores.bootstrap_gain(lambda cases: 0.0, 5, 2).low)


def test_persistence_is_scored_only_where_the_forecast_is():
    errors = scores.rms_errors(
        forecast=np.array([11.0, 27.0, np.nan, 0.0]),
        initial=np.array([12.0, 6.0, 900.0, 0.0]),
        observed=np.array([10.0, 20.0, 30.0, np.nan]),
    )
    assert errors == (5, 10)  # the roots of (1 + 49) / 2 and (4 + 196) / 2
