"""One forecast from an archive: the list at the target, and the maps round it."""

from typing import NamedTuple

import numpy as np

from emulator.core.calendar import iso, iso_date
from emulator.core.ties import warn_of_ties
from emulator.core.workers import Workers
from emulator.dool.method.grid import Area, circles, holds
from emulator.dool.output.result import Forecast
from emulator.dool.running.choices import Choices
from emulator.dool.running.inputs import Source
from emulator.dool.running.season import Season, points_by_step
from formats.arrays import Time
from formats.errors import InputError


class Goal(NamedTuple):
    """What is to be forecast."""

    base: Time
    target: int
    area: Area
    steps: int


def analogue_forecast(source: Source, goal: Goal, choices: Choices, pool: Workers) -> Forecast:
    base, target, area, steps = goal
    name, constants = source.archive.name, choices.constants
    needed = points_by_step(np.append(area.points, target), steps, choices.radius, source.covered)
    library = source.read(source.times_needed(np.array([base]), steps, choices), needed[0], pool)
    observed = library.charts(base + np.arange(steps + 1) * choices.step)
    circle = circles(np.array([target]), choices.radius)[0]
    if np.isnan(library.at(observed[0], circle)).any():
        raise InputError(f"{name}: the chart of {iso(base)} has missing values within the circle")

    season = Season.of(library, base, choices)
    whole = np.isfinite(library.at(season.then_m, circle)).all(axis=1)
    whole &= np.isfinite(library.at(season.next_m, np.array(target)))
    if (usable := int(whole.sum())) < constants.analogues:
        raise InputError(
            f"{name}: only {usable} candidates lie within {constants.window_days} days of "
            f"{iso_date(base)} in any year that may be searched; {constants.analogues} are needed"
        )
    charts, found = season.integrate(observed[0], needed)
    listed = found[0][np.searchsorted(needed[1], target), :usable]
    warn_of_ties(listed.dates, listed.q_m.round(9))
    whole_circles = holds(source.covered, circles(needed[1], choices.radius)).all(axis=1)
    return Forecast(
        constants=constants,
        simulated=source.archive.simulated,
        date=base,
        target=target,
        choices=choices,
        season=season,
        candidates=usable,
        skipped=len(whole) - usable,
        steps=[
            ranked[np.searchsorted(targets, target), :usable]
            for ranked, targets in zip(found, needed[1:], strict=True)
        ],
        area=area,
        cut_circles=int((~whole_circles).sum()),
        z500_m=library.at(charts, area.points),
        verifying_m=library.at(observed, area.points),
    )
