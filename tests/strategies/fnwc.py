"""Generators of what FNWC's method takes.

Large arrays come from a drawn seed: hypothesis's own are mostly one value repeated, in which
nothing correlates and no date fails a check.
"""

import numpy as np
from hypothesis import strategies as st

from emulator.fnwc.constants import HISTORY_DAYS, Constants
from emulator.fnwc.method.grid import GRID
from emulator.tools.strategies.values import randoms

_LAT, _LON = GRID.lat_lon
_TICK = 1 / 64  # sums of these are exact, so a date can lie exactly on a limit


def heights(*shape):
    """Arrays of unrelated heights in metres, as at 500 mb."""
    return randoms().map(lambda random: random.normal(5500, 100, shape))


def anomalies(*shape):
    """Arrays of heights in metres, less their mean along the last axis."""
    return heights(*shape).map(lambda charts: charts - charts.mean(axis=-1, keepdims=True))


def correlations(*shape):
    """Arrays of unequal correlations."""
    return randoms().map(lambda random: random.uniform(-1, 1, shape))


def normalized_values(*shape):
    """Arrays of unequal values of N."""
    return randoms().map(lambda random: random.normal(1, 1, shape))


def rings():
    """Masks of the grid that circle the pole: a cap, or a belt that leaves the pole out."""
    edges = st.tuples(st.integers(0, 25), st.sampled_from([90, 75]))
    return edges.map(lambda edge: (edge[0] < _LAT) & (edge[1] >= _LAT))


@st.composite
def regions(draw):
    """Masks of the grid between two meridians and two parallels, which do not circle the pole."""
    west, width = draw(st.integers(-180, 179)), draw(st.integers(50, 240))
    south, north = draw(st.integers(10, 35)), draw(st.integers(60, 85))
    return ((_LON - west) % 360 < width) & (south < _LAT) & (north > _LAT)


def coverages():
    """Masks of the grid points that an archive covers: a ring or a region."""
    return rings() | regions()


def smoothing_constants():
    """Constants with any two strengths of smoothing."""
    return st.builds(Constants, sr_alpha=st.floats(0.1, 8), sv_alpha=st.floats(9, 200))


@st.composite
def tied_rankings(draw):
    """N for some dates, and how many to keep. Many are equal, or differ only by rounding error."""
    random = draw(randoms())
    dates = random.randint(2, 60)
    n = random.choice([-1.37, 0.0, 0.52, 1.81, 2.29], dates) + random.choice([0, 1e-12], dates)
    return n, random.randint(1, dates + dates // 2 + 1)


@st.composite
def history_constants(draw):
    """Constants with any limits and steps for the history check, and any numbers of dates."""
    random = draw(randoms())
    members = random.randint(1, 11)
    return Constants(
        recent_limit=random.randint(0, 128) * _TICK,
        earlier_limit=random.randint(0, 256) * _TICK,
        recent_step=random.randint(2, 32) * _TICK,
        earlier_step=random.randint(2, 32) * _TICK,
        members=members,
        survivors=members + random.randint(1, 11),
    )


@st.composite
def histories(draw, constants=None):
    """N as (days back from 0 to 10, date), best first, and the constants for its history check.

    The limits must widen not at all, once or many times, each as often. In a quarter of the
    examples the dates run out: there are fewer than must pass. Some lie exactly on a limit.
    """
    if constants is None:
        constants = draw(history_constants())
    random = draw(randoms())
    widenings = random.choice([0, 1, random.randint(2, 15)])
    needed, spare = constants.survivors, random.randint(1, 21)
    if random.rand() < 1 / 4 and needed > 1:
        needed, spare = random.randint(1, needed), 0

    # The widening at which each date is first to pass. The last that is needed settles it.
    sooner = random.randint(0, widenings + 1, needed - 1)
    later = widenings + random.randint(0, 4, spare)
    passes_at = random.permutation([*sooner, widenings, *later])
    today = np.sort(random.randint(96, 160, len(passes_at)))[::-1] * _TICK
    dates = [_history(n, at, constants, random) for n, at in zip(today, passes_at, strict=True)]
    return np.column_stack(dates), constants


def _history(today, widenings, constants, random):
    """One date's N, of which one five-day mean needs this many widenings and the other no more."""
    limits = np.array([constants.recent_limit, constants.earlier_limit])
    steps = np.array([constants.recent_step, constants.earlier_step])
    room = random.randint(0, 64, 2) * _TICK
    room[random.randint(2)] = random.choice([0, _TICK])
    means = today - (limits + widenings * steps - room)
    wobble = random.randint(-64, 65, (2, HISTORY_DAYS // 2)) * _TICK
    wobble[:, -1] -= wobble.sum(axis=1)
    return np.append(today, means[:, None] + wobble)


@st.composite
def member_values(draw, lowest, highest):
    """A whole number for each of ten members. None, some or all are missing, and so NaN."""
    random = draw(randoms())
    missing = random.rand(10) < random.choice([0, 0.3, 1], p=[0.4, 0.35, 0.25])
    return np.where(missing, np.nan, random.randint(lowest, highest + 1, 10))


def member_winds():
    """Ten members' directions in degrees, and their speeds in knots."""
    directions = randoms().map(lambda random: 5.0 * random.randint(1, 73, 10))
    return st.tuples(directions, member_values(1, 60))
