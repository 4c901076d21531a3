import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given

from emulator.besk.method.fixed_point import ONE, add, divide, multiply, to_words
from tests.reaching import reached, reaches
from tests.strategies import besk


def to_word(fraction):
    return to_words(np.array([fraction]))[0]


def assert_gives_or_overflows(operation, pair, count):
    if -(2**39) <= count < 2**39:
        assert operation(*pair) == count
    else:
        reached("overflow")
        with pytest.raises(OverflowError, match="does not lie between -1 and 1"):
            operation(*pair)


def test_words_by_hand():
    assert to_word(0.1) == 54_975_581_389  # 2**39 / 10 = 54,975,581,388.8
    assert to_word(-0.3) == -164_926_744_166  # -164,926,744,166.4


def test_a_word_holds_minus_one_but_not_one():
    assert to_word(-1) == -ONE
    with pytest.raises(OverflowError, match=r"^1\.000 does not lie"):
        to_word(1)


@given(besk.words())
def test_a_word_survives_a_round_trip(word):
    assert to_word(word / ONE) == word


def test_the_operations_by_hand():
    three_eighths = 3 * 2**36
    assert add(1234, -5678) == -4444
    assert multiply(three_eighths, 13) == 5  # 4.875
    assert multiply(three_eighths, 11) == 4  # 4.125
    assert multiply(three_eighths, 12) == 5  # 4.5: a half goes up
    assert multiply(three_eighths, -12) == -4  # and so does -4.5
    assert divide(7, three_eighths) == 18  # 18.67
    assert divide(7, -three_eighths) == -18
    assert divide(-7, three_eighths) == -18
    assert divide(-7, -three_eighths) == 18
    assert divide(-1, 1) == -ONE


@reaches("the last that fits", "overflow")
@given(besk.terms())
def test_a_sum_is_exact(pair):
    reached("the last that fits", sum(pair) in (-ONE, ONE - 1))
    assert_gives_or_overflows(add, pair, sum(pair))


@reaches("a tie", "overflow")
@given(besk.factors())
def test_a_product_is_the_nearest_word_and_a_tie_goes_up(pair):
    exact = Fraction(math.prod(pair), ONE)
    reached("a tie", exact.denominator == 2)
    assert_gives_or_overflows(multiply, pair, math.floor(exact + Fraction(1, 2)))


@reaches("cut", "overflow", "by zero")
@given(besk.dividends_and_divisors())
def test_a_quotient_is_cut_toward_zero(pair):
    dividend, divisor = pair
    if divisor == 0:
        reached("by zero")
        with pytest.raises(OverflowError, match="by zero"):
            divide(dividend, divisor)
    else:
        exact = Fraction(dividend * ONE, divisor)
        reached("cut", abs(exact) < ONE and exact.denominator > 1)
        assert_gives_or_overflows(divide, pair, math.trunc(exact))
