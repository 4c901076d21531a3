"""Generators for van den Dool's method: heights, times, points of the grid and whole searches."""

import datetime as dt

import numpy as np
from attrs import frozen
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from emulator.dool.constants import Constants
from emulator.dool.method.candidates import Candidates
from emulator.dool.method.choices import Choices
from emulator.dool.method.grid import LAT, LATS, LONS, Area, circles
from emulator.dool.method.maps import forecast_map
from emulator.dool.method.search import search_areas


def heights_m(shape):
    """Arrays of 500 mb heights in eighths of a metre, so that sums are exact and ties stay ties."""
    eighths = arrays(np.int64, shape, elements=st.integers(0, 1200 * 8), fill=st.nothing())
    return eighths.map(lambda drawn: 4800 + drawn / 8)


def offsets_m():
    """Heights to add to a whole chart, in eighths of a metre."""
    return st.integers(-4000, 4000).map(lambda eighths: eighths / 8)


def scales():
    """Factors of either sign that keep `heights_m` exact."""
    return st.sampled_from([-1.0, 1.75, -2.25, 0.625, 3.5])


def synoptic_times():
    """Times at 00, 06, 12 or 18Z from 1948 to 2030, often a leap day or the turn of a year."""
    awkward = st.sampled_from([dt.date(1964, 2, 29), dt.date(1976, 12, 31), dt.date(1977, 1, 1)])
    dates = awkward | st.dates(dt.date(1948, 1, 1), dt.date(2030, 12, 31))
    hours = st.sampled_from([0, 6, 12, 18])
    return st.builds(lambda date, hour: np.datetime64(f"{date}T{hour:02}:00"), dates, hours)


def grid_points():
    """Numbers of points, often by the southern edge, the pole or the 180th meridian."""
    rows = st.sampled_from([0, len(LATS) - 2, len(LATS) - 1]) | st.integers(0, len(LATS) - 1)
    columns = st.sampled_from([0, len(LONS) - 1]) | st.integers(0, len(LONS) - 1)
    return st.builds(lambda row, column: row * len(LONS) + column, rows, columns)


def radii():
    """The paper's radii in grid units, as a user types them."""
    return st.sampled_from([1, 1.41, 2, 2.83, 3, 4])


@st.composite
def ranked_q_m(draw, count):
    """The Q of so many analogues, best first. Often the best one or two have a Q of zero."""
    hundredths = draw(st.lists(st.integers(1, 30_000), min_size=count, max_size=count))
    q_m = np.sort(hundredths) / 100
    q_m[: draw(st.sampled_from([0, 0, 1, 2]))] = 0
    return q_m


@st.composite
def unranked_q_m(draw):
    """The Q of candidates in order of date, with ties, ties but for a last bit, and NaN."""
    size = draw(st.sampled_from([3, 6, 40]))
    few = st.sampled_from([np.nan, 3.7, 3.7 + 1e-12, 0, 41.3, 41.31])
    return draw(arrays(np.float64, size, elements=few, fill=st.nothing()))


@frozen(eq=False)
class Search:
    """What a forecast map is made from. Charts are (..., row, column) of the area."""

    area: Area
    base_m: np.ndarray
    candidates_m: np.ndarray
    sequels_m: np.ndarray
    radius: float
    count: int


@st.composite
def searches(draw):
    """Six candidates on three rows by four columns, anywhere on the grid.

    Often one candidate is a copy of the base, or the last is a copy of the first.
    """
    row, column = divmod(draw(grid_points()), len(LONS))
    area = Area(min(row, len(LATS) - 3) + np.arange(3), column + np.arange(4))
    radius, count = draw(st.sampled_from([1, 0, 1.41, 2])), draw(st.integers(1, 4))
    copied = draw(st.sampled_from([None, "base", "candidate"]))
    # Drawn one by one, 156 heights are slow to make and mostly alike.
    random = np.random.RandomState(draw(st.integers(0, 10**6)))
    charts_m = 5200 + random.randint(400 * 8, size=(13, 3, 4)) / 8
    base_m, candidates_m, sequels_m = charts_m[0], charts_m[1:7], charts_m[7:]
    if copied == "base":
        candidates_m[2] = base_m
    if copied == "candidate":
        candidates_m[-1] = candidates_m[0]
    return Search(area, base_m, candidates_m, sequels_m, radius, count)


def on_the_grid(charts_m, points):
    """Charts of the whole grid, which have these heights at the points and NaN elsewhere."""
    whole_m = np.full((*charts_m.shape[: -points.ndim], LAT.size), np.nan)
    whole_m[..., points] = charts_m
    return whole_m


def plain_map(base_m, charts_m, sequels_m, radius, count):
    """`forecast_map` with every candidate listed, wherever the base has a height."""
    points = np.flatnonzero(np.isfinite(base_m))
    dates = np.arange(len(charts_m)).astype("M8[D]")
    candidates = Candidates(dates, charts_m[:, points], sequels_m[:, points], base_m[points])
    areas = search_areas(points, points, circles(points, radius), gradients=False)
    listed = np.tile(np.arange(len(dates)), (len(points), 1))
    choices = Choices(Constants(weighted=count), radius, False, False, False)
    forecast_m, _ = forecast_map(base_m[points], candidates, areas, listed, choices)
    return on_the_grid(forecast_m, points)
