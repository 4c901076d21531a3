"""The result of `forecast`."""

from collections.abc import Iterable, Mapping
from typing import Any, ClassVar

from attrs import frozen

from emulator.besk.constants import GRIDS
from emulator.besk.method.scoring import ChangeScore
from emulator.besk.output import machine_result, printout, tapes
from emulator.besk.output.result import Analysis
from emulator.besk.running.forecasting import BarotropicForecast
from emulator.charts.scene import Chart
from emulator.core.fields import Dataset, Variable, forecast_dataset, on_polar_grid
from emulator.pages.printout import Block
from emulator.runs.marks import Observed
from emulator.runs.output import Table
from emulator.runs.result import Result
from formats.arrays import Floats
from formats.lineage import STAND_IN_NORMAL


@frozen(eq=False, kw_only=True, repr=False)
class Forecast(Result):
    """A barotropic forecast from one chart."""

    stored_type: ClassVar[str] = Analysis.stored_type

    computed: BarotropicForecast

    @property
    def z500_m(self) -> Floats:
        """The heights at the start and every 12 hours, by time, J and I."""
        return self.computed.z500_m

    @property
    def scores(self) -> tuple[ChangeScore, ...]:
        """Table III's scores, at each time that has a verifying chart."""
        return self.computed.scores

    def departures(self) -> list[str]:
        cautions = machine_result.cautions(self.computed.machine)
        return [*cautions, STAND_IN_NORMAL] if self.computed.start.stand_in else cautions

    def rests_on(self) -> list[Observed]:
        return [Observed("the start", self.computed.start.observed)]

    def lines(self) -> list[Block]:
        return printout.forecast_lines(self.computed, self.caution_lines())

    def records(self) -> Mapping[str, bytes]:
        own = {
            "forecast.tape": tapes.forecast_tape(self.computed, self.simulated, self.handed_on())
        }
        machine = self.computed.machine
        return own | machine_result.forecast_records(machine) if machine else own

    def contents(self) -> Mapping[str, Any]:
        start, machine = self.computed.start, self.computed.machine
        contents = {
            "date": start.time,
            "area": start.area,
            "hours": self.computed.hours[-1],
            "stand_in_normal": start.stand_in,
            "scores": self.scores,
        }
        if machine:
            contents["machine"] = machine_result.forecast_contents(machine)
        return contents

    def main_table(self) -> Table:
        return "scores" if self.scores else [self.single_values()]

    def fields(self) -> Dataset:
        start, times = self.computed.start, self.computed.times
        heights = {"z500": Variable(self.z500_m, "m", "barotropic forecast of 500 mb height")}
        plane = on_polar_grid(GRIDS[start.area])
        return forecast_dataset("BESK barotropic forecast", start.time, times, heights, plane)

    def exhibit(self) -> Any:
        machine = self.computed.machine
        return machine_result.exhibit(machine) if machine else None

    def charts(self) -> Iterable[Chart]:
        from emulator.besk.output.charts import forecast_charts

        return forecast_charts(self.computed)
