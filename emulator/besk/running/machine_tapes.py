"""Punching the tapes that the emulated BESK reads. Nothing is worked out but places on the grid."""

from collections.abc import Sequence

import numpy as np
from attrs import asdict, frozen
from construct import ConstructError

from emulator.besk.constants import GRIDS
from emulator.besk.method.preliminary import Normals
from emulator.besk.running.data_tape import DataTape
from emulator.besk.running.given_charts import HeightChart
from emulator.core.polar import PolarGrid
from formats.arrays import Floats
from formats.errors import InputError
from formats.period import besk_machine_tapes
from formats.period.besk_machine_tapes import NO_WIND, MachineTape
from formats.period.besk_tape import Report


@frozen
class InputTapes:
    data: bytes
    corrections: bytes
    forecast: bytes
    normals: bytes

    def in_order(self, passes: int) -> bytes:
        """Return the tapes as they go through the reader, some of them several times."""
        return self.data + self.after_the_densities(passes)

    def after_the_densities(self, passes: int) -> bytes:
        reports = self.data + self.corrections
        return self.corrections + self.forecast + (self.normals + reports + reports) * passes


@frozen
class SplicedTapes(InputTapes):
    """The tapes of a run with late reports. `data` is the two below, spliced."""

    on_time: bytes
    late: bytes

    def in_order(self, passes: int) -> bytes:
        return self.on_time  # the machine then waits, and is started at `late` with the rest

    def after_part_2(self, passes: int) -> bytes:
        return self.late + self.after_the_densities(passes)


def _report_record(number: int, report: Report, grid: PolarGrid) -> tuple[int, ...]:
    x, y = grid.to_xy(report.lat, report.lon)
    direction, speed = NO_WIND, 0
    if report.wind:
        on_grid_deg = report.wind[0] - (report.lon - grid.down_lon)
        direction, speed = round(100 * on_grid_deg) % 36_000, round(100 * report.wind[1])
    place = round(float(x) * 1e8), round(float(y) * 1e8)
    return number, *place, round(10 * report.height_m), direction, speed


def _punched(
    kind: str, tape: DataTape, records: Sequence[tuple[int, ...]], simulated: bool = False
) -> bytes:
    area, simulated = tape.label.area, simulated or tape.label.simulated
    try:
        return besk_machine_tapes.build(MachineTape(kind, area, simulated, tuple(records)))
    except ConstructError:
        raise InputError(
            f"a value does not fit the machine's {kind} tape", file=tape.name
        ) from None


def _data_rows(tape: DataTape, first: int = 0, end: int | None = None) -> bytes:
    grid, reports = GRIDS[tape.label.area], list(enumerate(tape.as_punched()))[first:end]
    return _punched("data", tape, [_report_record(*numbered, grid) for numbered in reports])


def correction_rows(tape: DataTape) -> bytes:
    """Return a tape with each corrected report in full, and zeros for each that is removed."""
    corrected = {report.station: report for report in tape.reports()}
    named = {correction.station for correction in tape.corrections}
    records: list[tuple[int, ...]] = []
    for number, report in enumerate(tape.as_punched()):
        if report.station not in corrected:
            records.append((number, 0, 0, 0, 0, 0))
        elif report.station in named:
            records.append(
                _report_record(number, corrected[report.station], GRIDS[tape.label.area])
            )
    return _punched("corrections", tape, records)


def _lines(*fields: Floats) -> list[tuple[int, ...]]:
    """Return a record for each line of the grid, with the fields' values point by point."""
    points = np.rint(np.stack(fields, axis=-1)).astype(int).swapaxes(0, 1)
    return [tuple(line.ravel().tolist()) for line in points]


def chart_rows(chart: HeightChart) -> bytes:
    """Return the tape from which a forecast starts. It has the layout of those that it punches."""
    records = tuple(_lines(10 * chart.height_m))
    return besk_machine_tapes.build(MachineTape("forecast", chart.area, chart.simulated, records))


def input_tapes(tape: DataTape, forecast: HeightChart | None, normals: Normals) -> InputTapes:
    forecast_lines = [] if forecast is None else _lines(10 * forecast.height_m)
    weights = 1e4 * normals.forecast_weight, 1e4 * normals.normal_weight
    normal_lines = _lines(10 * normals.height_m, *weights)
    stand_in = normals.stand_in or bool(forecast and forecast.stand_in)
    tapes = InputTapes(
        data=_data_rows(tape),
        corrections=correction_rows(tape),
        forecast=_punched("forecast", tape, forecast_lines, bool(forecast and forecast.simulated)),
        normals=_punched("normals", tape, normal_lines, stand_in),
    )
    if tape.late is None:
        return tapes
    count = tape.label.count
    return SplicedTapes(
        **asdict(tapes), on_time=_data_rows(tape, end=count), late=_data_rows(tape, first=count)
    )
