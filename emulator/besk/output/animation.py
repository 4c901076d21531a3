"""The analysis as it happened, batch by batch, for the report page."""

import itertools
from typing import NamedTuple

import numpy as np
from attrs import evolve

from emulator.besk.method.parts import Pass, analysis_pass
from emulator.besk.method.stations import Stations
from emulator.besk.method.tolerances import Flag
from emulator.besk.output.charts import CONTOURING, barbs, grid_sketch
from emulator.besk.output.printout import flag_heading, flag_line
from emulator.besk.output.station_list import report_words
from emulator.besk.running.analysing import MapAnalysis
from emulator.charts.contours import Surface, add_contours
from emulator.charts.scene import Dots, Panel
from emulator.charts.sketch import places_of
from emulator.charts.tape import strip_panel
from formats.arrays import Floats
from formats.period.besk_orders import ROWS
from formats.period.besk_tape import VERSION, report_rows

_MOST_MOMENTS = 60  # with more batches than this, some are passed over


class Piece(NamedTuple):
    """One report's piece of the data tape."""

    station: str
    label: str
    strip: Panel


class Moment(NamedTuple):
    words: str
    chart: Panel
    pieces: list[Piece]  # of every report since the moment before, the present batch first
    typed: list[str]


def _chart(
    analysis: MapAnalysis, height_m: Floats, read: list[Stations], new: int, flags: list[Flag]
) -> Panel:
    """Draw the batches that are read, of which the last `new` are so since the moment before."""
    sketch = grid_sketch(analysis.grid, "", 520)
    if read:
        stations = Stations.joined(read)
        sketch.dots.append(Dots(places_of(stations.x, stations.y), size=2.5, grey=0.45))
    if flags:
        places = places_of([flag.x for flag in flags], [flag.y for flag in flags])
        sketch.mark(Dots(places, "ring", 12, names=[flag.station for flag in flags]))
    if new:
        stations, batch = Stations.joined(read[-new:]), read[-1]
        places = places_of(stations.x, stations.y)
        sketch.mark(Dots(places, "square", 5, names=stations.station.tolist()))
        sketch.lines.append(barbs(batch))
        sketch.label_beside(places[-len(batch) :], batch.station.tolist(), gap=7)
    add_contours(sketch, Surface.rounded(height_m), CONTOURING)
    return sketch.panel()


def _pieces(analysis: MapAnalysis) -> dict[str, Piece]:
    reports = list(analysis.tape.as_punched())
    if analysis.machine:
        lines = itertools.groupby(analysis.machine.tapes.data, lambda holes: ROWS[holes].is_digit)
        _label, _heading, *records = (bytes(rows) for is_digit, rows in lines if is_digit)
    else:
        records = [report_rows(report, VERSION) for report in reports]
    corrected = {correction.station for correction in analysis.tape.corrections}
    pieces = {}
    for report, rows in zip(reports, records, strict=True):
        label = report_words(report) + (", since corrected" if report.station in corrected else "")
        pieces[report.station] = Piece(report.station, label, strip_panel(rows))
    return pieces


def _first_pass(analysis: MapAnalysis) -> Pass:
    """The machine keeps no working, so Python follows it. It reads corrected reports last."""
    if not analysis.machine:
        return analysis.passes[0]
    corrected = [correction.station for correction in analysis.tape.corrections]
    order = np.argsort(np.isin(analysis.stations.station, corrected), kind="stable")
    size, code = analysis.constants.batch, evolve(analysis.code, arithmetic="float")
    batches = [analysis.stations[order[at : at + size]] for at in range(0, len(order), size)]
    followed = analysis_pass(code, analysis.preliminary[0], lambda: batches, 1)
    return evolve(followed, flagged=[flag for flag in analysis.flagged if flag.in_pass == 1])


def moments(analysis: MapAnalysis) -> list[Moment]:
    """Return the first pass as pictures: the first guess, the batches, and part VII."""
    if analysis.machine and not analysis.machine.program.is_ours:
        return []  # Python cannot follow the user's own order code
    first, pieces = _first_pass(analysis), _pieces(analysis)
    batches, heights = [batch.stations for batch in first.batches], first.heights_by_batch()
    decimals = 1 if analysis.machine else 0  # as in the printout
    chart = _chart(analysis, heights[0], [], 0, [])
    pictures = [Moment("Before any report: the first guess", chart, [], [])]
    numbers = np.linspace(1, len(batches), _MOST_MOMENTS if batches else 0).round().astype(int)
    for last, number in itertools.pairwise([0, *np.unique(numbers).tolist()]):
        since = Stations.joined(batches[last:number][::-1]).station
        flags = [flag for flag in first.flagged if flag.part == "VI" and flag.station in since]
        heading = [] if last else ["PART VI", flag_heading(decimals)]
        pictures.append(
            Moment(
                f"Batch {number} of {len(batches)}",
                _chart(analysis, heights[number], batches[:number], number - last, flags),
                [pieces[station] for station in since],
                [*heading, *(flag_line(flag, decimals) for flag in flags)],
            )
        )
    flags = [flag for flag in first.flagged if flag.part == "VII"]
    chart = _chart(analysis, heights[-1], batches, 0, flags)
    words = "The tape is read again, against the finished chart"
    typed = ["PART VII", *(flag_line(flag, decimals) for flag in flags)]
    return [*pictures, Moment(words, chart, [], typed)]
