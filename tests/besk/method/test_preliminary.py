import numpy as np
import pytest
from attrs import evolve
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from emulator.besk.constants import Constants
from emulator.besk.method.preliminary import (
    Normals,
    mu_f,
    mu_n,
    preliminary_field,
    rms_around_points,
    with_statistics,
    with_weights,
)
from emulator.core.polar import PolarGrid
from tests.reaching import reached, reaches
from tests.strategies import besk

ARCTIC = PolarGrid(13, 11, mesh_km=300, true_lat=50, down_lon=0, pole=(6, 5))
HEIGHTS = np.full(ARCTIC.shape, 5432.168)
SHARES = Constants(preliminary_weight=0.43712, forecast_share=0.83, edge_share=0.29)


def test_equation_1_by_hand():
    # (0.17 * 5432 + 0.08 * 5567) / (0.17 + 0.08) = (923.44 + 445.36) / 0.25 = 5475.2
    normals = Normals(np.array([5567.0]), np.array([0.17]), np.array([0.08]))
    found = preliminary_field(normals, np.array([5432.0]))
    assert_allclose([found.height_m[0], found.weight[0]], [5475.2, 0.25])


@given(besk.normals(), besk.charts())
def test_equation_1_lies_the_forecasts_share_of_the_way_from_the_normal(normals, forecast_m):
    share = normals.forecast_weight / (normals.forecast_weight + normals.normal_weight)
    moved_m = preliminary_field(normals, forecast_m).height_m - normals.height_m
    assert_allclose(moved_m, share * (forecast_m - normals.height_m), atol=1e-9)


@given(besk.normals())
def test_with_no_forecast_the_normal_takes_the_whole_weight(normals):
    found = preliminary_field(normals, None)
    assert_array_equal(found.height_m, normals.height_m)
    assert_allclose(found.weight, normals.forecast_weight + normals.normal_weight)


def test_the_forecasts_share_rises_over_four_meshes_from_each_edge():
    # The shares are 0.29 + (0.83 - 0.29) * meshes / 4 = 0.29, 0.425, 0.56, 0.695 and 0.83.
    # Each is multiplied by 0.43712, and the normal has the rest. The tape holds four decimals.
    forecast = [0.1268, 0.1858, 0.2448, 0.3038, 0.3628, 0.3628]
    normal = [0.3103, 0.2513, 0.1923, 0.1333, 0.0743, 0.0743]
    found = with_weights(HEIGHTS, ARCTIC, True, SHARES)
    for inward in np.s_[5, :6], np.s_[5, :-7:-1], np.s_[:6, 6], np.s_[:-7:-1, 6]:
        assert_allclose(found.forecast_weight[inward], forecast)
        assert_allclose(found.normal_weight[inward], normal)
    assert_allclose(found.height_m, 5432.2)
    assert (found.stand_in, found.from_statistics) == (True, False)


@pytest.mark.parametrize(("lat", "weight"), [(17, 0.1268), (26, 0.2212), (38, 0.3628)])
def test_the_forecasts_share_rises_from_20n_to_35n(lat, weight):
    # At 26N: 0.43712 * (0.29 + (0.83 - 0.29) * 6 / 15) = 0.43712 * 0.506 = 0.2212
    _, y = ARCTIC.to_xy(lat, 0)
    centred_on_lat = evolve(ARCTIC, pole=(6, 5 + (5 - y)))
    found = with_weights(HEIGHTS, centred_on_lat, False, SHARES)
    assert found.forecast_weight[5, 6] == pytest.approx(weight)


def test_rounding_never_gives_the_normal_a_minus_sign():
    # The forecast's 0.43718 is rounded up to 0.4372, which is more than there is.
    constants = Constants(preliminary_weight=0.43718, forecast_share=1)
    assert not np.signbit(with_weights(HEIGHTS, ARCTIC, False, constants).normal_weight).any()


