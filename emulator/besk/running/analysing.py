"""One analysis from its tapes, and the operator's part in it."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeAlias

import numpy as np
from attrs import evolve

from emulator.besk.constants import GRIDS
from emulator.besk.method.barotropic import forecast_heights
from emulator.besk.method.parts import Code, passes
from emulator.besk.method.preliminary import (
    Normals,
    preliminary_field,
    rms_around_points,
    with_statistics,
)
from emulator.besk.method.stations import Stations
from emulator.besk.method.tolerances import Flag
from emulator.besk.output.result import Analysis
from emulator.besk.running.data_tape import DataTape, batches, first_reading, in_machine_terms
from emulator.besk.running.given_charts import Chart
from formats.arrays import HOUR
from formats.errors import InputError, option
from formats.modern.soundings.corrections import typed_correction
from formats.period.besk_tape import Correction

# Shown a flag, it answers None to keep the report, or as `correct` does after its equals sign.
Operator: TypeAlias = Callable[[Flag], str | None]

_MOST_REMEMBERED = 60  # forecasts; the weights go by season (§2)


def analyse(code: Code, tape: DataTape, forecast: Chart | None, normals: Normals) -> Analysis:
    constants, grid = code.constants, GRIDS[tape.label.area]
    densities = first_reading(tape, grid, constants)  # part II
    forecast_m = None if forecast is None else forecast.height_m  # part III
    preliminary = preliminary_field(normals, forecast_m)  # part IV
    last_read: list[Stations] = []  # BESK kept none; we keep them for the scores and the chart

    def read_tape() -> Iterator[Stations]:  # part V
        last_read[:] = [in_machine_terms([], grid, densities[:0])]
        for batch in batches(tape, grid, densities, constants.batch):
            last_read.append(batch)
            yield batch

    try:
        done = passes(code, preliminary, read_tape)
    except OverflowError as error:
        raise InputError(
            f"{tape.name}: overflow in BESK's 40-bit word ({error}); raise height_scale_m or "
            f"weight_scale, or use {option('arithmetic', 'float')}"
        ) from None
    return Analysis(
        constants=constants,
        simulated=tape.label.simulated or (forecast is not None and forecast.simulated),
        code=code,
        tape=tape,
        normals=normals,
        forecast=forecast,
        stations=Stations.joined(last_read),
        passes=tuple(done),
    )


def corrected_analysis(analysis: Analysis, correction: Correction) -> Analysis:
    """A correction changes what follows it, so the tape is read anew."""
    tape = evolve(analysis.tape, corrections=[*analysis.tape.corrections, correction])
    return analyse(analysis.code, tape, analysis.forecast, analysis.normals)


def consult(analysis: Analysis, operator: Operator) -> tuple[Analysis, list[str]]:
    """Stop at each flag. Returns the answers too, so that the run replays without asking."""
    asked, answers = set(), []
    while unasked := [flag for flag in analysis.flagged if _question(flag) not in asked]:
        asked.add(_question(unasked[0]))
        if answer := operator(unasked[0]):
            answers.append(f"{unasked[0].station}={answer}")
            analysis = corrected_analysis(analysis, typed_correction(answers[-1]))
    return analysis, answers


def _question(flag: Flag) -> tuple[str, str, str]:
    return flag.station, flag.part, flag.element


def with_cycle_statistics(normals: Normals, earlier: Sequence[Analysis], fewest: int) -> Normals:
    """The weights of equations 2 and 3, once enough forecasts have met their observations."""
    constants, grid = earlier[0].constants, earlier[0].grid
    scored = [analysis for analysis in earlier if analysis.forecast is not None]
    if len(scored) < fewest or not constants.stand_ins.error_statistics:
        return normals
    scored = scored[-_MOST_REMEMBERED:]
    stations = Stations.joined([analysis.stations for analysis in scored])
    errors_m = np.concatenate([analysis.first_guess_errors_m() for analysis in scored], axis=1)
    sigma_f, sigma_n = (
        rms_around_points(stations.x, stations.y, errors, grid, constants.statistics_radius)
        for errors in errors_m
    )
    return with_statistics(normals, sigma_f, sigma_n)


def next_analysis(last: Analysis, tape: DataTape, normals: Normals) -> Analysis:
    """The routine of §4: each analysis starts from a forecast of the one before."""
    hours = int((tape.time - last.time) / HOUR)
    forecast_m = forecast_heights(last.z500_m, last.grid, [hours], last.constants)[0].round(1)
    forecast = Chart(forecast_m, tape.time, tape.label.area, last.simulated)
    return analyse(last.code, tape, forecast, normals)
