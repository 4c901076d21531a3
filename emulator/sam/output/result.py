"""A whole run (Figure 2), and what it gives at the bulletin's stations."""

import itertools
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from attrs import frozen

from emulator.charts.scene import Chart
from emulator.core.fields import Dataset, Variable, forecast_dataset, on_polar_grid
from emulator.core.levels import height_from_pressure, pressure_from_height
from emulator.core.polar import KNOT_MS, at_points
from emulator.kit.printing import changed_constant_cautions, paragraph
from emulator.kit.result import Result
from emulator.runs.annotations import Annotations
from emulator.sam.constants import Constants
from emulator.sam.method.grid import GRID
from emulator.sam.method.trajectories import Step, geostrophic_ms
from emulator.sam.method.upper import Upper
from emulator.sam.output import printout
from emulator.sam.running.initial import Initial
from emulator.sam.running.network import Station, bulletin_stations, station_called, station_xy
from formats.arrays import HOUR, Bools, Floats, Time, Times
from formats.modern.surface.airways_text import as_airways, as_positions
from formats.paths import AIRWAYS, POSITIONS
from formats.period import baudot, sam_bulletin
from formats.period.wind import wind_group


@frozen(eq=False, kw_only=True, repr=False)
class Forecast(Result):
    """Its fields are (hour, row, column), from hour 0."""

    time: Time
    constants: Constants
    perfect_prog: bool
    initial: Initial
    upper: Upper
    terrain_m: Floats
    terrain_from: str  # "upper", "stations" or "nowhere"
    pressure_steps: list[Step]
    moisture_steps: list[Step]

    @property
    def hours(self) -> int:
        return len(self.pressure_steps)

    @property
    def times(self) -> Times:
        return np.asarray(self.time + np.arange(self.hours + 1) * HOUR)

    @property
    def z1000_m(self) -> Floats:
        return np.array(
            [
                height_from_pressure(self.initial.slp_hpa),
                *(step.result for step in self.pressure_steps),
            ]
        )

    @property
    def slp_hpa(self) -> Floats:
        return pressure_from_height(self.z1000_m)

    @property
    def thickness_m(self) -> Floats:
        return self.upper.z500_m - self.z1000_m

    @property
    def deficit_m(self) -> Floats:
        """Before each hour's negative values are reset."""
        return np.array([self.initial.deficit_m, *(step.result for step in self.moisture_steps)])

    @property
    def without_data(self) -> Bools:
        """The grid points that are far from every report."""
        return self.initial.reach > self.constants.data_reach

    def stations_without_data(self) -> list[str]:
        if not self.constants.stand_ins.solidi_without_data:
            return []
        is_far = at_points(self.initial.reach, *station_xy()) > self.constants.data_reach
        return [station.call for station in itertools.compress(bulletin_stations(), is_far)]

    def station_winds(self) -> tuple[Floats, Floats]:
        """The 1000 mb geostrophic wind's true direction and knots, each (hour, station)."""
        u, v = np.stack(
            [at_points(geostrophic_ms(chart), *station_xy()) for chart in self.z1000_m], axis=1
        )
        lon = np.array([station.lon for station in bulletin_stations()])
        return GRID.wind_from_grid(u / KNOT_MS, v / KNOT_MS, lon)

    def departures(self) -> list[str]:
        return [printout.PERFECT_PROG] if self.perfect_prog else []

    def lines(self) -> list[str]:
        """The bulletin has room only to say that constants were changed; they follow it."""
        changes = changed_constant_cautions(self.constants)
        after = [line for change in changes for line in paragraph(change)]
        return [*sam_bulletin.build(printout.bulletin(self)).decode().splitlines(), *after]

    def subject(self, typed: Any) -> Station:
        return station_called(str(typed))

    def working(self, subject: Station) -> list[str]:
        return printout.trace(self, subject)

    def records(self) -> Mapping[str, bytes]:
        text = sam_bulletin.build(printout.bulletin(self))
        return {
            "bulletin.txt": text,
            "bulletin.tape": baudot.build(text.decode()),
            AIRWAYS: as_airways(
                self.initial.reports, self.time, self.constants.stand_ins.sky_symbols
            ),
            POSITIONS: as_positions(self.initial.reports),
        }

    def input_contents(self) -> dict[str, Any]:
        initial = self.initial
        return {
            "time": self.time,
            "hours": self.hours,
            "perfect_prog": self.perfect_prog,
            "reports": len(initial.reports),
            "garbled": initial.reports.garbled,
            "pressures": initial.pressures,
            "fit_hpa": initial.fit_hpa,
            "dew_points": initial.dew_points,
            "overridden": dict(zip(("wet", "dry"), initial.overridden, strict=True)),
            "upper_charts": self.upper.charts,
            "terrain_from": self.terrain_from,
            "without_data": self.stations_without_data(),
        }

    def contents(self) -> Mapping[str, Any]:
        stations = [
            {
                "id": row.station,
                "deficit": [sam_bulletin.deficit_group(period.deficit_m) for period in row.periods],
                "wind": [wind_group(period.wind) for period in row.periods],
            }
            for row in printout.bulletin(self).rows
        ]
        return {**self.input_contents(), "stations": stations}

    def fields(self) -> Dataset:
        deficit = "saturation deficit, before negative values are reset"
        variables = {
            "slp": Variable(self.slp_hpa, "hPa", "sea-level pressure"),
            "deficit": Variable(self.deficit_m, "m", deficit),
            "z500": Variable(self.upper.z500_m, "m", "500 mb height, smoothed in time"),
            "thickness": Variable(self.thickness_m, "m", "1000 to 500 mb thickness"),
        }
        fields = forecast_dataset(
            "SAM forecast", self.time, self.times, variables, on_polar_grid(GRID)
        )
        return fields.assign_attrs(perfect_prog=str(self.perfect_prog).lower())

    def charts(self) -> Iterable[Chart]:
        from emulator.sam.output.charts import forecast_charts

        return forecast_charts(self)

    def annotate(self, annotations: Annotations) -> None:
        from emulator.sam.output.annotations import annotate_bulletin

        annotate_bulletin(self, annotations)
