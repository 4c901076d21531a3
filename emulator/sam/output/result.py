"""What `run` returns: the forecast, with the ways to present it."""

from collections.abc import Iterable, Mapping
from typing import Any, Self

import numpy as np
from attrs import evolve, frozen

from emulator.charts.scene import Chart
from emulator.core.fields import Dataset, Variable, forecast_dataset, on_polar_grid
from emulator.pages.printing import changed_constant_cautions, paragraph
from emulator.pages.printout import Block
from emulator.runs.marks import Observed, hindsight_cautions
from emulator.runs.result import Result
from emulator.sam.constants import PERIODS
from emulator.sam.method.grid import GRID
from emulator.sam.output import printout
from emulator.sam.output.trace import trace_lines
from emulator.sam.running.bulletin import coded_bulletin, pop_fields_pct
from emulator.sam.running.forecasting import HourlyForecast
from emulator.sam.running.network import Station, station_called
from formats.arrays import Floats
from formats.modern.surface.airways_writing import as_airways, as_positions
from formats.paths import AIRWAYS, POSITIONS
from formats.period import baudot, sam_bulletin
from formats.period.wind import wind_group

_PERIOD_WORDS = {"both": "hours 6 to 17", "first": "hours 6 to 11", "second": "hours 12 to 17"}


def input_contents(forecast: HourlyForecast) -> dict[str, Any]:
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


def hourly_fields(forecast: HourlyForecast) -> Dataset:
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
    def of(cls, hourly: HourlyForecast) -> Self:
        bulletin = coded_bulletin(hourly)
        return cls(
            constants=hourly.constants, simulated=hourly.simulated, hourly=hourly, bulletin=bulletin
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
        return {**input_contents(self.hourly), "stations": stations}

    def main_table(self) -> list[dict[str, Any]]:
        hours = self.bulletin.hours
        return [
            {"station": row.station} | sam_bulletin.row_fields(row, hours)
            for row in self.bulletin.rows
        ]

    def fields(self) -> Dataset:
        return hourly_fields(self.hourly)

    def exhibit(self) -> list[tuple[str, sam_bulletin.Row, list[bool]]]:
        """Return each city's name, its row, and whether each group that was sent is of rain."""
        cities = []
        for row in self.bulletin.rows:
            rains = [period.rain for period in row.periods if period.rain is not None]
            cities.append((station_called(row.station).name, row, rains))
        return sorted(cities, key=lambda city: city[0])

    def charts(self) -> Iterable[Chart]:
        from emulator.sam.output.charts import forecast_charts, tape_chart

        return [*forecast_charts(self.hourly), tape_chart(self._as_sent())]
