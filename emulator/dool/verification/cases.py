"""Point forecasts from many bases (§3c). Bases of one season share a block of products."""

import numpy as np
from attrs import frozen

from emulator.dool.method.candidates import Candidates
from emulator.dool.method.choices import Choices
from emulator.dool.method.forecast import Ranked
from emulator.dool.method.grid import circles
from emulator.dool.method.maps import analogues
from emulator.dool.method.scoring import Heights
from emulator.dool.method.search import SearchAreas, lowest, search_areas
from emulator.dool.running import fast
from emulator.dool.running.inputs import Library
from emulator.dool.running.own_quality import measures
from formats.arrays import Bools, Floats, Ints, Times


@frozen(eq=False)
class Cases:
    """The forecasts at the target that were verified, with a row for each base."""

    dates: Times
    analogues: Ranked  # (case, analogue)
    base_m: Floats  # B
    verifying_m: Floats  # V
    climate_m: Floats  # C

    def heights(self, count: int) -> Heights:
        """Return the five heights, with the weighted mean of the best few as the forecast."""
        estimate = self.analogues.weighted(count)
        return Heights(*estimate, self.base_m, self.verifying_m, self.climate_m)


def point_forecasts(library: Library, bases: Times, target: int, choices: Choices) -> Cases:
    """Return the cases that have a whole circle, a verifying height and enough candidates."""
    targets, count = np.array([target]), choices.constants.analogues
    points = np.unique(circles(targets, choices.radius))
    circle = search_areas(points, targets, points[None], choices.gradients)
    library = Library(
        library.times, points, np.ascontiguousarray(library.at(library.z500_m, points))
    )
    charts_m, sequels_m = library.z500_m, library.charts(library.times + choices.step)
    centre = circle.targets[0]
    usable = np.isfinite(charts_m).all(axis=1) & np.isfinite(sequels_m[:, centre])
    rows = library.rows(bases)
    rows = rows[(rows >= 0) & usable[rows]]

    listed, climate_m = _short_lists(library, circle, usable, rows, choices)
    enough = (listed >= 0).sum(axis=1) >= count
    rows, listed, climate_m = rows[enough], listed[enough], climate_m[enough]
    if not choices.own_quality:
        listed.sort()
    candidates = Candidates(library.times, charts_m, sequels_m, climate_m)
    found = analogues(charts_m[rows], candidates, circle, listed[:, None], choices)
    return Cases(
        dates=library.times[rows],
        analogues=found[:, 0, :count],
        base_m=charts_m[rows, centre],
        verifying_m=sequels_m[rows, centre],
        climate_m=climate_m[:, centre],
    )


def _short_lists(
    library: Library, circle: SearchAreas, usable: Bools, bases: Ints, choices: Choices
) -> tuple[Ints, Floats]:
    """Return the rows of each base's likeliest candidates, padded with -1, and its climate."""

    def terms(charts_m: Floats) -> Floats:
        if not choices.gradients:
            return charts_m
        differences_m = circle.terms(charts_m, np.arange(len(charts_m)))[0]
        return np.compress(circle.inside[0], differences_m, axis=1)

    length = choices.constants.analogues + fast.SPARE
    listed = np.full((len(bases), length), -1)
    climate_m = np.zeros((len(bases), len(library.points)))
    holes, filled_m = np.isnan(library.z500_m), np.nan_to_num(library.z500_m)
    has_hole, terms_m = np.asarray(holes.any(axis=1)), terms(filled_m)
    # The user's function is given the points in the order in which a run gives them.
    target = library.points[circle.targets]
    as_in_a_run = search_areas(
        library.points, target, circles(target, choices.radius), choices.gradients
    )
    seasons, season_of_row = np.unique(library.seasons, return_inverse=True)
    for season in np.unique(season_of_row[bases]):
        group = np.flatnonzero(season_of_row[bases] == season)
        others = np.flatnonzero(choices.in_season(seasons, seasons[season])[season_of_row])
        allowed = choices.in_time(library.times[others], library.times[bases[group], None])
        holed = np.flatnonzero(has_hole[others])
        missing = allowed[:, holed].astype(int) @ holes[others[holed]]
        counts = allowed.sum(axis=1, keepdims=True) - missing
        climate_m[group] = allowed @ filled_m.take(others, axis=0) / np.maximum(counts, 1)
        allowed &= usable[others]
        patterns_m = choices.mirror_if_antilogues(library.z500_m[bases[group]], climate_m[group])
        if choices.own_quality:
            for case, pattern_m, its_own in zip(group, patterns_m, allowed, strict=True):
                rows = others[its_own]
                measured = measures(pattern_m, library.z500_m[rows], as_in_a_run, choices)[0]
                listed[case, : len(rows)] = rows[lowest(measured, length)]
            continue
        squares = fast.squared_quality_of_pairs(terms(patterns_m), terms_m.take(others, axis=0))
        squares[~allowed] = np.inf
        places = fast.best_by_partition(squares, length)
        is_allowed = np.take_along_axis(allowed, places, axis=1)
        listed[group, : places.shape[1]] = np.where(is_allowed, others[places], -1)
    return listed, climate_m
