"""A series of analyses, one for each tape, and their comparison with independent ones."""

from collections.abc import Sequence

from attrs import evolve

from emulator.besk.method.parts import Code
from emulator.besk.output.result import Analysis
from emulator.besk.running import given_charts
from emulator.besk.running.analysing import analyse, next_analysis, with_cycle_statistics
from emulator.besk.running.data_tape import DataTape
from emulator.besk.verification.comparison import compared
from emulator.core.archive import open_archive
from emulator.core.calendar import iso, span
from emulator.core.progress import track
from formats.errors import InputError, warn
from formats.paths import Paths


def analyses_in_turn(
    code: Code,
    tapes: Sequence[DataTape],
    forecast: Paths | None,
    normal: Paths | None,
    statistics_after: int,
) -> list[Analysis]:
    """The first starts from the given forecast, if any, and each other from the one before."""
    area, time = tapes[0].label.area, tapes[0].time
    normals_at = given_charts.open_normals(normal, area, code.constants)
    guess = (
        None
        if forecast is None
        else given_charts.read_forecast(forecast, area, time, code.constants.stand_ins)
    )
    normals = normals_at(time)
    if guess is not None and guess.stand_in:
        normals = evolve(normals, stand_in=True)
    analyses = [analyse(code, tapes[0], guess, normals)]
    for tape in track(tapes[1:], "cycle"):
        normals = with_cycle_statistics(normals_at(tape.time), analyses, statistics_after)
        analyses.append(next_analysis(analyses[-1], tape, normals))
    for analysis in analyses:
        if not len(analysis.stations):
            warn(
                f"{analysis.tape.name}: no reports on the {area} grid at {iso(analysis.time)}; "
                "the result is the preliminary field"
            )
    return analyses


def with_comparisons(analyses: list[Analysis], against: Paths | None) -> list[Analysis]:
    """Each with its comparison, wherever the independent analyses have its time."""
    if against is None:
        return analyses
    archive, results = open_archive(against, only_verifies=True), []
    for analysis in track(analyses, "comparing"):
        found = compared(analysis.as_chart(), analysis.stations, archive, analysis.constants)
        results.append(evolve(analysis, comparison=found if found.points else None))
    if not any(analysis.comparison for analysis in results):
        raise InputError(
            f"{archive.name}: has no analysis on the grid for {iso(analyses[0].time)}; it runs "
            f"from {span(archive.times('z500'))}"
        )
    return results
