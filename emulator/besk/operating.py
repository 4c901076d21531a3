"""BESK in service: the turns of `series`, by the clock and kept in folders (§4)."""

import functools
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Annotated

import numpy as np
from attrs import define, evolve

from emulator.besk import commands, parameters
from emulator.besk.constants import CYCLE_HOURS, GRIDS, PAPER_MINUTES, STATISTICS_AFTER, Constants
from emulator.besk.machine.forecast_program import forecast_program
from emulator.besk.method.parts import Code
from emulator.besk.method.stations import Stations
from emulator.besk.output.result import Analysis
from emulator.besk.output.tapes import starting_tapes
from emulator.besk.running.analysing import MapAnalysis
from emulator.besk.running.attending import MachineRun, check_machine
from emulator.besk.running.correcting import corrected
from emulator.besk.running.data_tape import DataTape, in_machine_terms
from emulator.besk.running.forecast_session import ForecastSession
from emulator.besk.running.given_charts import HeightChart, read_forecast
from emulator.besk.running.inputs import ReportFiles, open_reports
from emulator.besk.running.normals import open_normals
from emulator.besk.running.series import Series
from emulator.charts.scene import USUAL_DPI
from emulator.commands import options
from emulator.commands.operating import operation
from emulator.commands.recording import as_run_of
from emulator.core import provenance, simulated_week
from emulator.core.calendar import iso
from emulator.core.constants import Entry
from emulator.runs.operating.routine import Event, Routine, Score, Turn, fingerprint, stored_field
from emulator.runs.record import HANDED_ON, PRINTOUT, read_record
from formats.arrays import HOUR, Time, Times
from formats.errors import InputError, counted
from formats.files import File
from formats.lineage import NO_LINEAGE, Lineage
from formats.memory import HeldBytes
from formats.paths import Paths
from formats.period.besk_tape import Correction, read_tapes
from formats.period.rows import whole_record

FEWEST_REPORTS = 5
_STEP = CYCLE_HOURS * HOUR
_REPORTS_IN, _TAPE_READY = 8 * 60, 9 * 60  # minutes
# A turn on the machine hands on one of these.
_OUTPUT_TAPE, _FAILURE = f"{HANDED_ON}forecast.tape", f"{HANDED_ON}failure.txt"


@operation
def operate(
    reports: Annotated[Paths | None, parameters.reports_or("a simulated week")] = None,
    first: options.First = None,
    last: options.Last = None,
    *,
    out: options.TurnsFolder = None,
    area: parameters.Area = None,
    normal: parameters.Normal = None,
    forecast: parameters.FirstGuess = None,
    corrections: parameters.Corrections = None,
    correct: parameters.Correct = (),
    stations: options.Stations = None,
    passes: parameters.Passes = 1,
    arithmetic: parameters.Arithmetic = "besk",
    withhold: parameters.Withhold = False,
    machine: parameters.OnMachine = False,
    statistics_after: parameters.StatisticsAfter = STATISTICS_AFTER,
    charts: options.TurnCharts = None,
    dpi: options.Dpi = USUAL_DPI,
    settings: options.Settings = None,
) -> Routine:
    """Run the routine service: an analysis every 12 hours, with an operator's log.

    Returns
    -------
    The operation, with its `turns` and those `skipped`. Its `printout` is the operator's log.

    Examples
    --------
    >>> oldcast.besk.operate(last="2073-03-24T00").turns[0].folder
    '2073-03-24T00'
    """
    if reports is None:
        reports = simulated_week.soundings()
    constants = Constants.with_settings(settings)
    code = Code(constants, arithmetic, passes, machine)
    check_machine(code, withhold=withhold)
    files = open_reports(reports, area, stations, constants, period=(first, last))
    if machine:  # a constant that the forecast cannot honour is refused now, not at every turn
        forecast_program(files.area, constants, CYCLE_HOURS)
    times = files.cycle_times(first, last, CYCLE_HOURS)
    changes = {}
    if corrections is not None or correct:
        every = [
            time for time in files.cycle_times(first, None, CYCLE_HOURS) if time in files.times
        ]
        tapes = list(map(files.tape_at, every))
        for tape in corrected(tapes, corrections, correct, constants, in_service=True):
            changes[tape.time] = tape.corrections
    normals_at = open_normals(normal, files.area, constants, simulated=files.simulated)
    with provenance.recording() as journal:
        guess = read_forecast(forecast, files.area, times[0])
    series = Series(code, normals_at, guess, statistics_after, survives_failure=True)
    return _BeskRoutine(times, files, changes, series, Lineage.joined(journal.lineages), withhold)


