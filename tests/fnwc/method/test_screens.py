import numpy as np
import pytest
from attrs import evolve
from hypothesis import given

from emulator.fnwc.constants import Constants
from emulator.fnwc.method.screens import SCREENS, best_average, other_limits, screened
from tests.reaching import reached, reaches
from tests.strategies.fnwc import histories, tied_rankings

BY_HAND = {
    # D passes at once, and A at the next limits.
    "operational": ("AD", (0.85, 1.65)),
    # The means of ten days are 1.15, .82, .95 and .80, and of five 1.50, 1.54, .70 and 1.14.
    "ten-day": ("AC", None),
    "five-day": ("AB", None),
    # From zero, D's .38 and 1.06 need four steps of .15 and .35, and one member is enough.
    "tightest": ("D", (0.6, 1.4)),
    # A's .81 and B's 1.97 both need six.
    "tighter": ("ABD", (0.9, 2.1)),
    # .7 + 2 × .15 and 1.3 + 2 × .35 keep out only C, with its 1.18.
    "looser": ("ABD", (1.0, 2.0)),
    "none": ("ABCD", None),
}


@pytest.mark.parametrize("name", SCREENS)
def test_each_screen_by_hand(four_dates, odd_limits, name):
    survivors = screened(four_dates, name, evolve(odd_limits, survivors=2, members=1))
    kept = "".join(np.array(list("ABCD"))[survivors.passed])
    assert (kept, survivors.limits) == BY_HAND[name]


@pytest.mark.parametrize(
    ("name", "limits", "at_least"),
    [("tightest", (0, 0), 10), ("tighter", (0, 0), 20), ("looser", (1.5, 3), 20)],
)
def test_the_other_limits_are_those_of_appendix_a(name, limits, at_least):
    screen = other_limits(name, Constants())
    assert (screen.recent_limit, screen.earlier_limit, screen.survivors) == (*limits, at_least)
    assert (screen.recent_step, screen.earlier_step) == (0.125, 0.25)


def test_the_looser_screen_may_start_from_the_widest_limit():
    screen = other_limits("looser", Constants(recent_limit=20))
    assert (screen.recent_limit, screen.earlier_limit) == (20, 3)


@pytest.mark.parametrize(("name", "days"), [("five-day", 5), ("ten-day", 10)])
def test_an_average_takes_each_of_its_days_and_no_other(name, days):
    for day in range(11):
        n = np.full((11, 2), 1.3)
        n[day, 1] = 1.7
        second_wins = screened(n, name, Constants(survivors=1)).passed[1]
        assert second_wins == (1 <= day <= days)


@reaches("a tie at the cut")
@given(tied_rankings())
def test_of_equal_averages_the_better_match_today_is_kept(ranking):
    means, count = ranking
    passed = best_average(np.tile(means.round(2), (11, 1)), 5, count).passed
    order = sorted(range(len(means)), key=lambda place: (-means[place].round(2), place))
    assert np.flatnonzero(passed).tolist() == sorted(order[:count])
    reached("a tie at the cut", bool(set(means[passed]) & set(means[~passed])))


@reaches("tightest keeps fewer", "looser keeps more")
@given(histories())
def test_a_looser_screen_keeps_all_that_a_tighter_one_does(history):
    n, constants = history
    kept = {name: set(np.flatnonzero(screened(n, name, constants).passed)) for name in SCREENS}
    assert kept["tightest"] <= kept["tighter"]
    assert kept["operational"] <= kept["looser"] <= kept["none"]
    assert min(map(len, kept.values())) >= min(constants.members, n.shape[1])
    reached("tightest keeps fewer", kept["tightest"] < kept["tighter"])
    reached("looser keeps more", kept["operational"] < kept["looser"])
