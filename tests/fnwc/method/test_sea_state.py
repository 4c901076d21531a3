import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from emulator.fnwc.constants import Constants
from emulator.fnwc.method.grid import GRID
from emulator.fnwc.method.sea_state import (
    HEIGHT_CLASSES,
    POINTS,
    direction_shares_pct,
    geostrophic_wind,
    height_shares_pct,
    sea_from_deg,
    sea_height_ft,
)
from emulator.tools.strategies.values import randoms
from tests.strategies.fnwc import heights

X, Y = GRID.xy
SEA = Constants(sea_wind_share=0.63, wave_coefficient=0.27, sea_backing_deg=23)
latitudes, longitudes = st.floats(20, 85), st.floats(-180, 180)


def test_the_geostrophic_wind_by_hand():
    # At 47N, f = 1.06662e-4 and the map factor is 1.86603 / 1.73135 = 1.07778. So a metre per
    # mesh gives 9.80665 × 1.07778 / (1.06662e-4 × 381000) = .260086 m/s, and √(13² + 29²)
    # gives 8.2657. With low heights on its left it blows along (29, 13), from 245.854° on the
    # grid. At 35W, north is turned 45° from the grid's.
    from_deg, speed_ms = geostrophic_wind(143 + 13 * X - 29 * Y, 47, -35)
    assert (from_deg, speed_ms) == pytest.approx((290.854, 8.2657), abs=1e-3)


@given(latitudes, longitudes)
def test_the_wind_is_westerly_round_a_polar_low_and_easterly_round_a_high(lat, lon):
    low = (X - 31) ** 2 + (Y - 31) ** 2
    from_deg, speed_ms = geostrophic_wind(np.array([low, 143 - 3 * low]), lat, lon)
    assert from_deg == pytest.approx([270, 90])
    assert speed_ms[1] == pytest.approx(3 * speed_ms[0])


@given(heights(63, 63), latitudes, longitudes)
def test_a_chart_turned_a_quarter_gives_the_same_wind_90_degrees_west(chart, lat, lon):
    turned = geostrophic_wind(np.rot90(chart), lat, lon - 90)
    assert turned == pytest.approx(geostrophic_wind(chart, lat, lon))


def test_the_sea_height_by_hand_to_six_places():
    # .63 × 17.3 = 10.899 m/s. .27 × 10.899² / 9.80665 = 3.2705169 m, and a foot is .3048 m.
    assert sea_height_ft(np.array([17.3]), SEA).tolist() == [10.730042]


@given(st.floats(1, 40))
def test_twice_the_wind_raises_four_times_the_sea(speed_ms):
    calm, single, double = sea_height_ft(np.array([0, speed_ms, 2 * speed_ms]), SEA)
    assert (calm, double) == pytest.approx((0, 4 * single), abs=1e-5)


def test_the_sea_is_backed_from_the_wind_by_hand_to_six_places():
    # 290.8543217 - 23, and 9.5 - 23 + 360.
    assert sea_from_deg(np.array([290.8543217, 9.5]), SEA).tolist() == [267.854322, 346.5]


def test_the_shares_of_each_height_by_hand():
    # Each of five members is 20 per cent.
    two_days = np.array([[3.1, 10.7, 8.2, 27.4, 11.9], [5.3, 13.6, 6.8, 7.7, 4.1]])
    assert_allclose(height_shares_pct(two_days), [[20, 0, 60, 0, 20], [0, 80, 0, 20, 0]])


@pytest.mark.parametrize("name", HEIGHT_CLASSES)
def test_a_class_of_height_runs_from_its_first_figure_to_just_under_its_second(name):
    lowest, highest = map(float, name.replace("+", "-99").split("-"))
    (shares,) = height_shares_pct(np.array([[lowest, highest - 0.01]]))
    assert shares[HEIGHT_CLASSES.index(name)] == 100


def test_the_shares_of_each_direction_by_hand():
    # North runs from 337.5° to just under 22.5°. Each of five members is 20 per cent.
    (shares,) = direction_shares_pct(np.array([[337.5, 22.4, 22.5, 267.9, 337.4]]))
    expected = {"N": 40, "NE": 20, "E": 0, "SE": 0, "S": 0, "SW": 0, "W": 20, "NW": 20}
    assert list(zip(POINTS, shares, strict=True)) == list(expected.items())


@given(randoms())
def test_each_days_shares_add_up_to_100_and_turn_with_the_sea(random):
    height_ft, from_deg = random.uniform(0, 30, (3, 10)), random.uniform(0, 360, (3, 10))
    shares = direction_shares_pct(from_deg)
    assert_allclose([shares.sum(axis=1), height_shares_pct(height_ft).sum(axis=1)], 100)
    assert_allclose(direction_shares_pct((from_deg + 45) % 360), np.roll(shares, 1, axis=1))
