import numpy as np
import pytest
from hypothesis import given

from emulator.sam.constants import Constants
from emulator.sam.method.analysis import distance_to_nearest, successive_corrections
from emulator.tools.strategies.values import randoms
from tests.strategies.sam import networks, unround

SCANS = Constants(first_radius=12, last_radius=3, scans=3)


def analysed(x, y, values):
    return successive_corrections(x, y, values, SCANS)


def test_three_scans_of_two_stations():
    # A at (10, 20) and B at (14, 23) are 5 apart, and 2.8 below and above their mean of 1010.1.
    # A weight is (R² - r²) / (R² + r²). The point (11, 22) has r² = 5 from A and 10 from B.
    #
    #  R   B's miss   weights of A and B   correction at the point
    # 12   2.8        139/149, 134/154     -2.8 (0.9329 - 0.8701) / 1.8030    = -0.0975
    #  6   2.3139     31/41, 26/46         -2.3139 (0.7561 - 0.5652) / 1.3213 = -0.3343
    #  3   0.7070     4/14, 0              -0.7070 (0.2857) / 1, the floor    = -0.2020
    #
    # A scan takes 25/R² of each station's miss, and the last takes all that is left.
    field = analysed(np.array([10.0, 14]), np.array([20.0, 23]), np.array([1007.3, 1012.9]))
    assert field[22, 11] == pytest.approx(1010.1 - 0.0975 - 0.3343 - 0.2020, abs=1e-4)
    assert (field[20, 10], field[23, 14]) == pytest.approx((1007.3, 1012.9))
    assert field[2, 35] == pytest.approx(1010.1)  # beyond every scan's reach


@given(networks(), randoms(), unround(-3, 3))
def test_the_analysis_is_linear(network, random, scale):
    x, y, values = network
    others = random.normal(40, 30, len(values))
    np.testing.assert_allclose(
        analysed(x, y, scale * values + others),
        scale * analysed(x, y, values) + analysed(x, y, others),
        atol=1e-8,
    )


@given(networks(), unround(950, 1050))
def test_stations_that_agree_give_a_level_field(network, value):
    x, y, _ = network
    np.testing.assert_allclose(analysed(x, y, np.full(len(x), value)), value)


@given(networks(), randoms())
def test_the_order_of_the_stations_does_not_matter(network, random):
    x, y, values = network
    order = random.permutation(len(x))
    np.testing.assert_allclose(
        analysed(x[order], y[order], values[order]), analysed(x, y, values), rtol=1e-12
    )


@given(networks())
def test_a_station_with_no_value_is_as_if_absent(network):
    x, y, values = network
    np.testing.assert_array_equal(
        analysed(x, y, np.append(np.nan, values[1:])), analysed(x[1:], y[1:], values[1:])
    )


def test_the_distance_to_the_nearest_station():
    # From (4, 6), the stations are hypot(3, 4) = 5 and hypot(13, 3) away; from (22, 21), the second
    # is hypot(5, 12) = 13; from (1, 2), the first is 0.
    x, y = np.array([1.0, 17]), np.array([2.0, 9])
    found = distance_to_nearest(x, y, np.array([[4.0, 22, 1]]), np.array([[6.0, 21, 2]]))
    np.testing.assert_allclose(found, [[5, 13, 0]])
