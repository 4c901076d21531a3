import numpy as np
import pytest
from attrs import astuple
from hypothesis import given
from hypothesis import strategies as st

from emulator.besk.constants import Constants
from emulator.besk.method.scoring import rms_difference, score, small_region
from emulator.core.polar import PolarGrid
from tests.strategies import besk


def test_the_small_region_by_hand():
    # Within 1.5 of (1, 0.5): x = 0 to 2 in rows 0 and 1, and just (1, 2).
    # Within 1.5 of (2.2, 1.4): x = 2 in row 0, and x = 1 to 3 in rows 1 and 2.
    grid = PolarGrid(5, 4, mesh_km=300, true_lat=50, down_lon=0, pole=(0, 0))
    constants = Constants(wind_radius=1.5, dense_stations=2)
    found = small_region(np.array([1, 2.2]), np.array([0.5, 1.4]), grid, constants)
    assert np.argwhere(found).tolist() == [[0, 2], [1, 1], [1, 2], [2, 1]]  # row and column


def test_table_1_by_hand():
    # The third point is missing and the fourth is outside: (7² + 17²) / 2 = 169 = 13²
    one_m, other_m = np.array([5412, 5533, 5470, 5300.0]), np.array([5405, 5550, np.nan, 5600])
    assert rms_difference(one_m, other_m, np.array([True, True, True, False])) == pytest.approx(13)


@given(besk.charts(), besk.charts(), besk.charts())
def test_table_1s_difference_is_a_distance(a, b, c):
    everywhere = np.ones(a.shape, bool)
    a_to_b, b_to_c = rms_difference(a, b, everywhere), rms_difference(b, c, everywhere)
    assert rms_difference(a, a, everywhere) == 0
    assert rms_difference(b, a, everywhere) == a_to_b
    assert rms_difference(a, c, everywhere) <= a_to_b + b_to_c


def test_table_3_by_hand():
    # Three points inside the margin have both charts. The forecast changes are 31, -8 and 13, and
    # the observed are 17, -13 and 23. The errors are 14, 5 and -10: rms √(321 / 3) = 10.3441.
    # The observed changes have an rms of √(987 / 3) = 18.1384, so the ratio is 0.5703.
    # Less their means: 19, -20, 1 and 8, -22, 14. r = 606 / √(762 * 744) = 0.8048
    start = np.array([[5410, 5377, 5452, 5391, np.nan]])
    forecast = np.array([[5441, 5369, 5465, 5300, 5310.0]])
    observed = np.array([[5427, 5364, 5475, np.nan, 5520]])
    found = score(
        36,
        np.pad(start, 2, constant_values=5100),
        np.pad(forecast, 2, constant_values=5900),
        np.pad(observed, 2, constant_values=5300),
        margin=2,
    )
    assert astuple(found) == pytest.approx((36, 0.8048, 10.3441, 0.5703), abs=1e-4)


@given(besk.charts(), besk.charts(), st.integers(0, 3))
def test_a_margin_scores_as_the_charts_would_with_their_edges_cut_off(forecast, observed, margin):
    start = np.full(besk.SHAPE, 5480.0)
    inside = np.s_[margin : -margin or None, margin : -margin or None]
    cut = score(24, start[inside], forecast[inside], observed[inside], 0)
    assert score(24, start, forecast, observed, margin) == cut


@given(besk.charts(), besk.weights(), st.floats(0.1, 3))
def test_changes_of_the_right_shape_correlate_fully_whatever_their_size(start, shape, size):
    change_m = 300 * shape - 80
    found = score(24, start, start + size * change_m, start + change_m, 0)
    assert (found.r, found.ratio) == pytest.approx((1, abs(size - 1)), abs=1e-9)


def test_persistence_has_a_ratio_of_one_and_no_correlation():
    start = np.array([[5410, 5377.0]])
    found = score(24, start, start, np.array([[5427, 5364.0]]), 0)
    assert found.ratio == 1
    assert np.isnan(found.r)
