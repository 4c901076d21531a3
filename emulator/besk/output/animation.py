"""The analysis as it happened, batch by batch, for the report page."""

import itertools
from typing import NamedTuple

import numpy as np

from emulator.besk.method.stations import Stations
from emulator.besk.method.tolerances import Flag
from emulator.besk.output.charts import CONTOURING, barbs, grid_sketch
from emulator.besk.output.printout import flag_heading, flag_line
from emulator.besk.running.analysing import MapAnalysis
from emulator.charts.contours import Surface, add_contours
from emulator.charts.scene import Dots, Panel
from emulator.charts.sketch import places_of
from emulator.charts.tape import strip_panel
from emulator.core.places import place_text
from formats.arrays import Floats
from formats.period.besk_tape import VERSION, Report, report_rows
from formats.period.wind import wind_words

_MOST_MOMENTS = 60  # with more batches than this, some are passed over
_MOST_STRIPS = 5


class Moment(NamedTuple):
    words: str
    chart: Panel
    strips: list[tuple[str, Panel]]  # of the tape, each with its label
    typed: list[str]


def _chart(
    analysis: MapAnalysis, height_m: Floats, read: int, batch: Stations | None, flags: list[Flag]
) -> Panel:
    sketch, stations = grid_sketch(analysis.grid, "", 520), analysis.stations
    sketch.dots.append(Dots(places_of(stations.x, stations.y)[:read], size=2.5, grey=0.45))
    if flags:
        places = places_of([flag.x for flag in flags], [flag.y for flag in flags])
        sketch.mark(Dots(places, "ring", 12, names=[flag.station for flag in flags]))
    if batch is not None:
        places = places_of(batch.x, batch.y)
        sketch.mark(Dots(places, "square", 5))
        sketch.lines.append(barbs(batch))
        sketch.label_beside(places, batch.station.tolist(), gap=7)
    add_contours(sketch, Surface.rounded(height_m), CONTOURING)
    return sketch.panel()


def _label(report: Report) -> str:
    return (
        f"{report.station}, {place_text(report.lat, report.lon)}: {report.height_m:g} m, wind "
        f"{wind_words(report.wind)}"
    )


def moments(analysis: MapAnalysis) -> list[Moment]:
    """Return the first pass as pictures: the first guess, the batches, and part VII."""
    first = analysis.passes[0]
    batches, heights = [batch.stations for batch in first.batches], first.heights_by_batch()
    reports = list(analysis.tape.as_punched())
    chart = _chart(analysis, heights[0], 0, None, [])
    pictures = [Moment("Before any report: the first guess", chart, [], [])]
    numbers = np.linspace(1, len(batches), _MOST_MOMENTS if batches else 0).round().astype(int)
    for last, number in itertools.pairwise([0, *np.unique(numbers).tolist()]):
        batch, since = batches[number - 1], Stations.joined(batches[last:number]).station
        typed = [flag for flag in first.flagged if flag.part == "VI" and flag.station in since]
        on_tape = [report for report in reports if report.station in batch.station][:_MOST_STRIPS]
        pictures.append(
            Moment(
                f"Batch {number} of {len(batches)}",
                _chart(analysis, heights[number], number * analysis.constants.batch, batch, typed),
                [(_label(report), strip_panel(report_rows(report, VERSION))) for report in on_tape],
                [*(["PART VI", flag_heading()] if not last else []), *map(flag_line, typed)],
            )
        )
    typed = [flag for flag in first.flagged if flag.part == "VII"]
    chart = _chart(analysis, heights[-1], len(reports), None, typed)
    words = "The tape is read again, against the finished chart"
    return [*pictures, Moment(words, chart, [], ["PART VII", *map(flag_line, typed)])]
