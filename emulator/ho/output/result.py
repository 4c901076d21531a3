"""The results that users hold: what was computed, and the ways to present it."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from attrs import frozen

from emulator.charts.scene import Chart
from emulator.core.calendar import iso_date
from emulator.core.fields import Dataset, Plane, Variable, at_stations, dataset, forecast_dataset
from emulator.core.places import longitude_text
from emulator.ho.constants import CLASSES, MISSING
from emulator.ho.method.technique import western_line
from emulator.ho.method.weeks import WEEK
from emulator.ho.output import printout
from emulator.ho.output.trace import forecast_trace, tables_trace
from emulator.ho.running.counting import MatchingTables
from emulator.ho.running.forecasting import WeeklyForecast
from emulator.ho.running.network import find_station, places_of, spaced
from emulator.ho.verification.winters import ScoredWinters
from emulator.pages.printing import typeable
from emulator.pages.printout import Block
from emulator.runs.marks import Observed
from emulator.runs.result import Result
from formats.arrays import Floats, Ints


def _by_name(tables: MatchingTables, values: Iterable[Any]) -> dict[str, Any]:
    return {station.name: value for station, value in zip(tables.stations, values, strict=True)}


def _plane(tables: MatchingTables) -> Plane:
    lat, lon = np.array([(station.lat, station.lon) for station in tables.stations]).T
    return at_stations([station.name for station in tables.stations], lat, lon)


def _stand_in_stations(tables: MatchingTables) -> dict[str, str]:
    standing_in = [station for station in tables.stations if station.stands_in_for]
    return {station.name: station.stands_in_for for station in standing_in}


def _network_contents(tables: MatchingTables) -> dict[str, Any]:
    return {"principal": tables.principal_station.name, "stand_ins": _stand_in_stations(tables)}


def _stand_in_cautions(tables: MatchingTables) -> list[str]:
    pairs = [
        f"{spaced(name)} FOR {original}" for name, original in _stand_in_stations(tables).items()
    ]
    return [typeable(f"* STAND-IN STATIONS: {', '.join(pairs)}")] if pairs else []


def _forecast_cautions(tables: MatchingTables, later: list[str]) -> list[str]:
    cautions = _stand_in_cautions(tables)
    if later:
        cautions.append(f"{' AND '.join(later).upper()} USE RECORDS LATER THAN THE WEEK FORECAST")
    line = western_line(places_of(tables.stations), tables.constants)
    if line != tables.constants.west_lon:
        cautions.append(
            f"RULE (H) WEIGHTS THIS NETWORK'S WESTERN HALF, WEST OF {longitude_text(line)}. "
            "THAT LINE IS OURS"
        )
    return cautions


@frozen(eq=False, repr=False)
class Tables(Result):
    computed: MatchingTables

    @property
    def weeks(self) -> int:
        """The winter weeks of the fitting years that the principal station has."""
        return self.computed.weeks

    @property
    def frequencies(self) -> Ints:
        """Table I: the count of weeks, as (station, class)."""
        return self.computed.frequencies

    @property
    def counts(self) -> Ints:
        """The contingency tables, laid out as `deviates` is."""
        return np.asarray(self.computed.counts[self.computed.principal])

    @property
    def deviates(self) -> Floats:
        """The deviates, as (station, principal's class, station's class the week before)."""
        return self.computed.deviates

    def departures(self) -> list[str]:
        return _stand_in_cautions(self.computed)

    def lines(self) -> list[str]:
        return printout.table_lines(self.computed, self.caution_lines())

    def subject(self, typed: Any) -> int:
        return find_station(self.computed.stations, str(typed))

    def working(self, subject: int) -> list[str]:
        return tables_trace(self.computed, subject)

    def contents(self) -> Mapping[str, Any]:
        tables = self.computed
        return {
            **_network_contents(tables),
            "weeks": self.weeks,
            "pairs": tables.pairs,
            "left_out": {"short_weeks": tables.short_weeks, "pairs": self.weeks - tables.pairs},
            "frequencies": _by_name(tables, self.frequencies),
            "counts": _by_name(tables, self.counts),
            "deviates": _by_name(tables, self.deviates),
        }

    def main_table(self) -> list[dict[str, Any]]:
        return [
            {"station": name, **dict(zip(map(str.lower, CLASSES), weeks, strict=True))}
            for name, weeks in _by_name(self.computed, self.frequencies).items()
        ]

    def fields(self) -> Dataset:
        variables = {
            f"deviate_{row + 1}_{column + 1}": Variable(
                self.deviates[None, :, row, column],
                "1",
                f"principal {after}, after a week {before}".lower(),
            )
            for row, after in enumerate(CLASSES)
            for column, before in enumerate(CLASSES)
        }
        end = np.array([f"{self.computed.fit.last}-12-31"], "M8[m]")
        return dataset("Ho's normal deviates", end, variables, _plane(self.computed))

    def charts(self) -> Iterable[Chart]:
        from emulator.ho.output.charts import deviate_charts

        return deviate_charts(self.computed)


@frozen(eq=False, repr=False)
class Forecast(Result):
    computed: WeeklyForecast

    @property
    def category(self) -> int:
        """Next week's class at the principal station, from 1, well above normal, to 5."""
        return self.computed.category

    @property
    def evidence(self) -> Floats:
        """The sum of the stations' votes for each class."""
        return self.computed.evidence

    @property
    def weights(self) -> Floats:
        """Each station's weight, by rules (f), (h) and (i)."""
        return self.computed.weights

    @property
    def contributions(self) -> Floats:
        """Each station's weighted vote, as (station, class). Their sum is `evidence`."""
        return self.computed.contributions

    def departures(self) -> list[str]:
        tables = self.computed.tables
        return _forecast_cautions(tables, tables.later_than(self.computed.week))

    def rests_on(self) -> list[Observed]:
        return [Observed("the known week", self.computed.week), *self.computed.tables.rests_on()]

    def lines(self) -> list[Block]:
        return printout.forecast_lines(self.computed, self.caution_lines())

    def subject(self, typed: Any) -> int:
        return find_station(self.computed.tables.stations, str(typed))

    def working(self, subject: int) -> list[str]:
        return forecast_trace(self.computed, subject)

    def _categories(self, classes: Ints) -> dict[str, Any]:
        categories = [None if class_ == MISSING else class_ + 1 for class_ in classes]
        return _by_name(self.computed.tables, categories)

    def contents(self) -> Mapping[str, Any]:
        return {
            **_network_contents(self.computed.tables),
            "week": iso_date(self.computed.week),
            "category": self.category,
            "evidence": self.evidence,
            "classes": self._categories(self.computed.classes),
            "next_week": self._categories(self.computed.next_week),
        }

    def main_table(self) -> list[dict[str, Any]]:
        return [
            {"category": index + 1, "name": name.lower(), "evidence": self.evidence[index]}
            for index, name in enumerate(CLASSES)
        ]

    def fields(self) -> Dataset:
        both = np.array([self.computed.classes, self.computed.next_week])
        meaning = (
            f"the known week's class, then the forecast: 1 is {CLASSES[0]} and 5 {CLASSES[-1]}"
        )
        category = Variable(np.where(both == MISSING, np.nan, both + 1), "1", meaning.lower())
        week, plane = self.computed.week, _plane(self.computed.tables)
        times = np.array([week, week + WEEK])
        return forecast_dataset("Ho's weekly forecast", week, times, {"category": category}, plane)

    def charts(self) -> Iterable[Chart]:
        from emulator.ho.output.charts import forecast_charts

        return forecast_charts(self.computed)


