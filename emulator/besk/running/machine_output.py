"""Reading what the emulated BESK typed, and its clock."""

import itertools
import re
from collections import defaultdict

import numpy as np
from attrs import frozen

from emulator.besk.constants import GRIDS
from emulator.besk.machine.computer import CheckPrint, Machine
from emulator.besk.machine.hardware import MachineError
from emulator.besk.machine.program import HEIGHT_STATION, PARTS, WIND_STATION
from emulator.besk.method.stations import knots_per_slope
from emulator.besk.method.tolerances import Flag
from emulator.besk.running.data_tape import DataTape
from emulator.core.polar import PolarGrid
from formats.arrays import Floats
from formats.errors import counted, shown
from formats.period.besk_tape import Report

_FIGURE = r" +-?\d{1,9}\.\d"
_FLAG = re.compile(rf" *[67] +[1-9A] +\d{{1,9}}(?:{_FIGURE}){{4}}(?:(?:{_FIGURE}){{2}})? *")
_TENTHS = re.compile(r"\d{5}")


@frozen
class Typescript:
    """Reads the typewriter's lines, which name a station by its number on the data tape."""

    grid: PolarGrid
    punched: list[Report]
    standing: dict[str, Report]  # by station, once the corrections are made

    @classmethod
    def of(cls, data: DataTape) -> "Typescript":
        standing = {report.station: report for report in data.reports()}
        return cls(GRIDS[data.label.area], list(data.as_punched()), standing)

    def flag(self, typed: str) -> Flag:
        """Return the flag that was typed since the stop before."""
        if not _FLAG.fullmatch(line := typed.strip("\n")):
            raise MachineError(
                f"BESK stopped at a flag, but {shown(line, 60)} is not a flag's line"
            )
        part, in_pass, number, x, y, *figures = line.split()
        if int(number) >= len(self.punched):
            raise MachineError(f"BESK flagged station number {int(number)}, which no tape has")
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
            part=PARTS[int(part) - 1],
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


@frozen
class Clock:
    seconds: float
    seconds_by_part: dict[str, float]
    wind_station_s: float | None  # the mean time to modify the heights round a station
    height_station_s: float | None


def read_clock(machine: Machine) -> Clock:
    """Return the times between the check prints with which each part and station begins."""
    known = {*range(1, len(PARTS) + 1), WIND_STATION, HEIGHT_STATION}
    printed = (mark for mark in machine.check_prints if mark.ar in known)
    marks = [CheckPrint(1, 0), *printed, CheckPrint(0, machine.microseconds)]
    spells = defaultdict(list)
    for mark, following in itertools.pairwise(marks):
        spells[mark.ar].append((following.microseconds - mark.microseconds) / 1e6)
    by_part = {part: sum(spells[number]) for number, part in enumerate(PARTS, 1)}
    with_wind, without = spells[WIND_STATION], spells[HEIGHT_STATION]
    by_part["VI"] += sum(with_wind) + sum(without)
    return Clock(
        machine.seconds,
        by_part,
        wind_station_s=float(np.mean(with_wind)) if with_wind else None,
        height_station_s=float(np.mean(without)) if without else None,
    )
