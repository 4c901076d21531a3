"""One analog forecast."""

from collections.abc import Iterable, Mapping
from typing import Any, Self

from attrs import frozen

from emulator.charts.scene import Chart
from emulator.core.calendar import parse_time
from emulator.core.fields import Dataset, Variable, forecast_dataset, on_polar_grid
from emulator.fnwc.method.grid import GRID
from emulator.fnwc.output import printout
from emulator.fnwc.output.trace import trace
from emulator.fnwc.running.forecasting import Analog, AnalogForecast, Funnel
from emulator.fnwc.verification.daily_errors import daily_errors
from emulator.pages.printout import Block
from emulator.runs.marks import Observed
from emulator.runs.result import Result
from formats.arrays import Bools, Floats, Time, Times
from formats.period import dates_message


@frozen(eq=False, kw_only=True, repr=False)
class Forecast(Result):
    computed: AnalogForecast
    prints_table_1: bool

    @classmethod
    def of(cls, computed: AnalogForecast, prints_table_1: bool) -> Self:
        return cls(
            constants=computed.constants,
            simulated=computed.simulated,
            computed=computed,
            prints_table_1=prints_table_1,
        )

    @property
    def analogs(self) -> tuple[Analog, ...]:
        """The best 40 dates, best first."""
        return self.computed.analogs

    @property
    def z500_m(self) -> Floats:
        """The composite's 500 mb height, as (day, 63, 63)."""
        return self.computed.z500_m

    @property
    def slp_hpa(self) -> Floats:
        """The composite's sea-level pressure, as (day, 63, 63)."""
        return self.computed.slp_hpa

    @property
    def candidates(self) -> Times:
        """Every date that was searched, in order of time."""
        return self.computed.candidates.dates.copy()

    @property
    def correlations(self) -> Floats:
        """Each candidate's r with today for SL 500, SL 1000, D 500 and D 1000: (4, candidate)."""
        return self.computed.candidates.r[:, 0].copy()

    @property
    def n(self) -> Floats:
        """Each candidate's N."""
        return self.computed.n[0, :].copy()

    @property
    def history_n(self) -> Floats:
        """N as (days back from 0 to 10, candidate)."""
        return self.computed.n.copy()

    @property
    def matched_points(self) -> Bools:
        """The points at which charts were correlated, as a (63, 63) mask."""
        return self.computed.matched.copy()

    @property
    def screens(self) -> tuple[Times, ...]:
        """The dates left after each pass, best first. Only the model of 1969 has any passes."""
        return tuple(self.candidates[screen.left] for screen in self.computed.passes)

    def funnel(self) -> Funnel:
        """Return the candidates that are left after each cut.

        Returns
        -------
        Four arrays of dates, best first: `all`, `best`, `survivors` and `members`.

        Examples
        --------
        >>> len(oldcast.fnwc.run().funnel().members)
        10
        """
        return self.computed.funnel

    def departures(self) -> list[str]:
        return self.computed.choices.departures()

    def rests_on(self) -> list[Observed]:
        # Only research mode, which has a caution of its own, lets the sequels pass the base.
        base, end = self.computed.date, self.computed.times[-1]
        last_sequel = max(analog.date for analog in self.analogs) + (end - base)
        return [Observed("the base", base), Observed("the analogs", last_sequel)]

    def records(self) -> Mapping[str, bytes]:
        message = printout.message(self.computed, self.caution_lines())
        return {"dates_message.txt": dates_message.build(message)}

    def lines(self) -> list[Block]:
        lines = printout.message_lines(self.computed, self.caution_lines())
        if self.prints_table_1:
            lines += printout.table_1(self.computed.initial_match, self.computed.date)
        return lines

    def subject(self, typed: Any) -> Time:
        return parse_time(typed, available=self.computed.candidates.dates)

    def working(self, subject: Time) -> list[str]:
        return trace(self.computed, subject)

    def contents(self) -> Mapping[str, Any]:
        computed = self.computed
        contents = {
            "date": computed.date,
            "points": computed.points,
            "candidates": len(computed.candidates.dates),
            "skipped": len(computed.candidates.skipped),
            "limits": computed.limits,
            "analogs": self.analogs,
            "composite_areas": computed.composite_areas,
            "initial_match": computed.initial_match,
            "zonal_profile": computed.is_zonal,
        }
        if computed.passes:
            contents["screens"] = [screen.kept for screen in computed.passes]
        return contents

    def main_table(self) -> str:
        return "analogs"

    def fields(self) -> Dataset:
        computed = self.computed
        patterns = computed.patterns_500
        variables = {
            "z500": Variable(self.z500_m, "m", "composite 500 mb height"),
            "slp": Variable(self.slp_hpa, "hPa", "composite sea-level pressure (PS AL)"),
            "sl500": Variable(patterns.sl, "m", "large-scale disturbance at 500 mb (SL 5 AL)"),
            "sd500": Variable(patterns.sd, "m", "small-scale disturbance at 500 mb"),
            "sv500": Variable(patterns.sv, "m", "planetary vortex at 500 mb"),
            "sr500": Variable(patterns.sr, "m", "residual field at 500 mb"),
        }
        return forecast_dataset(
            "FNWC analog forecast", computed.date, computed.times, variables, on_polar_grid(GRID)
        )

    def charts(self) -> Iterable[Chart]:
        from emulator.fnwc.output.charts import forecast_charts

        return forecast_charts(self.computed)

    def exhibit(self) -> dict[str, Any]:
        return {
            "funnel": self.funnel(),
            "passes": self.computed.passes,
            "history_screen": self.computed.choices.history_screen,
            "errors": daily_errors(self.computed),
        }
