import numpy as np
import pytest
from attrs import astuple
from hypothesis import given

from emulator.sam.method import scoring
from emulator.tools.strategies.values import randoms
from tests.strategies.sam import X, Y, heights_1000, rain_tables, unround

NAN = np.nan


def test_every_third_point_from_the_lower_left_is_verified():
    x, y = scoring.verified_points(np.stack([X, Y]))
    assert (list(x[0]), list(y[:, 0])) == (list(range(0, 37, 3)), list(range(0, 40, 3)))


def test_table_1s_scores():
    # The errors are 1, -2, 4 and -0.5: RMSE = sqrt(21.25 / 4) = 2.305, and MAE = 7.5 / 4 = 1.875.
    # Differences across, then down: forecast 3, -2.5, 7, 1.5; observed 6, 2, 4, 0.
    # S1 = 100 * (3 + 4.5 + 3 + 1.5) / (6 + 2.5 + 7 + 1.5) = 70.588
    forecast = np.array([[1004, 1007], [1011, 1008.5]])
    observed = np.array([[1003.0, 1009], [1007, 1009]])
    errors = scoring.pressure_errors(forecast, observed)
    assert errors == pytest.approx((70.588, 2.305, 1.875), abs=1e-3)


@given(heights_1000(), unround(-9, 9))
def test_s1_does_not_see_an_error_that_is_the_same_everywhere(observed, error):
    errors = scoring.pressure_errors(observed + error, observed)
    assert errors == pytest.approx((0, abs(error), abs(error)), abs=1e-9)


@pytest.mark.parametrize(
    ("hours", "rain"),
    [
        ((31.2, -0.3, 8.4), 1),
        ((31.2, 0.0, 0.4), 0),
        ((31.2, -6e-7, 8.4), 1),  # -0.000001 to six places
        ((31.2, -4e-7, 8.4), 0),  # the noise of the arithmetic
    ],
)
def test_any_negative_hour_is_a_forecast_of_rain(hours, rain):
    found = scoring.rain_in_hours(np.column_stack([hours, (5, 6, 7)]))
    np.testing.assert_array_equal(found, np.array([rain, 0.0]), strict=True)


def test_rain_in_either_half_is_rain_and_dry_needs_both():
    halves = np.array([1, 0, NAN])
    found = scoring.rain_in_either(halves[:, None], halves)
    np.testing.assert_array_equal(found, [[1, 1, 1], [1, 0, NAN], [1, NAN, NAN]])


def test_table_2_has_observed_down_and_rain_first_and_leaves_out_the_unknown():
    pairs = [(1, 1)] * 3 + [(1, 0)] * 2 + [(0, 1)] + [(0, 0)] * 5 + [(NAN, 1), (0, NAN)]
    observed, forecast = np.transpose(pairs)
    assert scoring.rain_table(observed, forecast).tolist() == [[3, 2], [1, 5]]


def test_table_3s_scores():
    # Of 50 cases, rain was observed in 10 and forecast in 12, and 7 of those were right.
    # Chance would get (10 * 12 + 40 * 38) / 50 = 32.8 right, where 42 were.
    threat, heidke, post_agreement, prefigurance = 7 / 15, 9.2 / 17.2, 7 / 12, 7 / 10
    score = scoring.rain_score(np.array([[7, 3], [5, 35]]))
    assert score.row == pytest.approx((threat, heidke, 77 / 120, post_agreement, prefigurance))


def test_with_no_rain_observed_or_forecast_there_is_no_score():
    assert np.isnan(scoring.rain_score(np.array([[0, 0], [0, 21]])).row).all()


@given(rain_tables())
def test_swapping_forecast_and_observed_swaps_only_the_parts_of_c(table):
    a, b, c, post_agreement, prefigurance = scoring.rain_score(table).row
    assert scoring.rain_score(table.T).row == pytest.approx((a, b, c, prefigurance, post_agreement))


@given(rain_tables())
def test_the_threat_score_follows_from_the_parts_of_c(table):
    score = scoring.rain_score(table)
    assert 1 / score.threat == pytest.approx(1 / score.post_agreement + 1 / score.prefigurance - 1)


@given(rain_tables())
def test_perfect_forecasts_score_1_and_chance_has_no_skill(table):
    assert scoring.rain_score(np.diag(table[0])).row == pytest.approx([1] * 5)
    assert scoring.rain_score(np.outer(*table)).heidke == pytest.approx(0, abs=1e-9)


def test_each_outcome_is_its_cell_of_table_2():
    cells = [["hit", "miss"], ["false alarm", "dry"]]
    for observed, forecast in np.ndindex(2, 2):
        ((row, column),) = np.argwhere(scoring.rain_table(*np.array([[observed], [forecast]])))
        assert scoring.outcome(observed, forecast) == cells[row][column]
    assert scoring.outcome(NAN, 1) == scoring.outcome(0, NAN) == "not known"


RAINED, POP_PCT = np.array([1, 0, 0, 0, NAN, 1]), np.array([70, 79, 9, 10, 50, NAN])


def test_briers_score():
    # (0.3^2 + 0.79^2 + 0.09^2 + 0.1^2) / 4; a steady 25 per cent has (0.75^2 + 3 * 0.25^2) / 4.
    score = scoring.pop_score(RAINED, POP_PCT)
    assert (score.brier, score.climatology_brier) == pytest.approx((0.18305, 0.1875))


@given(randoms())
def test_forecasting_the_frequency_scores_as_climatology(random):
    rained = random.randint(0, 2, 40).astype(float)
    score = scoring.pop_score(rained, np.full(40, 100 * rained.mean()))
    assert score.brier == pytest.approx(score.climatology_brier)


def test_reliability_by_tens():
    classes = [astuple(each) for each in scoring.reliability(RAINED, POP_PCT)]
    assert classes == [(0, 9, 1, 9, 0), (10, 19, 1, 10, 0), (70, 79, 2, 74.5, 50)]


@given(randoms())
def test_the_classes_hold_every_forecast_and_every_rain(random):
    rained, pop_pct = random.randint(0, 2, 200).astype(float), random.randint(0, 100, 200)
    classes = scoring.reliability(rained, pop_pct)
    assert sum(each.forecasts for each in classes) == 200
    rains = sum(each.forecasts * each.observed_pct / 100 for each in classes)
    assert rains == pytest.approx(rained.sum())


def test_a_winds_error_is_a_vector():
    # At right angles across north, 3 and 4 make 5; opposite winds add; a calm has no direction.
    forecast = np.array([[320, 30], [90, 12], [0, 0], [NAN, NAN]])
    observed = np.array([[50, 40], [270, 7], [130, 9], [130, 9]])
    assert scoring.wind_errors_kt(forecast, observed) == pytest.approx(
        [50, 19, 9, NAN], nan_ok=True
    )


@given(randoms(), unround(0, 360))
def test_that_error_is_the_same_either_way_and_however_both_are_turned(random, turn):
    one, other = random.uniform((0, 0), (360, 80), (2, 9, 2))
    turned = np.array([turn, 0])
    errors = scoring.wind_errors_kt(other + turned, one + turned)
    assert scoring.wind_errors_kt(one, other) == pytest.approx(errors)
