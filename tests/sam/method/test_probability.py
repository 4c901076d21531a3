import numpy as np
import pytest
from hypothesis import given

from emulator.sam.constants import Constants
from emulator.sam.method.probability import consistent, fitted_pct, logistic_pct
from emulator.tools.strategies.values import randoms
from tests.strategies.sam import unround


def test_the_curves_by_hand():
    # The mean of all four is 20 m, and of the first two -10 m. So the exponents are
    # 0.29 + 0.392 = 0.682, 0.59 - 0.351 = 0.239 and 0.97 + 0.282 = 1.252.
    found = fitted_pct(np.array([4.0, -24, 37, 63]), Constants())
    assert found == pytest.approx([100 / 2.9778, 100 / 2.2700, 100 / 4.4973], abs=0.002)


@given(unround(-99, 200), unround(-2, 2), unround(0.5, 4))
def test_each_100_m_divides_the_odds_by_the_same_factor(deficit_m, a, b):
    pop_pct = logistic_pct(np.array([deficit_m, deficit_m + 100]), a, b)
    odds = pop_pct / (100 - pop_pct)
    assert odds[0] / odds[1] == pytest.approx(np.exp(b))


def test_only_the_first_half_is_known_from_two_groups():
    found = consistent(fitted_pct(np.array([4.0, -24, np.nan, np.nan]), Constants()))
    assert found == pytest.approx([np.nan, 44.05, np.nan], abs=0.01, nan_ok=True)


@pytest.mark.parametrize(
    ("given_pct", "both"),
    [((67, 76, 44), 76), ((9, 3, 12), 12), ((14, 4, 9), 13), ((31, 26, 19), 31)],
)
def test_only_the_12_hours_give_way(given_pct, both):
    assert consistent(np.array(given_pct)).tolist() == [both, *given_pct[1:]]


@given(randoms())
def test_the_three_agree_and_drier_air_never_raises_one(random):
    groups_m = random.uniform(-99, 200, (4, 30))
    both, first, second = pop_pct = consistent(fitted_pct(groups_m, Constants()))
    assert ((np.maximum(first, second) <= both) & (both <= first + second)).all()
    drier = consistent(fitted_pct(groups_m + random.uniform(1, 30, (4, 30)), Constants()))
    assert (drier < pop_pct).all()
