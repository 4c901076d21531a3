"""Punching the data tape, and reading it: part II for the densities, part V in batches."""

import io
import itertools
from collections.abc import Iterator, Sequence
from typing import cast

import numpy as np
from attrs import evolve, frozen

from emulator.besk.constants import GRIDS, Constants
from emulator.besk.method.stations import (
    Stations,
    density,
    geostrophic_slopes,
    knots_per_slope,
    late_density,
)
from emulator.core.calendar import as_datetime, iso
from emulator.core.polar import PolarGrid
from formats.arrays import Floats, Time
from formats.errors import InputError
from formats.modern.soundings.corrections import as_typed
from formats.modern.soundings.reports import Soundings
from formats.period import besk_tape
from formats.period.besk_tape import Correction, Label, Report, Tape, TapeContents

_MOST_COUNTED = 99_999  # the label's five digits


def punch(soundings: Soundings, time: Time, area: str) -> bytes:
    """Return the rows of a data tape, with one usable report from each station on the grid."""
    grid = GRIDS[area]
    lat, lon = soundings.lat.round(2), soundings.lon.round(2)
    placed = np.isfinite(lat)
    on_grid = grid.holds(*grid.to_xy(lat, lon))
    usable = on_grid & np.isfinite(soundings.height_m)
    reports: dict[str, Report] = {}
    # Of repeats the nearest in time is kept, and then one with a wind. The values break any tie,
    # never the file's order.
    values = lon, lat, soundings.wind_from_deg, soundings.wind_speed_kt, soundings.height_m
    lacks_wind, delay = np.isnan(soundings.wind_speed_kt), np.abs(soundings.time - time)
    order = np.lexsort((*values, lacks_wind, delay))  # the last key counts most
    names = soundings.with_ships_named().station
    for row in order[usable[order]]:
        wind = float(soundings.wind_from_deg[row]), float(soundings.wind_speed_kt[row])
        name = str(names[row])
        report = Report(
            name, lat[row], lon[row], soundings.height_m[row], None if np.isnan(wind[0]) else wind
        )
        reports.setdefault(name, report)
    repeats = usable.sum() - len(reports)
    counts = (~placed).sum(), (placed & ~on_grid).sum(), repeats, (on_grid & ~usable).sum()
    dropped = tuple(min(int(count), _MOST_COUNTED) for count in counts)
    label = Label(
        "data", area, as_datetime(time), len(reports), soundings.simulated, dropped=dropped
    )
    return besk_tape.punch(Tape(label, items=[reports[name] for name in sorted(reports)]))


@frozen(eq=False)
class DataTape:
    """A tape that can be read again and again, with the corrections to apply as it is read."""

    rows: bytes
    name: str
    label: Label
    corrections: Sequence[Correction] = ()
    other_times: int = 0  # reports that its files held for other times
    late: Tape | None = (
        None  # spliced on after part II; `rows` and the label's count are without it
    )

    @classmethod
    def of(cls, rows: bytes, name: str) -> "DataTape":
        return cls(rows, name, TapeContents(io.BytesIO(rows), name, "data").label)

    @property
    def time(self) -> Time:
        return np.datetime64(self.label.time, "m")

    @property
    def dated_corrections(self) -> tuple[str, ...]:
        """Each correction with its time, as --correct takes it."""
        return tuple(as_typed(change, iso(self.time)) for change in self.corrections)

    @property
    def late_stations(self) -> list[str]:
        return [report.station for report in self.late.items] if self.late else []

    def as_punched(self) -> Iterator[Report]:
        """Yield the reports before any correction, with the late ones last."""
        yield from TapeContents(io.BytesIO(self.rows), self.name, "data").reports()
        if self.late:
            yield from cast(Sequence[Report], self.late.items)

    @property
    def removed(self) -> set[str]:
        return {change.station for change in self.corrections if change.removes}

    def reports(self) -> Iterator[Report]:
        """Yield the reports as corrected, without those that were removed."""
        for report in self.as_punched():
            changes = [change for change in self.corrections if change.station == report.station]
            for change in changes:
                height_m, wind = change.height_m or report.height_m, change.wind or report.wind
                report = evolve(report, height_m=height_m, wind=None if change.drops_wind else wind)
            if not any(change.removes for change in changes):
                yield report


def read_densities(tape: DataTape, grid: PolarGrid, constants: Constants) -> Floats:
    """Part II: return the density of stations round each report that is to be used.

    This comes before any report is judged, so one that is later disregarded still counts.
    """
    counted = list(tape.as_punched())
    places = [(report.lat, report.lon) for report in counted]
    lat, lon = np.array(places).reshape(-1, 2).T
    x, y = grid.to_xy(lat, lon)
    if not (inside := grid.holds(x, y)).all():
        raise InputError(
            f"report {np.argmin(inside) + 1} lies off the tape's own grid", file=tape.name
        )
    is_used = np.array([report.station not in tape.removed for report in counted], bool)
    on_time, radius = tape.label.count, constants.density_radius
    of_part_2 = density(x[:on_time], y[:on_time], radius)
    of_late = late_density(x[on_time:], y[on_time:], x[:on_time], y[:on_time], radius)
    return np.compress(is_used, np.concatenate([of_part_2, of_late]))


def batches(tape: DataTape, grid: PolarGrid, densities: Floats, size: int) -> Iterator[Stations]:
    """Part V: yield a few stations at a time, each wind turned into its geostrophic slope."""
    reports, read = tape.reports(), 0
    while batch := list(itertools.islice(reports, size)):
        yield in_machine_terms(batch, grid, densities[read : read + len(batch)])
        read += len(batch)


def in_machine_terms(reports: Sequence[Report], grid: PolarGrid, densities: Floats) -> Stations:
    """Return the reports with their places on the grid, and their winds as slopes."""
    values = [
        (report.lat, report.lon, report.height_m, *(report.wind or (np.nan, np.nan)))
        for report in reports
    ]
    lat, lon, height_m, from_deg, speed_kt = np.array(values).reshape(-1, 5).T
    return Stations(
        np.array([report.station for report in reports], np.str_),
        *grid.to_xy(lat, lon),
        height_m,
        *geostrophic_slopes(grid, lat, lon, from_deg, speed_kt),
        knots_per_slope(grid, lat),
        densities,
    )
