"""Reading what the emulated BESK typed and punched, and its clock."""

import itertools
import re
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from attrs import frozen

from emulator.besk.constants import GRIDS
from emulator.besk.machine.computer import CheckPrint, Machine
from emulator.besk.machine.forecast_program import FORECAST_PARTS
from emulator.besk.machine.hardware import MachineError
from emulator.besk.machine.program import HEIGHT_STATION, PARTS, WIND_STATION
from emulator.besk.method.stations import knots_per_slope
from emulator.besk.method.tolerances import Flag
from emulator.besk.running.data_tape import DataTape
from emulator.besk.running.given_charts import HeightChart, impossible_heights
from formats.arrays import Floats
from formats.errors import InputError, counted, shown
from formats.period import besk_machine_tapes

_FIGURE = r" +-?\d{1,9}\.\d"
_FLAG = re.compile(rf" *[67] +[1-9A] +\d{{1,9}}(?:{_FIGURE}){{4}}(?:(?:{_FIGURE}){{2}})? *")
_TENTHS = re.compile(r"\d{5}")
# No figure of a record is above 9, so only a label has these rows.
_LEADER_AND_MARK = re.compile(
    rb"\0{0,8}" + re.escape(besk_machine_tapes.as_rows([besk_machine_tapes.MARK])[8:12])
)


class Typescript:
    """Reads the typewriter's lines, which name a station by its number on the data tape."""

    def __init__(self, data: DataTape) -> None:
        self.grid, self.punched = GRIDS[data.label.area], list(data.as_punched())
        self.standing = {report.station: report for report in data.reports()}  # as corrected

    def flag(self, typed: str) -> Flag:
        """Return the flag that was typed since the stop before."""
        if not _FLAG.fullmatch(line := typed.strip("\n")):
            raise MachineError(
                f"BESK stopped at a flag, but {shown(line, 60)} is not a flag's line"
            )
        part, in_pass, number, x, y, *figures = line.split()
        if int(number) >= len(self.punched):
            raise MachineError(f"BESK flagged place {int(number)} on the tape, which has no report")
        station, values = self.punched[int(number)].station, tuple(map(float, figures))
        if (report := self.standing.get(station)) is None:
            raise MachineError(f"BESK flagged {station}, which the operator had removed")
        place = self.grid.to_xy(report.lat, report.lon)
        if not np.allclose(place, (float(x), float(y)), rtol=0, atol=0.11):
            raise MachineError(f"BESK flagged {station} at {x}, {y}, which is not its place")
        if len(values) == 4 and not report.wind:
            raise MachineError(f"BESK flagged the wind of {station}, which has none")
        observed, interpolated = values[: len(values) // 2], values[len(values) // 2 :]
        element, difference = "height", observed[0] - interpolated[0]
        if len(observed) == 2:
            miss = np.abs(np.subtract(observed, interpolated)).max()
            element, difference = "wind", float(miss * knots_per_slope(self.grid, report.lat))
        return Flag(
            station=report.station,
            part=PARTS[int(part)],
            element=element,
            x=float(x),
            y=float(y),
            observed=observed,
            interpolated=interpolated,
            difference=round(difference, 1),
            in_pass=int(in_pass, 16),
        )

    def chart_m(self, typed: str) -> Floats:
        """Return the chart that was typed since the stop before."""
        lines = [line.split() for line in typed.splitlines() if line.strip()]
        if len(lines) != self.grid.columns:
            raise MachineError(
                f"BESK finished with {counted(len(lines), 'line')} of type, where a chart has "
                f"{self.grid.columns}"
            )
        for number, line in enumerate(lines, 1):
            if len(line) != self.grid.rows or not all(map(_TENTHS.fullmatch, line)):
                raise MachineError(
                    f"line {number} of the chart is not {self.grid.rows} heights of five figures: "
                    f"{shown(' '.join(line))}"
                )
        tenths: Floats = np.array(lines, float)
        return tenths.T / 10


def check_heights(height_m: Floats, verb: str) -> None:
    """Refuse a chart that the machine has "typed" or "punched", if no weather could make it."""
    if (wrong := impossible_heights(height_m)).any():
        row, column = np.argwhere(wrong)[0]
        raise MachineError(
            f"BESK {verb} {height_m[row, column]:.1f} m at grid point {column},{row}, which is "
            "no height of the 500 mb surface"
        )


def punched_charts(rows: bytes, start: HeightChart, count: int) -> list[tuple[bytes, Floats]]:
    """Tear what a forecast punched into its tapes, and return each with its chart."""
    tears = [found.start() for found in _LEADER_AND_MARK.finditer(rows)]
    if len(tears) != count:
        raise MachineError(
            f"BESK finished with {counted(len(tears), 'tape')} punched, of {count} expected"
        )
    tapes = [rows[first:end] for first, end in itertools.pairwise([0, *tears[1:], len(rows)])]
    return [(tape, _punched_chart_m(tape, start)) for tape in tapes]


def _punched_chart_m(rows: bytes, start: HeightChart) -> Floats:
    try:
        tape = besk_machine_tapes.parse(rows, "")
    except InputError as error:
        raise MachineError(f"BESK punched a tape that cannot be read: {error.cause}") from None
    is_whole = len(tape.records) == GRIDS[start.area].columns
    if tape.kind != "forecast" or tape.area != start.area or not is_whole:
        raise MachineError(f"BESK punched a tape that is not a forecast on the {start.area} grid")
    if tape.simulated != start.simulated:
        raise MachineError(
            "BESK punched a tape whose mark of simulated data differs from the starting tape's"
        )
    height_m: Floats = np.array(tape.records).T / 10
    check_heights(height_m, "punched")
    return height_m


@frozen
class Clock:
    seconds: float
    seconds_by_part: dict[str, float]
    wind_station_s: float | None = None  # the mean time to modify the heights round a station
    height_station_s: float | None = None


def _seconds_by_mark(
    machine: Machine, marks: Sequence[int], since_us: int
) -> dict[int, list[float]]:
    """Return the seconds from each of these check prints to the next. The first has the loading."""
    printed = (mark for mark in machine.check_prints if mark.ar in marks)
    timed = [CheckPrint(marks[0], since_us), *printed, CheckPrint(0, machine.microseconds)]
    seconds = defaultdict(list)
    for mark, following in itertools.pairwise(timed):
        seconds[mark.ar].append((following.microseconds - mark.microseconds) / 1e6)
    return seconds


def forecast_clock(machine: Machine, since_us: int) -> Clock:
    """Return the time in each part of a forecast, by the check prints with which they begin."""
    seconds = _seconds_by_mark(machine, list(FORECAST_PARTS), since_us)
    by_part = {part: sum(seconds[number]) for number, part in FORECAST_PARTS.items()}
    return Clock((machine.microseconds - since_us) / 1e6, by_part)


def analysis_clock(machine: Machine) -> Clock:
    """Return the times between the check prints with which each part and station begins."""
    seconds = _seconds_by_mark(machine, [*PARTS, WIND_STATION, HEIGHT_STATION], since_us=0)
    by_part = {part: sum(seconds[number]) for number, part in PARTS.items()}
    with_wind, without = seconds[WIND_STATION], seconds[HEIGHT_STATION]
    by_part["VI"] += sum(with_wind) + sum(without)
    return Clock(
        machine.seconds,
        by_part,
        wind_station_s=float(np.mean(with_wind)) if with_wind else None,
        height_station_s=float(np.mean(without)) if without else None,
    )
