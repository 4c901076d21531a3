import numpy as np
import pytest
from attrs import evolve
from hypothesis import given

from emulator.core.polar import cubic_at_points
from emulator.sam.constants import Constants
from emulator.sam.method.precipitation import (
    moisture_step,
    overridden,
    saturation_deficit_m,
    saturation_thickness_m,
)
from formats.errors import InputError
from tests.reaching import reached, reaches
from tests.strategies import sam
from tests.strategies.sam import COLUMN, LEVEL, ROW, X, Y, plane, unround

CONSTANTS = Constants(
    thickness_factor=1.7,
    moisture_500=0.4,
    moisture_1000=0.7,
    pma_share=0.09,
    smoothing_1000=3,
    smith_lambda=2.3,
    saturation_thickness_m=5310,
    wet_override_m=-13,
    dry_override_m=7,
)
HOUR_AT_500, HOUR_AT_1000 = sam.hourly(sam.heights_500()), sam.hourly(sam.heights_1000())


def test_equation_2():
    # Over the hour, the slopes average (5, -15) at 500 mb and (6, -3) at 1000 mb. The stream
    # function's are 0.4 * 5 + 0.7 * 6 = 6.2 and -0.4 * 15 - 0.7 * 3 = -8.1.
    # At the midpoint a slope of 1 moves air 0.05839 meshes, so it came 0.4730 in x and 0.3620 in y.
    #
    # Sd upstream   37 + 5 * 0.4730 - 9 * 0.3620                       =  36.107
    # thickness     -1.7 * ((5483 - 3 * 0.4730 + 11 * 0.3620) - 5478)  = -12.858
    # PMA           0.09 * (-30 * 0.4730)                              =  -1.277
    step = moisture_step(
        deficit_m=plane(37, -5, 9),
        z1000_m=np.stack([plane(87, 4, -1), plane(83, 8, -5)]),
        z500_m=np.stack([plane(5570, 7, -12), plane(5561, 3, -18)]),
        terrain_m=plane(430, 30, 0),
        constants=CONSTANTS,
    )
    assert step.upstream[:, ROW, COLUMN] == pytest.approx([COLUMN - 0.4730, ROW - 0.3620], abs=1e-3)
    assert step.carried[ROW, COLUMN] == pytest.approx(36.107, abs=2e-3)
    assert step.terms[:, ROW, COLUMN] == pytest.approx([-12.858, -1.277], abs=2e-3)
    assert step.result[ROW, COLUMN] == pytest.approx(21.972, abs=2e-3)
    ends = [5485.563, 5478, 37.423, 38.7]  # the thickness and PMA, as above
    assert np.array(step.ends)[:, ROW, COLUMN] == pytest.approx(ends, abs=0.01)
    assert np.array(step.steering_m)[:, ROW, COLUMN] == pytest.approx([5565.5, 85])


def meshes_moved(z1000, side):
    constants = evolve(CONSTANTS, smoothing_1000=side)
    still = np.stack([LEVEL + 5600] * 2)
    return [X, Y] - moisture_step(LEVEL, np.stack([z1000] * 2), still, LEVEL, constants).upstream


def test_a_ripple_as_long_as_the_smoothing_carries_no_moisture():
    ripple = 11 * (X % 3) - 7 * (Y % 3)
    assert meshes_moved(ripple, side=3)[:, ROW, COLUMN] == pytest.approx([0, 0], abs=1e-9)
    assert np.abs(meshes_moved(ripple, side=5)[:, ROW, COLUMN]).min() > 0.01


def test_the_smoothing_repeats_the_edge():
    # Columns 0, 1, 2, ... become (0 + 0 + 0 + 1 + 2)/5 = 0.6 and (0 + 0 + 1 + 2 + 3)/5 = 1.2,
    # so the wind along the edge is 0.6 of the unsmoothed wind.
    smoothed, unsmoothed = meshes_moved(X, side=5), meshes_moved(X, side=1)
    assert smoothed[1, ROW, 0] / unsmoothed[1, ROW, 0] == pytest.approx(0.6, abs=1e-3)


