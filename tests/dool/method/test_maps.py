import numpy as np
import pytest
from attrs import evolve
from hypothesis import given

from emulator.dool.method.grid import Area
from tests.reaching import reached, reaches
from tests.strategies.dool import Search, offsets_m, on_the_grid, plain_map, scales, searches


def forecast(search, change=lambda charts_m: charts_m):
    """The map of the search's area, after the same change to every chart."""
    points = search.area.points
    charts_m = search.base_m, search.candidates_m, search.sequels_m
    whole_m = [on_the_grid(change(each), points) for each in charts_m]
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
