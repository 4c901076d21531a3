"""An analysis, a forecast, and a punched tape: each is a record with the means to present it.

The modules that draw are imported on use, so that a printout does not wait for them.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, ClassVar

import numpy as np
from attrs import frozen

from emulator.besk.constants import GRIDS
from emulator.besk.output import machine_result, printout, tapes
from emulator.besk.output.annotations import annotate_flags, annotate_grid
from emulator.besk.output.trace import trace
from emulator.besk.running.analysing import MapAnalysis
from emulator.besk.running.forecasting import BarotropicForecast
from emulator.besk.running.inputs import grid_point
from emulator.besk.verification.scored import ScoredAnalysis
from emulator.charts.scene import Chart
from emulator.core.calendar import iso
from emulator.core.constants import check_range
from emulator.core.fields import Dataset, Variable, dataset, forecast_dataset, on_polar_grid
from emulator.pages.annotations import Annotations
from emulator.runs.marks import Observed
from emulator.runs.output import Output
from emulator.runs.result import Result
from formats.arrays import Time
from formats.errors import InputError, option
from formats.lineage import STAND_IN_NORMAL
from formats.modern.soundings.corrections import as_typed
from formats.period.besk_tape import Label
from formats.period.besk_words import DROP_CAUSES


@frozen(eq=False, kw_only=True, repr=False)
class Analysis(ScoredAnalysis, Result):
    stored_type: ClassVar[str] = "f8"  # so that fields.nc and the tape round to the same tenths

    typed_corrections: tuple[str, ...] = ()  # as given, and then as the operator answered

    def first_time(self) -> Time:
        return self.time

    def by_batch(self, in_pass: int = 1) -> Dataset:
        """Return the analysis as it stood after each five stations.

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
        self._check_has_working()
        check_range(option("in_pass"), in_pass, 1, len(self.passes))
        followed = self.passes[in_pass - 1]
        heights = followed.heights_by_batch()
        whole = self.to_xarray().isel(time=0)
        names = ["", *(" ".join(batch.stations.station) for batch in followed.batches)]
        growing = whole.z500.expand_dims(batch=np.arange(len(heights))).copy(data=np.array(heights))
        fields: Dataset = growing.assign_coords(stations=("batch", names)).to_dataset()
        return fields.assign_attrs(whole.attrs)

    def departures(self) -> list[str]:
        return [STAND_IN_NORMAL] if self.stand_in else []

    def lines(self) -> list[str]:
        return printout.analysis_lines(self, self.caution_lines())

    def subject(self, typed: Any) -> tuple[int, int]:
        self._check_has_working()
        return grid_point(typed)

    def _check_has_working(self) -> None:
        if self.machine:
            raise InputError("the machine keeps no working; watch it with `oldcast besk console`")

    def working(self, subject: tuple[int, int]) -> list[str]:
        return trace(self, *subject)

    def records(self) -> Mapping[str, bytes]:
        own = tapes.analysis_tapes(self, self.handed_on(), self.earlier)
        return own | machine_result.records(self.machine) if self.machine else own

    def contents(self) -> Mapping[str, Any]:
        contents = {
            "time": self.time,
            **_label_contents(self.label),
            "stations": len(self.stations),
            "other_times": self.tape.other_times,
            "stand_in_normal": self.stand_in,
            "flagged": self.flagged,
            "corrections": corrections_of(self),
            "batches": self.batches,
            "guess_rms_m": self.guess_rms_m,
            "fit_rms_m": self.fit_rms_m,
            "machine_seconds": self.machine_seconds,
        }
        if self.machine:
            contents["machine"] = machine_result.contents(self.machine)
        if self.withheld_rms_m is not None:
            contents["withheld_rms_m"] = self.withheld_rms_m
        if self.comparison:
            contents["against"] = self.comparison
        return contents

    def fields(self) -> Dataset:
        return analyses_dataset([self])

    def annotate(self, annotations: Annotations) -> None:
        annotate_flags(self, annotations)
        annotate_grid(self.grid, self.time, annotations)

    def exhibit(self) -> Any:
        from emulator.besk.output.animation import moments

        return machine_result.exhibit(self.machine) if self.machine else moments(self)

    def charts(self) -> Iterable[Chart]:
        from emulator.besk.output.charts import analysis_charts

        return analysis_charts([self])


def corrections_of(analysis: MapAnalysis) -> list[str]:
    """Return each correction with its time, as --correct takes it."""
    return [as_typed(change, iso(analysis.time)) for change in analysis.tape.corrections]


def analyses_dataset(analyses: Sequence[MapAnalysis]) -> Dataset:
    analysed = [analysis.z500_m for analysis in analyses]
    preliminary = [analysis.preliminary[0].height_m for analysis in analyses]
    variables = {
        "z500": Variable(analysed, "m", "analysed 500 mb height"),
        "preliminary": Variable(preliminary, "m", "equation 1"),
    }
    first, times = analyses[0], np.array([analysis.time for analysis in analyses])
    fields = dataset("BESK analysis", times, variables, on_polar_grid(first.grid), valid=times)
    if corrections := [typed for analysis in analyses for typed in corrections_of(analysis)]:
        fields.attrs["corrections"] = "\n".join(corrections)
    return fields.assign_attrs(stand_in_normal=str(first.stand_in).lower())


@frozen(eq=False, kw_only=True, repr=False)
class Forecast(BarotropicForecast, Result):
    stored_type: ClassVar[str] = Analysis.stored_type

    def departures(self) -> list[str]:
        return [STAND_IN_NORMAL] if self.stand_in else []

    def rests_on(self) -> list[Observed]:
        return [Observed("the start", self.start_observed)]

    def lines(self) -> list[str]:
        return printout.forecast_lines(self, self.caution_lines())

    def records(self) -> Mapping[str, bytes]:
        return {"forecast.tape": tapes.forecast_tape(self, self.handed_on())}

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
