"""Forecasts' pressure (Table 1) and precipitation (Tables 2 to 8), pooled over their cases."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from attrs import asdict, frozen

from emulator.charts.scene import Chart
from emulator.core import scores
from emulator.core.calendar import months_of
from emulator.core.fields import Dataset, Variable, dataset
from emulator.kit.result import Result
from emulator.sam.constants import PERIODS, SEASONS
from emulator.sam.method.scoring import pressure_errors, rain_score, rain_table, verified_points
from emulator.sam.output import verification_printout
from emulator.sam.output.printout import PERFECT_PROG
from emulator.sam.output.result import Forecast
from emulator.sam.verification.cases import Case, Rivals
from formats.arrays import Ints, Times

_BLOCK_DAYS = 4


@frozen
class PressureScore:
    """The driver's are NaN unless it gives a pressure wherever SAM is scored."""

    points: int
    s1: float
    rmse: float
    mae: float
    persistence_s1: float
    persistence_rmse: float
    persistence_mae: float
    driver_s1: float
    driver_rmse: float
    driver_mae: float


@frozen(eq=False)
class Pool:
    """Some cases, scored together."""

    cases: Sequence[Case]

    @property
    def pressure(self) -> dict[int, PressureScore]:
        leads = sorted({lead for case in self.cases for lead in case.pressure_hpa})
        return {lead: self._pressure_at(lead) for lead in leads}

    def _pressure_at(self, lead: int) -> PressureScore:
        charts = [case.pressure_hpa[lead] for case in self.cases if lead in case.pressure_hpa]
        observed, sam, persistence, driver = verified_points(np.stack(charts, axis=1))
        if np.isnan(driver[np.isfinite(observed)]).any():
            driver = np.full_like(driver, np.nan)
        return PressureScore(
            int(np.isfinite(observed).sum()),
            *pressure_errors(sam, observed),
            *pressure_errors(persistence, observed),
            *pressure_errors(driver, observed),
        )

    def table(self, period: str, appendix_a: bool, rival: str) -> Ints:
        """Table 2 for "sam", "persistence" or "driver". All zero unless it has SAM's stations."""
        rain = Rivals(
            *np.concatenate([case.rain for case in self.cases], axis=-1)[:, PERIODS.index(period)]
        )
        scored = np.isfinite(rain.observed + rain.sam)
        if appendix_a:
            scored &= np.concatenate([case.in_appendix_a for case in self.cases])
        said = getattr(rain, rival)[scored]
        if np.isnan(said).any():
            return np.zeros((2, 2), np.int64)
        return rain_table(rain.observed[scored], said)

    def contents(self) -> dict[str, Any]:
        rain = self._rain_contents(False) | {"appendix_a": self._rain_contents(True)}
        return {"cases": len(self.cases), "pressure": self.pressure, "precipitation": rain}

    def _rain_contents(self, appendix_a: bool) -> dict[str, Any]:
        def of_period(period: str) -> dict[str, Any]:
            ours = self.table(period, appendix_a, "sam")
            contents = {"stations": ours.sum(), "table": ours, **asdict(rain_score(ours))}
            for rival in ("persistence", "driver"):
                theirs = asdict(rain_score(self.table(period, appendix_a, rival)))
                contents |= {f"{rival}_{name}": value for name, value in theirs.items()}
            return contents

        return of_period("both") | {"halves": [of_period(period) for period in PERIODS[1:]]}

    def figures(self, leads: Iterable[int]) -> dict[str, float]:
        """The main scores, each under a name of its own."""
        figures, pressure = {}, self.pressure
        for lead in leads:
            for name in ("rmse", "persistence_rmse", "driver_rmse"):
                figures[f"{name}_{lead}"] = getattr(pressure.get(lead), name, np.nan)
        for name, rival in (
            ("threat", "sam"),
            ("persistence_threat", "persistence"),
            ("driver_threat", "driver"),
        ):
            figures[name] = rain_score(self.table("both", False, rival)).threat
        return figures


