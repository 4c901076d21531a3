import numpy as np
import pytest
from attrs import evolve
from hypothesis import given

from emulator.besk.constants import Constants
from emulator.besk.method.estimates import with_slopes
from emulator.besk.method.stations import Stations
from emulator.besk.method.tolerances import Flag, exceeds_tolerances, flags
from tests.besk.method.worked import PRELIMINARY, WITH_WIND, WITHOUT_WIND
from tests.reaching import reached, reaches
from tests.strategies import besk

FIELD = with_slopes(PRELIMINARY.height_m)
LIMITS = Constants(vi_height_m=31, vi_wind_kt=17, vii_height_m=37, vii_wind_kt=13)


def missing_by(height_m, along_x_kt=0, along_y_kt=0):
    """Returns the worked station, departing from the field by so much."""
    return evolve(
        WITH_WIND,
        height_m=np.array([5404.46 + height_m]),
        slope_x=np.array([9.2 + along_x_kt / 0.7]),
        slope_y=np.array([-7.4 + along_y_kt / 0.7]),
    )


def test_each_part_has_its_own_tolerances_by_hand():
    # The height is 5437 - 5404.46 = 32.54 m off: over 31, and under 37.
    # The slopes are 13 - 9.2 = 3.8 and -29 + 7.4 = -21.6 off, and 21.6 * 0.7 = 15.12 kt: under 17,
    # and over 13.
    approx = pytest.approx
    assert flags(WITH_WIND, FIELD, "VI", 2, LIMITS) == [
        Flag("02963", "VI", "height", 1.8, 1.1, (5437,), approx((5404.46,)), approx(32.54), 2)
    ]
    assert flags(WITH_WIND, FIELD, "VII", 3, LIMITS) == [
        Flag("02963", "VII", "wind", 1.8, 1.1, (13, -29), approx((9.2, -7.4)), approx(15.12), 3)
    ]


@reaches("within", "on the limit", "flagged")
@given(besk.misses(31))
def test_a_height_is_flagged_only_beyond_the_tolerance_and_keeps_its_sign(miss_m):
    reached({-1: "within", 0: "on the limit", 1: "flagged"}[np.sign(abs(miss_m) - 31)])
    found = flags(missing_by(miss_m), FIELD, "VI", 1, LIMITS)
    expected = [("height", pytest.approx(miss_m))] if abs(miss_m) > 31 else []
    assert [(flag.element, flag.difference) for flag in found] == expected


@reaches("flagged along x", "flagged along y", "only the whole vector is beyond")
@given(besk.misses(17), besk.misses(17))
def test_a_wind_is_flagged_by_the_worse_of_its_components(along_x_kt, along_y_kt):
    worse = max(abs(along_x_kt), abs(along_y_kt))
    reached("flagged along x", abs(along_x_kt) > 17 >= abs(along_y_kt))
    reached("flagged along y", abs(along_y_kt) > 17 >= abs(along_x_kt))
    reached("only the whole vector is beyond", np.hypot(along_x_kt, along_y_kt) > 17 >= worse)
    found = flags(missing_by(0, along_x_kt, along_y_kt), FIELD, "VI", 1, LIMITS)
    expected = [("wind", pytest.approx(worse))] if worse > 17 else []
    assert [(flag.element, flag.difference) for flag in found] == expected


@pytest.mark.parametrize(("miss_m", "count"), [(31.0000004, 0), (31.000001, 1)])
def test_less_than_a_millionth_is_rounding_error_and_raises_no_flag(miss_m, count):
    assert len(flags(missing_by(miss_m), FIELD, "VI", 1, LIMITS)) == count


def test_flags_come_station_by_station_and_a_missing_wind_has_none():
    first = evolve(missing_by(-40, 20), station=np.array(["01001"]))
    found = flags(Stations.joined([first, WITHOUT_WIND]), FIELD, "VI", 1, LIMITS)
    assert [(flag.station, flag.element) for flag in found] == [
        ("01001", "height"),
        ("01001", "wind"),
        ("02963", "height"),
    ]


def test_the_printed_tolerances_are_100_m_and_30_knots_and_then_50_and_25():
    in_part_vi = exceeds_tolerances([100, -101], [30.000001, -30.0000004])
    in_part_vii = exceeds_tolerances([50, -51], [26, -25], "VII")
    assert np.array([in_part_vi, in_part_vii]).tolist() == [[[False, True], [True, False]]] * 2
