"""Reading an archive onto the Navy's grid: the base date, and the candidates year by year."""

import numpy as np
from attrs import evolve, frozen
from numpy.lib.stride_tricks import sliding_window_view

from emulator.commands.card import Use
from emulator.core.archive import Archive, open_archive
from emulator.core.calendar import (
    When,
    anniversaries,
    are_monthly,
    as_datetime,
    evenly_spread,
    iso,
    iso_date,
    parse_time,
    span,
    window,
    years_of,
)
from emulator.core.levels import height_from_pressure
from emulator.core.lookup import indexes_in
from emulator.core.workers import Workers
from emulator.fnwc.constants import HISTORY_DAYS, USUAL_HOUR, Constants
from emulator.fnwc.method.choices import Choices
from emulator.fnwc.method.grid import GRID, matched_points
from emulator.fnwc.method.operational import Candidates
from emulator.fnwc.method.replaced import replaced_correlations
from emulator.fnwc.running import fast
from emulator.fnwc.running.fast import Separator
from formats.arrays import DAY, Bools, Floats, Time, Times
from formats.errors import InputError, option
from formats.paths import Paths

_EMBEDDED_DATE = "2073-12-01"
_COVERAGE_SAMPLES = 11


@frozen(eq=False)
class Analyses:
    archive: Archive
    times: Times  # at which it has both levels

    @property
    def name(self) -> str:
        return self.archive.name

    @property
    def years(self) -> tuple[int, int]:
        first, last = years_of(self.times[[0, -1]]).tolist()
        return first, last

    def holds(self, times: Times) -> Bools:
        return indexes_in(self.times, times) >= 0

    def levels(self, times: Times) -> tuple[Floats, Floats]:
        """Return the 500 mb and the 1000 mb heights, each as (time, 63, 63)."""
        z500_m = self.archive.read("z500", times, *GRID.lat_lon)
        return z500_m, height_from_pressure(self.archive.read("slp", times, *GRID.lat_lon))

    def heights(self, times: Times) -> Floats:
        """Return the same in one array, as (level, time, 63, 63)."""
        return np.stack(self.levels(times))

    def usual_points(self, times: Times) -> Bools:
        """Return the points that most of these charts cover, judging by a few of them."""
        samples = self.heights(evenly_spread(times, _COVERAGE_SAMPLES))
        present = np.isfinite(samples).all(axis=0).sum(axis=0)
        return np.asarray(present > present.max() / 2)


def open_analyses(paths: Paths | None) -> Analyses:
    archive = open_archive(paths)
    times = np.intersect1d(archive.times("z500"), archive.times("slp"), assume_unique=True)
    if not times.size:
        raise InputError("its 500 mb and surface charts have no time in common", file=archive.name)
    return Analyses(archive, times)


def open_with_base(
    paths: Paths | None, date: When | None, usual_hour: int = USUAL_HOUR
) -> tuple[Analyses, Time]:
    """Return an archive and the time to forecast from. Only the embedded one has a default."""
    analyses = open_analyses(paths)
    if date is None and paths is not None:
        advice = f"choose a {option('date')}"
        raise InputError(f"runs from {span(analyses.times)}", file=analyses.name, advice=advice)
    return analyses, parse_time(date or _EMBEDDED_DATE, usual_hour, analyses.times)


def candidate_windows(analyses: Analyses, base: Time, choices: Choices) -> Times:
    """Return the dates that may be matched with a base, as (year, day)."""
    years, reach = choices.other_years(base, analyses.years), choices.constants.window_days
    return window(anniversaries(base + choices.to_bank(base), years)[:, None], reach, reach)


def with_usual_bank(choices: Choices, analyses: Analyses, base: Time) -> Choices:
    """Return choices by which a model of 00Z searches the archive's 12Z charts, if any (§4.3)."""
    if choices.bank_hour is None and as_datetime(base).hour == choices.model.hour == 0:
        from_noon = evolve(choices, bank_hour=USUAL_HOUR)
        if analyses.holds(candidate_windows(analyses, base, from_noon)).any():
            return from_noon
    return choices


def shared_with_bank(covered: Bools, analyses: Analyses, base: Time, choices: Choices) -> Bools:
    """Return those of a base's points that its candidates cover too."""
    dates = candidate_windows(analyses, base, choices).ravel()
    dates = dates[analyses.holds(dates)]
    if not dates.size:
        return covered
    in_bank = analyses.usual_points(dates)
    return covered & in_bank if in_bank.any() else covered


