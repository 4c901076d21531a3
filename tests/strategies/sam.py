"""Generators for SAM's method. A field is (row, column) on SAM's grid."""

import numpy as np
from hypothesis import strategies as st

from emulator.sam.constants import Constants
from emulator.sam.method.grid import GRID
from emulator.tools.strategies.values import randoms
from formats.arrays import HOUR

X, Y = GRID.xy
LEVEL = np.zeros(GRID.shape)
# The point of the worked examples. It is 11 meshes left of the pole and 60 below, so 61 from it.
COLUMN, ROW = 9, 23


def plane(value, along_x, along_y):
    """Return the field with this value at the worked point, and these slopes a mesh."""
    return value + along_x * (X - COLUMN) + along_y * (Y - ROW)


def unround(lowest, highest):
    """Draw evenly from a range, where `st.floats` would dwell on 0 and on the ends."""
    return randoms().map(lambda random: random.uniform(lowest, highest))


@st.composite
def waves(draw, mean, amplitude):
    """Draw a field of troughs and ridges, some 20 to 60 meshes apart."""
    random = draw(randoms())
    along_x, along_y = random.uniform(0.07, 0.2, 2) * random.choice([-1, 1], 2)
    return mean + amplitude * np.sin(along_x * X + along_y * Y + random.uniform(0, 2 * np.pi))


def hourly(fields, hours=1):
    """Draw (hour, row, column), from hour 0."""
    return st.lists(fields, min_size=hours + 1, max_size=hours + 1).map(np.stack)


def heights_500():
    return waves(5570, 130)


def heights_1000():
    return waves(110, 70)


def terrains():
    return waves(600, 550)


def deficits():
    """Draw dry air beside saturated air, with the sharp edge at which a spline dips below 0."""
    return waves(10, 90).map(lambda field: np.where(field > 0, field + 25, 0))


def constants():
    """Draw the two models' constants, away from their defaults."""
    return st.builds(
        Constants,
        coupling=unround(0.3, 0.9),
        steering=unround(0.3, 0.9),
        thickness_factor=unround(1, 3),
        moisture_500=unround(0.2, 0.6),
        moisture_1000=unround(0.2, 0.8),
        latitude_term_m=unround(100, 200),
        terrain_m_per_mb=unround(0.2, 0.6),
        pma_share=unround(0.03, 0.12),
        smoothing_1000=st.sampled_from([3, 1, 7]),
    )


@st.composite
def networks(draw):
    """Draw the x, y and pressure of 2 to 12 stations on the grid."""
    random, count = draw(randoms()), draw(st.integers(2, 12))
    x, y = random.uniform(0, GRID.columns - 1, count), random.uniform(0, GRID.rows - 1, count)
    return x, y, random.normal(1009, 7, count)


@st.composite
def three_hours_of_deficits(draw):
    """Draw hours that are sent as -00, -99, 000 and 999 about as often as ordinary ones."""
    random = draw(randoms())
    spans = [(-0.15, 0.15), (-130, -30), (0, 0.4), (1000, 1500), (-30, 30), (0, 300)]
    return random.uniform(*spans[random.randint(len(spans))], 3)


@st.composite
def station_weather(draw):
    """Draw twelve estimated deficits, some exactly 0, and whether rain falls: 1, 0 or NaN."""
    random = draw(randoms())
    estimates = random.uniform(1, 150, 12) * random.choice([-1, 0, 1], 12)
    return estimates, random.choice([1, 0, np.nan], 12)


def rain_tables():
    """Draw the four cells of Table 2, none of them empty."""
    return randoms().map(lambda random: random.randint(1, 3000, (2, 2)))


def start_times():
    """Draw any hour of two days."""
    return st.integers(0, 47).map(lambda hours: np.datetime64("1969-07-03T00:00") + hours * HOUR)


@st.composite
def chart_times(draw):
    """Draw the times of a model's charts round those days: close, daily, or too far apart."""
    random = draw(randoms())
    hours = np.arange(random.randint(24), 200, random.choice([6, 24, 36, 72]))
    return np.datetime64("1969-06-30T00:00") + hours * HOUR
