"""From the stations' anomalies to Table I, the contingency tables and their deviates."""

from functools import cached_property

import numpy as np
from attrs import evolve, frozen

from emulator.core.calendar import years_of
from emulator.ho.constants import CLASSES, FEWEST_YEARS, MISSING, Constants
from emulator.ho.method import matching
from emulator.ho.method.anomalies import classes_of
from emulator.ho.method.weeks import WEEK, winter_of, winter_weeks
from emulator.ho.running.inputs import Anomalies, Fitting, YearSpan, read_embedded
from emulator.ho.running.network import Station, find_station
from emulator.runs.marks import Observed
from formats.arrays import DAY, Floats, Ints, Time, Times
from formats.errors import InputError, counted, option


@frozen(eq=False, kw_only=True, repr=False)
class MatchingTables:
    constants: Constants
    simulated: bool
    stations: tuple[Station, ...]
    principal: int
    fit: YearSpan
    normals: YearSpan
    fewest_normal_years: int  # of any station
    winter_left_out: int | None = None  # a forecast's own, if the years asked for held any of it
    bulletins: int  # the winter weeks of the fitting years
    frequencies: Ints  # Table I: (station, class)
    counts: Ints  # (principal, station, principal's class, station's class the week before)

    @property
    def principal_station(self) -> Station:
        return self.stations[self.principal]

    @property
    def weeks(self) -> int:
        """The winter weeks that the principal has."""
        return int(self.frequencies[self.principal].sum())

    @property
    def pairs(self) -> int:
        """The winter weeks for which the principal also has the following week."""
        return int(self.counts[self.principal, self.principal].sum())

    @property
    def short_weeks(self) -> int:
        """The weeks left out for too few days, summed over the stations."""
        return self.bulletins * len(self.stations) - int(self.frequencies.sum())

    @cached_property
    def deviates(self) -> Floats:
        """For this principal: (station, principal's class, station's class)."""
        return matching.normal_deviates(self.counts[self.principal])

    def later_than(self, monday: Time) -> list[str]:
        """Return which of the tables and the normals count days after that week."""
        periods = {"the tables": self.fit, "the normals": self.normals}
        return [what for what, period in periods.items() if period.last_day > monday]

    def rests_on(self) -> list[Observed]:
        """Return the last day in the tables and in the normals.

        Neither is hindsight, since neither counts a forecast's own winter.
        """
        return [
            Observed("the tables", self.fit.last_day),
            Observed("the normals", self.normals.last_day),
        ]


def counted_tables(anomalies: Anomalies, fitting: Fitting) -> MatchingTables:
    return _count(anomalies, fitting, winter_weeks(fitting.fit))


def without_own_winter(
    anomalies: Anomalies, fitting: Fitting, winter: int
) -> tuple[Anomalies, MatchingTables]:
    """Return the anomalies and the tables for that winter's forecasts, which must not count it."""
    fair = anomalies.without_winter(winter, fitting.constants)
    mondays = winter_weeks(fitting.fit)
    own = winter_of(mondays) == winter
    tables = _count(fair, fitting, mondays[~own])
    if own.any() or fair is not anomalies:
        tables = evolve(tables, winter_left_out=winter)
    return fair, tables


def _count(anomalies: Anomalies, fitting: Fitting, mondays: Times) -> MatchingTables:
    # Weeks are paired by the calendar, so a gap never joins two that are not consecutive.
    constants, principal = fitting.constants, find_station(anomalies.stations, fitting.principal)
    before = classes_of(anomalies.weekly_f(mondays, constants), constants)
    after = classes_of(anomalies.weekly_f(mondays + WEEK, constants), constants)
    paired = mondays[(before[:, principal] != MISSING) & (after[:, principal] != MISSING)]
    years = np.unique(years_of(paired + DAY)).tolist()
    if len(years) < FEWEST_YEARS:
        raise InputError(
            f"{anomalies.stations[principal].name} has pairs of winter weeks in "
            f"{counted(len(years), 'year')} of {fitting.fit[0]}:{fitting.fit[1]}, and the tables "
            f"need {FEWEST_YEARS}",
            file=anomalies.name,
            advice=f"choose other years with {option('fit')}",
        )
    return MatchingTables(
        constants=constants,
        simulated=anomalies.simulated,
        stations=anomalies.stations,
        principal=principal,
        fit=YearSpan(years[0], years[-1], paired[-1] + WEEK),
        normals=anomalies.normals,
        fewest_normal_years=anomalies.fewest_normal_years,
        bulletins=len(mondays),
        frequencies=matching.frequencies(before),
        counts=matching.contingency_tables(before, after),
    )


def embedded_tables(fitting: Fitting) -> MatchingTables:
    stored = read_embedded(fitting)
    stations = tuple(Station(*row) for row in stored["stations"])
    return MatchingTables(
        constants=fitting.constants,
        simulated=False,
        stations=stations,
        principal=find_station(stations, fitting.principal),
        fit=_whole_years(*fitting.fit),
        normals=_whole_years(*fitting.normals),
        fewest_normal_years=stored["fewest_normal_years"],
        bulletins=stored["bulletins"],
        frequencies=np.array(stored["frequencies"]),
        counts=np.reshape(stored["counts"], (-1, len(stations), len(CLASSES), len(CLASSES))),
    )


def _whole_years(first: int, last: int) -> YearSpan:
    return YearSpan(first, last, np.datetime64(f"{last}-12-31", "m"))
