import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from emulator.core.polar import cubic_at_points
from emulator.sam.method import upper
from emulator.sam.method.grid import GRID
from emulator.tools.strategies.values import randoms
from formats.arrays import DAY, HOUR
from tests.reaching import reached, reaches
from tests.strategies.sam import X, Y, chart_times, start_times

MIDNIGHT = np.datetime64("1969-07-03T00:00")


def at_hours(hours):
    return MIDNIGHT + np.array(hours) * HOUR


@pytest.mark.parametrize(
    ("start", "first", "last"),
    [(7, 0, 36), (18, 0, 36), (19, 12, 48), (6, -12, 24)],
)
def test_the_36_hours_open_at_the_last_soundings_that_are_7_hours_old(start, first, last):
    found = upper.within_window(at_hours(range(-30, 60)), at_hours(start))
    np.testing.assert_array_equal(found, at_hours(range(first, last + 1)))


@pytest.mark.parametrize(
    ("start", "charts", "chosen"),
    [
        (7, [-6, 0, 12, 30, 42], [0, 12, 30]),  # the window, 0 to 36, spans the run, 7 to 24
        (7, [-6, 7, 24, 42], [7, 24]),  # just
        (7, [-15, -9, -3, 12, 39, 42, 45], [-3, 12, 39]),  # the nearest on each side
        (7, [-16, 12, 47], [-16, 12, 47]),  # 23 hours before and after
        (7, [-17, 12, 48], [12]),  # a whole day
        (7, [-3, 39], [-3, 39]),  # none in the window
    ],
)
def test_neighbours_are_added_where_the_window_does_not_span_the_run(start, charts, chosen):
    found = upper.with_neighbours(at_hours(charts), at_hours(start), at_hours(start + 17))
    np.testing.assert_array_equal(found, at_hours(chosen))


def test_a_run_that_outlasts_the_window_takes_the_chart_at_its_end():
    found = upper.with_neighbours(at_hours([0, 24, 40, 46]), at_hours(18), at_hours(40))
    np.testing.assert_array_equal(found, at_hours([0, 24, 40]))


@reaches("the window is enough", "a neighbour is added", "no chart is near enough")
@given(chart_times(), start_times())
def test_the_charts_span_the_run_if_any_within_a_day_can(times, start):
    end = start + 17 * HOUR
    window, chosen = upper.within_window(times, start), upper.with_neighbours(times, start, end)
    near = times[(times > start - DAY) & (times < end + DAY)]

    def span_the_run(charts):
        return (charts <= start).any() and (charts >= end).any()

    reached("the window is enough", span_the_run(window))
    reached("a neighbour is added", len(chosen) > len(window))
    reached("no chart is near enough", not span_the_run(near))
    assert span_the_run(chosen) == span_the_run(near)
    assert set(window) <= set(chosen) <= set(near)
    assert len(chosen) <= len(window) + (0 if span_the_run(window) else 2)


def test_the_cubic_in_time_filters_out_a_gravity_wave():
    # At five even hours, 1, -4, 6, -4, 1 is orthogonal to every cubic. So 1.5 times that is lost
    # from 5570 + 3s - 2s² + s³, with s = (hour - 5) / 6: that is 5548, 5564, 5570, 5572, 5576.
    # At hour 8, s = 0.5, and 5570 + 1.5 - 0.5 + 0.125 = 5571.125.
    charts = np.array([5549.5, 5558, 5579, 5566, 5577.5])
    found = upper.fitted_in_time(charts, np.array([-7.0, -1, 5, 11, 17]), np.array([8.0, 11]))
    assert found == pytest.approx([5571.125, 5572], abs=1e-8)


@pytest.mark.parametrize("count", [1, 2, 3, 4, 7])
@settings(max_examples=5)
@given(randoms())
def test_the_fit_is_least_squares_of_the_highest_degree_allowed(count, random):
    chart_hours = np.linspace(-7, 29, count) + random.uniform(-2, 2, count)
    charts, hours = random.normal(5570, 40, (count, 2, 3)), np.arange(18.0)
    found = upper.fitted_in_time(charts, chart_hours, hours)
    for row, column in np.ndindex(2, 3):
        curve = np.polyfit(chart_hours, charts[:, row, column], min(3, count - 1))
        np.testing.assert_allclose(found[:, row, column], np.polyval(curve, hours), atol=1e-7)


@pytest.mark.parametrize(
    ("side", "columns", "rows"),
    [(1, (-12, 48), (-9, 51)), (7, (-24, 60), (-21, 63))],
)
def test_nmcs_points_share_the_pole_and_surround_the_grid(side, columns, rows):
    # The pole is at (20, 83), so NMC's lines are x = 0, 4 ... 36 and y = 3, 7 ... 39 on the grid.
    # There are three more on each side, and then the three that a mean of 7 by 7 reaches.
    x, y = GRID.to_xy(*upper.nmc_lat_lon(side))
    np.testing.assert_allclose(x[0], range(columns[0], columns[1] + 1, 4), atol=1e-9)
    np.testing.assert_allclose(y[:, 0], range(rows[0], rows[1] + 1, 4), atol=1e-9)


def test_the_mean_is_over_nmc_points_and_one_chart_at_a_time():
    # A 3 by 3 mean spreads 63 m at NMC's point (16, 19) as 7 m, to 4 of SAM's meshes each way.
    x, y = np.round(GRID.to_xy(*upper.nmc_lat_lon(3)))
    peak = np.where((x == 16) & (y == 19), 63.0, 0)
    first, second = upper.smoothed_in_space(np.stack([5570 + peak, 5540 - 2 * peak]), 3)
    assert first[23, 8:25:4] == pytest.approx([5570, 5577, 5577, 5577, 5570])
    assert second[11:28:4, 12] == pytest.approx([5540, 5526, 5526, 5526, 5540])


@settings(max_examples=15)
@given(randoms(), st.sampled_from([5, 1, 3, 9]))
def test_smoothing_keeps_a_plane_and_lifts_a_trough_evenly(random, side):
    def heights(x, y):
        return 5570 + along_x * x + along_y * y + curvature * (x - 17) ** 2

    along_x, along_y, curvature = random.uniform(-1, 1, 3) * [15, 15, 0.3]
    lift = curvature * np.mean((4 * (np.arange(side) - side // 2)) ** 2)
    smoothed = upper.smoothed_in_space(heights(*GRID.to_xy(*upper.nmc_lat_lon(side)))[None], side)
    np.testing.assert_allclose(smoothed[0], heights(X, Y) + lift, atol=0.5)


@settings(max_examples=5)
@given(randoms())
def test_the_25_point_mean_is_the_plain_sum_with_the_edge_repeated(random):
    chart = random.normal(5570, 60, (20, 20))  # from (-20, -17)
    wider = np.pad(chart, 2, mode="edge")
    means = sum(wider[j : j + 20, i : i + 20] for j, i in np.ndindex(5, 5)) / 25
    np.testing.assert_allclose(
        upper.smoothed_in_space(chart[None], 5)[0],
        cubic_at_points(means, (X + 20) / 4, (Y + 17) / 4),
        rtol=1e-12,
    )


@pytest.mark.parametrize("side", [1, 5])
def test_a_plane_comes_from_nmcs_points_to_sams_unchanged(side):
    x, y = GRID.to_xy(*upper.nmc_lat_lon(side))
    found = upper.from_nmc_grid((5500 + 3 * x - 7 * y)[None], side)
    np.testing.assert_allclose(found[0], 5500 + 3 * X - 7 * Y, atol=0.1)
