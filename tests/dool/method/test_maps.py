import numpy as np
import pytest
from attrs import evolve
from hypothesis import given

from emulator.dool.constants import LISTED, Constants
from emulator.dool.method.candidates import Candidates
from emulator.dool.method.choices import Choices
from emulator.dool.method.grid import Area, circles
from emulator.dool.method.maps import analogues
from emulator.dool.method.search import search_areas
from tests.reaching import reached, reaches
from tests.strategies.dool import Search, offsets_m, on_the_grid, plain_map, scales, searches


def forecast(search, change=lambda charts_m: charts_m):
    """The map of the search's area, after the same change to every chart."""
    points = search.area.points
    charts_m = search.base_m, search.candidates_m, search.sequels_m
    whole_m = [on_the_grid(change(chart), points) for chart in charts_m]
    forecast_m = plain_map(*whole_m, search.radius, search.count)
    assert np.isfinite(forecast_m).sum() == points.size
    return forecast_m[points]


def reach_the_awkward_searches(search):
    reached("a perfect analogue", (search.candidates_m == search.base_m).all(axis=(1, 2)).any())
    reached("a tie", len(np.unique(search.candidates_m, axis=0)) < len(search.candidates_m))
    reached("across 180 degrees", np.ptp(search.area.points[0]) > 3)


def test_a_map_of_three_points_by_hand():
    base_m = np.array([[5512.0, 5473.0, 5391.0]])
    differences_m = np.array([[[1, -7, 17]], [[-17, 7, 1]], [[14, 2, -14]]])
    sequels_m = np.array([[[5521, 5466, 5402]], [[5490, 5481, 5377]], [[5539, 5458, 5413]]])
    row = Area(rows=np.array([5]), columns=np.array([19, 20, 21]))
    search = Search(row, base_m, base_m + differences_m, sequels_m, radius=1, count=2)
    # West: the circle has two points. Q² is (1 + 49) / 2, (289 + 49) / 2 and (196 + 4) / 2, so Q
    # is 5, 13 and 10. The first and the third share the weight as 2 to 1.
    west = (2 * 5521 + 5539) / 3
    # Middle: it has three. Q² is 339 / 3, 339 / 3 and 396 / 3. The first two share it equally.
    middle = (5466 + 5481) / 2
    # East: Q is 13, 5 and 10. The second and the third share it as 2 to 1.
    east = (2 * 5377 + 5413) / 3
    assert forecast(search)[0] == pytest.approx([west, middle, east])


# South-west, south-east, north-west and north-east. The first and the last are the targets.
SQUARE = Area(rows=np.array([5, 6]), columns=np.array([19, 20])).points.ravel()
BASE_M = np.array([5512.0, 5473.0, 5391.0, 5368.0])
CHARTS_M = BASE_M + np.array([[100, 101, 107, 124], [0, -17, 7, -3]])
SEQUELS_M = CHARTS_M + np.array([[31, 0, 0, -8], [-19, 0, 0, 43]])


def analogues_on_the_square(base_m, climate_m, listed=(0, 1), sequels_m=SEQUELS_M, **chosen):
    choices = Choices(Constants(), 1, False, **{"antilogues": False, "gradients": False} | chosen)
    targets = SQUARE[[0, 3]]
    areas = search_areas(SQUARE, targets, circles(targets, 1), choices.gradients)
    candidates = Candidates(np.array([0, 1], "M8[D]"), CHARTS_M, sequels_m, climate_m)
    for_each_target = np.tile(listed, (*base_m.shape[:-1], len(targets), 1))
    return analogues(base_m, candidates, areas, for_each_target, choices)


def test_gradients_by_hand():
    found = analogues_on_the_square(BASE_M, BASE_M, gradients=True)
    # A circle holds two sides of the square, and the first chart's extra 100 m cancels along each.
    # South-west: the sides differ by 1 and 7, then by -17 and 7. So Q² is 25, then 169.
    # North-east: by 17 and 23, then by -10 and 14. So Q² is 409, then 148, and the order turns.
    assert found.dates.astype(int).tolist() == [[0, 1], [1, 0]]
    np.testing.assert_allclose(found.q_m**2, [[25, 169], [148, 409]])
    assert found.initial_m.tolist() == [[5512, 5512], [5368, 5368]]
    assert found.forecast_m.tolist() == [[5512 + 31, 5512 - 19], [5368 + 43, 5368 - 8]]


def test_antilogues_of_two_bases_at_once_by_hand():
    # Each base is one chart, mirrored about its own climate, and so finds that chart exactly.
    climates_m = np.array([BASE_M + 23, BASE_M - 41])
    found = analogues_on_the_square(2 * climates_m - CHARTS_M, climates_m, antilogues=True)
    assert found.dates[..., 0].astype(int).tolist() == [[0, 0], [1, 1]]
    assert not found.q_m[..., 0].any()
    changes_m = found.forecast_m - found.initial_m
    assert changes_m[..., 0].tolist() == [[-31, 8], [19, -43]]  # the opposite of what followed


def test_a_chart_is_no_analogue_if_it_is_unlisted_or_has_no_sequel():
    # The second chart is much the closer: at the south-west, Q² is (0 + 289 + 49) / 3.
    unlisted = analogues_on_the_square(BASE_M, BASE_M, listed=(0, -1))
    assert np.isnan(unlisted.q_m).tolist() == [[False, True], [False, True]]
    sequels_m = SEQUELS_M.copy()
    sequels_m[1, 3] = np.nan
    found = analogues_on_the_square(BASE_M, BASE_M, sequels_m=sequels_m)
    assert found.dates[:, 0].astype(int).tolist() == [1, 0]
    assert found.q_m[0, 0] ** 2 == pytest.approx(338 / 3)


@reaches("a perfect analogue", "a tie")
@given(searches(), scales(), offsets_m())
def test_a_map_commutes_with_scale_sign_and_offset(search, scale, offset_m):
    changed_m = forecast(search, lambda charts_m: scale * charts_m + offset_m)
    np.testing.assert_allclose(changed_m, scale * forecast(search) + offset_m, atol=1e-3)
    reach_the_awkward_searches(search)


@reaches("a tie", "across 180 degrees")
@given(searches())
def test_a_map_commutes_with_a_half_turn(search):
    def half_turn(charts_m):
        return charts_m[..., ::-1, ::-1]

    np.testing.assert_allclose(forecast(search, half_turn), half_turn(forecast(search)))
    reach_the_awkward_searches(search)


@given(searches())
def test_heights_outside_its_circle_do_not_touch_a_point(search):
    base_m = search.base_m.copy()
    base_m[:, 3] += 371  # three columns from the first, and so beyond every radius drawn
    assert (forecast(evolve(search, base_m=base_m))[:, 0] == forecast(search)[:, 0]).all()


def test_a_list_that_a_users_function_ranked_keeps_its_order():
    # Equation 1 would put the second chart first, since the first is 100 m too high.
    choices = Choices(Constants.with_settings({}, {"quality": max}), 1)
    areas = search_areas(SQUARE, SQUARE[:1], circles(SQUARE[:1], 1), gradients=False)
    candidates = Candidates(np.array([0, 1], "M8[D]"), CHARTS_M, SEQUELS_M, BASE_M)
    found = analogues(BASE_M, candidates, areas, np.array([[0, 1]]), choices)
    assert found.dates.astype(int).tolist() == [[0, 1]]


def test_only_the_best_of_a_long_list_are_kept():
    found = analogues_on_the_square(BASE_M, BASE_M, listed=[0] * 3 + [1] * LISTED)
    assert found.dates.astype(int).tolist() == [[1] * LISTED] * 2
