"""Many forecasts as fields. A composite is the mean of its dates' charts, on whatever grid."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from attrs import evolve

from emulator.core.calendar import window
from emulator.core.workers import Workers
from emulator.fnwc.constants import FORECAST_DAYS
from emulator.fnwc.method.choices import Choices
from emulator.fnwc.method.operational import final_selection
from emulator.fnwc.method.successive_screens import mean_left
from emulator.fnwc.running.inputs import Analyses
from emulator.fnwc.running.library import Year
from emulator.fnwc.running.searches import SearchPlan, searches, start_reading, usual_separator
from emulator.runs.hindcasts import Hindcast, Plan, in_batches
from formats.arrays import Floats, Time, Times
from formats.modern.gridded.chunk_cache import reading_once
from formats.modern.gridded.weatherbench import StartsBlock

_STARTS_AT_ONCE = 183
_VALUES_READ_AT_ONCE = 12_000_000


class Chosen(NamedTuple):
    dates: Times  # of the composite, best first
    weights: Floats
    left_by_passes: list[int]  # only until July 1970


def write_hindcast(
    plan: Plan, analyses: Analyses, choices: Choices, as_ensemble: bool, pool: Workers
) -> Hindcast:
    charts_a_start = len(plan.lead_hours) * (choices.members if as_ensemble else 1)
    values_a_start = charts_a_start * plan.axes.points[0].size
    chosen: dict[Time, Chosen] = {}

    def blocks() -> Iterator[StartsBlock]:
        # Every search ends before any composite is made, so that their charts do not share memory.
        with reading_once():
            chosen.update(_choose_all(plan, analyses, choices, pool))
        batches = in_batches(np.array(list(chosen), "M8[m]"), values_a_start, _STARTS_AT_ONCE)
        calls = [
            (plan, starts, [chosen[start] for start in starts], as_ensemble) for starts in batches
        ]
        yield from pool.map(composites, calls, "compositing")

    made = plan.write(blocks(), choices.departures())
    if choices.model.screens:
        screens = mean_left([each.left_by_passes for each in chosen.values()])
        return evolve(made, particulars={"screens": screens})
    return made


def _choose_all(
    plan: Plan, analyses: Analyses, choices: Choices, pool: Workers
) -> dict[Time, Chosen]:
    """Return the composite's dates for each start that has them."""
    days, bases = len(plan.lead_hours) - 1, plan.starts[analyses.holds(plan.starts)]
    separator = usual_separator(analyses, bases, choices)
    search_plan = SearchPlan(choices, separator, candidate_days=max(days, FORECAST_DAYS))
    years = pool.map(choose_members, start_reading(analyses, bases, search_plan, pool), "searching")
    return {start: chosen for year in years for start, chosen in year.items()}


def choose_members(
    bank: Sequence[Year], current: Sequence[Year], bases: Times, plan: SearchPlan
) -> dict[Time, Chosen]:
    chosen = {}
    for search in searches(bank, current, bases, plan):
        _, members = final_selection(search.n, plan.choices)
        weights = search.weights(members, plan.choices)
        chosen[search.base] = Chosen(search.dates[members], weights, search.left_by_passes)
    return chosen


def composites(
    plan: Plan, starts: Times, chosen: Sequence[Chosen], as_ensemble: bool
) -> StartsBlock:
    """Return the forecasts from some starts, given the dates that were chosen for each."""
    dates = np.array([each.dates for each in chosen])
    weights = np.array([each.weights for each in chosen]).T[..., None, None, None]
    sequels = window(dates.T[..., None], 0, len(plan.lead_hours) - 1)

    def field(quantity: str) -> Floats:
        members = _each_member(plan, quantity, sequels)
        if as_ensemble:
            return np.stack(list(members), axis=1)
        total = np.zeros((*sequels.shape[1:], *plan.axes.points[0].shape))
        for weight, charts in zip(weights, members, strict=True):
            charts *= weight
            total += charts
        total /= weights.sum(axis=0)
        return total

    return StartsBlock(starts, field("z500"), field("slp"), dates)


def _each_member(plan: Plan, quantity: str, times: Times) -> Iterator[Floats]:
    """Yield each member's charts, given their times as (member, start, lead).

    Members share many charts and files, so as many are read together as fit in memory.
    """
    distinct, places = np.unique(times, return_inverse=True)
    if len(times) > 1 and distinct.size * plan.axes.points[0].size > _VALUES_READ_AT_ONCE:
        for half in np.array_split(times, 2):
            yield from _each_member(plan, quantity, half)
    else:
        charts = plan.archive.read(quantity, distinct, *plan.axes.points)
        for own_places in places.reshape(times.shape):
            yield charts[own_places]
