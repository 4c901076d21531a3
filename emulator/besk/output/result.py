"""The results of `run` and `punch`.

The modules that draw are imported on use, so that a printout does not wait for them.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, ClassVar, Self

import numpy as np
from attrs import frozen

from emulator.besk.method.parts import Pass
from emulator.besk.method.tolerances import Flag
from emulator.besk.output import machine_result, printout, tapes
from emulator.besk.output.comparison_printout import comparison_lines
from emulator.besk.output.estimates import estimates_dataset
from emulator.besk.output.station_list import stations_of_one
from emulator.besk.output.trace import trace
from emulator.besk.running.analysing import MapAnalysis
from emulator.besk.running.inputs import grid_point
from emulator.besk.verification import experiments
from emulator.besk.verification.comparison import AnalysisComparison, comparisons
from emulator.charts.scene import Chart
from emulator.core.constants import check_range
from emulator.core.fields import Dataset, Variable, dataset, on_polar_grid
from emulator.core.polar import at_points
from emulator.pages.printout import Block
from emulator.runs.marks import Observed
from emulator.runs.output import Output, Table
from emulator.runs.result import Result
from formats.arrays import Floats, Time
from formats.errors import InputError, option
from formats.lineage import STAND_IN_NORMAL
from formats.paths import Paths
from formats.period.besk_tape import Label
from formats.period.besk_words import DROP_CAUSES


@frozen(eq=False, kw_only=True, repr=False)
class Analysis(Result):
    """The analysis of one time's soundings."""

    stored_type: ClassVar[str] = "f8"  # so that fields.nc and the tape round to the same tenths

    computed: MapAnalysis
    withheld_rms_m: float | None
    comparison: AnalysisComparison | None

    @classmethod
    def of(cls, analysis: MapAnalysis, withhold: bool, against: Paths | None) -> Self:
        """Return an analysis with the scores that were asked for."""
        return cls(
            constants=analysis.constants,
            simulated=analysis.simulated,
            computed=analysis,
            comparison=next(iter(comparisons([analysis], against)), None),
            withheld_rms_m=experiments.withheld_rms_m(analysis) if withhold else None,
        )

    @property
    def z500_m(self) -> Floats:
        """The analysed heights, by J and I."""
        return self.computed.z500_m

    @property
    def flagged(self) -> tuple[Flag, ...]:
        """Each height and wind that failed a test of part VI or VII."""
        return self.computed.flagged

    @property
    def guess_rms_m(self) -> float:
        """The rms difference between the reports and the preliminary field."""
        return self.computed.guess_rms_m

    @property
    def fit_rms_m(self) -> float:
        """The rms difference between the reports and the analysis."""
        return self.computed.fit_rms_m

    def first_time(self) -> Time:
        return self.computed.time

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
        followed = self._pass(in_pass)
        heights = followed.heights_by_batch()
        whole = self.to_xarray().isel(time=0)
        names = ["", *(" ".join(batch.stations.station) for batch in followed.batches)]
        growing = whole.z500.expand_dims(batch=np.arange(len(heights))).copy(data=np.array(heights))
        fields: Dataset = growing.assign_coords(stations=("batch", names)).to_dataset()
        return fields.assign_attrs(whole.attrs)

    def estimates(self, in_pass: int = 1) -> Dataset:
        """Return what each station said of each grid point in its reach, in the tape's order.

        Parameters
        ----------
        in_pass
            Which pass to follow, from 1.

        Returns
        -------
        A Dataset on `estimate`: the `station`, its `density`, the point's `i` and `j`, `r2`,
        `uses_wind`, `z_1`, `z_2`, `z_3`, `mu_1`, `mu_2` and `mu_h`. Where they do not apply,
        a height is NaN and a weight is 0. `height_m` and `weight` are what equation 15 left.

        Examples
        --------
        >>> float(oldcast.besk.run().estimates().r2.max().round())
        25.0
        """
        return estimates_dataset(self._pass(in_pass)).assign_attrs(self.to_xarray().attrs)

    def _pass(self, number: int) -> Pass:
        self._check_has_working()
        check_range(option("in_pass"), number, 1, len(self.computed.passes))
        return self.computed.passes[number - 1]

    def departures(self) -> list[str]:
        cautions = machine_result.cautions(self.computed.machine)
        return [*cautions, STAND_IN_NORMAL] if self.computed.stand_in else cautions

    def rests_on(self) -> list[Observed]:
        return self.computed.rests_on()

    def lines(self) -> list[Block]:
        lines = printout.analysis_lines(self.computed, self.caution_lines(), self.withheld_rms_m)
        return [*lines, *comparison_lines([self.comparison] if self.comparison else [])]

    def subject(self, typed: Any) -> tuple[int, int]:
        self._check_has_working()
        return grid_point(typed)

    def _check_has_working(self) -> None:
        if self.computed.machine:
            raise InputError(
                "the machine keeps no working, that is, no record of each station's contribution",
                advice=f"leave out {option('machine')}, or watch it with `oldcast besk console`",
            )

    def working(self, subject: tuple[int, int]) -> list[str]:
        return trace(self.computed, *subject)

    def records(self) -> Mapping[str, bytes]:
        own = tapes.analysis_tapes(self.computed, self.handed_on(), self.earlier)
        machine = self.computed.machine
        return own | machine_result.records(machine, self.computed.constants) if machine else own

    def contents(self) -> Mapping[str, Any]:
        analysis = self.computed
        contents = {
            "time": analysis.time,
            **_label_contents(analysis.label),
            "stations": len(analysis.stations),
            "late": analysis.tape.late_stations,
            "other_times": analysis.tape.other_times,
            "normal": analysis.normals.source,
            "stand_in_normal": analysis.stand_in,
            "flagged": analysis.flagged,
            "corrections": analysis.tape.dated_corrections,
            "batches": analysis.batches,
            "guess_rms_m": analysis.guess_rms_m,
            "fit_rms_m": analysis.fit_rms_m,
            "machine_seconds": analysis.machine_seconds,
        }
        if analysis.machine:
            contents["machine"] = machine_result.contents(analysis.machine)
        if self.withheld_rms_m is not None:
            contents["withheld_rms_m"] = self.withheld_rms_m
        if self.comparison:
            contents["against"] = self.comparison
        return contents

    def main_table(self) -> Table:
        """Return each station's report, beside the first guess and the analysis at its place."""
        analysis, stations = self.computed, self.computed.stations
        lat, lon = analysis.grid.to_lat_lon(stations.x, stations.y)
        flagged = {flag.station for flag in analysis.flagged}
        columns = {
            "station": stations.station,
            "lat": lat.round(4),
            "lon": lon.round(4),
            "height_m": stations.height_m,
            "guess_m": at_points(analysis.preliminary[0].height_m, stations.x, stations.y),
            "analysis_m": at_points(analysis.z500_m, stations.x, stations.y),
            "flagged": np.array([station in flagged for station in stations.station]),
        }
        return [
            {name: column[row] for name, column in columns.items()} for row in range(len(stations))
        ]

    def fields(self) -> Dataset:
        return analyses_dataset([self.computed])

    def exhibit(self) -> Any:
        from emulator.besk.output.animation import moments

        analysis, machine = self.computed, self.computed.machine
        shown = {"moments": moments(analysis), "stations": stations_of_one(analysis)}
        return shown | machine_result.exhibit(machine) if machine else shown

    def charts(self) -> Iterable[Chart]:
        from emulator.besk.output.charts import analysis_charts

        return analysis_charts([self.computed])


