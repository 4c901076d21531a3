"""The analysis as it happened, batch by batch, for the report page."""

import itertools
from typing import NamedTuple

import numpy as np

from emulator.besk.method.parts import heights_by_batch
from emulator.besk.method.stations import Stations
from emulator.besk.method.tolerances import Flag
from emulator.besk.output.charts import CONTOURING, barbs, grid_sketch
from emulator.besk.output.printout import FLAG_HEADING, flag_line
from emulator.besk.output.result import Analysis
from emulator.besk.running.data_tape import tape_version
from emulator.charts.contours import Surface, add_contours
from emulator.charts.scene import Dots, Panel
from emulator.charts.sketch import places_of
from emulator.charts.tape import strip_panel
from emulator.core.places import place_text
from emulator.kit.decoding import wind_words
from formats.arrays import Floats
from formats.period.besk_tape import Report, report_rows

_MOST_MOMENTS = 60  # with more batches than this, some are passed over
_MOST_STRIPS = 5


class Moment(NamedTuple):
    words: str
    chart: Panel
    strips: list[tuple[str, Panel]]  # of the tape, each with its label
    typed: list[str]


def _chart(
    analysis: Analysis, height_m: Floats, read: int, batch: Stations | None, flagged: list[Flag]
) -> Panel:
    sketch, stations = grid_sketch(analysis.grid, "", 520), analysis.stations
    sketch.dots.append(Dots(places_of(stations.x, stations.y)[:read], size=2.5, grey=0.45))
    if flagged:
        places = places_of([flag.x for flag in flagged], [flag.y for flag in flagged])
        sketch.mark(Dots(places, "ring", 12, names=[flag.station for flag in flagged]))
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


def moments(analysis: Analysis) -> list[Moment]:
    """Of the first pass."""
    batches, flagged = analysis.station_batches(), analysis.passes[0].flagged
    heights = heights_by_batch(analysis.code, analysis.preliminary[0], batches)
    reports, version = list(analysis.tape.as_punched()), tape_version(analysis.constants.stand_ins)
    found = [
        Moment(
            "Before any report: the first guess", _chart(analysis, heights[0], 0, None, []), [], []
        )
    ]
    shown = (
        np.unique(np.linspace(1, len(batches), _MOST_MOMENTS).round().astype(int))
        if batches
        else np.array([])
    )
    for last, number in itertools.pairwise([0, *shown.tolist()]):
        batch, since = batches[number - 1], Stations.joined(batches[last:number]).station
        typed = [flag for flag in flagged if flag.part == "VI" and flag.station in since]
        on_tape = [report for report in reports if report.station in batch.station][:_MOST_STRIPS]
        read = number * analysis.constants.batch
        found.append(
            Moment(
                f"Batch {number} of {len(batches)}",
                _chart(analysis, heights[number], read, batch, typed),
                [(_label(report), strip_panel(report_rows(report, version))) for report in on_tape],
                [*(["PART VI", FLAG_HEADING] if not last else []), *map(flag_line, typed)],
            )
        )
    typed = [flag for flag in flagged if flag.part == "VII"]
    chart = _chart(analysis, heights[-1], len(reports), None, typed)
    return [
        *found,
        Moment(
            "The tape is read again, against the finished chart",
            chart,
            [],
            ["PART VII", *map(flag_line, typed)],
        ),
    ]
