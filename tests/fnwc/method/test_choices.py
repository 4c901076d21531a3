"""Which charts are searched, and how an experiment is asked for and marked."""

import numpy as np
import pytest

from emulator.fnwc.constants import Constants
from emulator.fnwc.method.choices import Choices, checked_choices
from formats.errors import InputError

FEW = Constants(best_dates=9, survivors=7, members=3)


def choices(composite=None, history="operational", research=False, bank_hour=None, constants=FEW):
    return checked_choices(constants, history, composite, research, bank_hour)


@pytest.mark.parametrize(
    ("base", "bank_hour", "minutes"),
    [
        ("1971-06-14T00:00", 12, 720),  # as the Navy matched them until November 1972
        ("1971-06-14T18:30", 6, -750),  # 6 - 18.5 = -12.5 hours
        ("1971-06-14T18:30", None, 0),
    ],
)
def test_the_step_to_the_banks_hour_by_hand(base, bank_hour, minutes):
    step = choices(bank_hour=bank_hour).to_bank(np.datetime64(base))
    assert step == np.timedelta64(minutes, "m")
    assert step.dtype == "m8[m]"


def test_only_research_searches_later_years_and_nothing_searches_its_own():
    # A window round 28 December 1967 reaches into an archive that starts in 1968.
    base, held = np.datetime64("1970-12-28T12:00"), (1968, 1972)
    assert choices().other_years(base, held).tolist() == [1967, 1968, 1969]
    later = choices(research=True).other_years(base, held)
    assert later.tolist() == [1967, 1968, 1969, 1971, 1972, 1973]


@pytest.mark.parametrize(
    ("composite", "members", "regression"),
    [(None, 3, False), (1, 1, False), ("7", 7, False), ("regression", 3, True)],
)
def test_a_composite_is_a_count_or_the_regression(composite, members, regression):
    assert choices(composite, "none", True, 6) == Choices(FEW, "none", members, regression, True, 6)


@pytest.mark.parametrize(
    ("asked", "caution"),
    [
        ({"history": "five-day"}, "HISTORY SCREEN FIVE-DAY"),
        ({"composite": 5}, "COMPOSITE OF 5"),
        ({"composite": "regression"}, "REGRESSION WEIGHTS (METHOD OURS)"),
        ({"research": True}, "RESEARCH MODE, LATER YEARS SEARCHED"),
    ],
)
def test_each_departure_has_its_own_caution(asked, caution):
    assert choices(**asked).departures() == [f"EXPERIMENT: {caution}"]


def test_the_operational_model_has_no_caution_even_with_one_survivor():
    assert choices(constants=Constants(survivors=1, members=1)).departures() == []


@pytest.mark.parametrize(
    ("asked", "message"),
    [
        ({"constants": Constants(best_dates=9, survivors=11)}, "survivors must be from 1 to 9,"),
        ({"constants": Constants(survivors=7, members=8)}, "members must be from 1 to 7,"),
        ({"composite": 8}, "`composite` must be from 1 to 7,"),
        ({"composite": "2.5"}, "`composite` takes a number or 'regression', not '2.5'"),
    ],
)
def test_no_stage_takes_more_dates_than_the_one_before_gives(asked, message):
    with pytest.raises(InputError, match=f"^{message}"):
        choices(**asked)


def as_of(date, history="operational", stages=None):
    return checked_choices(Constants.with_settings({}, stages), history, None, False, None, date)


@pytest.mark.parametrize(
    ("date", "members", "screen"), [("1969-03-01", 1, "none"), ("1970-07-01", 10, "operational")]
)
def test_the_composite_and_the_history_check_came_in_july_1970(date, members, screen):
    found = as_of(date)
    assert (found.members, found.history_screen, found.departures()) == (members, screen, [])


def test_the_model_of_1969_takes_a_screen_or_a_check_that_is_asked_for():
    assert as_of("1969-03-01", "tighter").history_screen == "tighter"
    assert as_of("1969-03-01", stages={"history_check": max}).history_screen == "operational"


@pytest.mark.parametrize(
    ("asked", "words"),
    [
        (("1969-02-28",), "`as_of` must be from March 1969"),
        ((None, "five-day", {"history_check": max}), "would never be called"),
        (("1970-06-30", "none", {"correlation": max}), "would have no effect"),
    ],
)
def test_what_the_model_of_the_date_cannot_do_is_refused(asked, words):
    with pytest.raises(InputError, match=words):
        as_of(*asked)


@pytest.mark.parametrize(
    ("asked", "limit"),
    [
        ({"constants": Constants(best_dates=9, survivors=11)}, "best_dates"),
        ({"constants": Constants(survivors=7, members=8)}, "survivors"),
        ({"composite": 8}, "survivors"),
    ],
)
def test_a_refused_count_names_the_constant_that_limits_it(asked, limit):
    with pytest.raises(InputError, match=f"the constant {limit}$"):
        choices(**asked)


def test_a_regression_has_ten_members_even_in_1969():
    assert (
        checked_choices(Constants(), "none", "regression", False, None, "1969-03-01").members == 10
    )
