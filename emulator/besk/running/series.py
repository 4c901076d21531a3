"""The routine of §4, behind `cycle`, `verify` and `operate`: each analysis starts the next."""

from collections import deque
from collections.abc import Callable, Sequence

import numpy as np
from attrs import define, evolve, field

from emulator.besk.constants import CYCLE_HOURS, GRIDS
from emulator.besk.method.barotropic import forecast_heights
from emulator.besk.method.parts import Code
from emulator.besk.method.preliminary import Normals, rms_around_points, with_statistics
from emulator.besk.method.stations import Stations
from emulator.besk.running.analysing import MapAnalysis, attended_analysis
from emulator.besk.running.data_tape import DataTape
from emulator.besk.running.given_charts import HeightChart, read_forecast
from emulator.besk.running.normals import open_normals
from emulator.core.polar import at_points
from emulator.core.progress import track
from formats.arrays import HOUR, Floats, Time
from formats.errors import InputError
from formats.paths import Paths
from formats.period import besk_machine_tapes

_MOST_REMEMBERED = 60  # forecasts; the weights go by season (§2)


@define
class Series:
    """What one turn hands on to the next: its chart, and the errors of its first guess."""

    code: Code
    normals_at: Callable[[Time], Normals]
    given_guess: HeightChart | None  # for the first turn
    statistics_after: int
    hours: int = CYCLE_HOURS
    survives_failure: bool = False  # whether a failed forecast means a fresh start, or an error

    times: list[Time] = field(factory=list, init=False)  # of the turns so far
    last: HeightChart | None = field(default=None, init=False)  # the latest analysis
    _forecast_m: Floats | None = field(default=None, init=False)  # from it, once that is made
    _punched: bytes | None = field(default=None, init=False)  # if the machine was to make it
    _forecasts_scored: int = field(default=0, init=False)
    # Of each recent turn: the stations' x and y, and the errors of the forecast and the normal.
    _errors: deque[Floats] = field(factory=lambda: deque(maxlen=_MOST_REMEMBERED), init=False)

    def turn(self, tape: DataTape) -> MapAnalysis:
        """Analyse the next tape, and hand the result on."""
        guess, normals = self.guess(tape.time), self._weighted_normals(tape)
        analysis = attended_analysis(self.code, tape, guess, normals)
        chart = HeightChart(
            analysis.z500_m, tape.time, tape.label.area, analysis.simulated, observed=tape.time
        )
        self.hand_on(chart, analysis.stations)
        return analysis

    def hand_on(self, analysis: HeightChart, stations: Stations) -> None:
        """Make an analysis the latest, and note how far its first guess was from its stations."""
        if guess := self.guess(analysis.time):
            guesses_m = np.stack([guess.height_m, self.normals_at(analysis.time).height_m])
            errors_m = stations.height_m - at_points(guesses_m, stations.x, stations.y)
            self._errors.append(np.vstack([stations.x, stations.y, errors_m]))
            self._forecasts_scored += 1
        self.times.append(analysis.time)
        self.last, self._forecast_m, self._punched = analysis, None, None

    def hand_on_tape(self, rows: bytes, name: str) -> None:
        """Take the forecast from the machine's output tape, which is empty if it failed."""
        self._punched = rows
        if rows:
            self._forecast_m = np.array(besk_machine_tapes.parse(rows, name).records).T / 10

    def guess(self, time: Time) -> HeightChart | None:
        """Return the first guess for a time: the given one, or the last analysis's forecast."""
        if self.given_guess and time == self.given_guess.time:
            return self.given_guess
        if self.last is None or time != self.last.time + self.hours * HOUR:
            return None
        if self._punched == b"":
            return None
        if self._forecast_m is None:
            start_m, grid = self.last.height_m, GRIDS[self.last.area]
            try:
                charts_m = forecast_heights(start_m, grid, [self.hours], self.code.constants)
            except InputError:
                if self.survives_failure:
                    return None
                raise
            self._forecast_m = charts_m[0].round(1)  # as a tape would hold it
        return evolve(self.last, height_m=self._forecast_m, time=time, rows=self._punched or b"")

    def _weighted_normals(self, tape: DataTape) -> Normals:
        """Return the normals, weighted by equations 2 and 3 once enough forecasts are scored."""
        normals = self.normals_at(tape.time)
        if self._forecasts_scored < self.statistics_after:
            return normals
        grid, radius = GRIDS[tape.label.area], self.code.constants.statistics_radius
        x, y, forecast_errors_m, normal_errors_m = np.hstack(self._errors)
        sigma_f = rms_around_points(x, y, forecast_errors_m, grid, radius)
        sigma_n = rms_around_points(x, y, normal_errors_m, grid, radius)
        return with_statistics(normals, sigma_f, sigma_n)


def analyses_in_turn(
    code: Code,
    tapes: Sequence[DataTape],
    forecast: Paths | None,
    normal: Paths | None,
    statistics_after: int,
    hours: int,
) -> list[MapAnalysis]:
    """Return an analysis of each tape, without its batches: a year's would fill the memory."""
    area = tapes[0].label.area
    normals_at = open_normals(normal, area, code.constants, simulated=tapes[0].label.simulated)
    guess = read_forecast(forecast, area, tapes[0].time)
    series = Series(code, normals_at, guess, statistics_after, hours)
    return [
        evolve(analysis, passes=tuple(evolve(done, batches=[]) for done in analysis.passes))
        for analysis in map(series.turn, track(tapes, "cycle"))
    ]