@frozen(eq=False, repr=False)
class Verification(Result):
    computed: ScoredWinters

    @property
    def heidke(self) -> float:
        """The skill score of Appendix III."""
        return self.computed.heidke

    @property
    def persistence_heidke(self) -> float:
        """The same score for forecasts of no change."""
        return self.computed.persistence_heidke

    def _categories(self) -> dict[str, Ints]:
        """Return the classes counted from 1, as users count them."""
        return {
            "forecast": self.computed.forecast + 1,
            "persistence": self.computed.persistence + 1,
            "observed": self.computed.observed + 1,
        }

    def departures(self) -> list[str]:
        return _forecast_cautions(self.computed.tables, self.computed.later)

    def rests_on(self) -> list[Observed]:
        weeks = self.computed.weeks
        return [Observed("the weeks", weeks[-1]), *self.computed.tables.rests_on()]

    def lines(self) -> list[str]:
        return printout.verification_lines(self.computed, self.caution_lines())

    def contents(self) -> Mapping[str, Any]:
        return {
            **_network_contents(self.computed.tables),
            "weeks": len(self.computed.weeks),
            "left_out": self.computed.left_out,
            "table": self.computed.table,
            "heidke": self.heidke,
            "persistence_heidke": self.persistence_heidke,
            "five_class_heidke": self.computed.five_class_heidke,
            "gain_over_persistence": self.computed.gain,
        }

    def rows(self) -> list[dict[str, Any]]:
        principal, categories = self.computed.tables.principal_station.name, self._categories()
        return [
            {"week_ending": iso_date(week), "principal": principal}
            | {name: values[row] for name, values in categories.items()}
            for row, week in enumerate(self.computed.weeks)
        ]

    def fields(self) -> Dataset:
        variables = {
            name: Variable(values, "1", f"{name} class; 1 is the warmest")
            for name, values in self._categories().items()
        }
        weeks = self.computed.weeks
        return dataset("Ho's verification", weeks, variables, start=weeks, valid=weeks + WEEK)
