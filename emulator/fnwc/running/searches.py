"""The search (§4.2.1) from many base dates, which share their reading and their correlations."""

import functools
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from attrs import frozen

from emulator.core.calendar import anniversaries, by_year, months_of, window, years_of
from emulator.core.stages import Replacement
from emulator.core.workers import Workers
from emulator.fnwc.constants import FORECAST_DAYS, HISTORY_DAYS, Constants
from emulator.fnwc.method.choices import Choices
from emulator.fnwc.method.regression import regression_weights
from emulator.fnwc.method.replaced import replaced_correlations
from emulator.fnwc.method.selection import PLACES, Spread, average_n, best_dates, correlation
from emulator.fnwc.method.separation import SEARCH_PARAMETERS
from emulator.fnwc.method.successive_screens import PASSES, ScreenPass, successive_screens
from emulator.fnwc.running import fast
from emulator.fnwc.running.fast import Separator
from emulator.fnwc.running.inputs import Analyses, require_hour, separator_for, shared_with_bank
from emulator.fnwc.running.library import SEARCHED, Library, Year, day_numbers, read_year
from formats.arrays import DAY, Floats, Ints, Time, Times

_DAYS_IN_YEAR = 365.2425
_CALENDAR_DRIFT_DAYS = 3  # how far an anniversary strays from a whole number of mean years


@frozen(eq=False)
class SearchPlan:
    """What the searches from all the bases have in common."""

    choices: Choices
    separator: Separator
    also_read: Sequence[str] = ()  # parameters beyond those that the search needs
    base_days: int = 0  # that the archive must have after a base
    candidate_days: int = FORECAST_DAYS  # and after a candidate

    @property
    def parameters(self) -> list[str]:
        screened = [name for names in PASSES for name in names if self.choices.model.screens]
        return list(dict.fromkeys([*SEARCH_PARAMETERS, *self.also_read, *screened]))


@frozen(eq=False)
class Search:
    """A base's best 40, best first. Lags run from day -10 to the last day followed."""

    bank: Library
    current: Library  # of the base's own hour, which is usually the bank's
    base: Time
    to_bank: np.timedelta64  # from the base's time of day to the dates'
    candidates: int
    left_by_passes: list[int]  # only until July 1970
    days: Ints  # the dates, as the library numbers them
    n: Floats  # by which they were chosen, as (days back from 0 to 10, date)
    r: Floats  # always by equation 1, as (parameter, lag, date)
    of_all: Spread  # (parameter, lag, 1)

    @property
    def dates(self) -> Times:
        days_apart = self.days - day_numbers(np.array([self.base]))
        return np.asarray(self.base + self.to_bank + days_apart * DAY)

    def weights(self, members: Ints, choices: Choices) -> Floats:
        """Return the weights in the composite, to any scale, of the dates at these places."""
        if not choices.regression:
            return np.ones(len(members))
        today = self.current.on_days(day_numbers(np.array([self.base])))[SEARCHED, 0]
        return regression_weights(self.bank.on_days(self.days[members])[SEARCHED], today)


def usual_separator(analyses: Analyses, bases: Times, choices: Choices) -> Separator:
    """Return a separator for the points that most of the bases share with the bank."""
    covered = shared_with_bank(analyses.usual_points(bases), analyses, bases[-1], choices)
    return separator_for(covered, analyses.name, choices.constants)


def days_needed(available: Times, bases: Times, sequel_days: int, choices: Choices) -> Times:
    """Return the bank's days in the whole months that any window touches."""
    reach = choices.constants.window_days + _CALENDAR_DRIFT_DAYS
    in_bank = bases + choices.to_bank(bases[0])
    touched = window(in_bank[:, None], reach + HISTORY_DAYS, reach + sequel_days)
    same_hour = (available - in_bank[0]) % DAY == 0 * DAY
    in_season = np.isin(months_of(available), np.unique(months_of(touched)))
    in_time = choices.research | (available <= touched.max())
    return np.compress(same_hour & in_season & in_time, available)


def start_reading(
    analyses: Analyses, bases: Times, plan: SearchPlan, pool: Workers
) -> list[tuple[list[Any], list[Any], Times, SearchPlan]]:
    """Return the arguments of `searches` for each year of bases. The charts are still futures."""

    def started(days: Times) -> dict[int, Any]:
        return {
            int(years_of(year)[0]): pool.start(
                read_year, analyses, year, plan.separator, plan.parameters
            )
            for year in by_year(days)
            if year.size
        }

    choices = plan.choices
    require_hour(analyses, bases[0] + choices.to_bank(bases[0]))
    bank = started(days_needed(analyses.times, bases, plan.candidate_days, choices))
    current = {}
    if choices.to_bank(bases[0]):
        around = window(bases[:, None], HISTORY_DAYS, plan.candidate_days)
        current = started(np.intersect1d(analyses.times, around))
    calls = []
    for year in by_year(bases):
        own = int(years_of(year)[0])
        last_needed = np.inf if choices.research else own + 1
        historical = [future for number, future in bank.items() if number <= last_needed]
        recent = [future for number, future in current.items() if abs(number - own) <= 1]
        if historical:
            calls.append((historical, recent, year, plan))
    return calls


