import numpy as np
import pytest
from scipy.optimize import curve_fit

from emulator.core.embedded import paper
from emulator.sam.constants import HIGHEST_PRINTED_POP_PCT, Constants
from emulator.sam.method.coding import three_hourly
from emulator.sam.method.probability import consistent, fitted_pct, logistic_pct
from formats.period import sam_bulletin


def test_figure_3_is_rebuilt_byte_for_byte():
    printed = paper("sam")["figure_3"].encode()
    bulletin = sam_bulletin.parse(printed)
    assert sam_bulletin.build(bulletin) == printed
    louisville = bulletin.rows[17]
    assert [sam_bulletin.is_rain(each.deficit_m) for each in louisville.periods] == [0, 0, 1, 1]
    assert (louisville.periods[0].wind, louisville.pop_pct) == ((240, 11), (27, 10, 19))


@pytest.mark.parametrize(
    ("hours", "group"),
    [
        ((-15, -10, -5), "-30"),
        ((20, 5, -10), "-10"),
        ((20, 30, 40), "030"),
        ((-50, -30, -30), "-99"),
        ((9, 4, -0.2), "-00"),
    ],
)
def test_the_coding_examples(hours, group):
    assert sam_bulletin.deficit_group(three_hourly(np.array(hours, float))) == group


ROWS = sam_bulletin.parse(paper("sam")["figure_3"].encode()).rows
GROUPS_M = np.transpose([[period.deficit_m for period in row.periods] for row in ROWS])
POP_PCT = np.transpose([row.pop_pct for row in ROWS])


@pytest.mark.parametrize(
    ("column", "period", "groups", "miss"),
    [(0, "both", 4, 3.1), (1, "first", 2, 2.4), (2, "second", 4, 2.6)],
)
def test_the_constants_are_the_least_squares_fit_to_the_figure(column, period, groups, miss):
    x, printed = GROUPS_M[:groups].mean(axis=0), POP_PCT[column]
    constants = [getattr(Constants(), f"pop_{period}_{name}") for name in "ab"]
    assert curve_fit(logistic_pct, x, printed)[0] == pytest.approx(constants, abs=0.006)
    misses = []
    for left_out in range(len(ROWS)):
        fit = curve_fit(logistic_pct, np.delete(x, left_out), np.delete(printed, left_out))[0]
        misses.append(logistic_pct(x[left_out], *fit) - printed[left_out])
    assert np.sqrt(np.mean(np.square(misses))) == pytest.approx(miss, abs=0.05)


def test_the_figures_probabilities_agree_with_each_other_and_with_ours():
    np.testing.assert_array_equal(consistent(POP_PCT), POP_PCT)
    assert POP_PCT.max() == HIGHEST_PRINTED_POP_PCT
    assert np.abs(consistent(fitted_pct(GROUPS_M, Constants())) - POP_PCT).mean() < 2


def test_the_wet_end_spans_table_2s_frequency_of_rain_after_a_forecast_of_rain():
    (hits, _, _), _, (forecasts, _, _) = paper("sam")["table_2"]["sam"]
    barely, soaking = consistent(fitted_pct(np.tile([-0.0, -99], (4, 1)), Constants()))[0]
    assert barely < 100 * hits / forecasts < soaking
