import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from emulator.fnwc.constants import Constants
from emulator.fnwc.method.grid import GRID, sector_masks
from emulator.fnwc.method.sectors import by_area, by_parameter, regional_choice, usual_sectors
from emulator.tools.strategies.values import randoms
from formats.errors import InputError
from tests.reaching import reached, reaches
from tests.strategies.fnwc import heights, tied_rankings

NAN = np.nan

# Three points in sector I, three in IV and two in III. Each group has a mean of zero.
POINTS = np.zeros(GRID.shape, bool)
POINTS[20:23, 31] = POINTS[31, 40:43] = POINTS[40:42, 31] = True
BASE = np.array([[3.0, -1, -2, 5, -7, 2, 4, -4], [2, 7, -9, -1, 4, -3, 5, -5]])
MATCH = np.array([[1.0, 2, -3, 8, -3, -5, -6, 6], [6, 21, -27, -3, 12, -9, 15, -15]])
# The second parameter is thrice the base's, so its r is 1. For the first:
#        Σxy   Σx²   Σy²
# I        7    14    14    r = .5
# IV      51    78    98    r = 51 / 87.430 = .583324
# III    -48    32    72    r = -1
# all     10   124   184    r = 10 / 151.050 = .066203


def test_each_parameters_correlations_by_hand():
    found = by_parameter(MATCH, BASE, POINTS, Constants(sector_points=3))
    expected = [[0.066203, 0.5, NAN, NAN, 0.583324], [1, 1, NAN, NAN, 1]]
    assert_allclose(found, expected, atol=1e-6)


def test_their_average_by_hand_to_nine_places():
    # (1 + .0662033927) / 2, (1 + .5) / 2, (1 - 1) / 2 and (1 + .5833239889) / 2.
    # A second chart is the base itself.
    match, same = by_area(np.stack([MATCH, BASE], axis=1), BASE, POINTS, fewest=2)
    assert_array_equal(match, [0.533101696, 0.75, NAN, 0, 0.791661994])
    assert_array_equal(same, [1, 1, NAN, 1, 1])


@given(heights(2, 4, 69))
def test_a_sectors_correlation_is_of_its_own_points_alone(charts):
    points = GRID.lat_lon[0] > 73
    base, others = charts[:, 0], charts[:, 1:]
    before = by_area(others, base, points, fewest=3)
    for sector, mask in enumerate(sector_masks(points)[1:], 1):
        mended = np.where(mask, base[:, None] + 137, others)
        expected = before.copy()
        expected[:, sector] = 1
        assert_allclose(by_area(mended, base, points, fewest=3)[:, 1:], expected[:, 1:])


@pytest.mark.parametrize(
    ("sectors", "longitudes"),
    [
        ((1, 2), [-130, -122.3, -114]),
        ((1,), [-113.9, -76.3, -40.1]),
        ((2,), [160, 180, -180, -157.9, -130.1]),
        ((3,), [60, 144.8, 159.9]),
        ((4,), [-40, -6.3, 0, 59.9]),
    ],
)
def test_a_place_takes_its_own_sector_and_the_west_coast_two(sectors, longitudes):
    assert {usual_sectors(lon) for lon in longitudes} == {sectors}


AREAS = np.array(
    [
        [0.81, 0.43, 0.77, NAN, 0.12],  # the mean of I and II is .60
        [0.79, 0.91, 0.87, NAN, 0.95],  # .89, but it failed the history check
        [0.68, 0.83, 0.51, NAN, 0.36],  # .67
        [0.74, 0.58, 0.72, NAN, 0.69],  # .65
    ]
)
PASSED = np.array([True, False, True, True])


@pytest.mark.parametrize(
    ("sectors", "chosen"),
    [((1, 2), [2, 3]), ((2,), [0, 3]), ((4,), [3, 2]), ((), [0, 3])],
)
def test_the_regional_choice_by_hand(sectors, chosen):
    assert regional_choice(AREAS, PASSED, sectors, 2).tolist() == chosen


def test_a_sector_that_the_archive_does_not_reach_is_refused():
    with pytest.raises(InputError, match="does not reach sector 3; choose others with `sectors`"):
        regional_choice(AREAS, PASSED, (1, 3), 2)


def test_a_date_without_a_correlation_in_the_sector_comes_last():
    areas = AREAS.copy()
    areas[3, 4] = NAN
    assert regional_choice(areas, PASSED, (4,), 3).tolist() == [2, 0, 3]


@reaches("a tie at the cut", "a better date had failed", "too few survivors")
@given(tied_rankings(), randoms(), st.integers(1, 4))
def test_the_best_survivors_are_chosen_and_a_tie_goes_by_rank(ranking, random, sector):
    n, count = ranking
    areas, passed = random.uniform(-1, 1, (len(n), 5)), random.rand(len(n)) < 0.7
    r = areas[:, sector] = n.round(2) / 3
    order = sorted(np.flatnonzero(passed), key=lambda place: (-r[place], place))
    chosen, others = order[:count], order[count:]
    assert regional_choice(areas, passed, [sector], count).tolist() == chosen
    reached("a tie at the cut", bool(set(r[chosen]) & set(r[others])))
    reached("a better date had failed", (r[~passed, None] > r[chosen]).any())
    reached("too few survivors", len(chosen) < count)


def test_one_charts_correlations_by_hand_to_nine_places():
    each = by_parameter(MATCH, BASE, POINTS, Constants(sector_points=3))
    assert each[:, 4].tolist() == [0.583323989, 1]
    assert by_area(MATCH[:, None], BASE, POINTS, fewest=3)[:, 4].tolist() == [0.791661994]
