"""Generators for BESK: charts, weights, networks of stations, constants and 40-bit words."""

import numpy as np
from hypothesis import strategies as st

from emulator.besk.constants import Constants
from emulator.besk.method.fixed_point import ONE
from emulator.besk.method.preliminary import Normals, Preliminary
from emulator.besk.method.stations import Stations, density

SHAPE = 10, 13  # rows and columns: a station can reach an edge, or fall short of it


def _uniform_arrays(lowest, highest, shape):
    """Arrays whose values all differ. One seed is much quicker to draw than each value."""
    seeds = st.integers(0, 2**32 - 1)
    return seeds.map(lambda seed: np.random.RandomState(seed).uniform(lowest, highest, shape))


def _eighths(lowest, highest):
    """Eighths of a mesh are exact in binary, so no rounding moves a point across a circle."""
    return st.integers(round(8 * lowest), round(8 * highest)).map(lambda count: count / 8)


def _whole(lowest, highest):
    return st.integers(lowest, highest).map(float)


def charts(shape=SHAPE):
    """Heights of 500 mb in metres, as (row, column). They are rough, and have no symmetry."""
    return _uniform_arrays(5300, 5700, shape)


def weights(shape=SHAPE):
    """A positive weight for each grid point."""
    return _uniform_arrays(0.02, 0.6, shape)


def sigmas(shape=SHAPE):
    """An rms error in metres for each grid point."""
    return _uniform_arrays(15, 120, shape)


def whole_number_fields(shape):
    """Fields of -2 to 2, in which neighbours are often equal and a slope is often just zero."""
    return _uniform_arrays(-2.5, 2.5, shape).map(np.round)


def normals(shape=SHAPE):
    """What a normals tape holds: the normal heights, the forecast's weights and the normal's."""
    return st.builds(Normals, charts(shape), weights(shape), weights(shape))


def preliminary_fields(shape=SHAPE):
    """A first guess, with its weights."""
    return st.builds(Preliminary, charts(shape), weights(shape))


def radii():
    """Constants with the paper's radii, or with others; a wind may then outreach a height."""
    others = st.builds(Constants, wind_radius=_eighths(1, 4.75), height_radius=_eighths(1, 5.5))
    wind_further = st.builds(Constants, wind_radius=_whole(3, 4), height_radius=_whole(0, 2))
    return st.one_of(st.just(Constants()), others, wind_further)


def places(shape=SHAPE):
    """An (x, y) in meshes. Half are grid points, which have others exactly 3 and 5 meshes off."""
    right, top = shape[1] - 1, shape[0] - 1
    grid_points = st.tuples(_whole(0, right), _whole(0, top))
    return grid_points | st.tuples(_eighths(0, right), _eighths(0, top))


@st.composite
def networks(draw, shape=SHAPE, most=6):
    """Stations on a grid, with the densities of part II. Some crowd, and some have no wind."""
    x, y = np.array(draw(st.lists(places(shape), min_size=1, max_size=most))).T
    count = len(x)
    if count > 1 and draw(st.booleans()):  # the last moves beside the first, toward the middle
        x[-1] = x[0] + np.sign(shape[1] / 2 - x[0]) * draw(_eighths(0, 1.25))
        y[-1] = y[0]
    has_wind = draw(st.lists(st.booleans(), min_size=count, max_size=count))
    slope_x, slope_y = np.where(has_wind, draw(_uniform_arrays(-90, 90, (2, count))), np.nan)
    return Stations(
        station=np.array([f"S{number}" for number in range(count)]),
        x=x,
        y=y,
        height_m=draw(charts(count)),
        slope_x=slope_x,
        slope_y=slope_y,
        knots_per_slope=draw(_uniform_arrays(0.4, 1.1, count)),
        density=density(x, y, Constants().density_radius),
    )


def misses(tolerance):
    """A report's departure, either way: within the tolerance, exactly on it, or beyond it."""
    shares = st.one_of(st.floats(0, 0.99), st.just(1.0), st.floats(1.01, 3))
    return st.builds(lambda share, sign: sign * share * tolerance, shares, st.sampled_from([1, -1]))


def words():
    """Any 40-bit word, as its count of 2**-39. Small counts and the two ends are favoured."""
    spread = _uniform_arrays(-ONE, ONE - 1, None).map(round)
    return st.one_of(spread, st.integers(-9, 9), st.sampled_from([-ONE, ONE - 1]))


def terms():
    """Two words to add. Many sums are the last that fit, or the first that overflow."""
    sums = st.sampled_from([-ONE - 1, -ONE, ONE - 1, ONE])
    on_the_limit = st.builds(_split, sums, st.integers(2, ONE - 1))
    return st.tuples(words(), words()) | on_the_limit


def _split(total, size):
    first = size if total > 0 else -size
    return first, total - first


def factors():
    """Two words to multiply. Many products lie halfway between words; -1 times -1 overflows."""
    halfway = st.tuples(st.sampled_from([ONE // 2, -ONE // 2]), words().map(lambda word: word | 1))
    return st.one_of(st.tuples(words(), words()), halfway, st.just((-ONE, -ONE)))


def dividends_and_divisors():
    """Two words to divide. Many quotients fit; others overflow, or have a divisor of zero."""
    any_two = st.tuples(words(), words())
    smaller_first = any_two.map(lambda pair: tuple(sorted(pair, key=abs)))
    return st.one_of(smaller_first, any_two, st.tuples(words(), st.just(0)))
