"""Generators for Ho's method: constants, anomalies, classes, tables and networks of stations."""

import numpy as np
from attrs import frozen
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from emulator.ho.constants import CLASSES, MISSING, Constants


def _each_drawn(dtype, shape, elements):
    """Left to itself, hypothesis fills most of an array with one value."""
    return arrays(dtype, shape, elements=elements, fill=st.nothing())


def _quarters(lowest, highest):
    """Quarters add exactly, so an anomaly can lie on the very edge of a class."""
    return st.integers(int(4 * lowest), int(4 * highest)).map(lambda quarters: quarters / 4)


def constant_tables():
    """Constants with edges and weights other than the defaults. No weight is 0 or 1."""
    weights = st.sampled_from([0.35, 0.8, 1.7, 2.6])
    return st.builds(
        Constants,
        near_edge_f=_quarters(1.25, 4.75),
        far_edge_f=_quarters(7, 12),
        fewest_days=st.integers(1, 7),
        neighbours=st.integers(1, 5),
        smallest_area=st.integers(2, 4),
        area_neighbours=st.integers(1, 3),
        negative_weight=weights,
        west_lon=_quarters(-110, -85),
        west_weight=weights,
        near_normal_weight=weights,
    )


def anomalies_f(shape, constants):
    """Arrays of anomalies in °F, often on the edge of a class or within a degree of it."""
    near, far = constants.near_edge_f, constants.far_edge_f
    edges = st.sampled_from([near, -near, far, -far])
    borderline = st.builds(lambda edge, by: edge + by, edges, _quarters(-1, 1))
    return _each_drawn(np.float64, shape, edges | borderline | _quarters(-20, 20))


def daily_anomalies_f(days, stations):
    """(day, station) in °F, with about one day in four missing."""
    values = _quarters(-20, 20).map(lambda value: np.nan if value % 1 == 0.75 else value)
    return _each_drawn(np.float64, (days, stations), values)


def classes(shape):
    """Arrays of classes from 0, well above normal, to 4, far below; some are missing."""
    return _each_drawn(np.int64, shape, st.sampled_from([*range(len(CLASSES)), MISSING]))


def deviates(shape):
    """Arrays of normal deviates of either sign."""
    return _each_drawn(np.float64, shape, _quarters(-4, 4))


@st.composite
def tables(draw):
    """Five by five counts of two weeks or more. Often a class is empty, or holds every week."""
    kind = draw(st.sampled_from(["full", "one empty", "one alone"]))
    chosen = np.arange(5) == draw(st.integers(0, 4))
    table = draw(_each_drawn(np.int64, (5, 5), st.integers(0, 30)))
    table += np.eye(5, dtype=np.int64) * 2
    if kind == "one empty":
        table[chosen] = 0
    if kind == "one alone":
        table[~chosen] = 0
    return table.T if draw(st.booleans()) else table


def independent_tables():
    """Five by five counts whose rows are all in the same proportions."""
    margin = _each_drawn(np.int64, 5, st.integers(1, 12))
    return st.builds(np.outer, margin, margin)


def networks(stations):
    """(station, latitude and longitude) of different places in and around the United States."""
    place = st.tuples(_quarters(25, 49), _quarters(-124, -68))
    return st.lists(place, min_size=stations, max_size=stations, unique=True).map(np.array)


@frozen(eq=False)
class AnomalyChart:
    """A week's anomalies at some places, and the constants by which they are classed."""

    anomalies_f: np.ndarray
    places: np.ndarray
    constants: Constants


@st.composite
def anomaly_charts(draw, stations=8):
    """Charts with areas and borderline stations: all lie about one edge, and one may be missing."""
    constants = draw(constant_tables())
    edge_f = draw(st.sampled_from([constants.near_edge_f, constants.far_edge_f]))
    sign = draw(st.sampled_from([1, -1]))
    chart_f = sign * (edge_f + draw(_each_drawn(np.float64, stations, _quarters(-2, 2))))
    if draw(st.booleans()):
        chart_f[draw(st.integers(0, stations - 1))] = np.nan
    return AnomalyChart(chart_f, draw(networks(stations)), constants)