@frozen(eq=False, kw_only=True, repr=False)
class Verification(Result):
    """Of many days."""

    cases: Sequence[Case]
    hours: int
    perfect_prog: bool
    skipped: int = 0

    @property
    def pool(self) -> Pool:
        return Pool(self.cases)

    @property
    def starts(self) -> Times:
        return np.array([case.time for case in self.cases])

    @property
    def pressure(self) -> dict[int, PressureScore]:
        return self.pool.pressure

    def table(
        self, period: str = "both", appendix_a: bool = False, persistence: bool = False
    ) -> Ints:
        """Table 2: observed down and forecast across, rain first."""
        return self.pool.table(period, appendix_a, "persistence" if persistence else "sam")

    def seasons(self) -> dict[str, Pool]:
        """Those that have a case."""
        pools = {}
        for season, months in SEASONS.items():
            if (rows := np.flatnonzero(np.isin(months_of(self.starts), months))).size:
                pools[season] = Pool([self.cases[row] for row in rows.tolist()])
        return pools

    def gain(self) -> scores.Gain:
        """In threat score, over all the stations and the twelve hours."""
        rivals = "sam", "persistence"
        tables = np.array(
            [[Pool([case]).table("both", False, name) for name in rivals] for case in self.cases]
        )

        def gain_of(rows: Ints) -> float:
            ours, control = tables[rows].sum(axis=0)
            return rain_score(ours).threat - rain_score(control).threat

        return scores.bootstrap_gain(gain_of, len(tables), _BLOCK_DAYS)

    def departures(self) -> list[str]:
        return [PERFECT_PROG] if self.perfect_prog else []

    def lines(self) -> list[str]:
        return verification_printout.lines(self)

    def contents(self) -> Mapping[str, Any]:
        return {
            "time": self.starts[0],
            "hours": self.hours,
            "perfect_prog": self.perfect_prog,
            **self.pool.contents(),
            "skipped": self.skipped,
            "gain_over_persistence": self.gain(),
            "seasons": {season: pool.contents() for season, pool in self.seasons().items()},
        }

    def rows(self) -> list[dict[str, Any]]:
        leads = list(self.pressure)
        return [{"time": case.time, **Pool([case]).figures(leads)} for case in self.cases]

    def fields(self) -> Dataset:
        rows = self.rows()
        variables = {
            name: Variable(
                [row[name] for row in rows],
                "hPa" if "rmse" in name else "1",
                name.replace("_", " "),
            )
            for name in rows[0]
            if name != "time"
        }
        return dataset("SAM verification", self.starts, variables, start=self.starts)

    def charts(self) -> Iterable[Chart]:
        from emulator.sam.output.charts import many_days_charts

        return many_days_charts(self)


@frozen(eq=False, kw_only=True, repr=False)
class OneDay(Verification):
    """It keeps its forecast, for the fields and the charts, and has a row for each station."""

    forecast: Forecast

    def contents(self) -> Mapping[str, Any]:
        return {**self.forecast.input_contents(), **self.pool.contents()}

    def rows(self) -> list[dict[str, Any]]:
        (case,), raining = self.cases, self.forecast.initial.reports.precipitating
        said = {
            "forecast": case.rain.sam,
            "observed": case.rain.observed,
            "driver": case.rain.driver,
        }
        rows = []
        for place, station in enumerate(case.stations):
            row = {
                "station": station,
                "appendix_a": case.in_appendix_a[place],
                "raining_at_start": raining[place],
            }
            for name, values in said.items():
                row |= {f"{name}_{period}": values[at, place] for at, period in enumerate(PERIODS)}
            rows.append(row)
        return rows

    def fields(self) -> Dataset:
        return self.forecast.fields()

    def charts(self) -> Iterable[Chart]:
        from emulator.sam.output.charts import observed_charts

        drawn = [chart for chart in self.forecast.charts() if chart.name != "tape"]
        return [*observed_charts(self), *drawn]
