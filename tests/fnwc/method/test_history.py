from itertools import islice

import numpy as np
import pytest
from attrs import evolve
from hypothesis import given

from emulator.fnwc.constants import Constants
from emulator.fnwc.method.history import history_check, history_means, widening_limits
from emulator.tools.strategies.values import randoms
from tests.reaching import reached, reaches
from tests.strategies.fnwc import histories, normalized_values


def test_the_two_means_by_hand(four_dates):
    recent, earlier = history_means(four_dates)
    assert recent == pytest.approx([1.50, 1.54, 0.70, 1.14])
    assert earlier == pytest.approx([0.80, 0.10, 1.20, 0.46])


@pytest.mark.parametrize(
    ("at_least", "passed", "limits"),
    [
        (1, [False, False, False, True], (0.7, 1.3)),  # D falls by .38 and 1.06
        (2, [True, False, False, True], (0.85, 1.65)),  # A, by .81 and 1.51
        (3, [True, True, False, True], (1.0, 2.0)),  # B waits for its 1.97
        (4, [True, True, True, True], (1.3, 2.7)),  # C's 1.18 is over 1.15, so two steps more
        (7, [True, True, True, True], (1.3, 2.7)),  # the dates run out, and the widening stops
    ],
)
def test_the_check_by_hand(four_dates, odd_limits, at_least, passed, limits):
    screen = evolve(odd_limits, survivors=at_least)
    survivors = history_check(four_dates, screen)
    assert (survivors.passed.tolist(), survivors.limits) == (passed, limits)


def test_the_operational_screen_is_the_printed_one():
    assert list(islice(widening_limits(), 3)) == [(1.25, 2.5), (1.375, 2.75), (1.5, 3.0)]
    assert Constants().survivors == 20


def test_limits_are_kept_to_nine_places():
    # 1/3 + 1/7 = 10/21, and 2/3 + 1/11 = 25/33.
    odd = Constants(recent_limit=1 / 3, earlier_limit=2 / 3, recent_step=1 / 7, earlier_step=1 / 11)
    _, once = islice(widening_limits(odd), 2)
    assert once == (0.476190476, 0.757575758)


def passing(n, recent_limit, earlier_limit):
    """Section 4.2.2 in its own form: an average is no less than day 0's value minus the limit."""
    return [
        sum(days[1:6]) / 5 >= days[0] - recent_limit
        and sum(days[6:]) / 5 >= days[0] - earlier_limit
        for days in n.T.tolist()
    ]


@reaches("not widened", "widened once", "widened many times", "run out", "on a limit", "over 20")
@given(histories(Constants()), histories())
def test_the_limits_widen_in_step_until_enough_pass_and_no_further(operational, any_other):
    for n, constants in (operational, any_other):
        survivors = history_check(n, constants)
        recent, earlier = survivors.limits
        widenings = (recent - constants.recent_limit) / constants.recent_step
        assert widenings in range(100)
        assert earlier == constants.earlier_limit + widenings * constants.earlier_step

        passed, enough = survivors.passed.tolist(), min(constants.survivors, n.shape[1])
        assert passed == passing(n, recent, earlier)
        assert sum(passed) >= enough
        before = passing(n, recent - constants.recent_step, earlier - constants.earlier_step)
        assert widenings == 0 or sum(before) < enough

        reached("not widened", widenings == 0 and not all(passed))
        reached("widened once", widenings == 1)
        reached("widened many times", widenings > 4)
        reached("run out", widenings > 0 and n.shape[1] < constants.survivors)
        reached("on a limit", passed != passing(n, recent - 1e-9, earlier - 1e-9))
        reached("over 20", widenings > 0 and sum(passed) > 20)


@reaches("some dropped")
@given(histories(), randoms())
def test_the_check_ignores_the_order_within_each_five_days(history, random):
    n, constants = history
    days = [0, *random.permutation([1, 2, 3, 4, 5]), *random.permutation([6, 7, 8, 9, 10])]
    before, after = history_check(n, constants), history_check(n[days], constants)
    assert (after.passed.tolist(), after.limits) == (before.passed.tolist(), before.limits)
    reached("some dropped", not before.passed.all())


@reaches("some dropped")
@given(histories(), randoms())
def test_only_a_dates_fall_counts_and_not_its_level_or_its_place(history, random):
    n, constants = history
    order, levels = random.permutation(n.shape[1]), random.randint(-3, 4, n.shape[1])
    before, after = history_check(n, constants), history_check(n[:, order] + levels, constants)
    assert (after.passed.tolist(), after.limits) == (before.passed[order].tolist(), before.limits)
    reached("some dropped", not before.passed.all())


@given(normalized_values(11, 3))
def test_each_day_is_a_fifth_of_its_own_mean_and_no_part_of_the_other(n):
    for day, shares in enumerate([(0, 0)] + [(0.2, 0)] * 5 + [(0, 0.2)] * 5):
        raised = n.copy()
        raised[day, 1] += 1
        change = np.subtract(history_means(raised), history_means(n))
        assert change == pytest.approx(np.outer(shares, [0, 1, 0]))


@pytest.mark.parametrize("day", range(1, 11))
def test_any_one_bad_day_can_drop_a_date(odd_limits, day):
    # 6.7 / 5 = 1.34, which is over both .7 and 1.3.
    n = np.full((11, 2), 1.9)
    n[day, 0] -= 6.7
    screen = evolve(odd_limits, survivors=1)
    assert history_check(n, screen).passed.tolist() == [False, True]


def test_the_widening_does_not_wait_for_a_date_with_no_n():
    n = np.zeros((11, 3))
    n[0, 1], n[4, 2] = 1.3, np.nan
    survivors = history_check(n)
    assert (survivors.passed.tolist(), survivors.limits) == ([True, True, False], (1.375, 2.75))
