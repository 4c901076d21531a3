import datetime as dt

import numpy as np
from hypothesis import example, given
from hypothesis import strategies as st

from emulator.ho.method.weeks import (
    days_of_winter,
    in_winter,
    monday_by,
    winter_monday_by,
    winter_of,
    winter_weeks,
)
from tests.reaching import reached, reaches


def test_the_last_monday_by_hand():
    # 1 January 1948 was a Thursday, so the 12th and the 19th were Mondays.
    assert str(monday_by(np.datetime64("1948-01-18T23:59"))) == "1948-01-12T00:00"
    assert str(monday_by(np.datetime64("1948-01-19T07:30"))) == "1948-01-19T00:00"


@given(st.datetimes(dt.datetime(1878, 1, 1), dt.datetime(2030, 1, 1)))
def test_the_last_monday_is_less_than_a_week_ago(time):
    monday = time.date() - dt.timedelta(days=time.weekday())
    assert monday_by(np.datetime64(time, "m")) == np.datetime64(monday)


def test_winter_by_hand():
    # The bulletins are a day later: 30 November, 1 December, 1 January, 2 March and 3 March.
    mondays = ["1937-11-29", "1936-11-30", "1934-12-31", "1937-03-01", "1936-03-02"]
    assert in_winter(np.array(mondays, "M8[m]")).tolist() == [False, True, True, True, False]


def test_the_last_monday_of_a_winter_by_hand():
    # 1 March 1937 ended that winter's last week, and 6 December the next winter's first.
    assert str(winter_monday_by(np.datetime64("1937-12-05T23:59"))) == "1937-03-01T00:00"
    assert str(winter_monday_by(np.datetime64("1937-12-06T07:30"))) == "1937-12-06T00:00"


def test_a_winter_is_named_by_the_nearest_january():
    assert winter_of(np.array(["1936-06-30", "1936-07-01"], "M8[m]")).tolist() == [1936, 1937]


def test_a_winters_days_by_hand():
    # The bulletins ran from 1 December 1936 to 2 March 1937. The last forecast the week to the 8th.
    days = np.arange("1936-11-24", "1937-03-09", dtype="M8[D]")
    np.testing.assert_array_equal(days_of_winter(1937), days)


def test_the_thesis_has_159_weeks():
    assert len(winter_weeks((1935, 1946))) == 159


@reaches("a bulletin on the first day", "on the last day", "on the day after")
@given(st.integers(1878, 2030), st.integers(0, 2))
@example(1935, 11)
@example(1934, 0)
def test_the_weeks_are_those_of_the_tuesdays_from_1_december_to_2_march(first, more):
    days = np.arange(f"{first}-01-01", f"{first + more + 1}-01-01", dtype="M8[D]").tolist()
    tuesdays = [day for day in days if day.weekday() == 1]
    in_season = [day for day in tuesdays if day.month == 12 or (day.month, day.day) <= (3, 2)]
    mondays = winter_weeks((first, first + more)).astype("M8[D]").tolist()
    assert mondays == [day - dt.timedelta(days=1) for day in in_season]
    reached("a bulletin on the first day", days[0] in tuesdays)
    reached("on the last day", days[-1] in tuesdays)
    reached("on the day after", days[-7] in tuesdays)
