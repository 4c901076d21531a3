"""One forecast from an archive, and the record that it leaves."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from attrs import frozen

from emulator.core.calendar import window
from emulator.core.levels import pressure_from_height
from emulator.core.ties import warn_of_ties
from emulator.core.workers import workers
from emulator.fnwc.constants import FORECAST_DAYS, Constants
from emulator.fnwc.method.choices import Choices
from emulator.fnwc.method.grid import covered_points, matched_points
from emulator.fnwc.method.history import history_means
from emulator.fnwc.method.operational import Candidates, Stages, analog_forecast
from emulator.fnwc.method.sectors import by_area, by_parameter
from emulator.fnwc.method.selection import Spread, best_dates, normalized, spread
from emulator.fnwc.method.separation import (
    LARGE_SCALE,
    SEARCH_PARAMETERS,
    Patterns,
    has_zonal_profile,
    parameters,
    separate,
)
from emulator.fnwc.running.inputs import (
    Analyses,
    Windows,
    read_recent,
    separator_for,
    shared_with_bank,
)
from formats.arrays import Bools, Floats, Time, Times


@frozen
class Analog:
    date: Time
    n: float
    history: tuple[float, float]  # mean N over days -1 to -5 and -6 to -10
    passed: bool
    accepted: bool
    weight: float  # in the composite
    areas: tuple[float, ...]  # (SL 500 + SR 1000)/2: the hemisphere, then each sector


class Funnel(NamedTuple):
    """These are the dates that are left after each cut, best first."""

    all: Times
    best: Times  # the best 40
    survivors: Times  # of the history check
    members: Times  # the ten of the composite


class Working(NamedTuple):
    place: int  # of one candidate among them all, from 0 for the best
    r: Floats  # by parameter, as are the next two
    of_all: Spread
    normalized: Floats
    n: Floats  # by days back
    history: tuple[Floats, Floats]


@frozen(eq=False, kw_only=True, repr=False)
class ForecastRecord:
    constants: Constants
    simulated: bool
    date: Time
    choices: Choices
    covered: Bools
    candidates: Candidates
    n: Floats  # (days back from 0 to 10, candidate)
    limits: tuple[float, float] | None
    analogs: tuple[Analog, ...]  # the best 40, best first
    large_scale_r: Floats  # (SL 500 and SR 1000, analog, area)
    composite_areas: tuple[float, ...]  # (D 500 + D 1000)/2
    initial_match: Mapping[str, Sequence[float]]  # Table 1: by parameter, then by area
    verifying_m: Floats  # (level, day, 63, 63), for the charts alone; NaN past the archive's end
    z500_m: Floats  # (day, 63, 63)
    slp_hpa: Floats

    @property
    def times(self) -> Times:
        return window(self.date, 0, len(self.z500_m) - 1)

    @property
    def points(self) -> int:
        return int(matched_points(self.covered, self.constants.south_lat).sum())

    @property
    def is_zonal(self) -> bool:
        return has_zonal_profile(self.covered, self.constants)

    def funnel(self) -> Funnel:
        """Return the candidates that are left after each cut.

        Returns
        -------
        Four arrays of dates, best first: `all`, `best`, `survivors` and `members`.

        Examples
        --------
        >>> len(oldcast.fnwc.run().funnel().members)
        10
        """
        best = np.array([analog.date for analog in self.analogs])
        return Funnel(
            all=self.candidates.dates[best_dates(self.n[0], len(self.candidates.dates))],
            best=best,
            survivors=best[[analog.passed for analog in self.analogs]],
            members=best[[analog.accepted for analog in self.analogs]],
        )

    def patterns_500(self) -> Patterns:
        """Return the composite's SV, SL, SD and SR on the whole grid."""
        return separate(self.z500_m, self.covered, self.constants)

    def sl_500_pair(self, day: int) -> Floats:
        """Return SL at 500 mb on one day: the composite's, then the verifying chart's."""
        both = np.stack([self.z500_m[day], self.verifying_m[0, day]])
        return separate(both, self.covered, self.constants).sl

    def working_of(self, date: Time) -> Working:
        index = self.candidates.dates.tolist().index(date.item())
        place = best_dates(self.n[0], len(self.candidates.dates)).tolist().index(index)
        r, n = self.candidates.r[:, 0, index], self.n[:, index]
        of_all = spread(self.candidates.r)[:, 0, 0]
        return Working(place, r, of_all, normalized(r, of_all), n, history_means(n))


def forecast(analyses: Analyses, date: Time, days: int, choices: Choices) -> ForecastRecord:
    constants, recent_m = choices.constants, read_recent(analyses, date)
    covered = shared_with_bank(covered_points(recent_m), analyses, date, choices)
    recent_m = np.where(covered, recent_m, np.nan)
    separator = separator_for(covered, analyses.name, constants)
    with workers() as pool:
        windows = Windows(analyses, date, separator, max(days, FORECAST_DAYS), choices, pool)
        stages = analog_forecast(recent_m, windows, days, choices)
    dates = stages.candidates.dates[stages.best]
    warn_of_ties(dates, stages.n[0, stages.best])

    points, fewest = separator.points, constants.sector_points
    large = separator.parameters(analyses.heights(np.append(date, dates)), LARGE_SCALE)
    large_r = [by_area(field[None, 1:], field[None, 0], points, fewest) for field in large]
    match = parameters(stages.composite_m[:, :1], covered, constants)
    initial = by_parameter(match[:, 0], stages.today, points, constants)
    return ForecastRecord(
        constants=constants,
        simulated=analyses.archive.simulated,
        date=date,
        choices=choices,
        covered=covered,
        candidates=stages.candidates,
        n=stages.n,
        limits=stages.survivors.limits,
        analogs=_analogs(stages, by_area(large[:, 1:], large[:, 0], points, fewest)),
        large_scale_r=np.array(large_r),
        composite_areas=tuple(by_area(match[2:], stages.today[2:], points, fewest)[0].tolist()),
        initial_match=dict(zip(SEARCH_PARAMETERS, initial.tolist(), strict=True)),
        verifying_m=np.where(covered, analyses.heights(window(date, 0, days)), np.nan),
        z500_m=stages.composite_m[0],
        slp_hpa=pressure_from_height(stages.composite_m[1]),
    )


def _analogs(stages: Stages, areas: Floats) -> tuple[Analog, ...]:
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