def separator_for(covered: Bools, name: str, constants: Constants) -> Separator:
    count = matched_points(covered, constants.south_lat).sum()
    if count < constants.sector_points:
        raise InputError(
            f"covers {count} of the grid's points north of {constants.south_lat:g}N, too few to "
            f"match (at least {constants.sector_points})",
            file=name,
        )
    return Separator(covered, constants)


def read_recent(analyses: Analyses, date: Time) -> Floats:
    """Return the heights of a date and its history, as (level, days back, 63, 63)."""
    if date not in analyses.times:
        raise InputError(
            _absence(analyses, date), file=analyses.name, advice=if_simulated(analyses)
        )
    heights = analyses.heights(window(date, HISTORY_DAYS, 0)[::-1])
    counts = np.isfinite(heights).all(axis=0).sum(axis=(1, 2))
    _refuse_holes(analyses.name, date, counts < counts.max() / 2)
    return heights


def if_simulated(analyses: Analyses) -> str:
    """Return the advice for a date that is lacking, since simulated years look like a fault."""
    return f"give real analyses with {option('archive')}" if analyses.archive.simulated else ""


def _absence(analyses: Analyses, date: Time) -> str:
    if not analyses.times[0] <= date <= analyses.times[-1]:
        return f"{iso(date)} is outside the archive, which runs from {span(analyses.times)}"
    level = "surface" if date in analyses.archive.times("z500") else "500 mb"
    return f"has no {level} chart for {iso(date)}"


def _refuse_holes(name: str, date: Time, holes: Bools) -> None:
    """Refuse a base date whose chart, or any of its ten days before, is missing."""
    days = window(date, HISTORY_DAYS, 0)[::-1]
    if holes[0]:
        raise InputError(f"the chart of {iso(date)} is missing or blank", file=name)
    if holes.any():
        hole = f"a hole in the {HISTORY_DAYS} days of history before {iso_date(date)}"
        raise InputError(f"{hole}: {iso(days[holes][0])} is missing or blank", file=name)


def require_hour(analyses: Analyses, time: Time) -> None:
    if not ((analyses.times - time) % DAY == 0 * DAY).any():
        cause = f"has no charts for {as_datetime(time):%H:%M} on any day"
        raise InputError(cause, file=analyses.name)


@frozen(eq=False)
class Windows:
    """A `History` that reads the same season of other years from an archive, a year at a time."""

    analyses: Analyses
    base: Time
    separator: Separator
    sequel_days: int
    choices: Choices
    pool: Workers

    def heights(self, times: Times) -> Floats:
        return self.analyses.heights(times)

    def correlate(self, current: Floats) -> Candidates:
        analyses, constants = self.analyses, self.choices.constants
        _refuse_holes(analyses.name, self.base, np.isnan(fast.norms(current).sum(axis=0)))
        require_hour(analyses, self.base + self.choices.to_bank(self.base))
        windows = candidate_windows(analyses, self.base, self.choices)
        calls = [(current, dates) for dates in windows]
        years = list(self.pool.map(self._correlate_year, calls, "searching"))
        dates = np.concatenate([year.dates for year in years])
        skipped = np.concatenate([year.skipped for year in years])
        if len(dates) < constants.fewest_candidates:
            holes = f" ({len(skipped)} more lack part of their history or sequel)"
            raise InputError(
                f"only {len(dates)} candidates lie within {constants.window_days} days of "
                f"{iso_date(self.base)} in other years{holes if skipped.size else ''}; the "
                f"search needs {constants.fewest_candidates}",
                file=analyses.name,
                advice="give an archive with more earlier years",
            )
        return Candidates(dates, np.concatenate([year.r for year in years], axis=-1), skipped)

    def _correlate_year(self, current: Floats, dates: Times) -> Candidates:
        constants = self.choices.constants
        days = window(dates[0], HISTORY_DAYS, len(dates) - 1 + self.sequel_days)
        historical = self.separator.parameters(self.heights(days))
        norms = fast.norms(historical)
        whole = np.isfinite(norms).all(axis=0)
        usable = sliding_window_view(whole, HISTORY_DAYS + 1 + self.sequel_days).all(axis=1)
        places = np.flatnonzero(usable) + HISTORY_DAYS
        if own := constants.replacement("correlation"):
            r = replaced_correlations(own, current, historical, places, constants)
        else:
            back = np.arange(HISTORY_DAYS + 1)[:, None]
            every_pair = fast.correlations(current, fast.norms(current), historical, norms)
            r = every_pair[:, back, places - back]
        return Candidates(dates[usable], r, dates[self.analyses.holds(dates) & ~usable])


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
