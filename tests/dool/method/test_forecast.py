import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from emulator.dool.method.forecast import Ranked, spread, weighted_mean, weights
from tests.reaching import reached, reaches
from tests.strategies.dool import heights_m, offsets_m, ranked_q_m, scales

# Two cases of four analogues. The second has two perfect ones.
RANKED = Ranked(
    dates=np.arange(8).reshape(2, 4).astype("M8[m]"),
    q_m=np.array([[12.5, 20.0, 50.0, 62.3], [0.0, 0.0, 7.1, 9.4]]),
    initial_m=np.array([[5407.0, 5389.0, 5463.0, 5911.0], [5622.0, 5622.0, 5630.5, 5611.0]]),
    forecast_m=np.array([[5431.0, 5476.0, 5398.5, 5873.0], [5603.0, 5614.0, 5641.0, 5577.0]]),
)


@pytest.mark.filterwarnings("error")  # nothing is divided by a Q of zero
def test_the_weights_by_hand():
    # 1/Q is 0.08, 0.05 and 0.02, and W is their sum, 0.15.
    expected = [[8 / 15, 5 / 15, 2 / 15], [0.5, 0.5, 0]]
    np.testing.assert_allclose(weights(RANKED.q_m[:, :3]), expected)


def test_a_q_under_half_a_millionth_of_a_metre_is_zero():
    assert weights(np.array([0, 4e-7, 1e-6])).tolist() == [0.5, 0.5, 0]


@reaches("no perfect analogue", "one", "several")
@given(ranked_q_m(5))
def test_weights_sum_to_1_and_fall_as_q_rises(q_m):
    shares, perfect = weights(q_m), q_m == 0
    assert shares.sum() == pytest.approx(1)
    if perfect.any():
        assert shares == pytest.approx(perfect / perfect.sum())
        reached("one" if perfect.sum() == 1 else "several")
    else:
        assert (np.sign(np.diff(shares)) == -np.sign(np.diff(q_m))).all()
        assert shares * q_m == pytest.approx(shares[0] * q_m[0])
        reached("no perfect analogue")


def test_the_weighted_mean_of_three_by_hand():
    estimate = RANKED.weighted(3)
    # Above 5400: (8 × 7 - 5 × 11 + 2 × 63) / 15 = 127 / 15.
    assert estimate.initial_m == pytest.approx([5400 + 127 / 15, 5622])
    # (8 × 31 + 5 × 76 - 2 × 1.5) / 15 = 625 / 15. The perfect pair: (5603 + 5614) / 2.
    assert estimate.forecast_m == pytest.approx([5400 + 625 / 15, 5608.5])


@given(heights_m(5), ranked_q_m(5), st.integers(1, 5))
def test_the_mean_lies_within_its_members_and_ana1_is_the_best(forecasts_m, q_m, count):
    members_m = forecasts_m[:count]
    mean_m = weighted_mean(forecasts_m, q_m, count)
    assert members_m.min() - 1e-9 <= mean_m <= members_m.max() + 1e-9
    assert weighted_mean(forecasts_m, q_m, 1) == forecasts_m[0]


def test_the_spread_of_three_by_hand():
    # The pairs differ by 45, 32.5 and 77.5: 2025 + 1056.25 + 6006.25 = 9087.5.
    # Then by 11, 38 and 27: 121 + 1444 + 729 = 2294.
    assert RANKED.spread_m(3) == pytest.approx(np.sqrt([9087.5 / 3, 2294 / 3]))


@given(heights_m(10), scales(), offsets_m())
def test_the_spread_is_the_rms_difference_of_the_45_pairs(forecasts_m, scale, offset_m):
    squares = [(a - b) ** 2 for a, b in itertools.combinations(forecasts_m, 2)]
    expected_m = np.sqrt(sum(squares) / 45)
    assert spread(forecasts_m) == pytest.approx(expected_m)
    assert spread(scale * forecasts_m + offset_m) == pytest.approx(abs(scale) * expected_m)


def test_an_analogue_keeps_its_date_q_and_heights_together():
    one = RANKED[0, 2]
    assert (one.dates, one.q_m) == (RANKED.dates[0, 2], 50)
    assert (one.initial_m, one.forecast_m) == (5463, 5398.5)
