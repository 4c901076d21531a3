"""What the commands return: what was computed, with the ways to present it."""

from collections.abc import Iterable, Mapping
from typing import Any, Self

import numpy as np
from attrs import asdict, evolve, frozen

from emulator.charts.scene import Chart
from emulator.core.fields import Dataset, Variable, dataset, forecast_dataset, on_polar_grid
from emulator.pages.printing import changed_constant_cautions, paragraph
from emulator.pages.printout import Block
from emulator.runs.marks import Observed, hindsight_cautions
from emulator.runs.result import Result
from emulator.sam.constants import PERIODS
from emulator.sam.method.grid import GRID
from emulator.sam.output import printout
from emulator.sam.output.trace import trace_lines
from emulator.sam.output.verification_printout import city_lines, verification_lines
from emulator.sam.running.bulletin import coded_bulletin, pop_fields_pct
from emulator.sam.running.forecasting import HourlyForecast
from emulator.sam.running.inputs import SurfaceInput
from emulator.sam.running.network import Station, station_called
from emulator.sam.verification.cities import City, city_by_city
from emulator.sam.verification.days import ScoredDays, scored_day
from emulator.sam.verification.pooling import Pool, PressureScore
from formats.arrays import Floats, Ints
from formats.modern.surface.airways_text import as_airways, as_positions
from formats.paths import AIRWAYS, POSITIONS
from formats.period import baudot, sam_bulletin
from formats.period.wind import wind_group

_PREFIXES = {"sam": "", "persistence": "persistence_", "driver": "driver_"}
_PERIOD_WORDS = {"both": "hours 6 to 17", "first": "hours 6 to 11", "second": "hours 12 to 17"}


def _input_contents(forecast: HourlyForecast) -> dict[str, Any]:
    initial = forecast.initial
    return {
        "time": forecast.time,
        "hours": forecast.hours,
        "perfect_prog": forecast.driver.perfect_prog,
        "reports": len(initial.reports),
        "garbled": initial.reports.garbled,
        "pressures": initial.pressures,
        "fit_hpa": initial.fit_hpa,
        "dew_points": initial.dew_points,
        "overridden": {"wet": initial.made_wet, "dry": initial.made_dry},
        "upper_charts": forecast.upper.charts,
        "terrain_from": forecast.terrain_from,
        "without_data": forecast.stations_without_data,
    }


def _hourly_fields(forecast: HourlyForecast) -> Dataset:
    deficit = "saturation deficit, before negative values are reset"
    variables = {
        "slp": Variable(forecast.slp_hpa, "hPa", "sea-level pressure"),
        "deficit": Variable(forecast.deficit_m, "m", deficit),
        "z500": Variable(forecast.upper.z500_m, "m", "500 mb height, smoothed in time"),
        "thickness": Variable(forecast.thickness_m, "m", "1000 to 500 mb thickness"),
    }
    for period, pop_pct in zip(PERIODS, pop_fields_pct(forecast), strict=True):
        name = f"probability of precipitation in {_PERIOD_WORDS[period]}, inferred"
        # Repeated at every hour, so that all the variables have the same dimensions.
        hourly_pct = np.tile(pop_pct, (len(forecast.times), 1, 1))
        variables[f"pop_{period}"] = Variable(hourly_pct, "percent", name)
    fields = forecast_dataset(
        "SAM forecast", forecast.time, forecast.times, variables, on_polar_grid(GRID)
    )
    return fields.assign_attrs(perfect_prog=str(forecast.driver.perfect_prog).lower())


