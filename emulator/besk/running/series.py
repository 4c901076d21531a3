"""The routine of §4: a first analysis, and then each from a forecast of the one before."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from attrs import evolve

from emulator.besk.constants import Constants
from emulator.besk.method.barotropic import forecast_heights
from emulator.besk.method.parts import Code
from emulator.besk.method.preliminary import Normals, rms_around_points, with_statistics
from emulator.besk.method.stations import Stations
from emulator.besk.running.analysing import MapAnalysis, analyse, analyse_on_machine
from emulator.besk.running.attending import Operator
from emulator.besk.running.data_tape import DataTape
from emulator.besk.running.given_charts import HeightChart, open_normals, read_forecast
from emulator.core.calendar import iso
from emulator.core.polar import PolarGrid, at_points
from emulator.core.progress import track
from formats.arrays import HOUR, Floats
from formats.errors import warn
from formats.paths import Paths

MOST_REMEMBERED = 60  # forecasts; the weights go by season (§2)


def first_analysis(
    code: Code,
    tape: DataTape,
    forecast: Paths | None,
    normals: Normals,
    operator: Operator | None = None,
) -> MapAnalysis:
    """Return the analysis that starts from the forecast in these files, if there are any.

    The operator is for the machine's stops. Without the machine, `consult` asks afterwards.
    """
    guess = None
    if forecast is not None:
        guess = read_forecast(forecast, tape.label.area, tape.time, code.constants.stand_ins)
        normals = evolve(normals, stand_in=normals.stand_in or guess.stand_in)
    if code.on_machine:
        return _warned_if_empty(analyse_on_machine(code, tape, guess, normals, operator))
    return _warned_if_empty(analyse(code, tape, guess, normals))


def next_analysis(last: MapAnalysis, tape: DataTape, normals: Normals) -> MapAnalysis:
    """Return the analysis that starts from a barotropic forecast of the last one."""
    hours = int((tape.time - last.time) / HOUR)
    forecast_m = forecast_heights(last.z500_m, last.grid, [hours], last.constants)[0].round(1)
    forecast = HeightChart(
        forecast_m, tape.time, tape.label.area, last.simulated, observed=last.time
    )
    return _warned_if_empty(analyse(last.code, tape, forecast, normals))


def analyses_in_turn(
    code: Code,
    tapes: Sequence[DataTape],
    forecast: Paths | None,
    normal: Paths | None,
    statistics_after: int,
) -> list[MapAnalysis]:
    """Return an analysis of each tape, without its batches: a year's would fill the memory."""
    normals_at = open_normals(normal, tapes[0].label.area, code.constants)
    first = first_analysis(code, tapes[0], forecast, normals_at(tapes[0].time))
    analyses = [_without_batches(first)]
    for tape in track(tapes[1:], "cycle"):
        normals = _with_cycle_statistics(normals_at(tape.time), analyses, statistics_after)
        analyses.append(_without_batches(next_analysis(analyses[-1], tape, normals)))
    return analyses


def _with_cycle_statistics(
    normals: Normals, earlier: Sequence[MapAnalysis], fewest: int
) -> Normals:
    """Return the normals weighted by equations 2 and 3, once enough forecasts have been scored."""
    scored = [analysis for analysis in earlier if analysis.forecast]
    if len(scored) < fewest:
        return normals
    errors = [
        guess_errors(analysis.stations, analysis.forecast.height_m, analysis.normals.height_m)
        for analysis in scored[-MOST_REMEMBERED:]
        if analysis.forecast
    ]
    return with_error_statistics(normals, errors, earlier[0].grid, earlier[0].constants)


class GuessErrors(NamedTuple):
    """Each station's place, and its height less the forecast's and less the normal's."""

    x: Floats
    y: Floats
    forecast_m: Floats
    normal_m: Floats


def guess_errors(stations: Stations, forecast_m: Floats, normal_m: Floats) -> GuessErrors:
    guesses_m = at_points(np.stack([forecast_m, normal_m]), stations.x, stations.y)
    return GuessErrors(stations.x, stations.y, *(stations.height_m - guesses_m))


def with_error_statistics(
    normals: Normals, errors: Sequence[GuessErrors], grid: PolarGrid, constants: Constants
) -> Normals:
    if not constants.stand_ins.error_statistics:
        return normals
    x, y, forecast_errors_m, normal_errors_m = np.hstack(errors)
    sigma_f = rms_around_points(x, y, forecast_errors_m, grid, constants.statistics_radius)
    sigma_n = rms_around_points(x, y, normal_errors_m, grid, constants.statistics_radius)
    return with_statistics(normals, sigma_f, sigma_n)


def _without_batches(analysis: MapAnalysis) -> MapAnalysis:
    return evolve(analysis, passes=tuple(evolve(done, batches=[]) for done in analysis.passes))


def _warned_if_empty(analysis: MapAnalysis) -> MapAnalysis:
    if not len(analysis.stations):
        warn(
            f"{analysis.tape.name}: no reports on the {analysis.label.area} grid at "
            f"{iso(analysis.time)}; the result is the preliminary field"
        )
    return analysis
