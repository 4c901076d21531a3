import numpy as np
import pytest

from emulator.core.stages import Replacement
from emulator.fnwc.constants import Constants
from emulator.fnwc.method.choices import Choices
from emulator.fnwc.method.operational import final_selection
from emulator.fnwc.method.replaced import replaced_correlations
from emulator.fnwc.method.screens import screened
from formats.errors import InputError


def checking_by(function):
    return Constants.with_settings({"members": 2}, {"history_check": function})


def test_a_users_measure_meets_each_day_back_with_the_same_day_before_each_candidate():
    def difference(current, historical, constants):
        return constants.members * (historical - current)[:, 0]

    # Two parameters at one point. Today and yesterday are matched with days 3 and 2, and 1 and 0.
    current = np.array([[1.0, 2], [3, 5]])[..., None]
    historical = np.array([[10.0, 20, 30, 40], [50, 60, 70, 80]])[..., None]
    own = Replacement("correlation", difference)
    r = replaced_correlations(own, current, historical, np.array([3, 1]), Constants(members=2))
    assert r.tolist() == [[[78, 38], [56, 16]], [[154, 114], [130, 90]]]


@pytest.mark.parametrize(
    ("returned", "limits"),
    [([0, 1], None), ((False, True), None), (([0, 1], None), None), (([0, 1], [3, 4]), (3, 4))],
)
def test_a_users_check_may_give_its_limits_or_leave_them_out(returned, limits):
    survivors = screened(np.ones((11, 2)), "operational", checking_by(lambda n: returned))
    assert (survivors.passed.tolist(), survivors.limits) == ([False, True], limits)


def test_a_users_limits_must_be_a_pair():
    with pytest.raises(InputError, match=r"where \(2,\) is needed"):
        screened(np.ones((11, 2)), "operational", checking_by(lambda n: ([0, 1], 3)))


def test_a_users_check_is_given_the_limits_of_the_screen(four_dates):
    def over_2(n, constants):
        return n[0] > 2, (constants.recent_limit, constants.earlier_limit)

    survivors = screened(four_dates, "looser", checking_by(over_2))
    assert (survivors.passed.tolist(), survivors.limits) == ([True, True, False, False], (1.5, 3))


def test_a_users_check_must_pass_enough_dates_for_the_composite(four_dates):
    def members(function):
        choices = Choices(checking_by(function), "operational", 2, False, False)
        return final_selection(four_dates, choices)[1].tolist()

    assert members(lambda n: n[0] < 2) == [2, 3]
    with pytest.raises(InputError, match="passed 1, and the composite needs 2"):
        members(lambda n: n[0] < 1.6)
    with pytest.raises(InputError, match=r"must return True or False for each date$"):
        members(lambda n: n[0])