@frozen(eq=False, kw_only=True, repr=False)
class Forecast(Result):
    """What `run` returns: the bulletin, and the hourly fields behind it."""

    hourly: HourlyForecast
    bulletin: sam_bulletin.Bulletin  # without its remarks

    @classmethod
    def of(cls, hourly: HourlyForecast, traced: Station | None = None) -> Self:
        return cls(
            constants=hourly.constants,
            simulated=hourly.simulated,
            hourly=hourly,
            bulletin=coded_bulletin(hourly),
            traced=traced,
        )

    @property
    def slp_hpa(self) -> Floats:
        """The sea-level pressure, by hour, row and column."""
        return self.hourly.slp_hpa

    @property
    def deficit_m(self) -> Floats:
        """The saturation deficit, by hour, row and column. A negative value is rain."""
        return self.hourly.deficit_m

    @property
    def z1000_m(self) -> Floats:
        """The 1000 mb height, by hour, row and column."""
        return self.hourly.z1000_m

    @property
    def z500_m(self) -> Floats:
        """The 500 mb height that drove the run, by hour, row and column."""
        return self.hourly.upper.z500_m

    @property
    def smoothed_m(self) -> Floats:
        """The same height, smoothed in space to steer the air."""
        return self.hourly.upper.smoothed_m

    @property
    def terrain_m(self) -> Floats:
        """The height of the ground, by row and column."""
        return self.hourly.terrain_m

    @property
    def pressure_terms_m(self) -> Floats:
        """Equation 1's terms for 500 mb, latitude and terrain, by step, term, row and column."""
        return np.array([step.terms for step in self.hourly.pressure_steps])

    @property
    def moisture_terms_m(self) -> Floats:
        """Equation 2's terms for thickness and terrain, by step, term, row and column."""
        return np.array([step.terms for step in self.hourly.moisture_steps])

    @property
    def perfect_prog(self) -> bool:
        return self.hourly.driver.perfect_prog

    def _as_sent(self) -> sam_bulletin.Bulletin:
        hindsight = hindsight_cautions(self.rests_on())
        others = [*hindsight, *self.earlier.cautions, *self.step_lines()]
        return evolve(self.bulletin, remarks=printout.remarks(self.hourly, others))

    def departures(self) -> list[str]:
        return [printout.PERFECT_PROG] if self.perfect_prog else []

    def rests_on(self) -> list[Observed]:
        return self.hourly.rests_on()

    def lines(self) -> list[Block]:
        lines = printout.bulletin_lines(self._as_sent(), self.hourly.time)
        # The bulletin has room only to say that constants were changed, so they follow it.
        for change in changed_constant_cautions(self.constants):
            lines += paragraph(change)
        return lines

    def subject(self, typed: Any) -> Station:
        return station_called(str(typed))

    def working(self, subject: Station) -> list[str]:
        row = next(row for row in self.bulletin.rows if row.station == subject.call)
        return trace_lines(self.hourly, subject, row)

    def records(self) -> Mapping[str, bytes]:
        text, reports = sam_bulletin.build(self._as_sent()), self.hourly.initial.reports
        return {
            "bulletin.txt": text,
            "bulletin.tape": baudot.build(text.decode()),
            AIRWAYS: as_airways(reports, self.hourly.time),
            POSITIONS: as_positions(reports),
        }

    def contents(self) -> Mapping[str, Any]:
        stations = [
            {
                "id": row.station,
                "deficit": [sam_bulletin.deficit_group(period.deficit_m) for period in row.periods],
                "wind": [wind_group(period.wind) for period in row.periods],
                "pop": row.pop_pct,
            }
            for row in self.bulletin.rows
        ]
        return {**_input_contents(self.hourly), "stations": stations}

    def main_table(self) -> list[dict[str, Any]]:
        hours = self.bulletin.hours
        return [
            {"station": row.station} | sam_bulletin.row_fields(row, hours)
            for row in self.bulletin.rows
        ]

    def fields(self) -> Dataset:
        return _hourly_fields(self.hourly)

    def charts(self) -> Iterable[Chart]:
        from emulator.sam.output.charts import forecast_charts, tape_chart

        return [*forecast_charts(self.hourly), tape_chart(self._as_sent())]


def _pool_contents(pool: Pool) -> dict[str, Any]:
    rain = _rain_contents(pool, False) | {"appendix_a": _rain_contents(pool, True)}
    return {
        "cases": pool.cases,
        "pressure": pool.pressure,
        "precipitation": rain | {"reliability": pool.reliability},
        "wind": asdict(pool.wind) | {"by_lead": pool.wind_by_lead},
    }


