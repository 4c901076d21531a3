"""The paper's experiments on a few cases: maps, fixed areas, a second step and other radii."""

import numpy as np
from attrs import frozen

from emulator.core import scores
from emulator.dool.method.choices import Choices
from emulator.dool.method.forecast import Estimate
from emulator.dool.method.grid import block, circles, holds
from emulator.dool.method.scoring import Heights
from emulator.dool.running.inputs import Library
from emulator.dool.running.season import Season, points_by_step
from formats.arrays import Bools, Floats, Ints, Time

RADII = (0.0, 1.0, 2**0.5, 2.0, 8**0.5, 3.0, 4.0)
SEARCHES = ("fixed_5_by_5", "fixed_9_by_9", "moving")
MEANS = ("ana1", "ana5")


@frozen(eq=False)
class MapCase:
    maps: dict[tuple[str, str], Heights]  # on the 5 by 5 block, by one of SEARCHES and of MEANS
    errors_by_lead_m: dict[str, Floats]  # at the target, at the start and after each of two steps
    errors_by_radius_m: Estimate  # rms of the ten at the target, for each of RADII


def points_needed(target: int, radius: float, covered: Bools) -> Ints:
    wide = block(target, 4).points
    for_maps = points_by_step(block(target, 2).points, 1, radius, covered)[0]
    for_two_steps = points_by_step(np.array([target]), 2, radius, covered)[0]
    return np.unique(np.concatenate([wide[holds(covered, wide)], for_maps, for_two_steps]))


def map_case(
    library: Library, base: Time, target: int, choices: Choices, covered: Bools
) -> MapCase:
    season = Season.of(library, base, choices)
    observed = library.charts(base + np.arange(3) * choices.step)
    return MapCase(
        _maps(season, observed, target, covered),
        _errors_by_lead(season, observed, target, covered),
        _errors_by_radius(season, observed, target, covered),
    )


def _maps(
    season: Season, observed: Floats, target: int, covered: Bools
) -> dict[tuple[str, str], Heights]:
    """Return Table 4's maps, from one set of analogues for the block or a set for each point."""
    points = block(target, 2).points
    inside = holds(covered, points)
    areas = (
        points.reshape(1, -1),
        block(target, 4).points.reshape(1, -1),
        circles(points[inside], season.choices.radius),
    )
    controls = season.library.at(np.array([*observed[:2], season.candidates.climate_m]), points)
    maps = {}
    for search, area in zip(SEARCHES, areas, strict=True):
        _, found = season.forecast(observed[0], points[inside], area)
        for mean, count in zip(MEANS, (1, season.choices.constants.weighted), strict=True):
            estimate = np.full((2, *points.shape), np.nan)
            estimate[:, inside] = found.weighted(count)
            maps[search, mean] = Heights(*estimate, *controls)
    return maps


def _errors_by_lead(
    season: Season, observed: Floats, target: int, covered: Bools
) -> dict[str, Floats]:
    """Return the errors at the target, at the start and after each of two steps (Figure 7)."""
    needed = points_by_step(np.array([target]), 2, season.choices.radius, covered)
    charts, steps = season.integrate(observed[0], needed)
    truth, ours = season.library.at(np.array([observed, charts]), np.array(target))
    first_step = steps[0][np.searchsorted(needed[1], target)]
    ours[0] = first_step.weighted(season.choices.constants.weighted).initial_m
    return {
        "ana5": ours - truth,
        "persistence": truth[0] - truth,
        "first_step_held": np.array([np.nan, ours[1], ours[1]]) - truth,
    }


def _errors_by_radius(season: Season, observed: Floats, target: int, covered: Bools) -> Estimate:
    """Return the errors for each radius (Figure 3), or NaN if its circle leaves the archive."""
    here = np.array([target])
    truth = season.library.at(observed, here)[:, 0]
    each_circle = [circles(here, radius)[0] for radius in RADII]
    matched = np.full((len(RADII), len(each_circle[-1])), -1)  # so that one search does for all
    for row, circle in zip(matched, each_circle, strict=True):
        row[: len(circle)] = circle
    _, found = season.forecast(observed[0], here.repeat(len(RADII)), matched)
    initial, forecast = np.full((2, len(RADII)), np.nan)
    for place, circle in enumerate(each_circle):
        if holds(covered, circle).all():
            ten = found[place, : season.choices.constants.analogues]
            ten = ten[np.isfinite(ten.q_m)]
            initial[place] = scores.rms(ten.initial_m - truth[0])
            forecast[place] = scores.rms(ten.forecast_m - truth[1])
    return Estimate(initial, forecast)