def test_equations_2_and_3_by_hand():
    assert mu_f(23, 5.29) == pytest.approx(0.23)  # 5.29 / 23
    assert mu_n(46, 5.29) == pytest.approx(0.115)  # 5.29 / 46


def test_weights_from_statistics_by_hand():
    # Both sigmas are known at the first two points, whose weights add to 0.31 and 0.43: mean 0.37.
    # 1/20 + 1/50 = 0.07 and 1/25 + 1/40 = 0.065: mean 0.0675. The constant is 0.37 / 0.0675,
    # or 5.48148, and each new weight is that over its sigma.
    usual = Normals(
        height_m=np.array([5310.0, 5420, 5530, 5640]),
        forecast_weight=np.array([0.19, 0.37, 0.11, 0.53]),
        normal_weight=np.array([0.12, 0.06, 0.29, 0.17]),
        stand_in=True,
    )
    found = with_statistics(usual, np.array([20, 25, np.nan, 31]), np.array([50, 40, 67, np.nan]))
    assert_allclose(found.forecast_weight, [0.2741, 0.2193, 0.11, 0.53])
    assert_allclose(found.normal_weight, [0.1096, 0.1370, 0.29, 0.17])
    assert_array_equal(found.height_m, usual.height_m)
    assert (found.stand_in, found.from_statistics) == (True, True)


@given(besk.normals(), besk.sigmas(), besk.sigmas())
def test_weights_go_inversely_as_the_errors_and_keep_their_mean_sum(usual, sigma_f, sigma_n):
    found = with_statistics(usual, sigma_f, sigma_n)
    assert_allclose(found.forecast_weight * sigma_f, found.normal_weight * sigma_n, rtol=0.005)
    new_sum = found.forecast_weight + found.normal_weight
    usual_sum = usual.forecast_weight + usual.normal_weight
    assert new_sum.mean() == pytest.approx(usual_sum.mean(), abs=1e-4)


def test_with_no_statistics_the_usual_weights_stay():
    usual = with_weights(HEIGHTS, ARCTIC, False, SHARES)
    unknown = np.full(ARCTIC.shape, np.nan)
    assert with_statistics(usual, unknown, unknown) is usual


def test_a_sigma_by_hand():
    # From (2, 1), r² = 0, 1, 2.25, 1.25 and 9. So 1 - r² / 2.5² = 1, 0.84, 0.64, 0.8 and none.
    # (12² + 0.84 * 31² + 0.64 * 23² + 0.8 * 17²) / 3.28 = 1521 / 3.28 = 21.5341²
    x, y = np.array([2, 3, 2, 1, 5.0]), np.array([1, 1, 2.5, 0.5, 1])
    found = rms_around_points(x, y, np.array([12, -31, 23, -17, 400.0]), ARCTIC, 2.5)
    assert found[1, 2] == pytest.approx(21.5341, abs=1e-4)


@pytest.mark.parametrize(("count", "sigma"), [(2, np.nan), (3, 17)])
def test_a_sigma_needs_three_errors(count, sigma):
    x, y, errors_m = np.full(count, 2.0), np.full(count, 1.0), np.full(count, -17.0)
    assert_allclose(rms_around_points(x, y, errors_m, ARCTIC, 2.5)[1, 2], sigma)


@reaches("under 5 m", "over 5 m")
@given(besk.networks(), st.floats(-4, 4) | st.floats(6, 90))
def test_errors_of_one_size_give_that_sigma_but_never_under_5_m(stations, error_m):
    x, y = np.tile(stations.x, 4), np.tile(stations.y, 4)  # four forecasts
    found = rms_around_points(x, y, np.resize([error_m, -error_m], len(x)), ARCTIC, 3.5)
    known = found[np.isfinite(found)]
    reached("under 5 m" if abs(error_m) < 5 else "over 5 m", known.size)
    assert_allclose(known, max(abs(error_m), 5))
