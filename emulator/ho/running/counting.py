"""From the stations' anomalies to Table I, the contingency tables and their deviates."""

import numpy as np
from attrs import frozen

from emulator.ho.constants import CLASSES, Constants
from emulator.ho.method import matching
from emulator.ho.method.anomalies import classes_of
from emulator.ho.method.weeks import WEEK, winter_weeks
from emulator.ho.running.inputs import Anomalies, Fitting, read_embedded
from emulator.ho.running.network import Station, find_station
from emulator.runs.marks import Observed
from formats.arrays import Floats, Ints, Time, Times
from formats.errors import InputError, option


@frozen(eq=False, kw_only=True, repr=False)
class MatchingTables:
    constants: Constants
    simulated: bool
    stations: tuple[Station, ...]
    principal: int
    fit: tuple[int, int]
    normals: tuple[int, int]
    last_day: Time  # of the record, which may end within those years
    bulletins: int  # the winter weeks of the fitting years
    weeks: int  # those of them that the principal has
    pairs: int  # those of its weeks for which it also has the next
    short_weeks: int  # left out for too few days, summed over the stations
    frequencies: Ints  # Table I: (station, class)
    counts: Ints  # (principal, station, principal's class, station's class the week before)
    deviates: Floats  # for this principal: (station, principal's class, station's class)

    @property
    def principal_station(self) -> Station:
        return self.stations[self.principal]

    def rests_on(self, mondays: Times) -> list[Observed]:
        """Return the last day in the tables and in the normals, for forecasts from these weeks.

        They are hindsight if they count a week that is forecast. Later years alone are not: Ho
        tested his tables on the ten years before theirs.
        """
        found = []
        for what, years in (("the tables", self.fit), ("the normals", self.normals)):
            before, last = _end_of(years[0] - 1), min(_end_of(years[1]), self.last_day)
            overlaps = (mondays + WEEK > before) & (mondays < last)
            found.append(Observed(what, last, bool(overlaps.any())))
        return found


def _end_of(year: int) -> Time:
    return np.datetime64(f"{year:04}-12-31", "m")


def counted_tables(anomalies: Anomalies, fitting: Fitting) -> MatchingTables:
    # Weeks are paired by the calendar, so a gap never joins two that are not consecutive.
    mondays, constants = winter_weeks(fitting.fit), fitting.constants
    before = classes_of(anomalies.weekly_f(mondays, constants), constants)
    after = classes_of(anomalies.weekly_f(mondays + WEEK, constants), constants)
    frequencies, counts = matching.frequencies(before), matching.contingency_tables(before, after)
    tables = _with_deviates(
        fitting, anomalies.stations, frequencies, counts, anomalies.simulated, anomalies.last_day
    )
    if tables.pairs < 2:
        raise InputError(
            f"{tables.principal_station.name} has {tables.pairs} pairs "
            f"of winter weeks in {fitting.fit[0]}:{fitting.fit[1]}",
            file=anomalies.name,
            advice=f"choose other years with {option('fit')}",
        )
    return tables


def embedded_tables(fitting: Fitting) -> MatchingTables:
    stored = read_embedded(fitting)
    stations = tuple(Station(*row) for row in stored["stations"])
    counts = np.reshape(stored["counts"], (-1, len(stations), len(CLASSES), len(CLASSES)))
    frequencies = np.array(stored["frequencies"])
    last_day = _end_of(fitting.fit[1])
    return _with_deviates(fitting, stations, frequencies, counts, False, last_day)


def _with_deviates(
    fitting: Fitting,
    stations: tuple[Station, ...],
    frequencies: Ints,
    counts: Ints,
    simulated: bool,
    last_day: Time,
) -> MatchingTables:
    principal = find_station(stations, fitting.principal)
    bulletins = len(winter_weeks(fitting.fit))
    return MatchingTables(
        constants=fitting.constants,
        simulated=simulated,
        stations=stations,
        principal=principal,
        fit=fitting.fit,
        normals=fitting.normals,
        last_day=last_day,
        bulletins=bulletins,
        weeks=int(frequencies[principal].sum()),
        pairs=int(counts[principal, principal].sum()),
        short_weeks=bulletins * len(stations) - int(frequencies.sum()),
        frequencies=frequencies,
        counts=counts,
        deviates=matching.normal_deviates(counts[principal]),
    )
