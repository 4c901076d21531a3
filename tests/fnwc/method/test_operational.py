"""On a square of four points, each chart is a plane that slopes some way.

Smoothing weakens every slope alike there. So for all four parameters, r is the cosine of the
angle between two charts' slopes.
"""

import numpy as np
import pytest
from attrs import evolve
from hypothesis import given, settings
from numpy.testing import assert_allclose

from emulator.fnwc.constants import Constants
from emulator.fnwc.method.choices import Choices
from emulator.fnwc.method.models import MODELS
from emulator.fnwc.method.operational import final_selection
from emulator.tools.strategies.values import randoms
from tests.fnwc.in_memory import analog_forecast, stages_of
from tests.strategies.fnwc import heights

ROWS, COLUMNS = slice(20, 22), slice(27, 29)
A, B, C, D, E, TODAY = 10, 21, 32, 43, 54, 65  # each has ten days of its own before it
CANDIDATES = np.array([A, B, C, D, E])
DAYS = TODAY + 3
FEW = Constants(best_dates=4, survivors=3, members=2, recent_limit=0.43, earlier_limit=0.47)


def on_the_grid(squares):
    charts = np.full((2, DAYS, 63, 63), np.nan)
    charts[..., ROWS, COLUMNS] = squares
    return charts


def planes(angles):
    """Both levels' squares. Their mean heights are 5300 and 100 m, plus the day's number."""
    along_x = np.cos(angles)[:, None, None] * [[-1, 1], [-1, 1]]
    along_y = np.sin(angles)[:, None, None] * [[-1, -1], [1, 1]]
    slope, day = along_x + along_y, np.arange(DAYS)[:, None, None]
    return np.array([5300 + day + 41 * slope, 100 + day + 17 * slope])


def five_candidates(odd_day):
    """Charts on which the candidates match as usual on every day back but one.

                      A      B      C      D      E
    usual r         .41    .83    .27    .67    .62    The mean is .56, and σ is .1976.
    N              -.76   1.37  -1.47    .56    .30    The order is B, D, E, A, C.
    odd day's r     .83    .27    .41    .62    .67    The same mean and σ.
    N              1.37  -1.47   -.76    .30    .56
    fall / 5       -.43    .57   -.14    .05   -.05    Only B's is over .43, or .47.
    """
    r = np.tile([0.41, 0.83, 0.27, 0.67, 0.62], (11, 1))
    r[odd_day] = [0.83, 0.27, 0.41, 0.62, 0.67]
    angles = 0.7 * np.arange(DAYS)
    for back in range(11):
        angles[CANDIDATES - back] = angles[TODAY - back] + np.arccos(r[back])
    return on_the_grid(planes(angles))


@pytest.mark.parametrize("odd_day", [1, 5, 6, 10])
def test_a_forecast_by_hand(odd_day):
    dates, forecast = analog_forecast(five_candidates(odd_day), TODAY, CANDIDATES, 2, FEW)
    assert dates.tolist() == [D, E]
    # (43 + 54) / 2 = 48.5, and one more on each day after.
    mean_heights = forecast[..., ROWS, COLUMNS].mean(axis=(2, 3))
    assert_allclose(mean_heights, [[5348.5, 5349.5, 5350.5], [148.5, 149.5, 150.5]])


@pytest.mark.parametrize(
    ("history", "passed"), [("operational", [False, True, True, True]), ("none", [True] * 4)]
)
def test_what_each_stage_found(history, passed):
    choices = Choices(FEW, history, 2, regression=False, research=False)
    stages = stages_of(five_candidates(odd_day=3), TODAY, CANDIDATES, 0, choices)
    assert_allclose(stages.candidates.r[:, 0], [[0.41, 0.83, 0.27, 0.67, 0.62]] * 4)
    assert_allclose(stages.n[0], [-0.76, 1.37, -1.47, 0.56, 0.30], atol=0.005)
    assert stages.survivors.passed.tolist() == passed
    assert stages.weights.tolist() == [0.5, 0.5]
    # Today's plane rises toward 0.7 radians for each day's number.
    west, east, north = stages.today[0, :3]
    assert (north - west) / (east - west) == pytest.approx(np.tan(0.7 * TODAY))