def _rain_contents(pool: Pool, appendix_a: bool) -> dict[str, Any]:
    def of_period(period: str) -> dict[str, Any]:
        table = pool.tables[period, appendix_a, "sam"]
        contents = {"stations": table.sum(), "table": table}
        for rival, prefix in _PREFIXES.items():
            score = asdict(pool.rain[period, appendix_a, rival])
            contents |= {prefix + name: value for name, value in score.items()}
        return contents | asdict(pool.pop[period, appendix_a])

    return of_period("both") | {"halves": [of_period(period) for period in PERIODS[1:]]}


def _main_scores(pool: Pool, leads: Iterable[int]) -> dict[str, float]:
    scores = {}
    for lead in leads:
        for name in ("rmse", "persistence_rmse", "driver_rmse"):
            scores[f"{name}_{lead}"] = getattr(pool.pressure.get(lead), name, np.nan)
    for rival, prefix in _PREFIXES.items():
        scores[f"{prefix}threat"] = pool.rain["both", False, rival].threat
    scores |= asdict(pool.pop["both", False])
    scores["wind_rmse_kt"] = pool.wind.rmse_kt
    scores["persistence_wind_rmse_kt"] = pool.wind.persistence_rmse_kt
    return scores


def _units_of(score: str) -> str:
    if score.endswith("_kt"):
        return "knot"
    return "hPa" if "rmse" in score else "1"


@frozen(eq=False, kw_only=True, repr=False)
class Verification(Result):
    """What `verify` returns for many days, with a row for each."""

    scores: ScoredDays

    @property
    def pressure(self) -> dict[int, PressureScore]:
        """Table 1's scores, by lead in hours."""
        return self.scores.pool.pressure

    def table(
        self, period: str = "both", appendix_a: bool = False, persistence: bool = False
    ) -> Ints:
        """Return Table 2: observed down and forecast across, rain first."""
        return self.scores.pool.tables[period, appendix_a, "persistence" if persistence else "sam"]

    @property
    def perfect_prog(self) -> bool:
        return any(case.perfect_prog for case in self.scores.cases)

    def departures(self) -> list[str]:
        return [printout.PERFECT_PROG] if self.perfect_prog else []

    def rests_on(self) -> list[Observed]:
        return [observed for case in self.scores.cases for observed in case.rests_on]

    def lines(self) -> list[str]:
        return verification_lines(self.scores, self.caution_lines())

    def contents(self) -> Mapping[str, Any]:
        seasons = self.scores.seasons
        return {
            "time": self.scores.starts[0],
            "hours": self.scores.cases[0].hours,
            "perfect_prog": self.perfect_prog,
            **_pool_contents(self.scores.pool),
            "skipped": self.scores.skipped,
            "gain_over_persistence": self.scores.gain,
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
        scores = scored_day(hourly, surface)
        return cls(
            constants=hourly.constants, simulated=hourly.simulated, scores=scores, hourly=hourly
        )

    def _cities(self) -> list[City]:
        return city_by_city(self.scores.cases[0], self.hourly.hours)

    def lines(self) -> list[str]:
        return [*super().lines(), *city_lines(self._cities(), self.hourly.hours)]

    def contents(self) -> Mapping[str, Any]:
        scores = _pool_contents(self.scores.pool)
        return {**_input_contents(self.hourly), **scores, "cities": self._cities()}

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
        return _hourly_fields(self.hourly)

    def charts(self) -> Iterable[Chart]:
        from emulator.sam.output.charts import forecast_charts, observed_charts

        observed = observed_charts(self.hourly, self.scores.cases[0], self._cities())
        return [*observed, *forecast_charts(self.hourly)] if self.draws_forecast else observed

    def exhibit(self) -> list[City]:
        return sorted(self._cities(), key=lambda city: city.name)