def analyses_dataset(analyses: Sequence[MapAnalysis]) -> Dataset:
    analysed = [analysis.z500_m for analysis in analyses]
    preliminary = [analysis.preliminary[0].height_m for analysis in analyses]
    variables = {
        "z500": Variable(analysed, "m", "analysed 500 mb height"),
        "preliminary": Variable(preliminary, "m", "equation 1"),
    }
    first, times = analyses[0], np.array([analysis.time for analysis in analyses])
    fields = dataset("BESK analysis", times, variables, on_polar_grid(first.grid), valid=times)
    if corrections := [typed for analysis in analyses for typed in analysis.tape.dated_corrections]:
        fields.attrs["corrections"] = "\n".join(corrections)
    return fields.assign_attrs(stand_in_normal=str(first.stand_in).lower())


@frozen(repr=False)
class Punched(Output):
    """A data tape that was written."""

    label: Label

    @property
    def count(self) -> int:
        """How many reports it holds."""
        return self.label.count

    def lines(self) -> list[str]:
        return printout.tape_lines(self.label)

    def contents(self) -> Mapping[str, Any]:
        return _label_contents(self.label)


def _label_contents(label: Label) -> dict[str, Any]:
    causes = (cause.replace(" ", "_") for cause in DROP_CAUSES)
    dropped = dict(zip(causes, label.dropped, strict=True))
    return {"area": label.area, "stations": label.count, "dropped": dropped}
