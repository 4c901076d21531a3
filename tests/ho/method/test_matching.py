from math import sqrt

import numpy as np
import pytest
from hypothesis import given
from scipy.stats import hypergeom

from emulator.ho.constants import MISSING
from emulator.ho.method.matching import (
    contingency_tables,
    frequencies,
    mean_matches,
    normal_deviates,
    standard_deviation,
)
from formats.errors import InputError
from tests.reaching import reached, reaches
from tests.strategies.ho import classes, independent_tables, tables

BEFORE = np.array([[0, 3], [1, 3], [1, MISSING], [4, 3]])  # four weeks at two stations
AFTER = np.array([[2, 1], [0, 1], [0, 4], [MISSING, 2]])
# N = 19. The rows' totals a are 12 and 7; the columns' totals b are 9, 6 and 4.
TABLE = np.array([[7, 2, 3], [2, 4, 1]])


def test_frequencies_by_hand():
    assert frequencies(BEFORE).tolist() == [[1, 2, 0, 0, 1], [0, 0, 0, 3, 0]]


def test_a_contingency_table_by_hand():
    # The second station, as principal, had class 1 after the first station's 0 and after its 1,
    # class 4 after its 1, and class 2 after its 4.
    assert contingency_tables(BEFORE, AFTER)[1, 0].tolist() == [
        [0, 0, 0, 0, 0],
        [1, 1, 0, 0, 0],
        [0, 0, 0, 0, 1],
        [0, 0, 0, 0, 0],
        [0, 1, 0, 0, 0],
    ]


@reaches("missing before", "missing after")
@given(classes((6, 2)), classes((6, 2)))
def test_each_pair_of_weeks_is_counted_once_unless_one_is_missing(before, after):
    tally = np.zeros((2, 2, 5, 5), int)
    for week, principal, station in np.ndindex(6, 2, 2):
        row, column = after[week, principal], before[week, station]
        if MISSING not in (row, column):
            tally[principal, station, row, column] += 1
    np.testing.assert_array_equal(contingency_tables(before, after), tally, strict=True)
    reached("missing before", MISSING in before)
    reached("missing after", MISSING in after)


def test_equation_1_by_hand():
    # a b / N
    np.testing.assert_allclose(mean_matches(TABLE), np.array([[108, 72, 48], [63, 42, 28]]) / 19)


def test_equation_2_by_hand():
    # a (N - a) is 12 × 7 = 84 in both rows; b (N - b) is 90, 78 and 60; N - 1 is 18.
    row = [sqrt(420) / 19, sqrt(364) / 19, sqrt(280) / 19]
    np.testing.assert_allclose(standard_deviation(TABLE), [row, row])


def test_equation_3_by_hand():
    # In nineteenths, the matches less their mean are 133 - 108, 38 - 72 and 57 - 48.
    row = np.array([25 / sqrt(420), -34 / sqrt(364), 9 / sqrt(280)])
    np.testing.assert_allclose(normal_deviates(TABLE), [row, -row])


@pytest.mark.filterwarnings("error")
def test_two_weeks_are_the_fewest_that_give_a_deviate():
    # M = 1 × 1 / 2, and σ = √(1 × 1 × 1 × 1 / 1) / 2.
    assert normal_deviates(np.array([[1, 0], [0, 1]])).tolist() == [[1, -1], [-1, 1]]
    for too_few in np.array([[[1, 0], [0, 0]], [[0, 0], [0, 0]]]):
        assert np.isnan(standard_deviation(too_few)).all()
        assert not normal_deviates(too_few).any()


@given(tables())
def test_matches_are_hypergeometric(table):
    chance = table.sum(), table.sum(axis=1)[:, None], table.sum(axis=0)
    with np.errstate(all="ignore"):
        mean, variance = hypergeom.stats(*chance)
    np.testing.assert_allclose(mean_matches(table), mean, atol=1e-9)
    np.testing.assert_allclose(standard_deviation(table) ** 2, variance, atol=1e-9)


@given(tables())
def test_counts_less_chance_sum_to_0_in_each_row_and_column(table):
    excess = table - mean_matches(table)
    assert excess.sum(axis=0) == pytest.approx(0, abs=1e-9)
    assert excess.sum(axis=1) == pytest.approx(0, abs=1e-9)


@given(independent_tables())
def test_an_independent_table_has_no_deviates(table):
    assert (standard_deviation(table) > 0).all()
    assert not normal_deviates(table).any()


@given(tables(), tables())
def test_deviates_treat_both_stations_alike_and_each_table_alone(table, other):
    together = normal_deviates(np.array([[table, other, table.T]]))[0]
    np.testing.assert_allclose(together[0], normal_deviates(table))
    np.testing.assert_allclose(together[2], normal_deviates(table).T)


@reaches("an empty class", "a class with every week")
@given(tables())
def test_a_class_that_is_empty_or_holds_every_week_says_nothing(table):
    for counts in (table, table.T):
        found, totals = normal_deviates(counts), counts.sum(axis=1)
        assert np.isfinite(found).all()
        assert not found[(totals == 0) | (totals == table.sum())].any()
        reached("an empty class", (totals == 0).sum() == 1)
        reached("a class with every week", table.sum() in totals)


@pytest.mark.parametrize(
    ("equation", "arguments", "words"),
    [
        (frequencies, [[0, 4]], r"`classes` has the shape \(2,\)"),
        (contingency_tables, [[[0, 5]], [[0]]], "`before` must be classes from 0 to 4"),
        (contingency_tables, [[[0]], [[np.nan]]], "`after`"),
        (contingency_tables, [[[0], [1]], [[0]]], "`before` has 2 weeks, but `after` has 1"),
        (mean_matches, [[4, 2]], r"`counts` has the shape \(2,\)"),
        (mean_matches, [[[4, -2], [1, 3]]], "`counts` must be whole numbers"),
        (mean_matches, [[[4, 2.5], [1, 3]]], "`counts` must be whole numbers"),
        (standard_deviation, [[[4, np.nan]]], "`counts`"),
        (normal_deviates, [[[4, np.nan]]], "`counts`"),
    ],
)
def test_what_is_not_a_class_or_a_count_is_refused_by_name(equation, arguments, words):
    with pytest.raises(InputError, match=words):
        equation(*arguments)
