"""One forecast from an archive, with what each stage found."""

import functools
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from attrs import frozen

from emulator.core.calendar import window
from emulator.core.levels import pressure_from_height
from emulator.core.ties import warn_of_ties
from emulator.core.truth import outcome_only
from emulator.core.workers import workers
from emulator.fnwc.constants import FORECAST_DAYS, Constants
from emulator.fnwc.method.choices import Choices
from emulator.fnwc.method.grid import covered_points
from emulator.fnwc.method.history import history_means
from emulator.fnwc.method.operational import Candidates, StageResults, analog_forecast
from emulator.fnwc.method.sectors import area_correlations, by_area, by_parameter
from emulator.fnwc.method.selection import best_dates
from emulator.fnwc.method.separation import (
    LARGE_SCALE,
    SEARCH_PARAMETERS,
    Patterns,
    parameters,
    separate,
)
from emulator.fnwc.method.successive_screens import ScreenPass
from emulator.fnwc.running.inputs import (
    Analyses,
    Windows,
    read_recent,
    separator_for,
    shared_with_bank,
)
from formats.arrays import Bools, Floats, Ints, Time, Times


@frozen
class Analog:
    """One of the best 40 dates."""

    date: Time
    n: float
    history: tuple[float, float]  # mean N over days -1 to -5 and -6 to -10
    passed: bool
    accepted: bool
    weight: float  # in the composite
    areas: tuple[float, ...]  # (SL 500 + SR 1000)/2: the hemisphere, then each sector


class Funnel(NamedTuple):
    """The dates that are left after each cut, best first."""

    all: Times
    best: Times  # the best 40, or until July 1970 those that the screens left
    survivors: Times  # of the history check
    members: Times  # the ten of the composite


@frozen(eq=False, kw_only=True, repr=False)
class AnalogForecast:
    simulated: bool
    date: Time
    choices: Choices
    covered: Bools
    matched: Bools  # those of the covered points at which charts are correlated
    is_zonal: bool
    candidates: Candidates
    n: Floats  # (days back from 0 to 10, candidate)
    passes: tuple[ScreenPass, ...]  # only until July 1970
    limits: tuple[float, float] | None
    analogs: tuple[Analog, ...]  # the best 40, best first
    large_scale_r: Floats  # (SL 500 and SR 1000, analog, area)
    composite_areas: tuple[float, ...]  # (D 500 + D 1000)/2
    initial_match: Mapping[str, Sequence[float]]  # Table 1: by parameter, then by area
    verifying_m: Floats  # (level, day, 63, 63), only for scoring; NaN past the archive's end
    z500_m: Floats  # (day, 63, 63)
    slp_hpa: Floats

    @property
    def constants(self) -> Constants:
        return self.choices.constants

    @property
    def times(self) -> Times:
        return window(self.date, 0, len(self.z500_m) - 1)

    @property
    def points(self) -> int:
        return int(self.matched.sum())

    @property
    def ranking(self) -> Ints:
        """Return the places of all the candidates, best first."""
        if not self.passes:
            return best_dates(self.n[0], len(self.candidates.dates))
        dropped = [screen.entered[screen.kept :] for screen in reversed(self.passes)]
        return np.concatenate([self.passes[-1].left, *dropped])

    @property
    def funnel(self) -> Funnel:
        best = np.array([analog.date for analog in self.analogs])
        return Funnel(
            all=self.candidates.dates[self.ranking],
            best=best,
            survivors=best[[analog.passed for analog in self.analogs]],
            members=best[[analog.accepted for analog in self.analogs]],
        )

    @functools.cached_property
    def patterns_500(self) -> Patterns:
        """Return the composite's SV, SL, SD and SR on the whole grid."""
        return separate(self.z500_m, self.covered, self.constants)

    @functools.cached_property
    def beside_outcome(self) -> dict[str, tuple[Floats, Floats]]:
        """Return the forecast and the verifying charts of `z500`, `sl500` and `slp`."""
        z500_m, z1000_m = self.verifying_m
        return {
            "z500": (self.z500_m, z500_m),
            "sl500": (self.patterns_500.sl, separate(z500_m, self.covered, self.constants).sl),
            "slp": (self.slp_hpa, pressure_from_height(z1000_m)),
        }


def forecast(analyses: Analyses, date: Time, days: int, choices: Choices) -> AnalogForecast:
    constants, recent_m = choices.constants, read_recent(analyses, date)
    covered = shared_with_bank(covered_points(recent_m), analyses, date, choices)
    recent_m = np.where(covered, recent_m, np.nan)
    separator = separator_for(covered, analyses.name, constants)
    with workers() as pool:
        windows = Windows(analyses, date, separator, max(days, FORECAST_DAYS), choices, pool)
        stages = analog_forecast(recent_m, windows, days, choices)
    dates = stages.candidates.dates[stages.best]
    ranked_by = stages.passes[-1].r[: len(dates)] if stages.passes else stages.n[0, stages.best]
    warn_of_ties(dates, ranked_by)

    points, fewest = separator.points, constants.sector_points
    large = separator.parameters(analyses.heights(np.append(date, dates)), LARGE_SCALE)
    match = parameters(stages.composite_m[:, :1], covered, constants)
    initial = by_parameter(match[:, 0], stages.today, points, constants)
    valid = window(date, 0, days)
    return AnalogForecast(
        simulated=analyses.archive.simulated,
        date=date,
        choices=choices,
        covered=covered,
        matched=points,
        is_zonal=separator.is_zonal,
        candidates=stages.candidates,
        n=stages.n,
        passes=stages.passes,
        limits=stages.survivors.limits,
        analogs=_analogs(stages, by_area(large[:, 1:], large[:, 0], points, fewest)),
        large_scale_r=area_correlations(large[:, 1:], large[:, 0], points, fewest).round(9),
        composite_areas=tuple(by_area(match[2:], stages.today[2:], points, fewest)[0].tolist()),
        initial_match=dict(zip(SEARCH_PARAMETERS, initial.tolist(), strict=True)),
        verifying_m=np.where(
            covered, outcome_only(analyses.heights(valid), analyses.archive, valid), np.nan
        ),
        z500_m=stages.composite_m[0],
        slp_hpa=pressure_from_height(stages.composite_m[1]),
    )


def _analogs(stages: StageResults, areas: Floats) -> tuple[Analog, ...]:
    n = stages.n[:, stages.best]
    recent, earlier = history_means(n)
    weights = dict(zip(stages.members.tolist(), stages.weights.tolist(), strict=True))
    return tuple(
        Analog(
            date=date,
            n=float(n[0, place]),
            history=(float(recent[place]), float(earlier[place])),
            passed=bool(stages.survivors.passed[place]),
            accepted=place in weights,
            weight=weights.get(place, 0.0),
            areas=tuple(areas[place].tolist()),
        )
        for place, date in enumerate(stages.candidates.dates[stages.best])
    )
