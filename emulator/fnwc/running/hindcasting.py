"""Many forecasts as fields. A composite is the mean of its dates' charts, on whatever grid."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from attrs import evolve

from emulator.core.archive import Archive
from emulator.core.workers import Workers
from emulator.fnwc.constants import FORECAST_DAYS
from emulator.fnwc.method.choices import Choices
from emulator.fnwc.method.operational import final_selection
from emulator.fnwc.method.successive_screens import ScreenPass, mean_left
from emulator.fnwc.running.inputs import Analyses
from emulator.fnwc.running.library import Year
from emulator.fnwc.running.searches import SearchPlan, searches, start_reading, usual_separator
from emulator.runs.hindcasts import Hindcast, Plan, in_batches
from formats.arrays import DAY, Floats, Time, Times
from formats.modern.gridded.weatherbench import Axes, StartsBlock


class Chosen(NamedTuple):
    dates: Times  # of the composite, best first
    weights: Floats
    passes: tuple[ScreenPass, ...]


def write_hindcast(
    plan: Plan, analyses: Analyses, choices: Choices, as_ensemble: bool, pool: Workers
) -> Hindcast:
    days, bases = len(plan.lead_hours) - 1, plan.starts[analyses.holds(plan.starts)]
    values_a_start = (days + 1) * plan.axes.points[0].size * (choices.members if as_ensemble else 1)
    passes: list[tuple[ScreenPass, ...]] = []

    def blocks() -> Iterator[StartsBlock]:
        separator = usual_separator(analyses, bases, choices)
        search_plan = SearchPlan(choices, separator, candidate_days=max(days, FORECAST_DAYS))
        calls = start_reading(analyses, bases, search_plan, pool)
        for year in pool.map(choose_members, calls, "searching"):
            if not year:
                continue
            passes.extend(chosen.passes for chosen in year.values())
            parts = []
            for starts in in_batches(np.array(list(year), "M8[m]"), values_a_start):
                dates = np.array([year[start].dates for start in starts])
                weights = np.array([year[start].weights for start in starts])
                parts.append((plan.archive, plan.axes, starts, dates, weights, days, as_ensemble))
            yield from pool.map(composites, parts, "compositing")

    made = plan.write(blocks(), choices.departures())
    if choices.model.screens:
        return evolve(made, particulars={"screens": mean_left(passes)})
    return made


def choose_members(
    bank: Sequence[Year], current: Sequence[Year], bases: Times, plan: SearchPlan
) -> dict[Time, Chosen]:
    """Return the composite's dates for each base that has them."""
    chosen = {}
    for search in searches(bank, current, bases, plan):
        _, members = final_selection(search.n, plan.choices)
        weights = search.weights(members, plan.choices)
        chosen[search.base] = Chosen(search.dates[members], weights, search.passes)
    return chosen


def composites(
    archive: Archive,
    axes: Axes,
    starts: Times,
    members: Times,
    weights: Floats,
    days: int,
    as_ensemble: bool,
) -> StartsBlock:
    """Return the forecasts from some starts, whose dates and weights are (start, member)."""

    def sequels(quantity: str, dates: Times) -> Floats:
        """Return the charts that followed the dates, reading each distinct chart once."""
        times = dates[..., None] + np.arange(days + 1) * DAY
        distinct, places = np.unique(times, return_inverse=True)
        return archive.read(quantity, distinct, *axes.points)[places.reshape(times.shape)]

    def field(quantity: str) -> Floats:
        if as_ensemble:
            return sequels(quantity, members)
        by_member = weights.T[..., None, None, None]
        pairs = zip(by_member, members.T, strict=True)
        total = sum(weight * sequels(quantity, dates) for weight, dates in pairs)
        return np.asarray(total / by_member.sum(axis=0))

    return StartsBlock(starts, field("z500"), field("slp"), members)
