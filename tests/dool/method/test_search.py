import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from emulator.dool.method.search import as_ranked, best_analogues, quality, rank_of, search_areas
from tests.reaching import reached, reaches
from tests.strategies.dool import heights_m, offsets_m, scales, unranked_q_m


def test_equation_1_by_hand():
    base_m = np.array([5512.5, 5473.0, 5391.0])
    candidates_m = np.array([[5509.5, 5485.0, 5395.0], [5519.5, 5471.5, 5391.0]])
    # Differences 3, -12, -4: 9 + 144 + 16 = 169. Then -7, 1.5, 0: 49 + 2.25 = 51.25.
    assert quality(base_m, candidates_m) == pytest.approx(np.sqrt([169 / 3, 51.25 / 3]))


@reaches("three different charts")
@given(heights_m((3, 5)))
def test_q_is_a_distance(charts_m):
    a, b, c = charts_m
    assert quality(a, a) == 0
    assert (quality(a, b) > 0) == (a != b).any()
    assert quality(a, b) == quality(b, a)
    assert quality(a, c) <= quality(a, b) + quality(b, c) + 1e-9
    reached("three different charts", len(np.unique(charts_m, axis=0)) == 3)


@given(heights_m((2, 5)), scales(), offsets_m())
def test_q_is_in_the_units_of_height(charts_m, scale, offset_m):
    a, b = charts_m
    assert quality(a, a + offset_m) == pytest.approx(abs(offset_m))
    changed = quality(scale * a + offset_m, scale * b + offset_m)
    assert changed == pytest.approx(abs(scale) * quality(a, b))


def test_the_ranking_by_hand():
    q_m = np.array([[41.2, np.nan, 17.9, 41.2, 33.4], [8.3, 52.6, 52.5, np.nan, 60.1]])
    # 17.9, 33.4, and the earlier 41.2. Then 8.3, 52.5, 52.6.
    assert best_analogues(q_m, 3).tolist() == [[2, 4, 0], [0, 2, 1]]


def test_q_squared_is_ranked_to_five_decimals():
    # 0.002² = 0.000004 rounds to nothing, and ties with 0. 0.003² = 0.000009 does not.
    assert best_analogues(np.array([0.003, 0.002, 0.0]), 3).tolist() == [1, 2, 0]


@reaches("a tie for the last place", "a hole is listed", "too few candidates")
@given(unranked_q_m(), st.integers(1, 9))
def test_the_list_is_in_order_of_q_and_then_of_date(q_m, count):
    keys = np.nan_to_num(q_m.round(3), nan=np.inf)
    ranked = sorted(range(len(q_m)), key=lambda place: (keys[place], place))
    assert best_analogues(q_m, count).tolist() == ranked[:count]
    reached("a tie for the last place", keys[ranked[:count][-1]] in keys[ranked[count:]])
    reached("a hole is listed", np.isnan(q_m[ranked[:count]]).any())
    reached("too few candidates", len(q_m) < count)


def test_candidates_that_differ_in_the_last_bit_share_a_rank():
    q_m = np.array([0.1 + 0.2, np.nan, 0.4, 0.3, 0.2])
    assert [rank_of(as_ranked(q_m), place) for place in (4, 0, 3, 2)] == [1, 2, 2, 4]


@pytest.mark.parametrize(("gradients", "terms_m"), [(False, [5473, 5368]), (True, [5368 - 5473])])
def test_one_area_keeps_only_its_own_terms_that_the_charts_hold(gradients, terms_m):
    # Point 452 is north of 380. Point 381, to the east of 380, is not held.
    points, areas = np.array([379, 380, 452]), np.array([[378, 379, 380], [380, 381, 452]])
    one = search_areas(points, np.array([379, 380]), areas, gradients).one(1)
    assert (one.targets.tolist(), one.inside.tolist()) == ([1], [[True] * len(terms_m)])
    assert one.terms(np.array([[5512, 5473, 5368]]), np.array([[0]])).tolist() == [[terms_m]]


def test_q_as_ranked_is_still_in_metres():
    assert as_ranked(np.array([5 + 1e-9])).tolist() == [5]


def test_a_gradient_may_reach_across_180_degrees_to_the_first_point():
    points = np.array([0, 71])
    one = search_areas(points, points[1:], points[None], gradients=True).one(0)
    assert one.terms(np.array([[5512, 5473]]), np.array([[0]])).tolist() == [[[5512 - 5473]]]
