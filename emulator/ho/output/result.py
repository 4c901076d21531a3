"""What the commands return: the record of each run, with the ways to present it."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from attrs import frozen

from emulator.charts.scene import Chart
from emulator.core.calendar import iso_date
from emulator.core.fields import Dataset, Plane, Variable, at_stations, dataset, forecast_dataset
from emulator.ho.constants import CLASSES, MISSING
from emulator.ho.method.weeks import WEEK
from emulator.ho.output import printout
from emulator.ho.output.annotations import annotate_forecast
from emulator.ho.output.trace import forecast_trace, tables_trace
from emulator.ho.output.verification_printout import verification_lines
from emulator.ho.running.counting import MatchingTables
from emulator.ho.running.forecasting import WeeklyForecast
from emulator.ho.running.network import find_station, spaced
from emulator.ho.verification.winters import ScoredWinters
from emulator.pages.annotations import Annotations
from emulator.pages.printing import typeable
from emulator.runs.marks import Observed
from emulator.runs.result import Result
from formats.arrays import Ints


def _by_name(tables: MatchingTables, values: Iterable[Any]) -> dict[str, Any]:
    return {station.name: value for station, value in zip(tables.stations, values, strict=True)}


def _plane(tables: MatchingTables) -> Plane:
    lat, lon = np.array([(station.lat, station.lon) for station in tables.stations]).T
    return at_stations([station.name for station in tables.stations], lat, lon)


def _stand_ins(tables: MatchingTables) -> dict[str, str]:
    return {each.name: each.stands_in_for for each in tables.stations if each.stands_in_for}


def _network_contents(tables: MatchingTables) -> dict[str, Any]:
    return {"principal": tables.stations[tables.principal].name, "stand_ins": _stand_ins(tables)}


def _stand_in_cautions(tables: MatchingTables) -> list[str]:
    pairs = [f"{spaced(name)} FOR {original}" for name, original in _stand_ins(tables).items()]
    return [typeable(f"* STAND-IN STATIONS: {', '.join(pairs)}")] if pairs else []


@frozen(eq=False, kw_only=True, repr=False)
class Tables(MatchingTables, Result):
    def departures(self) -> list[str]:
        return _stand_in_cautions(self)

    def lines(self) -> list[str]:
        return printout.table_lines(self, self.caution_lines())

    def subject(self, typed: Any) -> int:
        return find_station(self.stations, str(typed))

    def working(self, subject: int) -> list[str]:
        return tables_trace(self, subject)

    def contents(self) -> Mapping[str, Any]:
        return {
            **_network_contents(self),
            "weeks": self.weeks,
            "pairs": self.pairs,
            "left_out": {"short_weeks": self.short_weeks, "pairs": self.weeks - self.pairs},
            "frequencies": _by_name(self, self.frequencies),
            "counts": _by_name(self, self.counts[self.principal]),
            "deviates": _by_name(self, self.deviates),
        }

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
        end = np.array([f"{self.fit[1]}-12-31"], "M8[m]")
        return dataset("Ho's normal deviates", end, variables, _plane(self))

    def charts(self) -> Iterable[Chart]:
        from emulator.ho.output.charts import deviate_charts

        return deviate_charts(self)


@frozen(eq=False, kw_only=True, repr=False)
class Forecast(WeeklyForecast, Result):
    def departures(self) -> list[str]:
        return _stand_in_cautions(self.tables)

    def rests_on(self) -> list[Observed]:
        return [Observed("the known week", self.week), *self.tables.behind(np.array([self.week]))]

    def lines(self) -> list[str]:
        return printout.forecast_lines(self, self.caution_lines())

    def subject(self, typed: Any) -> int:
        return find_station(self.tables.stations, str(typed))

    def working(self, subject: int) -> list[str]:
        return forecast_trace(self, subject)

    def _categories(self, classes: Ints) -> dict[str, Any]:
        return _by_name(self.tables, (None if each == MISSING else each + 1 for each in classes))

    def contents(self) -> Mapping[str, Any]:
        return {
            **_network_contents(self.tables),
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
            "Ho's weekly forecast", self.week, times, {"category": category}, _plane(self.tables)
        )

    def charts(self) -> Iterable[Chart]:
        from emulator.ho.output.charts import forecast_charts

        return forecast_charts(self)

    def annotate(self, annotations: Annotations) -> None:
        annotate_forecast(self, annotations)


@frozen(eq=False, kw_only=True, repr=False)
class Verification(ScoredWinters, Result):
    def _categories(self) -> dict[str, Ints]:
        """Return the classes counted from 1, as users count them."""
        return {
            "forecast": self.forecast + 1,
            "persistence": self.persistence + 1,
            "observed": self.observed + 1,
        }

    def departures(self) -> list[str]:
        return _stand_in_cautions(self.tables)

    def rests_on(self) -> list[Observed]:
        return [Observed("the weeks", self.weeks[-1]), *self.tables.behind(self.weeks - WEEK)]

    def lines(self) -> list[str]:
        return verification_lines(self, self.caution_lines())

    def contents(self) -> Mapping[str, Any]:
        return {
            **_network_contents(self.tables),
            "weeks": len(self.weeks),
            "left_out": self.left_out,
            "table": self.table,
            "heidke": self.heidke,
            "persistence_heidke": self.persistence_heidke,
            "five_class_heidke": self.five_class_heidke,
            "gain_over_persistence": self.gain,
        }

    def rows(self) -> list[dict[str, Any]]:
        principal, categories = self.tables.stations[self.tables.principal].name, self._categories()
        return [
            {"week_ending": iso_date(week), "principal": principal}
            | {name: values[row] for name, values in categories.items()}
            for row, week in enumerate(self.weeks)
        ]

    def fields(self) -> Dataset:
        variables = {
            name: Variable(values, "1", f"{name} class; 1 is the warmest")
            for name, values in self._categories().items()
        }
        return dataset(
            "Ho's verification", self.weeks, variables, start=self.weeks, valid=self.weeks + WEEK
        )
