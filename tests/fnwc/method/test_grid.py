import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from emulator.fnwc.method.grid import GRID, matched_points, sector_masks
from tests.reaching import reached, reaches
from tests.strategies.fnwc import coverages

LAT, LON = GRID.lat_lon
EVERYWHERE = np.ones(GRID.shape, bool)


def test_1489_points_lie_north_of_20n():
    assert matched_points(EVERYWHERE, 20).sum() == 1489


def test_the_matched_points_by_hand():
    # The equator is 6371.2 × (1 + sin 60°) / 381 = 31.2 meshes from the pole. So 85.7N is
    # 31.2 × tan(4.3° / 2) = 1.17 meshes from it, which takes in its four nearest points.
    covered = EVERYWHERE.copy()
    covered[31, 32] = False
    matched = np.argwhere(matched_points(covered, 85.7))
    assert matched.tolist() == [[30, 31], [31, 30], [31, 31], [32, 31]]


def test_a_point_on_the_parallel_is_not_north_of_it():
    assert np.argwhere(matched_points(EVERYWHERE, LAT[30, 31])).tolist() == [[31, 31]]


def test_the_sectors_round_the_pole_by_hand():
    # Row by row: 80W is down, 170W left, then the pole itself, 10E right and 100E up.
    assert np.array(sector_masks(LAT > 85.7)).tolist() == [
        [True, True, True, True, True],
        [True, False, False, False, False],
        [False, True, False, False, False],
        [False, False, False, False, True],
        [False, False, False, True, False],
    ]


def test_the_sectors_have_the_bounds_that_head_figure_2():
    points = LAT < 90
    _, america, pacific, west_pacific, atlantic = sector_masks(points)
    lon = LON[points]
    assert np.array_equal(america, (lon >= -130) & (lon < -40))
    assert np.array_equal(pacific, (lon >= 160) | (lon < -130))
    assert np.array_equal(west_pacific, (lon >= 60) & (lon < 160))
    assert np.array_equal(atlantic, (lon >= -40) & (lon < 60))


@reaches("the pole", "an empty sector")
@given(coverages(), st.floats(0, 50))
def test_the_sectors_share_out_every_matched_point_but_the_pole(covered, south_lat):
    points = matched_points(covered, south_lat)
    whole, *sectors = sector_masks(points)
    assert whole.sum() == points.sum()
    assert np.array_equal(np.sum(sectors, axis=0), LAT[points] < 90)
    reached("the pole", points[31, 31])
    reached("an empty sector", not all(sector.any() for sector in sectors))
