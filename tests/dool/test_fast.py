"""Each quick form against the plain one in `method`."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from emulator import dool
from emulator.dool.constants import Constants
from emulator.dool.method import grid
from emulator.dool.method.candidates import Candidates
from emulator.dool.method.choices import Choices
from emulator.dool.method.extensions import adjacent_pairs
from emulator.dool.method.grid import block, circles
from emulator.dool.method.maps import forecast_map
from emulator.dool.method.search import best_analogues, lowest, quality, search_areas
from emulator.dool.running import fast
from tests.made_up import weather
from tests.reaching import reached, reaches
from tests.strategies.dool import on_the_grid, plain_map, unranked_q_m

seeds = st.integers(0, 10**6)
COVERED = (grid.LAT > 60) & (np.abs(grid.LON) < 50)
POINTS = np.flatnonzero(COVERED)


@reaches("heights", "gradients", "a cut circle", "a whole circle")
@given(seeds, st.sampled_from([1, 1.41, 2, 3]), st.booleans())
def test_the_quality_at_many_targets(seed, radius, gradients):
    random = np.random.RandomState(seed)
    charts, targets = random.normal(5400, 100, (6, grid.LAT.size)), random.choice(POINTS, 4)
    areas = search_areas(POINTS, targets, grid.circles(targets, radius), gradients)
    squares = fast.squared_quality_of_areas(charts[0, POINTS], charts[1:, POINTS], areas)
    for target, quick in zip(targets, squares, strict=True):
        circle = grid.widened(np.array([target]), radius, COVERED)
        terms = charts[:, circle]
        if gradients:
            ahead, behind = adjacent_pairs(circle)
            terms = (charts[:, ahead] - charts[:, behind])[:, np.isin(ahead, circle)]
        np.testing.assert_allclose(np.sqrt(quick), quality(terms[0], terms[1:]))
        is_whole = len(circle) == grid.circles(targets, radius).shape[1]
        reached("a whole circle" if is_whole else "a cut circle")
    reached("gradients" if gradients else "heights")


@given(seeds)
def test_the_quality_of_every_pair(seed):
    bases, candidates = np.random.RandomState(seed).normal(5400, 100, (2, 7, 13))
    np.testing.assert_allclose(
        fast.squared_quality_of_pairs(bases, candidates), quality(bases[:, None], candidates) ** 2
    )


@reaches("a tie for the last place", "a hole is listed", "too few candidates")
@given(unranked_q_m(), st.integers(1, 9))
def test_the_best_with_ties_and_holes(q_m, count):
    best = best_analogues(q_m, count)
    assert fast.best_by_partition(q_m**2, count).tolist() == best.tolist()
    assert fast.lowest_by_partition(q_m, count).tolist() == lowest(q_m, count).tolist()
    reached("a tie for the last place", q_m[best[-1]] in np.delete(q_m, best))
    reached("a hole is listed", np.isnan(q_m[best]).any())
    reached("too few candidates", len(q_m) < count)


@pytest.mark.parametrize("radius", [0, 1, 2])
def test_a_run_is_the_plain_plain_map(tmp_path, radius):
    lat, lon = np.arange(38.0, 59, 4), np.arange(-15.0, 16, 5)
    made = weather("2002-12-10T00", "2003-01-05T00", hours=12, seed=radius, lat=lat, lon=lon)
    charts = np.full((len(made.times), grid.LAT.size), np.nan)
    charts[:, np.isin(grid.LAT, lat) & np.isin(grid.LON, lon)] = made.z500.reshape(len(charts), -1)
    path = made.write(tmp_path / "a.nc")
    forecast = dool.run(path, made.times[-1], at=(46, 0), radius=radius, area="38,58,-15,15")
    plain = plain_map(charts[-1], charts[:-11], charts[1:-10], radius, 5)  # not the last 5 days
    np.testing.assert_allclose(forecast.z500_m[1].ravel(), plain[np.isfinite(plain)])


@reaches("a hole", "a tie", "a perfect analogue", "few candidates", "many")
@given(
    seeds,
    st.sampled_from([0, 1, 2.0]),
    st.sampled_from([6, 40, 256, 400]),
    st.sampled_from(["holes", "a copy of a candidate", "a copy of a base"]),
)
def test_many_maps_at_once_are_the_plain_ones(seed, radius, count, planted):
    random, points = np.random.RandomState(seed), np.sort(block(400, 2).points.ravel())
    bases, then, later = (
        5500 + 100 * random.normal(size=(rows, len(points))) for rows in (3, count, count)
    )
    allowed = random.rand(3, count) < 0.7
    allowed[:, :6] = True
    if planted == "holes":
        then[6:][random.rand(count - 6, len(points)) < 0.01] = np.nan
    if planted == "a copy of a candidate":
        then[5] = then[1]
    if planted == "a copy of a base":
        then[3] = bases[0]
    candidates = Candidates(np.arange(count).astype("M8[D]"), then, later, bases[0])
    areas = search_areas(points, points, circles(points, radius), gradients=False)
    choices = Choices(Constants(), radius, research=False, antilogues=False, gradients=False)
    short_lists = fast.ShortLists(candidates, areas.columns, allowed, 5).for_bases(bases)
    for base, own, listed in zip(bases, allowed, short_lists, strict=True):
        ours, _ = forecast_map(base, candidates, areas, listed, choices)
        charts = [on_the_grid(chart, points) for chart in (base, then[own], later[own])]
        np.testing.assert_allclose(ours, plain_map(*charts, radius, 5)[points], atol=1e-6)
    reached("a hole", np.isnan(then).any())
    reached("a tie", planted == "a copy of a candidate" and count <= 40)
    reached("a perfect analogue", planted == "a copy of a base")
    reached("many" if count > 256 else "few candidates")  # which fill the groups without padding
