"""One analysis from its tapes, and the operator's part in it."""

import functools
import math

import numpy as np
from attrs import evolve, frozen

from emulator.besk.constants import GRIDS, Constants
from emulator.besk.machine.machine_program import MachineProgram
from emulator.besk.method.parts import Code, Pass, passes
from emulator.besk.method.preliminary import Normals, Preliminary, preliminary_field
from emulator.besk.method.stations import Stations
from emulator.besk.method.tolerances import Flag
from emulator.besk.running.attending import (
    KEEP,
    AnalysisSession,
    MachineRun,
    Operator,
    answer_of,
    attend,
)
from emulator.besk.running.data_tape import DataTape, batches, in_machine_terms, read_densities
from emulator.besk.running.flagged_report import FlaggedReport
from emulator.besk.running.given_charts import HeightChart
from emulator.core import scores
from emulator.core.calendar import iso
from emulator.core.polar import PolarGrid, at_points
from emulator.runs.marks import Observed, beforehand
from formats.arrays import Floats, Time
from formats.errors import InputError, option, warn
from formats.modern.soundings.corrections import typed_correction
from formats.period.besk_tape import Correction, Label


@frozen(eq=False, repr=False)
class MapAnalysis:
    """What went into one analysis, and what each pass made of it."""

    code: Code
    tape: DataTape
    normals: Normals
    forecast: HeightChart | None
    stations: Stations
    passes: tuple[Pass, ...]  # from the machine, just one, with the last chart and all the flags
    machine: MachineRun | None = None
    typed_corrections: tuple[str, ...] = ()  # the operator's, as --correct takes them

    @property
    def constants(self) -> Constants:
        return self.code.constants

    @property
    def simulated(self) -> bool:
        return self.label.simulated or (self.forecast is not None and self.forecast.simulated)

    @property
    def z500_m(self) -> Floats:
        return self.passes[-1].height_m

    @property
    def flagged(self) -> tuple[Flag, ...]:
        return tuple(flag for done in self.passes for flag in done.flagged)

    @property
    def preliminary(self) -> tuple[Preliminary, ...]:
        """Return the preliminary field of each pass."""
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
        """Whether it rests on the simulated normal, directly or through its first guess."""
        return self.normals.stand_in or (self.forecast is not None and self.forecast.stand_in)

    @property
    def batches(self) -> int:
        return math.ceil(len(self.stations) / self.constants.batch)

    @property
    def machine_seconds(self) -> float:
        if self.machine:
            return self.machine.clock.seconds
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

    def rests_on(self) -> list[Observed]:
        guess_observed = None if self.forecast is None else self.forecast.observed
        return [
            Observed("the reports", self.time),
            beforehand("the first guess", guess_observed, self.time),
            beforehand("the normal", self.normals.observed, self.time),
        ]

    def rms_at_stations(self, field: Floats) -> float:
        stations = self.stations
        return scores.rms(stations.height_m - at_points(field, stations.x, stations.y))


def analyse(
    code: Code, tape: DataTape, forecast: HeightChart | None, normals: Normals
) -> MapAnalysis:
    """Run parts II to VII in Python."""
    constants, grid = code.constants, GRIDS[tape.label.area]
    densities = read_densities(tape, grid, constants)  # part II
    forecast_m = None if forecast is None else forecast.height_m  # part III
    preliminary = preliminary_field(normals, forecast_m)  # part IV
    read_tape = functools.partial(batches, tape, grid, densities, constants.batch)  # part V
    try:
        done = passes(code, preliminary, read_tape)
    except OverflowError as error:
        advice = f"raise height_scale_m or weight_scale, or use {option('arithmetic', 'float')}"
        cause = f"overflow in BESK's 40-bit word ({error})"
        raise InputError(cause, file=tape.name, advice=advice) from None
    read = [batch.stations for batch in done[0].batches]
    stations = Stations.joined(read) if read else in_machine_terms([], grid, densities)
    return MapAnalysis(code, tape, normals, forecast, stations, tuple(done))


def machine_analysis(
    code: Code, run: MachineRun, forecast: HeightChart | None, normals: Normals
) -> MapAnalysis:
    """Return the analysis that a finished run on the machine typed."""
    # The machine types neither the stations nor the preliminary field, which the scores need.
    grid, reports = GRIDS[run.data.label.area], list(run.data.reports())
    stations = in_machine_terms(reports, grid, read_densities(run.data, grid, code.constants))
    preliminary = preliminary_field(normals, None if forecast is None else forecast.height_m)
    as_typed = Pass(preliminary, preliminary.height_m, [], run.height_m, run.flagged)
    return MapAnalysis(code, run.data, normals, forecast, stations, (as_typed,), run)


def attended_analysis(
    code: Code,
    tape: DataTape,
    forecast: HeightChart | None,
    normals: Normals,
    operator: Operator | None = None,
    program: MachineProgram | None = None,
) -> MapAnalysis:
    """Run the analysis in Python or on the emulated BESK, with any operator judging its flags."""
    if code.on_machine:
        run = attend(AnalysisSession(code, tape, forecast, normals, program), operator)
        analysis = machine_analysis(code, run, forecast, normals)
    else:
        analysis = analyse(code, tape, forecast, normals)
        if operator:
            analysis = _consult(analysis, operator)
    if not len(analysis.stations):
        warn(
            f"{tape.name}: no reports on the {tape.label.area} grid at {iso(tape.time)}; the "
            "result is the preliminary field"
        )
    return analysis


def corrected_analysis(analysis: MapAnalysis, correction: Correction) -> MapAnalysis:
    """Return the analysis made anew with one more correction, which changes all that follows it."""
    tape = evolve(analysis.tape, corrections=[*analysis.tape.corrections, correction])
    return analyse(analysis.code, tape, analysis.forecast, analysis.normals)


def _consult(analysis: MapAnalysis, operator: Operator) -> MapAnalysis:
    """Stop at each flag, and return the analysis as the operator's answers correct it."""
    asked, answers = set(), []
    while unasked := [flag for flag in analysis.flagged if flag.question not in asked]:
        asked.add(unasked[0].question)
        answer = answer_of(operator(FlaggedReport.of(unasked[0], analysis.tape, on_machine=False)))
        if answer != KEEP:
            answers.append(f"{unasked[0].station}={answer}")
            analysis = corrected_analysis(analysis, typed_correction(answers[-1]))
    return evolve(analysis, typed_corrections=tuple(answers))
