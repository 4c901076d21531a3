import numpy as np
import pytest
from attrs import evolve
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from emulator.besk.method.estimates import estimates, with_slopes, z_1, z_2, z_3
from emulator.besk.method.weights import mu_1, mu_2, mu_h, weights
from formats.errors import InputError
from tests.besk.method.worked import CONSTANTS, POINT, PRELIMINARY, WITH_WIND, WITHOUT_WIND
from tests.reaching import reached, reaches
from tests.strategies import besk


def worked_estimates(station):
    """Returns the station's estimates, and the place of the worked point among them."""
    found = estimates(station, with_slopes(PRELIMINARY.height_m), CONSTANTS)
    point = np.ravel_multi_index(POINT, PRELIMINARY.height_m.shape)
    return found, found.point.tolist().index(point)


def test_equations_4_to_6_by_hand():
    assert z_1(5411, 5437, 5404.46) == pytest.approx(5443.54)  # 5411 + (5437 - 5404.46)
    assert z_2(5437, (13, -29), 1.2, 0.9) == pytest.approx(5426.5)  # 5437 + 15.6 - 26.1
    assert z_3(5437, (11, -5), 1.2, 0.9) == pytest.approx(5445.7)  # 5437 + 13.2 - 4.5


def test_equations_8_9_and_12_by_hand():
    # r = 1.5, so r² = 2.25, r⁴ = 5.0625 and r⁸ = 25.6289.
    assert mu_1(2.25) == pytest.approx(0.153470, abs=1e-6)  # 30 / 155.0625 - 0.04
    assert mu_2(2.25) == pytest.approx(0.282341, abs=1e-6)  # 27 / 95.6289
    assert mu_h(2.25) == pytest.approx(0.462462, abs=1e-6)  # 2.25 / 30.6289 + 10 / 25.0625 - 0.01


@pytest.mark.parametrize(("mu", "furthest"), [(mu_1, 4.9), (mu_2, 4.9), (mu_h, 5.5)])
def test_a_weight_falls_with_distance_and_is_positive_as_far_as_a_radius_can_be_set(mu, furthest):
    found = mu(np.linspace(0, furthest, 50) ** 2)
    assert (np.diff(found) < 0).all()
    assert found[-1] > 0


def test_a_station_with_a_wind_by_hand():
    found, at = worked_estimates(WITH_WIND)
    assert_allclose([found.z1[at], found.z2[at], found.z3[at]], [5443.54, 5426.5, 5445.7])
    # Below: (0.153470 + 2 * 0.282341) / 3 = 0.239384
    # The mean: (0.153470 * 5443.54 + 0.282341 * (5426.5 + 5445.7)) / 0.718152 = 5437.690
    below, above = found.combined()
    assert below[at] == pytest.approx(0.239384, abs=1e-6)
    assert above[at] / below[at] == pytest.approx(5437.690, abs=1e-3)


def test_a_station_without_a_wind_by_hand():
    # Equation 11 gives the height of equation 4, and its weight is 0.462462 / 3 = 0.154154.
    found, at = worked_estimates(WITHOUT_WIND)
    below, above = found.combined()
    assert below[at] == pytest.approx(0.154154, abs=1e-6)
    assert above[at] / below[at] == pytest.approx(5443.54)


@reaches("no wind", "on the wind's circle", "on the height's circle", "a wind beyond the height")
@given(besk.networks(), besk.charts(), besk.radii())
def test_a_station_reaches_the_points_in_its_circles_and_no_others(stations, chart, constants):
    found = estimates(stations, with_slopes(chart), constants)
    assert (np.diff(found.station) >= 0).all()
    y, x = np.indices(chart.shape).reshape(2, -1)
    for row in range(len(stations)):
        r2 = (x - stations.x[row]) ** 2 + (y - stations.y[row]) ** 2
        has_wind = not np.isnan(stations.slope_x[row])
        by_wind = has_wind & (r2 <= constants.wind_radius**2)
        by_height = r2 <= constants.height_radius**2
        reached("no wind", not has_wind)
        reached("on the wind's circle", has_wind and constants.wind_radius**2 in r2)
        reached("on the height's circle", constants.height_radius**2 in r2)
        reached("a wind beyond the height", (by_wind & ~by_height).any())

        its_own = found.station == row
        assert_array_equal(found.point[its_own], np.flatnonzero(by_wind | by_height))
        assert_array_equal(found.point[its_own & found.uses_wind], np.flatnonzero(by_wind))
        assert_array_equal(found.r2[its_own], r2[by_wind | by_height])


@given(besk.networks(), besk.charts(), st.floats(-300, 300))
def test_every_estimate_rises_with_the_report_and_none_with_the_first_guess(stations, chart, rise):
    found = estimates(stations, with_slopes(chart), CONSTANTS)
    higher_guess = estimates(stations, with_slopes(chart + rise), CONSTANTS)
    raised = evolve(stations, height_m=stations.height_m + rise)
    higher_report = estimates(raised, with_slopes(chart), CONSTANTS)
    heights = np.array([found.z1, found.z2, found.z3])
    assert_allclose([higher_guess.z1, higher_guess.z2, higher_guess.z3], heights)
    assert_allclose([higher_report.z1, higher_report.z2, higher_report.z3], heights + rise)


def test_a_users_own_weight_is_used_where_it_applies_and_may_not_be_negative():
    def cone(r2, constants):
        return 1 - r2 / constants.wind_radius**2

    constants = CONSTANTS.with_settings({"wind_radius": 2}, {"mu_1": cone})
    r2 = np.array([1, 2, 4, 5.0])
    assert weights("mu_1", r2, np.isin(r2, [1, 4]), constants).tolist() == [0.75, 0, 0, 0]
    with pytest.raises(InputError, match=r"returned a negative weight$"):
        weights("mu_1", r2, r2 > 0, constants)
