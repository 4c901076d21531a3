"""Strategies for the small parts of records, and the checks of the public ones' bounds."""

import datetime as dt
from collections.abc import Collection, Sequence
from numbers import Real
from typing import Any, TypeVar

import numpy as np
from hypothesis import strategies as st
from hypothesis.strategies import SearchStrategy

from formats.errors import InputError, option

T = TypeVar("T")


def check_bounds(what: str, bounds: Sequence[float], lowest: float, highest: float) -> None:
    """Refuse all but a pair in order. It must be of whole numbers, if these limits are."""
    kinds, numbers = (int, "whole numbers") if isinstance(lowest, int) else (Real, "numbers")
    is_pair = isinstance(bounds, tuple | list) and len(bounds) == 2
    is_numeric = is_pair and all(isinstance(bound, kinds) for bound in bounds)
    if not is_numeric or not lowest <= bounds[0] <= bounds[1] <= highest:
        raise InputError(
            f"{option(what, bounds)} must be the least and the most, "
            f"as {numbers} from {lowest} to {highest}"
        )


def choices(what: str, given: object, known: Collection[Any]) -> SearchStrategy[Any]:
    """Draw one of the given, which must all be known. One value may stand for a list of one."""
    chosen = list(given) if isinstance(given, tuple | list) else [given]
    if not chosen or any(value not in list(known) for value in chosen):
        raise InputError(f"{option(what, given)} must be among {', '.join(map(str, known))}")
    return st.sampled_from(chosen)


def randoms() -> SearchStrategy[np.random.RandomState]:
    """Draw a seeded NumPy generator, for values that should be spread evenly and be unround."""
    return st.integers(0, 2**32 - 1).map(np.random.RandomState)


def anywhere(places: Sequence[T]) -> SearchStrategy[T]:
    """Draw evenly, where `st.sampled_from` would dwell on the first."""
    return randoms().map(lambda random: places[random.randint(len(places))])


def or_missing(values: SearchStrategy[T]) -> SearchStrategy[T | None]:
    """Draw None one time in four. It is also the simplest, so what does not matter drops out."""
    return st.integers(0, 3).flatmap(lambda choice: values if choice else st.none())


def whole_numbers(lowest: int, highest: int) -> SearchStrategy[int]:
    """Draw from a range, and often its two ends."""
    return st.integers(lowest, highest) | st.sampled_from([lowest, highest])


def decimals(lowest: float, highest: float, places: int) -> SearchStrategy[float]:
    counts = whole_numbers(round(lowest * 10**places), round(highest * 10**places))
    return counts.map(lambda count: count / 10**places)


def tuples_of(items: SearchStrategy[T], count: Sequence[int]) -> SearchStrategy[tuple[T, ...]]:
    return st.lists(items, min_size=count[0], max_size=count[1]).map(tuple)


def times() -> SearchStrategy[dt.datetime]:
    moments = st.datetimes(dt.datetime(1946, 1, 1), dt.datetime(2099, 12, 31))
    return moments.map(lambda time: time.replace(second=0, microsecond=0, fold=0))


def winds(knots: Sequence[int] = (0, 199)) -> SearchStrategy[tuple[int, int]]:
    """Draw degrees and knots: often a calm, a north wind, or one of 100 knots or more."""
    lowest, highest = knots
    directions = st.integers(1, 36).map(lambda tens: tens * 10) | st.just(360)
    ranges = [(lowest, highest), (max(lowest, 100), highest), (lowest, min(highest, 0))]
    speeds = st.one_of([st.integers(least, most) for least, most in ranges if least <= most])
    return st.builds(lambda speed, degrees: (degrees if speed else 0, speed), speeds, directions)
