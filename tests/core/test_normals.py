import numpy as np
import pytest

from emulator.core.normals import times_for_normal

START = np.datetime64("2008-12-08T12:00")


def test_charts_from_the_start_to_the_end_of_the_next_year_are_left_out():
    times = np.array(["2008-12-08T00", START, "2009-12-31T18", "2010-01-01T00"], "M8[m]")
    assert list(times_for_normal(times, START)) == [times[0], times[3]]


def test_the_mean_of_the_starts_own_month_is_left_out():
    times = np.arange("2007-01", "2009-01", dtype="M8[M]").astype("M8[m]")
    assert list(times_for_normal(times, START)) == list(times[:-1])


@pytest.mark.parametrize(("year", "step"), [(1, "M"), (2009, "M"), (4, "D")])
def test_a_ready_made_normal_is_used_whole(year, step):
    times = np.arange(f"{year:04}-01", f"{year + 1:04}-01", dtype=f"M8[{step}]").astype("M8[m]")
    assert list(times_for_normal(times, START)) == list(times)
