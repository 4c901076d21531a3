"""What `verify` returns: the scores, with the ways to present them."""

from collections.abc import Iterable, Mapping
from typing import Any, Self

import numpy as np
from attrs import asdict, frozen

from emulator.charts.scene import Chart
from emulator.core.constants import check_choice
from emulator.core.fields import Dataset, Variable, dataset
from emulator.runs.marks import Observed
from emulator.runs.result import Result
from emulator.sam.constants import PERIODS
from emulator.sam.method.scoring import rain_score
from emulator.sam.output import printout
from emulator.sam.output.result import hourly_fields, input_contents
from emulator.sam.output.verification_printout import city_lines, verification_lines
from emulator.sam.running.forecasting import HourlyForecast
from emulator.sam.running.inputs import SurfaceInput
from emulator.sam.verification.cases import scored_case
from emulator.sam.verification.cities import City, city_by_city
from emulator.sam.verification.pooling import Pool, PressureScore
from formats.arrays import Ints

_INVENTED_RAIN = "THE RAIN IS INVENTED - THE SIMULATION HAS NO MOISTURE"
_PREFIXES = {"sam": "", "persistence": "persistence_", "driver": "driver_"}


def _pool_contents(pool: Pool) -> dict[str, Any]:
    rain = _rain_contents(pool, False) | {"appendix_a": _rain_contents(pool, True)}
    return {
        "cases": len(pool.cases),
        "pressure": pool.pressure,
        "precipitation": rain | {"reliability": pool.reliability()},
        "wind": asdict(pool.wind()) | {"by_lead": pool.wind_by_lead()},
    }


def _rain_contents(pool: Pool, appendix_a: bool) -> dict[str, Any]:
    def of_period(period: str) -> dict[str, Any]:
        table = pool.table(period, appendix_a)
        contents = {"stations": table.sum(), "table": table}
        for rival, prefix in _PREFIXES.items():
            score = asdict(rain_score(pool.table(period, appendix_a, rival)))
            contents |= {prefix + name: value for name, value in score.items()}
        return contents | asdict(pool.pop(period, appendix_a))

    return of_period("both") | {"halves": [of_period(period) for period in PERIODS[1:]]}


def _main_scores(pool: Pool, leads: Iterable[int]) -> dict[str, float]:
    scores = {}
    for lead in leads:
        for name in ("rmse", "persistence_rmse", "driver_rmse"):
            scores[f"{name}_{lead}"] = getattr(pool.pressure.get(lead), name, np.nan)
    for rival, prefix in _PREFIXES.items():
        scores[f"{prefix}threat"] = pool.threat(rival)
    wind = pool.wind()
    winds = {"wind_rmse_kt": wind.rmse_kt, "persistence_wind_rmse_kt": wind.persistence_rmse_kt}
    return scores | asdict(pool.pop()) | winds


def _units_of(score: str) -> str:
    if score.endswith("_kt"):
        return "knot"
    return "hPa" if "rmse" in score else "1"


@frozen(eq=False, kw_only=True, repr=False)
class Verification(Result):
    """What `verify` returns for many days, with a row for each."""

    scores: Pool
    skipped: int = 0  # days with too little data

    @property
    def pressure(self) -> dict[int, PressureScore]:
        """Table 1's scores, by lead in hours."""
        return self.scores.pressure

    def table(
        self, period: str = "both", appendix_a: bool = False, persistence: bool = False
    ) -> Ints:
        """Return Table 2: observed down and forecast across, rain first."""
        check_choice("period", period, PERIODS)
        return self.scores.table(period, appendix_a, "persistence" if persistence else "sam")

    @property
    def perfect_prog(self) -> bool:
        return any(case.perfect_prog for case in self.scores.cases)

    def departures(self) -> list[str]:
        applies = {
            printout.PERFECT_PROG: self.perfect_prog,
            _INVENTED_RAIN: any(case.invented_rain for case in self.scores.cases),
        }
        return [caution for caution in applies if applies[caution]]

    def rests_on(self) -> list[Observed]:
        return [observed for case in self.scores.cases for observed in case.rests_on]

    def lines(self) -> list[str]:
        return verification_lines(self.scores, self.skipped, self.caution_lines())

    def contents(self) -> Mapping[str, Any]:
        seasons = self.scores.seasons
        return {
            "time": self.scores.starts[0],
            "hours": self.scores.cases[0].hours,
            "perfect_prog": self.perfect_prog,
            **_pool_contents(self.scores),
            "skipped": self.skipped,
            "gain_over_persistence": self.scores.threat_gain,
            "seasons": {season: _pool_contents(pool) for season, pool in seasons.items()},
        }

    def rows(self) -> list[dict[str, Any]]:
        days = zip(self.scores.starts, self.scores.days, strict=True)
        return [{"time": start, **_main_scores(day, self.pressure)} for start, day in days]

    def fields(self) -> Dataset:
        rows = self.rows()
        variables = {
            name: Variable([row[name] for row in rows], _units_of(name), name.replace("_", " "))
            for name in rows[0]
            if name != "time"
        }
        return dataset("SAM verification", self.scores.starts, variables, start=self.scores.starts)

    def charts(self) -> Iterable[Chart]:
        from emulator.sam.output.charts import many_days_charts

        return many_days_charts(self.scores, self.rows())


@frozen(eq=False, kw_only=True, repr=False)
class OneDay(Verification):
    """What `verify` returns for one day, with its forecast and a row for each station."""

    hourly: HourlyForecast
    draws_forecast: bool = True  # not in `day`, where the forecast has a page of its own

    @classmethod
    def of(cls, hourly: HourlyForecast, surface: SurfaceInput) -> Self:
        scores = Pool([scored_case(hourly, surface)])
        return cls(
            constants=hourly.constants, simulated=hourly.simulated, scores=scores, hourly=hourly
        )

    def _cities(self) -> list[City]:
        return city_by_city(self.scores.cases[0], self.hourly.hours)

    def lines(self) -> list[str]:
        return [*super().lines(), *city_lines(self._cities(), self.hourly.hours)]

    def contents(self) -> Mapping[str, Any]:
        scores = _pool_contents(self.scores)
        return {**input_contents(self.hourly), **scores, "cities": self._cities()}

    def rows(self) -> list[dict[str, Any]]:
        case = self.scores.cases[0]
        rain = {
            "forecast": case.rain.sam,
            "observed": case.rain.observed,
            "driver": case.rain.driver,
            "pop": case.pop_pct,
        }
        rows = []
        for place, station in enumerate(case.stations):
            row = {
                "station": station,
                "appendix_a": case.in_appendix_a[place],
                "raining_at_start": case.raining_at_start[place],
            }
            for name, values in rain.items():
                row |= {f"{name}_{period}": values[at, place] for at, period in enumerate(PERIODS)}
            rows.append(row)
        return rows

    def fields(self) -> Dataset:
        return hourly_fields(self.hourly)

    def charts(self) -> Iterable[Chart]:
        from emulator.sam.output.charts import forecast_charts, observed_charts

        observed = observed_charts(self.hourly, self.scores.cases[0], self._cities())
        return [*observed, *forecast_charts(self.hourly)] if self.draws_forecast else observed

    def exhibit(self) -> list[City]:
        return sorted(self._cities(), key=lambda city: city.name)
