import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from emulator.dool.method.candidates import in_season, in_time, season_of
from formats.arrays import DAY, HOUR
from tests.reaching import reached, reaches
from tests.strategies.dool import synoptic_times


def times(*texts):
    return np.array(texts, "M8[m]")


def test_the_season_by_hand():
    # 17 March at 18Z: 31 + 28 + 16 whole days and three quarters, in a leap year or not.
    assert season_of(times("1966-03-17T18", "1968-03-17T18")).tolist() == [75.75, 75.75]
    # 29 February is the 28th: 31 + 27 whole days and a quarter.
    assert season_of(times("1968-02-28T06", "1968-02-29T06")).tolist() == [58.25, 58.25]


@reaches("leap day", "last day")
@given(synoptic_times())
def test_the_season_is_the_time_since_new_year_in_a_common_year(time):
    in_1967 = np.datetime64("1967" + str(time)[4:].replace("02-29", "02-28"))
    assert season_of(np.array([time])) == (in_1967 - np.datetime64("1967-01-01")) / DAY
    reached("leap day", "02-29" in str(time))
    reached("last day", "12-31" in str(time))


def test_every_day_of_a_common_year_has_its_own_season():
    year = np.datetime64("1967-01-01T00:00") + np.arange(365) * DAY
    assert season_of(year).tolist() == list(range(365))


def test_the_window_by_hand():
    # 17 days either side of day 6.5 run from 6.5 - 17 + 365 = 354.5 round to 23.5.
    seasons = np.array([354.25, 354.5, 2.0, 23.5, 23.75, 189.0])
    assert in_season(seasons, 6.5, 17).tolist() == [False, True, True, True, False, False]


@reaches("over new year", "within the year")
@given(synoptic_times(), st.integers(0, 182))
def test_the_window_is_as_wide_at_any_time_of_year(base, window_days):
    season = season_of(np.array([base]))[0]
    inside = in_season(np.arange(0, 365, 0.25), season, window_days)
    assert inside.sum() == 2 * 4 * window_days + 1
    reached("over new year" if inside[0] and inside[-1] else "within the year")


@pytest.mark.parametrize(("research", "later"), [(False, False), (True, True)])
def test_neighbours_in_time_by_hand(research, later):
    # Three days either side of 30 January at 12Z are barred: 27 January to 2 February, at 12Z.
    base = np.datetime64("1966-01-30T12:00")
    barred = times("1966-01-27T12:00", "1966-01-30T12:00", "1966-02-02T12:00")
    just_outside = times("1966-01-27T11:59", "1966-02-02T12:01")
    assert not in_time(barred, base, 3, research).any()
    assert in_time(just_outside, base, 3, research).tolist() == [True, later]


@given(synoptic_times(), st.integers(1, 9))
def test_research_adds_the_future_as_a_mirror_of_the_past(base, neighbour_days):
    around = base + np.arange(-40, 41) * 6 * HOUR
    past = in_time(around, base, neighbour_days, research=False)
    assert around[past].max() == base - neighbour_days * DAY - 6 * HOUR
    assert (in_time(around, base, neighbour_days, research=True) == past | past[::-1]).all()
