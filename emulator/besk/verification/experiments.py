"""Tests of the analysis (§4): stations left out in turn, and the error planted at Helsingfors."""

from collections.abc import Sequence

import numpy as np
from attrs import evolve, frozen

from emulator.besk.method.update import equation_14
from emulator.besk.running.analysing import MapAnalysis, analyse, corrected_analysis
from emulator.core import scores
from emulator.core.polar import at_points
from emulator.core.progress import track
from formats.errors import InputError, option, shown
from formats.period.besk_tape import Correction

HELSINGFORS = "02963"  # Jokioinen, which took over the Helsinki sounding


def second_pass_rms_m(analysis: MapAnalysis) -> float:
    """Table II, note 2: return the fit when the analysis is its own preliminary field."""
    twice = evolve(analysis.code, passes=2)
    return analyse(twice, analysis.tape, analysis.forecast, analysis.normals).fit_rms_m


def withheld_rms_m(analysis: MapAnalysis) -> float:
    """Return the rms error at the stations, when each in turn is left out of the analysis."""
    stations, code = analysis.stations, analysis.code
    # One pass carries a report's effect over its radius, and then across the diagonal of a cell.
    reach = max(code.constants.height_radius, code.constants.wind_radius) + 1.5
    is_counted = ~np.isin(stations.station, analysis.tape.late_stations)
    errors = []
    for row in track(range(len(stations)), "withholding"):
        distance = np.hypot(stations.x - stations.x[row], stations.y - stations.y[row])
        counted_it = is_counted[row] & (distance <= code.constants.density_radius)
        others = evolve(stations, density=stations.density - counted_it)
        distance[row] = np.inf
        field = analysis.preliminary[0]
        for passes_left in range(code.passes, 0, -1):
            near = others[distance <= passes_left * reach]
            field = evolve(field, height_m=equation_14(near, field, code.constants))
        errors.append(
            stations.height_m[row] - at_points(field.height_m, stations.x[row], stations.y[row])
        )
    return scores.rms(errors)


@frozen
class PlantedError:
    station: str
    added_m: float
    largest_change_m: float
    flagged_in: tuple[str, ...]


def plant_error(analyses: Sequence[MapAnalysis], station: str | None) -> PlantedError:
    """Return what a wrong height does to the last analysis that has any reports.

    It is planted at the named station, or else at Helsingfors, or else where stations are densest.
    """
    if not (usable := [analysis for analysis in analyses if len(analysis.stations)]):
        advice = f"try another {option('area')}"
        raise InputError("no report lies on the grid", file=analyses[0].tape.name, advice=advice)
    analysis = usable[-1]
    stations, added = analysis.stations, analysis.constants.planted_error_m
    names = stations.station.tolist()
    if station is None:
        station = HELSINGFORS if HELSINGFORS in names else names[int(stations.density.argmax())]
    if station not in names:
        raise InputError(
            f"has no usable report from station {shown(station)}", file=analysis.tape.name
        )
    wrong = Correction(station, float(stations.height_m[names.index(station)]) + added)
    spoiled = corrected_analysis(analysis, wrong)
    parts = {
        flag.part for flag in spoiled.flagged if (flag.station, flag.element) == (station, "height")
    }
    change = float(np.abs(spoiled.z500_m - analysis.z500_m).max())
    return PlantedError(station, added, change, tuple(sorted(parts)))