@reaches("the spline dips below 0")
@given(sam.deficits(), HOUR_AT_1000, unround(5100, 5700), unround(0, 900), sam.constants())
def test_flat_ground_and_steady_thickness_give_no_rain(
    deficit, z1000, thickness, ground, constants
):
    step = moisture_step(deficit, z1000, z1000 + thickness, LEVEL + ground, constants)
    reached("the spline dips below 0", cubic_at_points(deficit, *step.upstream).min() < -0.1)
    assert step.result.min() > -1e-7


@given(sam.deficits(), HOUR_AT_1000, HOUR_AT_500, sam.terrains())
def test_cooling_by_10_m_takes_20_m_from_the_deficit_in_moving_air(deficit, z1000, z500, terrain):
    cooled = z500 - np.stack([LEVEL, LEVEL + 10])
    change = (
        moisture_step(deficit, z1000, cooled, terrain, Constants()).result
        - moisture_step(deficit, z1000, z500, terrain, Constants()).result
    )
    np.testing.assert_allclose(change, -20)


@given(unround(5, 25), unround(5, 40), sam.constants())
def test_air_that_climbs_is_moistened(fall, climb, constants):
    westerly = np.stack([5800 - fall * Y] * 2)
    step = moisture_step(LEVEL + 50, np.stack([LEVEL] * 2), westerly, climb * X, constants)
    assert (step.terms[1, :, 1:] < 0).all()


def test_equation_3():
    # ln W = 0.1133 - ln 3.3 + 0.0393 * 63 = 0.1133 - 1.19392 + 2.4759 = 1.39528
    # ST = 5310 + 301 * 1.39528 + 20 * 1.94680 = 5768.91, and Sd = 5731 - 5768.91 = -37.91
    assert saturation_thickness_m(63, CONSTANTS) == pytest.approx(5768.91, abs=0.01)
    assert saturation_deficit_m(5731, 63, CONSTANTS) == pytest.approx(-37.91, abs=0.01)


@given(unround(5000, 5900), unround(-40, 80), unround(0.1, 10))
def test_the_deficit_falls_as_the_dew_point_rises(thickness, dew_point, rise):
    drier, moister = saturation_deficit_m(thickness, dew_point + np.array([0, rise]), CONSTANTS)
    assert moister < drier


@pytest.mark.parametrize(
    ("precipitating", "deficits"),
    [(1, [-41.5, -13, -13]), (0, [7, 0, 0.6]), (np.nan, [-41.5, 0, 0.6])],
)
def test_the_override_changes_only_an_estimate_of_the_wrong_sign(precipitating, deficits):
    found = overridden(np.array([-41.5, 0, 0.6]), np.full(3, precipitating), CONSTANTS)
    assert list(found) == deficits


@reaches("too dry", "too wet", "just saturated in rain", "weather unknown")
@given(sam.station_weather())
def test_the_override_agrees_with_the_reported_weather(stations):
    estimates, precipitating = stations
    found, known = overridden(estimates, precipitating, CONSTANTS), np.isfinite(precipitating)
    reached("too dry", (found < estimates).any())
    reached("too wet", (found > estimates).any())
    reached("just saturated in rain", (precipitating[estimates == 0] == 1).any())
    reached("weather unknown", not known.all())
    np.testing.assert_array_equal(found[known] < 0, precipitating[known] == 1)
    uncontradicted = ~known | ((estimates < 0) == (precipitating == 1))
    np.testing.assert_array_equal(found[uncontradicted], estimates[uncontradicted])


@pytest.mark.parametrize("name", ["deficit_m", "z1000_m", "z500_m", "terrain_m"])
def test_a_field_of_another_shape_is_refused_by_name(name):
    hour = [LEVEL, LEVEL]
    fields = {"deficit_m": LEVEL, "z1000_m": hour, "z500_m": hour, "terrain_m": LEVEL}
    with pytest.raises(InputError, match=f"`{name}` has the shape"):
        moisture_step(**fields | {name: np.transpose(fields[name])})