def searches(
    bank_years: Sequence[Year], current_years: Sequence[Year], bases: Times, plan: SearchPlan
) -> Iterator[Search]:
    """Yield a search for each base of one year, unless it has a hole or too few candidates."""
    choices, constants = plan.choices, plan.choices.constants
    bank = Library(bank_years)
    current = Library(current_years) if current_years else bank
    bases = bases[current.has_run(day_numbers(bases), HISTORY_DAYS, plan.base_days)]
    if not bases.size:
        return
    days = day_numbers(bases)
    years = choices.other_years(bases[0], (bank.years[0].number, bank.years[-1].number))
    shifts = np.round((years - years_of(bases)[0]) * _DAYS_IN_YEAR).astype(np.int64)
    half_width = constants.window_days + _CALENDAR_DRIFT_DAYS

    # A column of the band is a shift and an offset. These are (base, shift, offset).
    column_days = days[:, None, None] + shifts[:, None] + np.arange(-half_width, half_width + 1)
    centres = day_numbers(anniversaries(bases[:, None], years))[..., None]
    allowed = np.abs(column_days - centres) <= constants.window_days
    allowed &= bank.has_run(column_days, HISTORY_DAYS, plan.candidate_days)
    enough = allowed.sum(axis=(1, 2)) >= constants.fewest_candidates
    if not enough.any():
        return
    bases, days = bases[enough], days[enough]
    column_days = column_days[enough].reshape(len(days), -1)
    allowed = allowed[enough].reshape(len(days), -1)

    followed = range(days[0] - HISTORY_DAYS, days[-1] + plan.base_days + 1)
    band = bank.band(current, followed, shifts, half_width)
    band = band.reshape(len(band), len(followed), -1)
    firsts, lags = days - days[0], HISTORY_DAYS + 1 + plan.base_days
    spreads = fast.spreads(band, firsts, lags, allowed)
    for case, first in enumerate(firsts.tolist()):
        columns, of_all = np.flatnonzero(allowed[case]), spreads[case]
        passes: tuple[ScreenPass, ...] = ()
        if own := constants.replacement("correlation"):
            all_n = _replaced_n(
                own, bank, current, days[case], column_days[case, columns], constants
            )
            places = best_dates(all_n[0], constants.best_dates)
            n = all_n[:, places]
        else:
            today = band[:, first + HISTORY_DAYS].take(columns, axis=1)
            if choices.model.screens:
                base_charts = current.on_days(days[case : case + 1])
                correlate = functools.partial(
                    _correlations, plan, base_charts, bank, column_days[case, columns]
                )
                passes = successive_screens(today[0], correlate, constants, choices.members)
                places = passes[-1].left
            else:
                places = best_dates(average_n(today, of_all[:, HISTORY_DAYS]), constants.best_dates)
            history = band[:, first : first + HISTORY_DAYS + 1, columns[places]]
            n = average_n(history[:, ::-1], of_all[:, HISTORY_DAYS::-1])
        yield Search(
            bank=bank,
            current=current,
            base=bases[case],
            to_bank=choices.to_bank(bases[case]),
            candidates=len(columns),
            left_by_passes=[screen.kept for screen in passes],
            days=column_days[case, columns[places]],
            n=n.round(PLACES),
            r=band[:, first : first + lags, columns[places]],
            of_all=of_all,
        )


def _correlations(
    plan: SearchPlan, base: Floats, bank: Library, days: Ints, names: Sequence[str], places: Ints
) -> Floats:
    """Return equation 1 as (parameter, date), between a base's charts and some of the days'."""
    rows = [plan.parameters.index(name) for name in names]
    return correlation(base[rows], bank.on_days(days[places])[rows])


def _replaced_n(
    own: Replacement, bank: Library, current: Library, base: int, days: Ints, constants: Constants
) -> Floats:
    """Return N by the user's measure, as (days back, candidate). Dates come as day numbers."""
    recent = current.charts(base - HISTORY_DAYS, base + 1)[SEARCHED, ::-1]
    r = []
    for unbroken in np.split(days, np.flatnonzero(np.diff(days) > 1) + 1):
        start = unbroken[0] - HISTORY_DAYS
        historical = bank.charts(start, unbroken[-1] + 1)
        r.append(replaced_correlations(own, recent, historical, unbroken - start, constants))
    return average_n(np.concatenate(r, axis=-1))
