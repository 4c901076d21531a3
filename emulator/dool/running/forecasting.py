"""One forecast from an archive: the list at the target, and the maps round it."""

from typing import NamedTuple

import numpy as np
from attrs import evolve, frozen

from emulator.core.archive import Archive
from emulator.core.calendar import When, iso, iso_date, parse_time, span
from emulator.core.ties import warn_of_ties
from emulator.core.truth import outcome_only
from emulator.core.workers import workers
from emulator.dool.constants import USUAL_HOUR, Constants
from emulator.dool.method.choices import Choices
from emulator.dool.method.forecast import Ranked
from emulator.dool.method.grid import Area, circles, holds, place_of
from emulator.dool.method.maps import qualities
from emulator.dool.method.search import as_ranked, search_areas
from emulator.dool.running.areas import require_circle
from emulator.dool.running.inputs import onto_grid
from emulator.dool.running.own_quality import measures
from emulator.dool.running.season import Season, points_by_step
from formats.arrays import DAY, Floats, Ints, Time, Times
from formats.errors import InputError, option


class Match(NamedTuple):
    date: Time
    q_m: float
    measure: float


@frozen(eq=False)
class FirstSearch:
    """The first search at the target, candidate by candidate."""

    circle: Ints
    pattern_m: Floats  # the base over the circle, mirrored for antilogues
    climate_m: Floats  # over the circle
    dates: Times
    circles_m: Floats  # (candidate, point)
    initial_m: Floats  # at the target, as are the sequels
    sequels_m: Floats
    q_m: Floats  # NaN where the circle or the sequel has a hole
    measure: Floats  # what ranks them, lowest first: Q, or what the user's `quality` returned


@frozen(eq=False, kw_only=True, repr=False)
class AnalogueForecast:
    date: Time
    times: Times  # the base's, and each step's
    place: tuple[float, float]
    choices: Choices
    candidates: int
    skipped: int
    base_m: float  # at the target, as are the steps, estimates, neighbours and search
    steps: list[Ranked]
    estimates: list[dict[str, float]]  # ana1, ana5 and the spread of each step
    neighbours: list[Match]  # the base and its neighbours in time
    search: FirstSearch
    area: Area
    cut_circles: int
    z500_m: Floats  # (time, row, column)
    verifying_m: Floats  # only for scoring; NaN where the archive has nothing


def base_time(archive: Archive, date: When | None) -> Time:
    available = archive.times("z500")
    if date is None:
        raise InputError(
            f"runs from {span(available)}", file=archive.name, advice=f"choose a {option('date')}"
        )
    if (base := parse_time(date, USUAL_HOUR, available)) not in available:
        cause = f"has no chart for {iso(base)}; it runs from {span(available)}"
        advice = f"give real analyses with {option('archive')}"
        raise InputError(cause, file=archive.name, advice=advice if archive.simulated else "")
    return base


def analogue_forecast(
    archive: Archive, base: Time, choices: Choices, *, target: int, area: Area, steps: int
) -> AnalogueForecast:
    name, constants = archive.name, choices.constants
    on_grid, choices = onto_grid(archive, base, choices)
    require_circle(on_grid.covered, target, choices.radius, name)
    needed = points_by_step(np.append(area.points, target), steps, choices.radius, on_grid.covered)
    with workers() as pool:
        times_needed = on_grid.times_needed(np.array([base]), steps, choices)
        library = on_grid.read(times_needed, needed[0], pool)
    times = base + np.arange(steps + 1) * choices.step
    observed_m = library.charts(times)
    circle = circles(np.array([target]), choices.radius)[0]
    if np.isnan(library.at(observed_m[0], circle)).any():
        raise InputError(
            f"the chart of {iso(base)} has missing values within the circle", file=name
        )
    season = Season.of(library, base, choices)
    search = _first_search(season, base, target, circle)
    if (usable := int(np.isfinite(search.q_m).sum())) < constants.analogues:
        raise InputError(
            f"only {usable} candidates lie within {constants.window_days} days of "
            f"{iso_date(base)} in any year that may be searched; {constants.analogues} are needed",
            file=name,
            advice="give an archive with more years before the date",
        )

    charts_m, found = season.integrate(observed_m[0], needed)
    at_target = [
        ranked[np.searchsorted(targets, target), :usable]
        for ranked, targets in zip(found, needed[1:], strict=True)
    ]
    warn_of_ties(at_target[0].dates, at_target[0].q_m.round(9))
    is_whole = holds(on_grid.covered, circles(needed[1], choices.radius)).all(axis=1)
    return AnalogueForecast(
        date=base,
        times=times,
        place=place_of(target),
        choices=choices,
        candidates=usable,
        skipped=len(season.candidates.dates) - usable,
        base_m=float(library.at(observed_m[0], np.array(target))),
        steps=at_target,
        estimates=[_estimates(ranked, constants) for ranked in at_target],
        neighbours=_neighbours(season, base, target),
        search=search,
        area=area,
        cut_circles=int((~is_whole).sum()),
        z500_m=library.at(charts_m, area.points),
        verifying_m=outcome_only(library.at(observed_m, area.points), archive, times),
    )


def _estimates(found: Ranked, constants: Constants) -> dict[str, float]:
    return {
        "ana1_m": float(found.weighted(1).forecast_m),
        "ana5_m": float(found.weighted(constants.weighted).forecast_m),
        "spread_m": float(found.spread_m(constants.analogues)),
    }


def _matches_at_target(
    season: Season, base: Time, target: int, charts_m: Floats
) -> tuple[Floats, Floats]:
    """Return the Q of any charts, candidates or not, and the numbers that rank them."""
    library, choices, targets = season.library, season.choices, np.array([target])
    circle = circles(targets, choices.radius)
    areas = search_areas(library.points, targets, circle, choices.gradients)
    others, rows = evolve(season.candidates, charts_m=charts_m), np.arange(len(charts_m))
    base_m = library.chart(base)
    q_m = qualities(base_m, others, areas, rows[None], choices)[0]
    if not choices.own_quality:
        return q_m, as_ranked(q_m)
    pattern_m = choices.mirror_if_antilogues(base_m, others.climate_m)
    return q_m, measures(pattern_m, others.charts_m, areas, choices)[0]


def _neighbours(season: Season, base: Time, target: int) -> list[Match]:
    available, choices = season.library.times, season.choices
    is_near = np.abs(available - base) <= choices.constants.neighbour_days * DAY
    dates = available[is_near & (choices.research | (available <= base))]
    q_m, measure = _matches_at_target(season, base, target, season.library.charts(dates))
    return [match for match in map(Match, dates, q_m, measure) if np.isfinite(match.q_m)]


def _first_search(season: Season, base: Time, target: int, circle: Ints) -> FirstSearch:
    library, candidates, choices = season.library, season.candidates, season.choices
    pattern_m = choices.mirror_if_antilogues(library.chart(base), candidates.climate_m)
    sequels_m = library.at(candidates.sequels_m, np.array(target))
    q_m, measure = _matches_at_target(season, base, target, candidates.charts_m)
    q_m[np.isnan(sequels_m)] = measure[np.isnan(sequels_m)] = np.nan
    return FirstSearch(
        circle=circle,
        pattern_m=library.at(pattern_m, circle),
        climate_m=library.at(candidates.climate_m, circle),
        dates=candidates.dates,
        circles_m=library.at(candidates.charts_m, circle),
        initial_m=library.at(candidates.charts_m, np.array(target)),
        sequels_m=sequels_m,
        q_m=q_m,
        measure=measure,
    )
