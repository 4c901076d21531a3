"""The operational model from end to end (Figure 1)."""

from collections.abc import Sequence
from typing import Protocol

import numpy as np
from attrs import evolve, frozen

from emulator.core.calendar import window
from emulator.fnwc.method.choices import Choices
from emulator.fnwc.method.composite import accepted, composite
from emulator.fnwc.method.grid import covered_points
from emulator.fnwc.method.history import Survivors
from emulator.fnwc.method.regression import regression_weights
from emulator.fnwc.method.screens import screened
from emulator.fnwc.method.selection import PLACES, average_n, best_dates, correlation, less_mean
from emulator.fnwc.method.separation import parameters
from emulator.fnwc.method.successive_screens import ScreenPass, successive_screens
from formats.arrays import Floats, Ints, Times


@frozen(eq=False)
class Candidates:
    dates: Times  # in order of time, each with its whole history and sequel
    r: Floats  # equation 1 or its replacement, as (parameter, days back from 0 to 10, candidate)
    skipped: Times  # in the archive, but with a hole before or after


class History(Protocol):
    """The charts of other years, which may be too many to hold in memory."""

    def correlate(self, current: Floats) -> Candidates:
        """Return the candidates, matched with fields given as (parameter, days back, point)."""

    def heights(self, times: Times) -> Floats:
        """Return the 500 and 1000 mb heights, as (level, time, 63, 63)."""


@frozen(eq=False)
class StageResults:
    today: Floats  # (parameter, point)
    candidates: Candidates
    n: Floats  # (days back, candidate)
    passes: tuple[ScreenPass, ...]  # only until July 1970
    best: Ints  # the places among the candidates of the best 40, or of those the passes left
    survivors: Survivors
    members: Ints  # the places of the ten among the best 40
    weights: Floats  # of the members
    composite_m: Floats  # (level, day, 63, 63)


def final_selection(n: Floats, choices: Choices) -> tuple[Survivors, Ints]:
    """Return which of the best 40 pass the history check, and the places of the best ten."""
    constants = choices.constants
    if choices.members > constants.members:  # the tightest screen widens until this many pass
        constants = evolve(constants, members=choices.members)
    survivors = screened(n, choices.history_screen, constants)
    members = accepted(survivors.passed, choices.members)
    if len(members) < choices.members and (own := constants.replacement("history_check")):
        raise own.refusal(f"passed {len(members)}, and the composite needs {choices.members} dates")
    return survivors, members


def analog_forecast(
    recent_m: Floats, history: History, days: int, choices: Choices
) -> StageResults:
    """Return what each stage found, given heights as (level, days back from 0 to 10, 63, 63)."""
    constants, covered = choices.constants, covered_points(recent_m)
    current = less_mean(parameters(recent_m, covered, constants))

    candidates = history.correlate(current)
    n = average_n(candidates.r).round(PLACES)

    def correlate(names: Sequence[str], places: Ints) -> Floats:
        today = parameters(recent_m[:, :1], covered, constants, names)
        past_m = history.heights(candidates.dates[places])
        return correlation(today, parameters(past_m, covered, constants, names))

    passes: tuple[ScreenPass, ...] = ()
    if choices.model.screens:
        passes = successive_screens(candidates.r[0, 0], correlate, constants, choices.members)
    best = passes[-1].left if passes else best_dates(n[0], constants.best_dates)
    survivors, members = final_selection(n[:, best], choices)

    dates = candidates.dates[best[members]]
    weights = np.full(len(dates), 1 / len(dates))
    if choices.regression:
        fitted = less_mean(parameters(history.heights(dates), covered, constants))
        weights = regression_weights(fitted, current[:, 0])
    followed_m = history.heights(window(dates[:, None], 0, days).ravel())
    sequels = np.array(np.split(followed_m, len(dates), axis=1))  # (member, level, day, 63, 63)
    composite_m = np.where(covered, composite(sequels, weights), np.nan)
    return StageResults(
        current[:, 0], candidates, n, passes, best, survivors, members, weights, composite_m
    )
