"""Reading what the emulated BESK typed, and its clock."""

import itertools
from collections import defaultdict

import numpy as np
from attrs import frozen

from emulator.besk.constants import GRIDS
from emulator.besk.machine.computer import CheckPrint, Machine
from emulator.besk.machine.program import HEIGHT_STATION, PARTS, WIND_STATION
from emulator.besk.method.stations import knots_per_slope
from emulator.besk.method.tolerances import Flag
from emulator.besk.running.data_tape import DataTape
from emulator.core.polar import PolarGrid
from formats.arrays import Floats
from formats.period.besk_tape import Report


@frozen
class Typescript:
    """Reads the typewriter's lines, which name a station by its number on the data tape."""

    grid: PolarGrid
    reports: list[Report]

    @classmethod
    def of(cls, data: DataTape) -> "Typescript":
        return cls(GRIDS[data.label.area], list(data.as_punched()))

    def last_flag(self, typed: str) -> Flag:
        part, in_pass, number, x, y, *figures = typed.rsplit("\n", 2)[-2].split()
        report, values = self.reports[int(number)], tuple(map(float, figures))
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
        lines = typed.splitlines()[-self.grid.columns :]
        tenths: Floats = np.array([line.split() for line in lines], float)
        return tenths.T / 10


@frozen
class Clock:
    seconds: float
    seconds_by_part: dict[str, float]
    wind_station_s: float | None  # the mean time to modify the heights round a station
    height_station_s: float | None


def read_clock(machine: Machine) -> Clock:
    """Return the times between the check prints with which each part and station begins."""
    marks = [CheckPrint(1, 0), *machine.check_prints, CheckPrint(0, machine.microseconds)]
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
