import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from emulator.sam.method.coding import PERIOD_ENDS, three_hourly
from formats.errors import InputError
from formats.period.sam_bulletin import deficit_group
from tests.reaching import reached, reaches
from tests.strategies.sam import three_hours_of_deficits


def test_the_periods_of_the_07z_run_end_at_15z_18z_21z_and_24z():
    assert [7 + end for end in PERIOD_ENDS] == [15, 18, 21, 24]


@pytest.mark.parametrize(
    ("hours", "value"),
    [
        ((-13.4, 61.7, -2.9), -16.3),  # -13.4 - 2.9; the dry hour is disregarded
        ((13.4, 61.7, 2.9), 26.0),  # 78 / 3
        ((0.0, 61.7, 0.4), 20.7),  # 62.1 / 3; just saturated is not rain
    ],
)
def test_negative_hours_add_and_positive_ones_average(hours, value):
    assert three_hourly(np.array(hours)) == pytest.approx(value)


def test_hours_that_were_rounded_to_minus_zero_are_not_rain():
    assert deficit_group(three_hourly(np.full(3, -1e-9).round(6))) == "000"


@reaches("-00", "-99", "000", "999")
@given(three_hours_of_deficits())
def test_a_group_has_three_signs_and_is_negative_only_with_rain(hours):
    group = deficit_group(three_hourly(hours))
    reached(group)
    assert len(group) == 3
    assert group.startswith("-") == (min(hours) < 0)


@given(three_hours_of_deficits(), st.permutations(range(3)))
def test_the_order_of_the_hours_does_not_matter(hours, order):
    assert three_hourly(hours[order]) == pytest.approx(three_hourly(hours))


def test_three_hours_of_zero_are_no_forecast_of_rain():
    assert (three_hourly([0, 0, 0]), np.signbit(three_hourly([0, 0, 0]))) == (0, False)


def test_a_period_needs_three_hours():
    with pytest.raises(InputError, match="`deficits_m` has the shape"):
        three_hourly([-15, -10])
