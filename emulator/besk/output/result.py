"""An analysis, a forecast, and a punched tape."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, ClassVar

import numpy as np
from attrs import frozen

from emulator.besk.constants import GRIDS, Constants
from emulator.besk.method.parts import Code, Pass, heights_by_batch
from emulator.besk.method.preliminary import Normals, Preliminary
from emulator.besk.method.scoring import Score
from emulator.besk.method.stations import Stations
from emulator.besk.method.tolerances import Flag
from emulator.besk.output import printout, tapes
from emulator.besk.output.comparison_printout import comparison_lines
from emulator.besk.running import given_charts, inputs
from emulator.besk.running.data_tape import DataTape
from emulator.besk.verification.comparison import Comparison
from emulator.charts.scene import Chart
from emulator.core import scores
from emulator.core.constants import check_range
from emulator.core.fields import Dataset, Variable, dataset, forecast_dataset, on_polar_grid
from emulator.core.polar import PolarGrid, at_points
from emulator.kit.output import Output
from emulator.kit.result import Result
from emulator.runs.annotations import Annotations
from formats.arrays import HOUR, Floats, Time, Times
from formats.errors import option
from formats.lineage import STAND_IN_NORMAL
from formats.period.besk_tape import Label
from formats.period.besk_words import DROP_CAUSES


@frozen(eq=False, kw_only=True, repr=False)
class Analysis(Result):
    stored_type: ClassVar[str] = "f8"  # so that fields.nc and the tape round to the same tenths

    constants: Constants
    code: Code
    tape: DataTape
    normals: Normals
    forecast: given_charts.Chart | None
    stations: Stations
    passes: tuple[Pass, ...]
    withheld_rms_m: float | None = None
    comparison: Comparison | None = None
    typed_corrections: tuple[str, ...] = ()  # as given, and then as the operator answered

    @property
    def z500_m(self) -> Floats:
        return self.passes[-1].height_m

    @property
    def flagged(self) -> tuple[Flag, ...]:
        return tuple(flag for done in self.passes for flag in done.flagged)

    @property
    def preliminary(self) -> tuple[Preliminary, ...]:
        """One for each pass."""
        return tuple(done.preliminary for done in self.passes)

    @property
    def forecast_m(self) -> Floats | None:
        return None if self.forecast is None else self.forecast.height_m

    @property
    def label(self) -> Label:
        return self.tape.label

    @property
    def time(self) -> Time:
        return self.tape.time

    @property
    def grid(self) -> PolarGrid:
        return GRIDS[self.label.area]

    @property
    def stand_in(self) -> bool:
        return self.normals.stand_in

    @property
    def batches(self) -> int:
        return math.ceil(len(self.stations) / self.constants.batch)

    @property
    def machine_seconds(self) -> float:
        winds = int(np.isfinite(self.stations.slope_x).sum())
        heights = len(self.stations) - winds
        one_pass = winds * self.constants.wind_station_s + heights * self.constants.height_station_s
        return self.code.passes * one_pass

    @property
    def guess_rms_m(self) -> float:
        return self.rms_at_stations(self.preliminary[0].height_m)

    @property
    def fit_rms_m(self) -> float:
        return self.rms_at_stations(self.z500_m)

    def rms_at_stations(self, field: Floats) -> float:
        stations = self.stations
        return scores.rms(stations.height_m - at_points(field, stations.x, stations.y))

    def first_time(self) -> Time:
        return self.time

    def first_guess_errors_m(self) -> Floats:
        """Observed less forecast, and observed less normal, at each station."""
        assert self.forecast is not None
        fields = np.stack([self.forecast.height_m, self.normals.height_m])
        return self.stations.height_m - at_points(fields, self.stations.x, self.stations.y)

    def station_batches(self) -> list[Stations]:
        size = self.constants.batch
        return [
            self.stations[np.arange(len(self.stations))[first : first + size]]
            for first in range(0, len(self.stations), size)
        ]

    def by_batch(self, in_pass: int = 1) -> Dataset:
        """The analysis as it stood after each five stations.

        Parameters
        ----------
        in_pass
            Which pass to follow, from 1.

        Returns
        -------
        A Dataset with `z500` on `batch`, where 0 is the preliminary field.

        Examples
        --------
        >>> oldcast.besk.run().by_batch().sizes["batch"]
        44
        """
        check_range(option("in_pass"), in_pass, 1, len(self.passes))
        batches = self.station_batches()
        heights = heights_by_batch(self.code, self.preliminary[in_pass - 1], batches)
        whole = self.to_xarray().isel(time=0)
        names = ["", *(" ".join(batch.station) for batch in batches)]
        growing = whole.z500.expand_dims(batch=np.arange(len(heights))).copy(data=np.array(heights))
        fields: Dataset = growing.assign_coords(stations=("batch", names)).to_dataset()
        return fields.assign_attrs(whole.attrs)

    def as_chart(self) -> given_charts.Chart:
        return given_charts.Chart(
            self.z500_m, self.time, self.label.area, self.simulated, self.stand_in
        )

    def departures(self) -> list[str]:
        return [STAND_IN_NORMAL] if self.stand_in else []

    def lines(self) -> list[str]:
        comparisons = [self.comparison] if self.comparison else []
        return [*printout.analysis_lines(self), *comparison_lines(comparisons)]

    def subject(self, typed: Any) -> tuple[int, int]:
        return inputs.grid_point(typed)

    def working(self, subject: tuple[int, int]) -> list[str]:
        return printout.trace(self, *subject)

    def records(self) -> Mapping[str, bytes]:
        return tapes.analysis_tapes(self, self.handed_on())

    def contents(self) -> Mapping[str, Any]:
        contents = {
            "time": self.time,
            **_label_contents(self.label),
            "stations": len(self.stations),
            "other_times": self.tape.other_times,
            "stand_in_normal": self.stand_in,
            "flagged": self.flagged,
            "batches": self.batches,
            "guess_rms_m": self.guess_rms_m,
            "fit_rms_m": self.fit_rms_m,
            "machine_seconds": self.machine_seconds,
        }
        if self.withheld_rms_m is not None:
            contents["withheld_rms_m"] = self.withheld_rms_m
        if self.comparison:
            contents["against"] = self.comparison
        return contents

    def fields(self) -> Dataset:
        return analyses_dataset([self])

    def annotate(self, annotations: Annotations) -> None:
        from emulator.besk.output.annotations import annotate_flags, annotate_grid

        annotate_flags(self, annotations)
        annotate_grid(self.grid, self.time, annotations)

    def exhibit(self) -> Any:
        from emulator.besk.output.animation import moments

        return moments(self)

    def charts(self) -> Iterable[Chart]:
        from emulator.besk.output.charts import analysis_charts

        return analysis_charts([self])


def analyses_dataset(analyses: Sequence[Analysis]) -> Dataset:
    analysed = [analysis.z500_m for analysis in analyses]
    preliminary = [analysis.preliminary[0].height_m for analysis in analyses]
    variables = {
        "z500": Variable(analysed, "m", "analysed 500 mb height"),
        "preliminary": Variable(preliminary, "m", "equation 1"),
    }
    first, times = analyses[0], np.array([analysis.time for analysis in analyses])
    fields = dataset("BESK analysis", times, variables, on_polar_grid(first.grid), valid=times)
    return fields.assign_attrs(stand_in_normal=str(first.stand_in).lower())


@frozen(eq=False, kw_only=True, repr=False)
class Forecast(Result):
    stored_type: ClassVar[str] = Analysis.stored_type

    constants: Constants
    start: Time
    area: str
    hours: tuple[int, ...]  # from 0
    z500_m: Floats
    verifying_m: Floats  # for the charts alone; NaN where there is none
    stand_in: bool
    scores: tuple[Score, ...]

    @property
    def times(self) -> Times:
        return np.asarray(self.start + np.array(self.hours) * HOUR)

    def departures(self) -> list[str]:
        return [STAND_IN_NORMAL] if self.stand_in else []

    def lines(self) -> list[str]:
        return printout.forecast_lines(self)

    def records(self) -> Mapping[str, bytes]:
        return {"forecast.tape": tapes.forecast_tape(self)}

    def contents(self) -> Mapping[str, Any]:
        return {
            "date": self.start,
            "area": self.area,
            "hours": self.hours[-1],
            "stand_in_normal": self.stand_in,
            "scores": self.scores,
        }

    def fields(self) -> Dataset:
        heights = Variable(self.z500_m, "m", "barotropic forecast of 500 mb height")
        plane = on_polar_grid(GRIDS[self.area])
        return forecast_dataset(
            "BESK barotropic forecast", self.start, self.times, {"z500": heights}, plane
        )

    def annotate(self, annotations: Annotations) -> None:
        from emulator.besk.output.annotations import annotate_grid

        annotate_grid(GRIDS[self.area], self.times[-1], annotations)

    def charts(self) -> Iterable[Chart]:
        from emulator.besk.output.charts import forecast_charts

        return forecast_charts(self)


@frozen
class Punched(Label, Output):
    """The label of a data tape that was written."""

    def lines(self) -> list[str]:
        return printout.tape_lines(self)

    def contents(self) -> Mapping[str, Any]:
        return _label_contents(self)


def _label_contents(label: Label) -> dict[str, Any]:
    causes = (cause.replace(" ", "_") for cause in DROP_CAUSES)
    dropped = dict(zip(causes, label.dropped, strict=True))
    return {"area": label.area, "stations": label.count, "dropped": dropped}
