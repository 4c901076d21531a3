import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from emulator.core.calendar import months_of, years_of
from emulator.ho.constants import MISSING, Constants
from emulator.ho.method.anomalies import classes_of, less_normal, weekly_means
from tests.reaching import reached, reaches
from tests.strategies.ho import anomalies_f, constant_tables, daily_anomalies_f

DAYS = np.arange("1920-01-01", "1924-01-01", dtype="M8[D]").astype("M8[m]")
NORMAL_DAYS = np.isin(years_of(DAYS), (1921, 1922))


def wave(times_a_year, phase):
    return np.cos(2 * np.pi * times_a_year * np.arange(len(DAYS)) / 365.2425 + phase)


def departures_f(mean_f, constants):
    """The station follows one with no data, which must not affect it."""
    both_f = np.column_stack([np.full(len(DAYS), np.nan), mean_f])
    empty_f, found_f = less_normal(DAYS, both_f, NORMAL_DAYS, constants).T
    assert np.isnan(empty_f).all()
    return found_f


def test_anomalies_by_hand():
    # With no harmonics the normal is the mean of 1921 and 1922: (48.2 + 51.6) / 2 = 49.9.
    year = years_of(DAYS) - 1920
    mean_f = np.array([41.3, 48.2, 51.6, 57.4])[year]
    found_f = departures_f(mean_f, Constants(harmonics=0))
    np.testing.assert_allclose(found_f, np.array([-8.6, -1.7, 1.7, 7.5])[year])


@given(st.integers(1, 5), st.floats(0, 6.28), st.floats(-20, 80))
def test_the_normal_takes_up_its_harmonics_and_no_others(harmonics, phase, level_f):
    seasons_f = level_f + 17.2 * wave(1, phase) + 4.1 * wave(harmonics, 2 * phase)
    quicker_f = 2.7 * wave(harmonics + 1, phase)
    constants = Constants(harmonics=harmonics)
    assert np.abs(departures_f(seasons_f, constants)).max() < 1e-9
    found_f = departures_f(seasons_f + quicker_f, constants)
    np.testing.assert_allclose(found_f, quicker_f, atol=0.05)  # 730 days are not quite two years


@pytest.mark.parametrize("month", [1, 7, 12])
@pytest.mark.parametrize("days_held", [0, 19, 20])
def test_a_normal_needs_20_days_of_every_month(month, days_held):
    mean_f = np.full(len(DAYS), 48.2)
    of_month = np.flatnonzero((months_of(DAYS) == month) & NORMAL_DAYS)
    mean_f[of_month[days_held:]] = np.nan
    found_f = departures_f(mean_f, Constants(harmonics=2))
    if days_held < 20:
        assert np.isnan(found_f).all()
    else:
        np.testing.assert_allclose(found_f, mean_f - 48.2, atol=1e-9)


def test_weekly_means_by_hand():
    daily_f = np.array([[2.5, -1.2, 4.8, np.nan, 7.1, -3.4, 0.6, 9.3, 5.9]]).T
    found_f = weekly_means(daily_f, np.array([1, 2, 7, 12, 13]), Constants(fewest_days=3))
    expected_f = [
        np.nan,  # only two days have passed
        2.033333,  # (2.5 - 1.2 + 4.8) / 3, to six decimals
        2.866667,  # (-1.2 + 4.8 + 7.1 - 3.4 + 0.6 + 9.3) / 6
        5.266667,  # (0.6 + 9.3 + 5.9) / 3, and the record ends
        np.nan,
    ]
    np.testing.assert_array_equal(found_f[:, 0], expected_f)


@reaches("just enough days", "one too few", "before the record", "after it")
@given(daily_anomalies_f(9, 2), constant_tables())
def test_a_week_is_the_mean_of_the_days_that_it_has(daily_f, constants):
    found_f = weekly_means(daily_f, np.arange(16), constants)
    for (last, station), mean_f in np.ndenumerate(found_f):
        week_f = daily_f[max(last - 6, 0) : last + 1, station]
        held_f = week_f[np.isfinite(week_f)]
        if len(held_f) >= constants.fewest_days:
            assert mean_f == pytest.approx(held_f.mean(), abs=1e-6)
            reached("before the record", last < 6)
            reached("after it", last >= len(daily_f))
        else:
            assert np.isnan(mean_f)
        reached("just enough days", len(held_f) == constants.fewest_days)
        reached("one too few", len(held_f) == constants.fewest_days - 1)


def test_classes_follow_the_introduction():
    degrees = np.array([10, 9, 4, 3, 0, -3, -4, -9, -10, np.nan])
    assert classes_of(degrees, Constants()).tolist() == [0, 1, 1, 2, 2, 2, 3, 3, 4, MISSING]


def test_classes_by_hand():
    # Near normal ends at 0.6 and the outer classes start at 7.2. An edge is in the outer class.
    degrees = np.array([7.2, 7.1, 0.6, 0.5, -0.5, -0.6, -7.1, -7.2])
    found = classes_of(degrees, Constants(near_edge_f=0.6, far_edge_f=7.2))
    assert found.tolist() == [0, 1, 1, 2, 2, 3, 3, 4]


@reaches("on the near edge", "on the far edge", "all five classes")
@given(constant_tables(), st.data())
def test_classes_are_monotone_and_symmetric(constants, data):
    rising_f = np.sort(data.draw(anomalies_f(12, constants)))
    found = classes_of(rising_f, constants)
    assert (np.diff(found) <= 0).all()
    assert (classes_of(-rising_f, constants) == 4 - found).all()
    reached("on the near edge", constants.near_edge_f in rising_f)
    reached("on the far edge", constants.far_edge_f in rising_f)
    reached("all five classes", len(set(found)) == 5)
