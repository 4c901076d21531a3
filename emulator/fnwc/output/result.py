"""One analog forecast."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from attrs import frozen

from emulator.charts.scene import Chart
from emulator.core.calendar import parse_time, window
from emulator.core.fields import Dataset, Variable, forecast_dataset, on_polar_grid
from emulator.fnwc.constants import Constants
from emulator.fnwc.method.choices import Choices
from emulator.fnwc.method.grid import GRID, matched_points
from emulator.fnwc.method.selection import best_dates
from emulator.fnwc.method.separation import Patterns, has_zonal_profile, separate
from emulator.fnwc.output import printout
from emulator.fnwc.running.inputs import Candidates
from emulator.kit.result import Result
from emulator.runs.annotations import Annotations
from formats.arrays import Bools, Floats, Time, Times
from formats.period import dates_message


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
    """The dates that are left after each cut, best first."""

    all: Times
    best: Times  # the best 40
    survivors: Times  # of the history check
    members: Times  # the ten of the composite


@frozen(eq=False, kw_only=True, repr=False)
class Forecast(Result):
    constants: Constants
    date: Time
    choices: Choices
    covered: Bools
    candidates: Candidates
    n: Floats  # (days back from 0 to 10, candidate)
    limits: tuple[float, float] | None
    analogs: tuple[Analog, ...]  # the best 40, best first
    composite_areas: tuple[float, ...]  # (D 500 + D 1000)/2
    initial_match: Mapping[str, Sequence[float]]  # Table 1: by parameter, then by area
    prints_table_1: bool = False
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
        """Whether SV was given the zonal profile, which a region does not have."""
        return has_zonal_profile(self.covered, self.constants)

    def funnel(self) -> Funnel:
        """The candidates that are left after each cut.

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
        """The composite's SV, SL, SD and SR on the whole grid."""
        return separate(self.z500_m, self.covered, self.constants)

    def departures(self) -> list[str]:
        return self.choices.departures()

    def records(self) -> Mapping[str, bytes]:
        return {"dates_message.txt": dates_message.build(printout.message(self))}

    def lines(self) -> list[str]:
        lines = self.records()["dates_message.txt"].decode().splitlines()
        if self.prints_table_1:
            lines += printout.table_1(self.initial_match, self.date)
        return lines

    def subject(self, typed: Any) -> Time:
        return parse_time(typed, available=self.candidates.dates)

    def working(self, subject: Time) -> list[str]:
        return printout.trace(self, subject)

    def contents(self) -> Mapping[str, Any]:
        return {
            "date": self.date,
            "points": self.points,
            "candidates": len(self.candidates.dates),
            "skipped": len(self.candidates.skipped),
            "limits": self.limits,
            "analogs": self.analogs,
            "composite_areas": self.composite_areas,
            "initial_match": self.initial_match,
            "zonal_profile": self.is_zonal,
        }

    def fields(self) -> Dataset:
        patterns = self.patterns_500()
        variables = {
            "z500": Variable(self.z500_m, "m", "composite 500 mb height"),
            "slp": Variable(self.slp_hpa, "hPa", "composite sea-level pressure (PS AL)"),
            "sl500": Variable(patterns.sl, "m", "large-scale disturbance at 500 mb (SL 5 AL)"),
            "sd500": Variable(patterns.sd, "m", "small-scale disturbance at 500 mb"),
            "sv500": Variable(patterns.sv, "m", "planetary vortex at 500 mb"),
            "sr500": Variable(patterns.sr, "m", "residual field at 500 mb"),
        }
        return forecast_dataset(
            "FNWC analog forecast", self.date, self.times, variables, on_polar_grid(GRID)
        )

    def charts(self) -> Iterable[Chart]:
        from emulator.fnwc.output.charts import forecast_charts

        return forecast_charts(self)

    def annotate(self, annotations: Annotations) -> None:
        from emulator.fnwc.output.annotations import annotate_dates

        annotate_dates(self, annotations)

    def exhibit(self) -> Funnel:
        return self.funnel()
