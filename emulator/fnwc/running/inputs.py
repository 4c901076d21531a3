"""Reading an archive onto the Navy's grid: the base date, and the candidates year by year."""

from typing import Any

import numpy as np
from attrs import frozen
from numpy.lib.stride_tricks import sliding_window_view

from emulator.core.archive import Archive, open_archive
from emulator.core.calendar import anniversaries, are_monthly, iso, iso_date, span, window, years_of
from emulator.core.levels import height_from_pressure
from emulator.core.workers import Workers
from emulator.fnwc.constants import HISTORY_DAYS, Constants
from emulator.fnwc.method.choices import Choices
from emulator.fnwc.method.grid import GRID, matched_points
from emulator.fnwc.running import fast
from emulator.fnwc.running.fast import Separator
from emulator.kit.card import Use
from formats.arrays import DAY, Bools, Floats, Time, Times
from formats.errors import InputError
from formats.paths import Paths


@frozen(eq=False)
class Analyses:
    """An archive, with the times at which it has both levels."""

    archive: Archive
    times: Times

    @property
    def name(self) -> str:
        return self.archive.name

    @property
    def years(self) -> tuple[int, int]:
        first, last = years_of(self.times[[0, -1]]).tolist()
        return first, last

    def holds(self, times: Times) -> Bools:
        places = np.searchsorted(self.times, times).clip(0, len(self.times) - 1)
        return np.asarray(self.times[places] == times)

    def heights(self, times: Times) -> Floats:
        """500 and 1000 mb heights, as (level, time, 63, 63)."""
        z500, slp = (self.archive.read(name, times, *GRID.lat_lon) for name in ("z500", "slp"))
        return np.stack([z500, height_from_pressure(slp)])


def open_analyses(paths: Paths | None) -> Analyses:
    archive = open_archive(paths)
    times = np.intersect1d(archive.times("z500"), archive.times("slp"), assume_unique=True)
    if not times.size:
        raise InputError(f"{archive.name}: its 500 mb and surface charts have no time in common")
    return Analyses(archive, times)


def separator_for(covered: Bools, name: str, constants: Constants) -> Separator:
    count = matched_points(covered, constants.south_lat).sum()
    if count < constants.sector_points:
        raise InputError(
            f"{name}: covers {count} of the grid's points north of "
            f"{constants.south_lat:g}N, too few to match (at least {constants.sector_points})"
        )
    return Separator(covered, constants)


@frozen(eq=False)
class Base:
    """The base date, on the points that it and its history cover."""

    date: Time
    separator: Separator
    anomalies: Floats  # (parameter, days back from 0 to 10, point)


def read_base(analyses: Analyses, date: Time, constants: Constants) -> Base:
    if date not in analyses.times:
        raise InputError(f"{analyses.name}: {_absence(analyses, date)}")
    days = window(date, HISTORY_DAYS, 0)[::-1]
    heights = analyses.heights(days)
    present = np.isfinite(heights).all(axis=0)
    counts = present.sum(axis=(1, 2))
    _refuse_holes(analyses.name, days, counts < counts.max() / 2)
    separator = separator_for(np.asarray(present.all(axis=0)), analyses.name, constants)
    anomalies = separator.parameters(heights)
    _refuse_holes(analyses.name, days, np.isnan(fast.norms(anomalies)).any(axis=0))
    return Base(date, separator, anomalies)


def _absence(analyses: Analyses, date: Time) -> str:
    if not analyses.times[0] <= date <= analyses.times[-1]:
        return f"{iso(date)} is outside the archive, which runs from {span(analyses.times)}"
    level = "surface" if date in analyses.archive.times("z500") else "500 mb"
    return f"has no {level} chart for {iso(date)}"


def _refuse_holes(name: str, days: Times, holes: Any) -> None:
    if holes[0]:
        raise InputError(f"{name}: the chart of {iso(days[0])} is missing or blank")
    if holes.any():
        raise InputError(
            f"{name}: a hole in the {HISTORY_DAYS} days of history before "
            f"{iso_date(days[0])}: {iso(days[holes][0])} is missing or blank"
        )


@frozen(eq=False)
class Candidates:
    """The dates of the windows, in order of time, each with its whole history and sequel."""

    dates: Times
    r: Floats  # (parameter, days back from 0 to 10, candidate)
    skipped: Times  # in the archive, but with a hole before or after


def require_hour(analyses: Analyses, time: Time) -> None:
    if not ((analyses.times - time) % DAY == 0 * DAY).any():
        raise InputError(f"{analyses.name}: has no charts for {iso(time)[-5:]} on any day")


def read_candidates(
    analyses: Analyses, base: Base, sequel_days: int, choices: Choices, pool: Workers
) -> Candidates:
    constants = choices.constants
    in_bank = base.date + choices.to_bank(base.date)
    require_hour(analyses, in_bank)
    centres = anniversaries(in_bank, choices.other_years(base.date, analyses.years))
    calls = [(analyses, base, centre, constants.window_days, sequel_days) for centre in centres]
    years = list(pool.map(_read_window, calls, "searching"))
    candidates = Candidates(
        np.concatenate([year.dates for year in years]),
        np.concatenate([year.r for year in years], axis=-1),
        np.concatenate([year.skipped for year in years]),
    )
    if len(candidates.dates) < constants.fewest_candidates:
        skipped = len(candidates.skipped)
        holes = f" ({skipped} more lack part of their history or sequel)" if skipped else ""
        raise InputError(
            f"{analyses.name}: only {len(candidates.dates)} candidates lie within "
            f"{constants.window_days} days of {iso_date(base.date)} in other years{holes}; the "
            f"search needs {constants.fewest_candidates}"
        )
    return candidates


def _read_window(
    analyses: Analyses, base: Base, centre: Time, reach: int, sequel_days: int
) -> Candidates:
    days = window(centre, reach + HISTORY_DAYS, reach + sequel_days)
    anomalies = base.separator.parameters(analyses.heights(days))
    norms = fast.norms(anomalies)
    whole = np.isfinite(norms).all(axis=0)
    usable = sliding_window_view(whole, HISTORY_DAYS + 1 + sequel_days).all(axis=1)
    r = fast.correlations(base.anomalies, fast.norms(base.anomalies), anomalies, norms)
    back = np.arange(HISTORY_DAYS + 1)[:, None]
    places = np.flatnonzero(usable) + HISTORY_DAYS
    dates = window(centre, reach, reach)
    skipped = dates[analyses.holds(dates) & ~usable]
    return Candidates(dates[usable], r[:, back, places - back], skipped)


def uses_of_grids(archive: Archive) -> list[Use]:
    if not archive.has("z500"):
        return [Use("fnwc, beside a file of 500 mb heights")]
    constants, times = Constants(), archive.times("z500")
    points = matched_points(archive.covers("z500", *GRID.lat_lon), constants.south_lat).sum()
    if points < constants.sector_points or are_monthly(times):
        return []
    needs = []
    if not archive.has("slp"):
        needs.append("a surface field")
    if times[-1] - times[0] < 365 * DAY:
        needs.append("more years")
    given = f", given {' and '.join(needs)}" if needs else ""
    return [Use(f"fnwc, on {points} grid points{given}")]
