"""The matching tables, and a week's forecast from them."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from attrs import frozen

from emulator.charts.scene import Chart
from emulator.core.calendar import iso_date
from emulator.core.fields import Dataset, Plane, Variable, at_stations, dataset, forecast_dataset
from emulator.ho.constants import CLASSES, MISSING, Constants
from emulator.ho.method import technique
from emulator.ho.method.matching import normal_deviates
from emulator.ho.method.weeks import WEEK
from emulator.ho.output import printout
from emulator.ho.running.network import Station, find_station, places_of, spaced
from emulator.kit.printing import typeable
from emulator.kit.result import Result
from emulator.runs.annotations import Annotations
from formats.arrays import Floats, Ints, Time


@frozen(eq=False, kw_only=True, repr=False)
class Tables(Result):
    constants: Constants
    stations: tuple[Station, ...]
    principal: int
    fit: tuple[int, int]
    normals: tuple[int, int]
    bulletins: int  # the winter weeks of the fitting years
    frequencies: Ints  # Table I: (station, class)
    counts: Ints  # (principal, station, principal's class, station's class the week before)

    @property
    def weeks(self) -> int:
        return int(self.frequencies[self.principal].sum())

    @property
    def pairs(self) -> int:
        return int(self.counts[self.principal, self.principal].sum())

    @property
    def short_weeks(self) -> int:
        """Left out for too few days, summed over the stations."""
        return self.bulletins * len(self.stations) - int(self.frequencies.sum())

    @property
    def deviates(self) -> Floats:
        """The principal's: (station, principal's class, station's class)."""
        return normal_deviates(self.counts[self.principal])

    @property
    def places(self) -> Floats:
        return places_of(self.stations)

    def by_name(self, values: Iterable[Any]) -> dict[str, Any]:
        return {station.name: value for station, value in zip(self.stations, values, strict=True)}

    def plane(self) -> Plane:
        lat, lon = np.array([(station.lat, station.lon) for station in self.stations]).T
        return at_stations([station.name for station in self.stations], lat, lon)

    def stand_in_stations(self) -> dict[str, str]:
        return {
            station.name: station.stands_in_for
            for station in self.stations
            if station.stands_in_for
        }

    def network_contents(self) -> dict[str, Any]:
        principal = self.stations[self.principal].name
        return {"principal": principal, "stand_ins": self.stand_in_stations()}

    def departures(self) -> list[str]:
        pairs = [
            f"{spaced(ours)} FOR {theirs}" for ours, theirs in self.stand_in_stations().items()
        ]
        return [typeable(f"* STAND-IN STATIONS: {', '.join(pairs)}")] if pairs else []

    def lines(self) -> list[str]:
        return printout.table_lines(self)

    def subject(self, typed: Any) -> int:
        return find_station(self.stations, str(typed))

    def working(self, subject: int) -> list[str]:
        return printout.trace(self, subject)

    def contents(self) -> Mapping[str, Any]:
        return {
            **self.network_contents(),
            "weeks": self.weeks,
            "pairs": self.pairs,
            "left_out": {"short_weeks": self.short_weeks, "pairs": self.weeks - self.pairs},
            "frequencies": self.by_name(self.frequencies),
            "counts": self.by_name(self.counts[self.principal]),
            "deviates": self.by_name(self.deviates),
        }

    def fields(self) -> Dataset:
        variables = {
            f"deviate_{row + 1}_{column + 1}": Variable(
                self.deviates[None, :, row, column],
                "1",
                f"principal {ours}, after a week {theirs}".lower(),
            )
            for row, ours in enumerate(CLASSES)
            for column, theirs in enumerate(CLASSES)
        }
        end = np.array([f"{self.fit[1]}-12-31"], "M8[m]")
        return dataset("Ho's normal deviates", end, variables, self.plane())

    def charts(self) -> Iterable[Chart]:
        from emulator.ho.output.charts import deviate_charts

        return deviate_charts(self)


@frozen(eq=False, kw_only=True, repr=False)
class Forecast(Result):
    constants: Constants
    tables: Tables
    week: Time  # the Monday that ends the known week
    classes: Ints  # each station's, in that week
    areas: Ints  # the same after rule (e)
    observed_next: Ints  # for the charts alone; MISSING where the record ends

    @property
    def weights(self) -> Floats:
        return technique.weights(self.areas, self.tables.places, self.constants)

    @property
    def contributions(self) -> Floats:
        tables = self.tables
        return technique.contributions(tables.deviates, self.areas, tables.places, self.constants)

    @property
    def evidence(self) -> Floats:
        return np.asarray(self.contributions.sum(axis=0))

    @property
    def category(self) -> int:
        """From 1, well above normal, to 5."""
        return int(technique.likeliest(self.evidence)) + 1

    @property
    def next_week(self) -> Ints:
        tables = self.tables
        return technique.every_principal(tables.counts, self.areas, tables.places, self.constants)

    def departures(self) -> list[str]:
        return self.tables.departures()

    def lines(self) -> list[str]:
        return printout.forecast_lines(self)

    def subject(self, typed: Any) -> int:
        return self.tables.subject(typed)

    def working(self, subject: int) -> list[str]:
        return printout.trace(self.tables, subject, int(self.areas[subject]))

    def _categories(self, classes: Ints) -> dict[str, Any]:
        return self.tables.by_name(None if found == MISSING else found + 1 for found in classes)

    def contents(self) -> Mapping[str, Any]:
        return {
            **self.tables.network_contents(),
            "week": iso_date(self.week),
            "category": self.category,
            "evidence": self.evidence,
            "classes": self._categories(self.classes),
            "next_week": self._categories(self.next_week),
        }

    def fields(self) -> Dataset:
        both = np.array([self.classes, self.next_week])
        meaning = (
            f"the known week's class, then the forecast: 1 is {CLASSES[0]} and 5 {CLASSES[-1]}"
        )
        category = Variable(np.where(both == MISSING, np.nan, both + 1), "1", meaning.lower())
        times = np.array([self.week, self.week + WEEK])
        return forecast_dataset(
            "Ho's weekly forecast", self.week, times, {"category": category}, self.tables.plane()
        )

    def charts(self) -> Iterable[Chart]:
        from emulator.ho.output.charts import forecast_charts

        return forecast_charts(self)

    def annotate(self, annotations: Annotations) -> None:
        from emulator.ho.output.annotations import annotate_forecast

        annotate_forecast(self, annotations)
