"""Forecasts for some winters, scored as Appendix III."""

from collections.abc import Mapping
from typing import Any

from attrs import frozen

from emulator.core import scores
from emulator.core.calendar import iso_date
from emulator.core.fields import Dataset, Variable, dataset
from emulator.ho.constants import CLASSES, MISSING
from emulator.ho.method import technique
from emulator.ho.method.anomalies import classes_of
from emulator.ho.method.scoring import sign_table, skill_score
from emulator.ho.method.weeks import WEEK, winter_weeks
from emulator.ho.output import verification_printout
from emulator.ho.output.result import Tables
from emulator.ho.running.inputs import Anomalies
from emulator.kit.result import Result
from formats.arrays import Ints, Times
from formats.errors import InputError, option

_BLOCK_WEEKS = 4


@frozen(eq=False, kw_only=True, repr=False)
class Verification(Result):
    """Classes count from 0, well above normal."""

    tables: Tables
    test: tuple[int, int]
    weeks: Times  # the Mondays that end the weeks forecast
    left_out: int
    forecast: Ints
    persistence: Ints
    observed: Ints

    def table(self, said: Ints, rows: Ints | slice = slice(None)) -> Ints:
        """Forecast down and observed across: above, near and below normal."""
        return sign_table(said[rows], self.observed[rows])

    @property
    def heidke(self) -> float:
        return skill_score(self.table(self.forecast))

    @property
    def persistence_heidke(self) -> float:
        return skill_score(self.table(self.persistence))

    @property
    def five_class_heidke(self) -> float:
        return scores.heidke(scores.contingency(self.forecast, self.observed, len(CLASSES)))

    def gain(self) -> scores.Gain:
        def gain_of(rows: Ints) -> float:
            ours, control = (
                skill_score(self.table(said, rows)) for said in (self.forecast, self.persistence)
            )
            return ours - control

        return scores.bootstrap_gain(gain_of, len(self.weeks), _BLOCK_WEEKS)

    def _categories(self) -> dict[str, Ints]:
        """From 1, as users count them."""
        return {
            "forecast": self.forecast + 1,
            "persistence": self.persistence + 1,
            "observed": self.observed + 1,
        }

    def departures(self) -> list[str]:
        return self.tables.departures()

    def lines(self) -> list[str]:
        return verification_printout.lines(self)

    def contents(self) -> Mapping[str, Any]:
        return {
            **self.tables.network_contents(),
            "weeks": len(self.weeks),
            "left_out": self.left_out,
            "table": self.table(self.forecast),
            "heidke": self.heidke,
            "persistence_heidke": self.persistence_heidke,
            "five_class_heidke": self.five_class_heidke,
            "gain_over_persistence": self.gain(),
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


def verification(anomalies: Anomalies, tables: Tables, test: tuple[int, int]) -> Verification:
    mondays, constants = winter_weeks(test), tables.constants
    known, later = (
        anomalies.weekly_f(mondays, constants),
        anomalies.weekly_f(mondays + WEEK, constants),
    )
    persistence = classes_of(known[:, tables.principal], constants)
    observed = classes_of(later[:, tables.principal], constants)
    kept = (persistence != MISSING) & (observed != MISSING)
    if not kept.any():
        name = tables.stations[tables.principal].name
        raise InputError(
            f"{anomalies.name}: {name} has no two consecutive winter weeks from {test[0]} to "
            f"{test[1]}; see {option('test')}"
        )
    areas = technique.combined(known[kept], tables.places, constants)
    evidence = technique.contributions(tables.deviates, areas, tables.places, constants).sum(axis=1)
    return Verification(
        constants=constants,
        simulated=tables.simulated,
        tables=tables,
        test=test,
        weeks=mondays[kept] + WEEK,
        left_out=int((~kept).sum()),
        forecast=technique.likeliest(evidence),
        persistence=persistence[kept],
        observed=observed[kept],
    )
