import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_equal

from emulator.fnwc.method.daily_weather import (
    maximum_wind,
    mean_temperature,
    probability_pct,
    significant_wind,
    temperature_range,
)
from tests.reaching import reached, reaches
from tests.strategies.fnwc import member_values, member_winds

NAN = np.nan
FROM_DEG = np.array([250.0, 140, 310, 170, 230, 190, 160, NAN])
SPEED_KT = np.array([7.0, 23, 12, 31, 14, NAN, NAN, 19])


def test_the_significant_wind_by_hand():
    # Three are from the west, and two that have a speed from the south. (7 + 12 + 14) / 3 = 11.
    assert significant_wind(FROM_DEG, SPEED_KT) == ("W", 11)


def test_of_two_quadrants_as_common_the_windier_is_significant():
    # Without the first, each has two: (23 + 31) / 2 = 27 against (12 + 14) / 2 = 13.
    assert significant_wind(FROM_DEG[1:], SPEED_KT[1:]) == ("S", 27)


@pytest.mark.parametrize(
    ("quadrant", "directions"),
    [("N", [315, 360, 0, 44.9]), ("E", [45, 134.9]), ("S", [135, 224.9]), ("W", [225, 314.9])],
)
def test_a_quadrant_reaches_45_degrees_either_side(quadrant, directions):
    for from_deg in directions:
        assert significant_wind(np.array([from_deg]), np.array([13.0])) == (quadrant, 13)


def test_speeds_without_directions_still_have_a_mean():
    assert significant_wind(np.full(3, NAN), np.array([7.0, NAN, 12])) == (None, 9.5)


@reaches("one commonest", "a tie", "no wind")
@given(member_winds())
def test_no_quadrant_is_commoner_than_the_significant_one_nor_as_common_and_windier(winds):
    speeds = {quadrant: [] for quadrant in "NESW"}
    for from_deg, speed_kt in zip(*winds, strict=True):
        if not np.isnan(speed_kt):
            speeds["NEESSWWNN"[int(from_deg // 45)]].append(speed_kt)
    most = max(map(len, speeds.values()))
    quadrant, mean_kt = significant_wind(*winds)
    if most == 0:
        assert_equal((quadrant, mean_kt), (None, NAN))
        reached("no wind")
    else:
        means = {name: np.mean(within) for name, within in speeds.items() if len(within) == most}
        assert mean_kt == means[quadrant] == max(means.values())
        reached("a tie" if len(set(means.values())) > 1 else "one commonest")


def test_the_maximum_wind_by_hand():
    assert maximum_wind(FROM_DEG, SPEED_KT) == (170, 31)


def test_a_calm_is_a_stronger_wind_than_a_missing_one():
    assert maximum_wind(np.array([250.0, 0]), np.array([NAN, 0])) == (0, 0)


@reaches("some missing", "all missing")
@given(member_winds())
def test_the_maximum_wind_is_a_members_own_and_none_is_stronger(winds):
    from_deg, speed_kt = winds
    strongest = maximum_wind(from_deg, speed_kt)
    if np.isnan(speed_kt).all():
        assert np.isnan(strongest[1])
        reached("all missing")
    else:
        assert strongest in zip(from_deg, speed_kt, strict=True)
        assert strongest[1] == np.nanmax(speed_kt)
        reached("some missing", np.isnan(speed_kt).any())


def test_the_temperature_range_by_hand():
    # In order they are 43, 47, 52, 58, 61, 73. The quartiles lie 3.75 and 1.25 places along:
    # 58 + .75 × 3 = 60.25, and 47 + .25 × 5 = 48.25.
    assert temperature_range(np.array([58, 43, NAN, 73, 52, 61, 47])) == (60.25, 48.25)


@reaches("some missing", "all missing")
@given(member_values(-40, 110))
def test_the_range_lies_among_the_members_and_turns_over_with_their_sign(degrees_f):
    upper, lower = temperature_range(degrees_f)
    assert_equal(temperature_range(7 - degrees_f[::-1]), (7 - lower, 7 - upper))
    if np.isnan(degrees_f).all():
        assert_equal((upper, lower), (NAN, NAN))
        reached("all missing")
    else:
        assert np.nanmin(degrees_f) <= lower <= upper <= np.nanmax(degrees_f)
        reached("some missing", np.isnan(degrees_f).any())


def test_the_mean_temperature_by_hand():
    # Only two members have both: (61 + 43) / 2 = 52 and (58 + 37) / 2 = 47.5.
    assert mean_temperature(np.array([61, 58, NAN, 73]), np.array([43, 37, 29, NAN])) == 49.75


@given(member_values(-40, 80))
def test_the_mean_temperature_is_halfway_up_the_daily_range(minimum_f):
    halfway = mean_temperature(minimum_f, minimum_f) + 8.5
    assert mean_temperature(minimum_f + 17, minimum_f) == pytest.approx(halfway, nan_ok=True)


def test_a_probability_by_hand():
    # Three of the eight members that reported.
    assert probability_pct(np.array([1, 0, NAN, 0, 1, 0, 0, NAN, 1, 0])) == 37.5


@reaches("some missing", "all missing")
@given(member_values(0, 1))
def test_the_chances_of_weather_and_of_none_add_up_to_100(occurred):
    total = probability_pct(occurred) + probability_pct(1 - occurred)
    missing = np.isnan(occurred)
    assert total == pytest.approx(NAN if missing.all() else 100, nan_ok=True)
    reached("all missing" if missing.all() else "some missing", missing.any())
