"""One base's search from many targets at once, and the steps that follow it (§3d, §3f)."""

import numpy as np
from attrs import frozen

from emulator.core import scores
from emulator.dool.constants import LISTED
from emulator.dool.method.forecast import Ranked
from emulator.dool.method.grid import circles, holds, widened
from emulator.dool.running import fast
from emulator.dool.running.choices import Choices
from emulator.dool.running.inputs import Library
from formats.arrays import Bools, Floats, Ints, Time, Times


@frozen(eq=False)
class Season:
    """One base's candidates, as (candidate, point), with what followed each."""

    library: Library
    choices: Choices
    dates: Times
    then_m: Floats
    next_m: Floats
    climate_m: Floats

    @classmethod
    def of(cls, library: Library, base: Time, choices: Choices) -> "Season":
        rows = library.candidates(base, choices)
        dates, then_m = library.times[rows], library.z500_m[rows]
        climate_m = scores.ratio(np.nansum(then_m, axis=0), np.isfinite(then_m).sum(axis=0))
        return cls(library, choices, dates, then_m, library.charts(dates + choices.step), climate_m)

    def squared_quality(self, chart_m: Floats, areas: Ints, others_m: Floats) -> Floats:
        """(area, other chart); NaN where there is a hole."""
        stencils = fast.stencils(self.library.points, areas, self.choices.gradients)
        return stencils.squared_quality(self.choices.sought(chart_m, self.climate_m), others_m)

    def search(self, chart_m: Floats, areas: Ints, targets: Ints) -> Ranked:
        """For each target, the best analogues over its own area, or over one that all share."""
        columns = self.library.columns(targets)
        squares = self.squared_quality(chart_m, areas, self.then_m)
        squares = np.where(np.isnan(self.next_m[:, columns].T), np.nan, squares)
        places = fast.best_by_partition(squares, max(LISTED, self.choices.constants.analogues))
        found = Ranked(
            dates=self.dates[places],
            q_m=np.sqrt(np.take_along_axis(squares, places, axis=1)),
            initial_m=self.then_m[places, columns[:, None]],
            forecast_m=self.next_m[places, columns[:, None]],
        )
        return self.choices.as_forecasts(found, chart_m[columns], self.climate_m[columns])

    def integrate(self, base_m: Floats, needed: list[Ints]) -> tuple[Floats, list[Ranked]]:
        """The base and each forecast, on the library's points, and each step's analogues."""
        charts, found = [base_m], []
        for targets in needed[1:]:
            ranked = self.search(charts[-1], circles(targets, self.choices.radius), targets)
            estimate = ranked.weighted(self.choices.constants.weighted)
            chart = np.full_like(base_m, np.nan)
            chart[self.library.columns(targets)] = estimate.forecast_m
            charts.append(chart)
            found.append(ranked)
        return np.array(charts), found


def points_by_step(wanted: Ints, steps: int, radius: float, covered: Bools) -> list[Ints]:
    """The points needed at each time from the base's on: every step back is a radius wider."""
    needed = [np.unique(wanted[holds(covered, wanted)])]
    for _ in range(steps):
        needed.insert(0, widened(needed[0], radius, covered))
    return needed
