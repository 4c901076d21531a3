"""Reading the charts that may be searched onto the paper's grid."""

import functools

import numpy as np
from attrs import evolve, frozen

from emulator.commands.card import Use
from emulator.core.archive import Archive
from emulator.core.calendar import are_monthly, by_year, midnight
from emulator.core.lookup import indexes_in
from emulator.core.workers import Workers
from emulator.dool.constants import Constants
from emulator.dool.method.candidates import season_of
from emulator.dool.method.choices import Choices
from emulator.dool.method.grid import LAT, LON
from formats.arrays import DAY, HOUR, Bools, Floats, Ints, Time, Times


@frozen(eq=False, slots=False)
class Library:
    """The charts that have been read, at the points that a search needs."""

    times: Times  # in order
    points: Ints  # in order
    z500_m: Floats  # (time, point)

    @functools.cached_property
    def seasons(self) -> Floats:
        return season_of(self.times)

    def rows(self, times: Times) -> Ints:
        """Return the row of each time, or -1 if the library lacks it."""
        return indexes_in(self.times, times)

    def at(self, charts: Floats, points: Ints) -> Floats:
        """Return the charts' values at some points, or NaN at a point that the library lacks."""
        columns = indexes_in(self.points, points)
        return np.where(columns < 0, np.nan, charts[..., columns])

    def charts(self, times: Times) -> Floats:
        rows = self.rows(times)
        charts_m = self.z500_m[rows]
        charts_m[rows < 0] = np.nan
        return charts_m

    def chart(self, time: Time) -> Floats:
        return np.asarray(self.charts(np.array([time]))[0])

    def candidate_rows(self, base: Time, choices: Choices) -> Ints:
        in_season = choices.in_season(self.seasons, season_of(np.array([base])))
        return np.flatnonzero(in_season & choices.in_time(self.times, base))


@frozen(eq=False)
class ArchiveOnGrid:
    """What an archive can supply on the paper's grid."""

    archive: Archive
    times: Times  # those that lie whole steps from the base
    covered: Bools  # for each grid point

    def times_needed(self, bases: Times, steps: int, choices: Choices) -> Times:
        """Return the times in the bases' seasons, and those that follow them and the bases."""
        seasons, places = np.unique(season_of(self.times), return_inverse=True)
        near = choices.in_season(seasons[:, None], np.unique(season_of(bases)))
        in_time = choices.research | (self.times <= bases.max())
        starts = self.times[np.asarray(near.any(axis=1))[places] & in_time]
        later = bases[:, None] + np.arange(steps + 1) * choices.step
        needed = np.concatenate([starts, starts + choices.step, later.ravel()])
        return np.compress(np.isin(self.times, needed), self.times)

    def read(self, times: Times, points: Ints, pool: Workers) -> Library:
        years = by_year(times)
        calls = [(self.archive, "z500", year, LAT[points], LON[points]) for year in years]
        library = Library(times, points, np.empty((len(times), len(points))))
        for year, charts_m in zip(years, pool.map(Archive.read, calls, "reading"), strict=True):
            library.z500_m[library.rows(year)] = charts_m  # joining them would double the memory
        return library


def onto_grid(archive: Archive, base: Time, choices: Choices) -> tuple[ArchiveOnGrid, Choices]:
    """Return the archive's times and points, and the choices with its step of 12 or 24 hours."""
    all_times = archive.times("z500")
    apart = (all_times - base) % DAY
    # A stray chart or two at the other hour do not make an archive twice daily.
    hours = 12 if 4 * (apart == 12 * HOUR).sum() >= (apart == 0 * HOUR).sum() else 24
    times = all_times[apart % (hours * HOUR) == 0 * HOUR]
    on_grid = ArchiveOnGrid(archive, times, archive.covers("z500", LAT, LON))
    return on_grid, evolve(choices, step_hours=hours)


def uses_of_grids(archive: Archive) -> list[Use]:
    if not archive.has("z500") or are_monthly(times := archive.times("z500")):
        return []
    if not (points := archive.covers("z500", LAT, LON).sum()):
        return []
    few_days = len(np.unique(midnight(times))) < 2 * Constants().analogues
    return [Use(f"dool, on {points} grid points" + (", given more days" if few_days else ""))]
