import numpy as np
import pytest
from hypothesis import given

from emulator.fnwc.method.regression import regression_weights
from emulator.tools.strategies.values import randoms
from tests.reaching import reached, reaches
from tests.strategies.fnwc import anomalies

U, V = np.array([[1.0, -1, 0, 0], [0, 0, 1, -1]])
BASE = np.array([3 * U + 4 * V, 12 * U + 5 * V])


def test_the_weights_by_hand():
    # The members share no point, so each is fitted alone. The two parameters count as
    # 1 / (3² + 4²) and 1 / (12² + 5²).
    # (7 × 3 / 25 + 9 × 12 / 169) / (7² / 25 + 9² / 169) = 6249 / 10306 = .606346
    # (2 × 4 / 25 + 11 × 5 / 169) / (2² / 25 + 11² / 169) = 2727 / 3701 = .736828
    # Each is then divided by their sum, 1.343174.
    members = np.array([[7 * U, 2 * V], [9 * U, 11 * V]])
    assert regression_weights(members, BASE) == pytest.approx([0.451428, 0.548572], abs=1e-6)


def test_a_member_that_opposes_the_base_gets_no_weight():
    members = np.array([[7 * U, -2 * V], [9 * U, -11 * V]])
    assert regression_weights(members, BASE).tolist() == [1, 0]


@pytest.mark.parametrize(("share", "kept"), [(4e-10, False), (6e-10, True)])
def test_a_weight_that_is_zero_to_nine_places_is_none(share, kept):
    weights = regression_weights(np.array([[U, V]]), np.array([U + share * V]))
    assert (weights[1] > 0) == kept


def test_if_all_oppose_it_they_count_alike():
    members = -np.array([[7 * U, 2 * V, U + V], [9 * U, 11 * V, U + V]])
    assert regression_weights(members, BASE).tolist() == [1 / 3] * 3


@given(anomalies(4, 5, 12), randoms())
def test_regression_finds_the_mixture_that_made_the_base(members, random):
    mixture = random.uniform(0.1, 1, 5)
    mixture[random.randint(5)] = 0
    weights = regression_weights(members, mixture @ members)
    assert weights == pytest.approx(mixture / mixture.sum(), abs=1e-8)
    assert np.count_nonzero(weights) == 4


@reaches("some are left out", "all oppose")
@given(anomalies(4, 3, 12), randoms())
def test_the_weights_are_shares_and_ignore_each_parameters_units(charts, random):
    base, units = charts[:, 0], random.uniform(0.1, 10, (4, 1))
    for members in (charts[:, 1:], -charts[:, 1:]):
        weights = regression_weights(members, base)
        assert weights.min() >= 0
        assert weights.sum() == pytest.approx(1)
        rescaled = regression_weights(members * units[:, None], base * units)
        assert rescaled == pytest.approx(weights, abs=1e-5)
        reached("some are left out", weights.min() == 0)
        reached("all oppose", weights.tolist() == [0.5, 0.5])