@define(slots=False)
class _BeskRoutine(Routine):
    timetable = (
        Entry("turns", "printed", "An analysis every 12 hours", "§4, in September 1954"),
        Entry(
            "reports",
            "printed",
            "The reports are in after 8 hours, and the tape is ready after 9",
            "§4, on 23 May 1955",
        ),
        Entry(
            "machine",
            "printed",
            f"The machine then takes {PAPER_MINUTES} minutes, unless the emulated one is timed",
            "§4",
        ),
        Entry("fewest", "ours", f"A turn needs {FEWEST_REPORTS} reports", "one batch"),
    )
    measure = "the rms error, in metres, of the 12-hour forecast at the next turn's stations"
    unit = "m"
    hands_on = True

    times: Times
    files: ReportFiles
    corrections: Mapping[Time, Sequence[Correction]]
    series: Series
    given_lineage: Lineage  # of the given first guess
    withhold: bool

    def __attrs_post_init__(self) -> None:
        self._punched = functools.lru_cache(maxsize=2)(self._punch)  # this turn's and the next's

    def _punch(self, time: Time) -> DataTape | None:
        if time not in self.files.times:
            return None
        return evolve(self.files.tape_at(time), corrections=self.corrections.get(time, ()))

    def _tape(self, time: Time) -> DataTape:
        """Return the data tape, if it has enough reports for a turn."""
        tape = self._punched(time)
        if tape is None or tape.label.count < FEWEST_REPORTS:
            count = counted(tape.label.count if tape else 0, "report")
            raise InputError(f"{count} on the {self.files.area} grid is too few")
        return tape

    def _stations(self, time: Time) -> Stations:
        """Return the corrected reports, however few."""
        reports = list(tape.reports()) if (tape := self._punched(time)) else []
        return in_machine_terms(reports, GRIDS[self.files.area], np.ones(len(reports)))

    def reads(self, time: Time) -> Mapping[str, str]:
        tape, normals = self._tape(time), self.series.normals_at(time)
        weights = normals.forecast_weight, normals.normal_weight
        read = {
            "the reports": fingerprint(tape.rows),
            "the corrections": fingerprint(tape.dated_corrections),
            "the normal": fingerprint(normals.height_m, *weights),
        }
        if (guess := self.series.given_guess) and time == guess.time:
            read["the first guess"] = fingerprint(guess.height_m)
        return read

    def turn(self, time: Time, earlier: Mapping[Time, Path]) -> Turn:
        if self.series.times != list(earlier):
            self.series = evolve(self.series)  # a copy starts with no turns
            for when, folder in earlier.items():
                self._recall(when, folder)
        lineage, origin = self._origin(time, earlier)
        analysis = self.series.turn(tape := self._tape(time))
        minutes = round(analysis.machine_seconds / 60) if analysis.machine else PAPER_MINUTES
        suspects = sorted({flag.station for flag in analysis.flagged if flag.part == "VII"})
        typed = f"Analysis typed. In doubt: {', '.join(suspects) or 'none'}"
        events = [
            Event(_REPORTS_IN, f"{counted(tape.label.count, 'report')} in"),
            *(Event(_TAPE_READY, f"Correction {words}") for words in tape.dated_corrections),
            Event(_TAPE_READY, f"Tape ready. {origin}"),
            Event(_TAPE_READY + minutes, typed, PRINTOUT),
        ]
        result = self._as_run(analysis, lineage)
        if not analysis.machine:
            return Turn(result, events)
        ready, handed_on = self._forecast(analysis.machine)
        return Turn(result, [*events, ready], handed_on)

    def _forecast(self, run: MachineRun) -> tuple[Event, dict[str, bytes]]:
        """Forecast from the analysis on the drum. Return the log's line, and the file to keep."""
        series, machine = self.series, run.computer
        assert series.last
        session = ForecastSession(
            None, CYCLE_HOURS, series.code.constants, start=series.last, machine=machine
        )
        try:
            rows = session.finish().tapes[CYCLE_HOURS]
            words, handed_on = "12-hour forecast punched", {_OUTPUT_TAPE: rows}
        except InputError as error:
            rows, words = b"", f"No forecast. {error.cause}"
            handed_on = {_FAILURE: f"{error.cause}\n".encode()}
        series.hand_on_tape(rows, _OUTPUT_TAPE)
        return Event(_TAPE_READY + round(machine.seconds / 60), words), handed_on

    def _recall(self, time: Time, folder: Path) -> None:
        """Hand on the analysis, and any output tape, of a stored turn."""
        chart = HeightChart(stored_field(folder, "z500")[0], time, self.files.area, simulated=False)
        self.series.hand_on(chart, self._stations(time))
        kept, tape = read_record(folder).files, folder / _OUTPUT_TAPE
        if _OUTPUT_TAPE in kept or _FAILURE in kept:
            rows = whole_record(File(tape)) if _OUTPUT_TAPE in kept else b""
            self.series.hand_on_tape(rows, str(tape))

    def _origin(self, time: Time, earlier: Mapping[Time, Path]) -> tuple[Lineage, str]:
        """Return the lineage of the first guess, and the words for the log."""
        series, before = self.series, time - _STEP
        if series.last is None:
            if series.guess(time):
                return self.given_lineage, "Starts from the given forecast"
            return NO_LINEAGE, "Starts from the normal"
        if before not in earlier:
            return NO_LINEAGE, "After the gap, starts again from the normal"
        if not (guess := series.guess(time)):
            return NO_LINEAGE, "The forecast failed, so it starts again from the normal"
        # Each turn is a run of its own, so its first guess bears all the marks of the last result.
        path = earlier[before] / "result.tape"
        last = read_tapes(path.read_bytes(), path.name, "result")[0][0]
        observed = last.lineage.latest_observation
        series.last = evolve(series.last, simulated=last.label.simulated, observed=observed)
        steps = last.lineage.steps[-1], f"besk forecast {iso(before)[:13]}"
        source = "the forecast's output tape" if guess.rows else "the 12-hour forecast"
        return evolve(last.lineage, steps=steps), f"Starts from {source}"

    def _as_run(self, analysis: MapAnalysis, lineage: Lineage) -> Analysis:
        """Return a turn as the `run` that would make it from tapes, so that its folder replays."""
        code, guess = analysis.code, analysis.forecast
        punched = starting_tapes(analysis, lineage, as_given=True)
        tapes = {name: HeldBytes.called(name, rows) for name, rows in punched.items()}

        def result() -> Analysis:
            provenance.note_weather(tapes["data.tape"].location, analysis.label.simulated)
            provenance.note_weather(tapes["normals.tape"].location, analysis.normals.stand_in)
            if guess:
                provenance.note_weather(tapes["forecast.tape"].location, guess.simulated)
                provenance.note_lineage(lineage)
            return Analysis.of(analysis, self.withhold, against=None)

        arguments = {
            "reports": tapes["data.tape"],
            "normal": tapes["normals.tape"],
            "forecast": tapes.get("forecast.tape"),
            "correct": analysis.tape.dated_corrections,
            "passes": code.passes,
            "arithmetic": code.arithmetic,
            "withhold": self.withhold,
            "machine": code.on_machine,
        }
        return as_run_of(commands.run, arguments, result)

    def score(self, time: Time, folder: Path) -> Score | None:
        if self.series.times[-1:] != [time]:
            self._recall(time, folder)
        later, analysis = self._stations(time + _STEP), self.series.last
        if len(later) < FEWEST_REPORTS or not (forecast := self.series.guess(time + _STEP)):
            return None
        assert analysis
        return Score(*later.forecast_errors(forecast.height_m, analysis.height_m))
