import numpy as np
import pytest
from hypothesis import given, settings

from emulator.core.polar import cubic_at_points
from emulator.sam.method.grid import GRID
from emulator.sam.method.trajectories import AdvectionStep, geostrophic_ms, upstream
from tests.strategies.sam import COLUMN, LEVEL, ROW, X, Y, heights_500, plane, unround

LAT, LON = GRID.lat_lon


def wind_of(right, up):
    """Return the wind that moves so many meshes an hour."""
    metres_a_mesh = 95_250 * (1 + np.sin(np.radians(LAT))) / (1 + np.sin(np.radians(60)))
    return np.stack([right + LEVEL, up + LEVEL]) * metres_a_mesh / 3600


def test_a_step_adds_its_terms_to_what_it_carried():
    # 86.7 - 5.1 + 0.8 = 82.4, and 13.2 + 2.3 - 0.4 = 15.1
    step = AdvectionStep(None, np.array([86.7, 13.2]), np.array([[-5.1, 2.3], [0.8, -0.4]]), (), ())
    assert step.result == pytest.approx([82.4, 15.1])


def test_the_geostrophic_wind_has_low_heights_on_its_left():
    # sin(lat) = 0.61441, so the map factor is 1.86603 / 1.61441 = 1.15586 and f = 8.9607e-5.
    # A slope of 1 m a mesh gives 9.80665 * 1.15586 / (8.9607e-5 * 95250) = 1.32806 m/s.
    wind = geostrophic_ms(plane(5570, 7, -16))[:, ROW, COLUMN]
    assert wind == pytest.approx([16 * 1.32806, 7 * 1.32806], abs=1e-4)


def test_heights_that_fall_toward_the_pole_give_a_true_west_wind_everywhere():
    direction, speed = GRID.wind_from_grid(*geostrophic_ms(-10.0 * LAT), LON)
    inside = slice(1, -1), slice(1, -1)
    np.testing.assert_allclose(direction[inside], 270, atol=0.1)
    by_hand = 9.80665 / (2 * 7.2921e-5 * np.sin(np.radians(LAT))) * 10 / 111_198
    np.testing.assert_allclose(speed[inside], by_hand[inside], rtol=1e-3)


@given(heights_500(), heights_500(), unround(-3, 3), unround(-500, 500))
def test_the_wind_is_linear_in_the_heights_and_ignores_their_level(one, other, scale, level):
    np.testing.assert_allclose(
        geostrophic_ms(scale * one + other + level),
        scale * geostrophic_ms(one) + geostrophic_ms(other),
        atol=1e-9,
    )


def test_a_trajectory_takes_the_wind_at_its_midpoint():
    # The wind at the point is (0.8, -0.6) meshes an hour, so the midpoint is (-0.4, 0.3) away.
    # There it is 0.8 - 0.11 * 0.4 + 0.07 * 0.3 = 0.777 and -0.6 - 0.05 * 0.4 - 0.13 * 0.3 = -0.659.
    start = upstream(wind_of(plane(0.8, 0.11, 0.07), plane(-0.6, 0.05, -0.13)))
    assert start[:, ROW, COLUMN] == pytest.approx([COLUMN - 0.777, ROW + 0.659], abs=1e-9)


@settings(max_examples=10)
@given(unround(-0.5, 0.5), unround(-0.5, 0.5))
def test_a_uniform_wind_carries_a_pattern_unchanged(right, up):
    def bump(hours):
        return 100 * np.exp(-((X - 19 - right * hours) ** 2 + (Y - 19 - up * hours) ** 2) / 18)

    start, field = upstream(wind_of(right, up)), bump(0)
    for _ in range(17):
        field = cubic_at_points(field, *start)
    np.testing.assert_allclose(field, bump(17), atol=0.5)
