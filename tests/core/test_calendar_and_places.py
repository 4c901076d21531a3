import datetime as dt

import numpy as np
import pytest

from emulator import InputError
from emulator.core.calendar import anniversaries, choose_time, parse_period, parse_time
from emulator.core.places import parse_place
from emulator.pages.printing import number, typeable
from tests.made_up import at, days


@pytest.mark.parametrize(
    "typed",
    [
        "1991-08-19T07",
        "1991-08-19 07:00",
        "1991-08-19T07:00:00Z",
        "1991-08-19t07z",
        dt.datetime(1991, 8, 19, 3, tzinfo=dt.timezone(dt.timedelta(hours=-4))),
        np.datetime64("1991-08-19T07:00:00.000000000"),
    ],
)
def test_spellings_of_one_time(typed):
    assert parse_time(typed) == at("1991-08-19T07")


@pytest.mark.parametrize("typed", ["2010-02-30", "15/01/2010", "", "2010-01-15T25", "2010-01"])
def test_what_is_no_time_is_refused(typed):
    with pytest.raises(InputError, match="is not a time"):
        parse_time(typed)


def test_a_date_alone_takes_the_only_hour_else_the_usual_one():
    assert parse_time("2000-01-02", 12, days("2000-01-01T03", "2000-01-05")) == at("2000-01-02T03")
    assert parse_time("2000-01-02", 12, days("2000-01-01", "2000-01-05", 6)) == at("2000-01-02T12")


def test_only_a_single_time_needs_no_naming():
    assert choose_time(None, 0, np.array([at("2000-01-01T06")] * 2), "time") == at("2000-01-01T06")
    with pytest.raises(InputError, match="choose one with `time`"):
        choose_time(None, 0, days("2000-01-01", "2000-01-02"), "time")


def test_a_period_includes_its_last_day():
    available = days("2000-01-01", "2000-12-31")
    assert parse_period(None, "2000-03-01", available) == (available[0], at("2000-03-01T23:59"))
    assert parse_period(None, "2000-03-01T00", available)[1] == at("2000-03-01T00:00")


def test_leap_day_in_other_years():
    found = anniversaries(at("2004-02-29T12"), np.array([2000, 2001]))
    assert list(found) == [at("2000-02-29T12"), at("2001-02-28T12")]


@pytest.mark.parametrize("typed", ["38,-80", "38N,80W", "38n, 80w", "38,280", (38, -80)])
def test_spellings_of_one_place(typed):
    assert parse_place(typed) == (38, -80)


@pytest.mark.parametrize("typed", ["38", "95,10", "38N,-80W", "80W,38N"])
def test_what_is_no_place_is_refused(typed):
    with pytest.raises(InputError, match="is not a place"):
        parse_place(typed)


def test_figures_as_typed():
    assert [number(-0.001, 5, 1), number(-0.48, 5, 2, True), number(np.nan, 5)] == [
        "  0.0",
        " -.48",
        "  ///",
    ]
    assert typeable("Tromsö\x1b") == "TROMSO?"
