import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from emulator.fnwc.method.selection import (
    Spread,
    average_n,
    best_dates,
    correlation,
    normalized,
    spread,
)
from emulator.tools.strategies.values import randoms
from tests.reaching import reached, reaches
from tests.strategies.fnwc import correlations, heights, tied_rankings


def test_equation_1_by_hand():
    # Less their means of 5500 and 5300, x = 12, -69, 87, -30 and y = 41, -38, 14, -17.
    # Σxy = 492 + 2622 + 1218 + 510 = 4842, Σx² = 13374 and Σy² = 3610.
    # r = 4842 / √(13374 × 3610) = 4842 / 6948.39.
    current, historical = np.array([[5512.0, 5431, 5587, 5470], [5341, 5262, 5314, 5283]])
    assert correlation(current, historical) == pytest.approx(0.696852)


@given(heights(2, 4, 3, 7))
def test_correlation_is_symmetric_and_is_pearsons_for_each_pair_of_charts(charts):
    current, historical = charts
    r = correlation(current, historical)
    assert correlation(historical, current) == pytest.approx(r)
    for pair in np.ndindex(4, 3):
        assert r[pair] == pytest.approx(np.corrcoef(current[pair], historical[pair])[0, 1])


@given(heights(2, 9), st.floats(-6000, 6000), st.floats(0.01, 100))
def test_correlation_ignores_offset_and_positive_scale(charts, offset, scale):
    current, historical = charts
    r = correlation(current, historical)
    assert correlation(current, scale * historical + offset) == pytest.approx(r)
    assert correlation(offset - scale * current, historical) == pytest.approx(-r)
    assert correlation(current, scale * current + offset) == pytest.approx(1)


def test_a_flat_chart_has_no_correlation():
    assert np.isnan(correlation(np.array([5512.0, 5431, 5587]), np.full(3, 5341.0)))


def test_equation_2_by_hand():
    # The mean is 2.80 / 5 = .56, which leaves .27, -.15, .06, -.29 and .11.
    # Their squares sum to .1952, so σ = √(.1952 / 5) = .197585.
    r = np.array([0.83, 0.41, 0.62, 0.27, 0.67])
    n = normalized(r, spread(r))
    assert n == pytest.approx([1.3665, -0.7592, 0.3037, -1.4677, 0.5567], abs=1e-4)


def test_the_average_of_four_parameters_by_hand():
    # .36 / .24 = 1.5, .28 / .35 = .8, -.09 / .15 = -.6 and .35 / .14 = 2.5; 4.2 / 4 = 1.05.
    of_all = Spread(np.array([0.47, 0.13, 0.71, -0.08]), np.array([0.24, 0.35, 0.15, 0.14]))
    assert average_n(np.array([0.83, 0.41, 0.62, 0.27]), of_all) == pytest.approx(1.05)


@given(correlations(4, 3, 7))
def test_normalized_values_have_mean_0_and_sigma_1_for_each_parameter_and_day(r):
    n = normalized(r, spread(r))
    assert n.mean(axis=-1) == pytest.approx(np.zeros((4, 3)))
    assert n.std(axis=-1) == pytest.approx(np.ones((4, 3)))
    assert normalized(r[:, 2], spread(r)[:, 2]) == pytest.approx(n[:, 2])


@given(correlations(4, 3, 7), randoms())
def test_the_four_parameters_count_alike_however_narrow_their_correlations(r, random):
    """Section 4.2.1 gives this as the purpose of equation 2."""
    narrowed = random.uniform(0.5, 0.9, (4, 1, 1)) + random.uniform(0.001, 0.1, (4, 1, 1)) * r
    shuffled = narrowed[random.permutation(4)]
    assert average_n(shuffled, spread(shuffled)) == pytest.approx(average_n(r, spread(r)))


@pytest.mark.parametrize(("gap", "n"), [(0, 0), (1.9e-7, 0), (2.1e-7, 1)])
def test_correlations_that_are_all_alike_rank_nothing(gap, n):
    # σ is half the gap, and counts above 1e-7.
    r = np.array([0.83, 0.83 + gap])
    assert normalized(r, spread(r)) == pytest.approx([-n, n])


def test_the_best_dates_by_hand():
    n = np.array([1.52, 2.31, -0.47, 1.88, 2.31, 2.07])
    assert best_dates(n, 4).tolist() == [1, 4, 5, 3]


@pytest.mark.parametrize(("lead", "best"), [(4e-10, 0), (1e-9, 1)])
def test_n_is_compared_to_nine_places(lead, best):
    assert best_dates(np.array([2.31, 2.31 + lead]), 1).tolist() == [best]


@reaches("a tie at the cut", "a later date leads by rounding error", "too few dates")
@given(tied_rankings())
def test_the_best_come_first_and_a_tie_goes_to_the_earlier_date(ranking):
    n, count = ranking
    order = sorted(range(len(n)), key=lambda date: (-round(n[date], 2), date))
    best, others = order[:count], order[count:]
    assert best_dates(n, count).tolist() == best
    reached("a tie at the cut", n[best[-1]] in n[others])
    reached("a later date leads by rounding error", (n[others] > n[best[-1]]).any())
    reached("too few dates", len(n) < count)


def test_only_a_flat_chart_lacks_a_correlation_even_if_its_mean_is_inexact():
    flat, rising, falling = [0.1] * 3, [1, 2, 3], [2, 1.5, 1]
    r = correlation([flat, rising, falling, rising], [rising, flat, rising, falling])
    assert r == pytest.approx([np.nan, np.nan, -1, -1], nan_ok=True)


def test_charts_are_paired_along_every_axis_that_broadcasts():
    current, historical = [[[1, 2, 3]], [[3, 2, 1]]], [[2, 4, 6], [1, 3, 2], [2, 1, 0]]
    assert correlation(current, historical).tolist() == [[1, 0.5, -1], [-1, -0.5, 1]]


def test_n_by_hand_from_the_candidates_own_spread():
    # The better of two is one σ above their mean. Three times in four it is the second.
    r = [[0.25, 0.75], [0.0, 0.5], [0.5, 1.0], [0.5, 0.25]]
    assert average_n(r).tolist() == [-0.5, 0.5]


@pytest.mark.parametrize(("gap", "n"), [(1.9e-10, 0), (2.1e-10, 1)])
def test_a_smaller_measure_than_a_correlation_counts_smaller_differences(gap, n):
    # Under 0.1 the least σ shrinks in proportion, so at 1e-4 it is 1e-10, whatever the other rows.
    assert normalized([[1e-4, 1e-4 + gap], [0, 1]])[0] == pytest.approx([-n, n])
