"""One base's search from many targets at once, and the steps that follow it (§3d, §3f)."""

import numpy as np
from attrs import frozen

from emulator.core import scores
from emulator.dool.constants import LISTED
from emulator.dool.method.candidates import Candidates
from emulator.dool.method.choices import Choices
from emulator.dool.method.forecast import Ranked
from emulator.dool.method.grid import circles, holds, widened
from emulator.dool.method.maps import forecast_map
from emulator.dool.method.search import search_areas
from emulator.dool.running import fast
from emulator.dool.running.inputs import Library
from emulator.dool.running.own_quality import measures
from formats.arrays import Bools, Floats, Ints, Time


@frozen(eq=False)
class Season:
    """One base's candidates, to be searched at any of the library's points."""

    library: Library
    candidates: Candidates
    choices: Choices

    @classmethod
    def of(cls, library: Library, base: Time, choices: Choices) -> "Season":
        rows = library.candidate_rows(base, choices)
        dates, charts_m = library.times[rows], library.z500_m[rows]
        climate_m = scores.ratio(np.nansum(charts_m, axis=0), np.isfinite(charts_m).sum(axis=0))
        sequels_m = library.charts(dates + choices.step)
        return cls(library, Candidates(dates, charts_m, sequels_m, climate_m), choices)

    def forecast(self, base_m: Floats, targets: Ints, matched: Ints) -> tuple[Floats, Ranked]:
        """Return `forecast_map`. `matched` has a row of points for each target, or one for all."""
        candidates, choices = self.candidates, self.choices
        areas = search_areas(self.library.points, targets, matched, choices.gradients)
        pattern_m = choices.mirror_if_antilogues(base_m, candidates.climate_m)
        if choices.own_quality:
            measured = measures(pattern_m, candidates.charts_m, areas, choices)
        else:
            measured = fast.squared_quality_of_areas(pattern_m, candidates.charts_m, areas)
        has_hole = np.isnan(candidates.sequels_m.T[areas.targets])
        if has_hole.any():  # if none has, an area that the targets share is ranked only once
            measured = np.where(has_hole, np.nan, measured)
        length = max(LISTED, choices.constants.analogues) + fast.SPARE
        if choices.own_quality:
            listed = fast.lowest_by_partition(measured, length)
        else:
            listed = np.sort(fast.best_by_partition(measured, length))
        return forecast_map(base_m, candidates, areas, listed, choices)

    def integrate(self, base_m: Floats, needed: list[Ints]) -> tuple[Floats, list[Ranked]]:
        """Return the base and each step's map, and each step's analogues (§3f)."""
        charts_m, steps = [base_m], []
        for targets in needed[1:]:
            matched = circles(targets, self.choices.radius)
            chart_m, found = self.forecast(charts_m[-1], targets, matched)
            charts_m.append(chart_m)
            steps.append(found)
        return np.array(charts_m), steps


def points_by_step(wanted: Ints, steps: int, radius: float, covered: Bools) -> list[Ints]:
    """Return the points needed at the base and after each step: each is a radius narrower."""
    needed = [np.unique(wanted[holds(covered, wanted)])]
    for _ in range(steps):
        needed.insert(0, widened(needed[0], radius, covered))
    return needed
