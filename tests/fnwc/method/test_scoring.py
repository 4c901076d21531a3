import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from emulator.fnwc.method.scoring import PERIODS, percent_of_perfect, period_means
from tests.strategies.fnwc import normalized_values


def test_the_period_means_by_hand():
    # Each day scores its square, plus 3. The squares of 1-5 sum to 55, of 6-10 to 330, and of
    # 11-15 to 855.
    means = dict(zip(PERIODS, period_means(np.arange(19.0) ** 2 + 3), strict=True))
    assert means == pytest.approx(
        {"0": 3, "1-5": 14, "6-10": 69, "11-15": 174, "1-10": 41.5, "1-15": 1240 / 15 + 3}
    )


@given(normalized_values(2, 3, 16))
def test_a_long_period_is_the_mean_of_its_parts(daily):
    today, first, second, third, ten_days, fifteen_days = np.moveaxis(period_means(daily), -1, 0)
    assert_allclose(today, daily[..., 0])
    assert_allclose(ten_days, (first + second) / 2)
    assert_allclose(fifteen_days, (first + second + third) / 3)


def test_per_cent_of_perfect_by_hand():
    # Each day is divided by its own perfect N. Day 0: 2.4 / 3.2 = 75%.
    # Days 1-3: 1.76 / 3.2 = 55%, and 4-5: 1.76 / 4 = 44%, so (165 + 88) / 5 = 50.6%.
    # Days 6-10: 1.12 / 4 = 28%. Days 11-15: -.28 / 4 = -7%.
    n = np.repeat([2.4, 1.76, 1.12, -0.28], [1, 5, 5, 5])
    perfect_n = np.repeat([3.2, 4.0], [4, 12])
    expected = [75, 50.6, 28, -7, 78.6 / 2, 71.6 / 3]
    assert_allclose(percent_of_perfect(n, perfect_n), expected, rtol=0, atol=1e-9)


@given(normalized_values(16), st.sampled_from([100, 50, 0, -25]))
def test_a_steady_share_of_perfect_scores_exactly_that_despite_rounding_error(perfect_n, pct):
    n = perfect_n * pct / 100 * (1 - 4e-12)
    assert percent_of_perfect(n, perfect_n).tolist() == [pct] * 6


def test_a_day_with_no_perfect_n_spoils_only_its_own_periods():
    perfect_n = np.full(16, 3.2)
    perfect_n[13] = 0
    assert_allclose(
        percent_of_perfect(np.full(16, 2.4), perfect_n), [75, 75, 75, np.nan, 75, np.nan]
    )
