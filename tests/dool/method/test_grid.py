import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from emulator.dool.method.grid import (
    LAT,
    LON,
    block,
    circles,
    holds,
    nearest_point,
    place_of,
    shifted,
    widened,
)
from formats.errors import InputError
from tests.reaching import reached, reaches
from tests.strategies.dool import grid_points, radii

TARGET = 380  # 38N is row 5 and 80W is column 20: 5 × 72 + 20


def places(points):
    return list(zip(LAT[points].tolist(), LON[points].tolist(), strict=True))


def test_the_nearest_point_by_hand():
    assert nearest_point(39.7, -82.3) == TARGET
    assert places([TARGET, nearest_point(40.2, -82.6)]) == [(38, -80), (42, -85)]
    assert places([nearest_point(16, 178.1)]) == [(18, -180)]


def test_a_place_over_half_a_row_south_of_the_grid_is_refused():
    with pytest.raises(InputError, match="south of the grid, which starts at 18N"):
        nearest_point(15.9, -82.3)


@given(grid_points(), st.floats(-1.99, 1.99), st.floats(-2.49, 2.49), st.sampled_from([0, 360]))
def test_a_point_is_nearest_to_all_of_its_cell(point, north, east, turn):
    assert nearest_point(LAT[point] + north, LON[point] + east + turn) == point


@pytest.mark.parametrize(
    ("start", "north", "east", "end"),
    [
        ((38, -80), 2, -3, (46, -95)),
        ((22, 170), -1, 3, (18, -175)),
        ((82, 10), 2, 1, (90, 15)),
        ((86, 10), 3, 1, (82, -165)),  # one row up to the pole and two down; 15E less 180
    ],
)
def test_a_shift_by_hand(start, north, east, end):
    assert places(shifted(np.array([nearest_point(*start)]), north, east)) == [end]


@reaches("over the pole", "off the southern edge", "across 180 degrees")
@given(grid_points())
def test_a_shift_is_so_many_steps_on_the_sphere(point):
    def direction(lat, lon):
        lat, lon = np.radians(lat), np.radians(lon)
        return np.array([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])

    north, east = np.indices((7, 7)) - 3
    lat, lon = LAT[point] + 4 * north, LON[point] + 5 * east
    ends, off = shifted(point, north, east), lat < 18
    assert ((ends == -1) == off).all()
    found = direction(LAT[ends], LON[ends])
    np.testing.assert_allclose(found[:, ~off], direction(lat, lon)[:, ~off], atol=1e-12)
    reached("over the pole", lat.max() > 90)
    reached("off the southern edge", off.any())
    reached("across 180 degrees", np.abs(lon).max() > 180)


def test_circles_by_hand():
    around = circles(np.array([TARGET, 13]), 1)  # south, west, itself, east, north
    assert around.tolist() == [[308, 379, 380, 381, 452], [-1, 12, 13, 14, 85]]


def test_a_root_may_be_typed_to_two_decimals():
    # √2 = 1.4142 brings in the four corners, and √5 = 2.2361 eight knight's moves.
    sizes = [circles(np.array([TARGET]), radius).size for radius in (0, 1.4, 1.41, 2.23, 2.24)]
    assert sizes == [1, 5, 9, 13, 21]


@pytest.mark.parametrize(("radius", "points"), [(0.995, 5), (0.9949, 1)])
def test_a_typed_radius_may_fall_short_by_half_a_hundredth(radius, points):
    assert circles(np.array([TARGET]), radius).size == points


def test_the_largest_circle_is_whole():
    # The points within 18 of the origin: Gauss's circle problem.
    assert circles(np.array([TARGET]), 18).size == 1009


@reaches("over the pole", "cut by the southern edge")
@given(grid_points(), radii())
def test_a_point_is_in_the_circle_of_each_point_of_its_own(point, radius):
    circle = circles(np.array([point]), radius)[0]
    on_grid = circle[circle >= 0]
    assert len(set(on_grid)) == len(on_grid)
    off_pole = on_grid[LAT[on_grid] < 90]  # the pole is 72 points, of which a circle has only some
    if LAT[point] < 90:
        assert (circles(off_pole, radius) == point).any(axis=1).all()
        reached("over the pole", LAT[point] + 4 * int(radius) > 90)
    reached("cut by the southern edge", -1 in circle)


def test_a_point_off_the_grid_is_never_held():
    covered = np.arange(LAT.size) != 7
    assert holds(covered, np.array([-1, 0, 7, 8])).tolist() == [False, True, False, True]


def test_widening_by_hand():
    # The circles of 14 and 13 are 13, 14, 15, 86 and 12, 13, 14, 85. The archive lacks 15.
    covered = np.arange(LAT.size) != 15
    assert widened(np.array([[14, 13]]), 1, covered).tolist() == [12, 13, 14, 85, 86]


def test_a_block_by_hand():
    area = block(nearest_point(38, 175), 1)  # row 5, column 71
    assert area.points.tolist() == [[358, 359, 288], [430, 431, 360], [502, 503, 432]]
    lat, lon = area.lat_lon
    assert (lat.tolist(), lon.tolist()) == ([34, 38, 42], [170, 175, 180])


@reaches("at the pole", "at the southern edge", "across 180 degrees")
@given(grid_points(), st.integers(0, 4))
def test_a_block_is_every_point_within_reach(target, reach):
    east = (LON - LON[target] + 180) % 360 - 180
    within = (np.abs(LAT - LAT[target]) <= 4 * reach) & (np.abs(east) <= 5 * reach)
    assert sorted(block(target, reach).points.ravel()) == np.flatnonzero(within).tolist()
    reached("at the pole", LAT[target] + 4 * reach > 90)
    reached("at the southern edge", LAT[target] - 4 * reach < 18)
    reached("across 180 degrees", np.ptp(LON[within]) > 180)


def test_the_place_of_a_point():
    assert place_of(TARGET) == (38, -80)