def test_the_regression_weights_two_members_on_either_side_of_today():
    charts = five_candidates(odd_day=3)
    charts[:, E] = on_the_grid(planes(np.full(DAYS, 0.7 * TODAY - np.arccos(0.62))))[:, E]
    choices = Choices(FEW, "operational", 2, regression=True, research=False)
    stages = stages_of(charts, TODAY, CANDIDATES, 0, choices)
    # D's slope strays by a sine of √(1 - .67²) = .7424, and E's the other way by .7846. These
    # cancel if D has .7846 / 1.5270 of the weight. Then .5138 × 43 + .4862 × 54 = 48.35.
    assert_allclose(stages.weights, [0.5138, 0.4862], atol=5e-5)
    assert stages.composite_m[0, 0, ROWS, COLUMNS].mean() == pytest.approx(5348.35, abs=0.005)


@pytest.mark.parametrize(
    ("odd_day", "changed", "dates"),
    [
        (3, {"recent_limit": 0.56}, [D, E]),  # B's fall is .567
        (3, {"recent_limit": 0.57}, [B, D]),
        (8, {"earlier_limit": 0.56}, [D, E]),
        (8, {"earlier_limit": 0.57}, [B, D]),
        (8, {"best_dates": 3}, [B, D]),  # without A, the limits widen until B is the third
    ],
)
def test_what_lets_the_best_match_back_in(odd_day, changed, dates):
    constants = evolve(FEW, **changed)
    found, _ = analog_forecast(five_candidates(odd_day), TODAY, CANDIDATES, 0, constants)
    assert found.tolist() == dates


@settings(max_examples=5)
@given(heights(2, DAYS, 2, 2), randoms())
def test_if_the_last_ten_days_happened_before_their_sequel_is_the_forecast(squares, random):
    twin = random.choice(CANDIDATES)
    squares[:, twin - 10 : twin + 1] = squares[:, TODAY - 10 : TODAY + 1]
    charts, single = on_the_grid(squares), Constants(members=1)
    dates, forecast = analog_forecast(charts, TODAY, CANDIDATES, 2, single)
    assert dates.tolist() == [twin]
    assert_allclose(forecast, charts[:, twin : twin + 3])


@settings(max_examples=5)
@given(heights(2, DAYS, 2, 2), randoms())
def test_neither_the_units_nor_the_future_change_the_dates(squares, random):
    scale, offset = random.uniform(0.1, 10), random.uniform(-5000, 5000)
    dates, forecast = analog_forecast(on_the_grid(squares), TODAY, CANDIDATES, 2, FEW)
    other = on_the_grid(scale * squares + offset)
    other[:, TODAY + 1 :] = np.nan
    other_dates, other_forecast = analog_forecast(other, TODAY, CANDIDATES, 2, FEW)
    assert other_dates.tolist() == dates.tolist()
    assert_allclose(other_forecast, scale * forecast + offset, atol=1e-7)


@pytest.mark.parametrize("level", [0, 1])
def test_a_point_that_either_level_lacks_is_not_matched(level):
    charts = five_candidates(odd_day=3)
    charts[level, :, 22, 27] = 5431
    assert analog_forecast(charts, TODAY, CANDIDATES, 0, FEW)[0].tolist() == [D, E]


def test_the_screens_of_1969_by_hand():
    # Each date is listed twice. At 1000 mb the old charts are turned over, so r changes sign.
    # SL 500 leaves B, B and D. SR 1000 prefers D. The TDFs cancel, and the tie goes to the earlier.
    charts = five_candidates(odd_day=1)
    charts[1, : E + 1] *= -1
    constants = evolve(FEW, first_pass_share=0.3)
    choices = Choices(constants, "operational", 1, False, False, model=MODELS[0])
    stages = stages_of(charts, TODAY, CANDIDATES.repeat(2), 0, choices)
    assert [screen.left.tolist() for screen in stages.passes] == [[2, 3, 6], [6, 2], [2]]
    assert_allclose(stages.passes[1].r, [-0.67, -0.83, -0.83])
    assert stages.best.tolist() == [2]


def test_the_tightest_screen_widens_until_a_larger_composite_is_full(four_dates, odd_limits):
    # D passes after four steps from zero, and A and B after six.
    choices = Choices(evolve(odd_limits, members=1), "tightest", 2, False, False)
    assert final_selection(four_dates, choices)[1].tolist() == [0, 1]
