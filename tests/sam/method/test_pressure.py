import numpy as np
import pytest
from hypothesis import given

from emulator.sam.constants import Constants
from emulator.sam.method.pressure import latitude_term_m, pressure_step, terrain_term_m
from formats.errors import InputError
from tests.strategies import sam
from tests.strategies.sam import COLUMN, LEVEL, ROW, X, Y, plane, unround

CONSTANTS = Constants(coupling=0.45, steering=0.6, latitude_term_m=150, terrain_m_per_mb=0.37)
HOUR_AT_500 = sam.hourly(sam.heights_500())


def test_g_goes_as_the_squared_sine_of_latitude():
    # 150 * 0.61441² = 56.625
    assert latitude_term_m(CONSTANTS)[ROW, COLUMN] == pytest.approx(56.625, abs=1e-3)


def test_m_goes_as_the_pressure_at_the_ground():
    # The standard atmosphere's table has 1013.25 mb at 0 m, 845.56 at 1500 and 701.09 at 3000.
    found = terrain_term_m(np.array([0.0, 1500, 3000]), CONSTANTS)
    assert found == pytest.approx([0.37 * 1013.25, 0.37 * 845.56, 0.37 * 701.09], abs=3e-3)


def test_equation_1():
    # The ground rises 30 m a mesh, so M falls 0.37 * 30 * 0.11525 = 1.279 a mesh.
    # The stream function slopes 0.6 * (9 + 5)/2 + 1.279 = 5.479 and -0.6 * (13 + 19)/2 = -9.6.
    # At the midpoint a slope of 1 moves air 0.05837 meshes, so it came 0.5604 in x and 0.3198 in y.
    #
    # Z0 upstream   87 - 4 * 0.5604 + 6 * 0.3198                       = 86.678
    # Z5            0.45 * (5561 - (5570 - 8 * 0.5604 + 21 * 0.3198))  = -5.055
    # G             150 * (0.37750 - 0.37228)                          =  0.783
    # M             -0.37 * (962.649 - 964.588), at 430 m and 413.2 m  =  0.717
    step = pressure_step(
        z1000_m=plane(87, 4, -6),
        z500_m=np.stack([plane(5570, 8, -21), plane(5561, 3, -17)]),
        smoothed_m=np.stack([plane(5590, 9, -13), plane(5610, 5, -19)]),
        terrain_m=plane(430, 30, 0),
        constants=CONSTANTS,
    )
    assert step.upstream[:, ROW, COLUMN] == pytest.approx([COLUMN - 0.5604, ROW - 0.3198], abs=1e-3)
    assert step.carried[ROW, COLUMN] == pytest.approx(86.678, abs=5e-3)
    assert step.terms[:, ROW, COLUMN] == pytest.approx([-5.055, 0.783, 0.717], abs=5e-3)
    assert step.result[ROW, COLUMN] == pytest.approx(83.123, abs=5e-3)
    ends = [5572.233, 5561, 55.842, 56.625, 356.898, 356.180]  # Z5, G and M, as above
    assert np.array(step.ends)[:, ROW, COLUMN] == pytest.approx(ends, abs=0.01)
    assert np.array(step.steering_m)[:, ROW, COLUMN] == pytest.approx([5600, 356.180], abs=0.01)


@given(sam.heights_1000(), HOUR_AT_500, HOUR_AT_500, sam.terrains())
def test_a_rise_of_10_m_at_500_mb_adds_5_5_m_in_moving_air(z1000, z500, smoothed, terrain):
    rise = np.stack([LEVEL, LEVEL + 10])
    steady = pressure_step(z1000, z500, smoothed, terrain, Constants())
    risen = pressure_step(z1000, z500 + rise, smoothed + rise, terrain, Constants())
    assert np.abs(steady.upstream - [X, Y]).max() > 0.1
    np.testing.assert_allclose(risen.result - steady.result, 5.5)


@given(HOUR_AT_500, HOUR_AT_500, sam.terrains(), sam.constants(), unround(-3000, 0))
def test_what_equation_1_conserves_stays_level(z500, smoothed, terrain, constants, level):
    """Air keeps its Z0 - 0.55 Z5 - G + M, so if that is the same everywhere, it stays so."""
    fixed = level + latitude_term_m(constants) - terrain_term_m(terrain, constants)
    before, after = fixed + constants.coupling * z500
    step = pressure_step(before, z500, smoothed, terrain, constants)
    np.testing.assert_allclose(step.result, after, atol=1e-6)


@given(sam.heights_1000(), sam.heights_500(), sam.constants())
def test_nothing_changes_in_still_air_under_steady_heights(z1000, z500, constants):
    still = np.stack([LEVEL + 5600] * 2)
    step = pressure_step(z1000, np.stack([z500] * 2), still, LEVEL + 230, constants)
    np.testing.assert_allclose(step.result, z1000, atol=1e-6)


@given(unround(5, 25), unround(5, 40), sam.constants())
def test_air_that_climbs_builds_a_ridge(fall, climb, constants):
    westerly = np.stack([5800 - fall * Y] * 2)
    step = pressure_step(LEVEL, westerly, westerly, climb * X, constants)
    assert (step.terms[2, :, 1:] > 0).all()


@pytest.mark.parametrize("name", ["z1000_m", "z500_m", "smoothed_m", "terrain_m"])
def test_a_field_of_another_shape_is_refused_by_name(name):
    hour = [LEVEL, LEVEL]
    fields = {"z1000_m": LEVEL, "z500_m": hour, "smoothed_m": hour, "terrain_m": LEVEL}
    with pytest.raises(InputError, match=f"`{name}` has the shape"):
        pressure_step(**fields | {name: np.transpose(fields[name])})
