"""The climatology that forecasts are scored against: the archive's own, or one that is given."""

import numpy as np
from attrs import frozen

from emulator.core.archive import Archive
from emulator.core.calendar import by_year, midnight, months_of
from emulator.core.normals import is_ready_made, times_for_normal
from emulator.core.workers import workers
from emulator.runs.hindcasts import in_batches
from emulator.tools.scoreboard.align import Alignment
from formats.arrays import DAY, HOUR, Bools, Floats, Ints, Time, Times
from formats.modern.gridded.chunk_cache import reading_once
from formats.modern.gridded.time_axes import NOMINAL_LEAP_YEAR

FEWEST_YEARS = 5  # the mean of fewer holds weather, which flatters the anomaly correlation
_MONTHS = np.arange(1, 13)


class MonthlyMeans:
    """Means at the valid hours, over the charts that each start may use.

    Of the verifying archive, those are the years before the start's. Of charts that were given
    for the purpose, they are those that may go into a normal.
    """

    def __init__(self, aligned: Alignment, normals: Archive | None) -> None:
        self._aligned, self._archive = aligned, normals or aligned.truth
        self._is_given = is_given = normals is not None
        starts, valid = aligned.starts, aligned.starts[:, None] + aligned.leads * HOUR
        times = self._all_times = self._archive.times(aligned.field.name)
        wanted = np.isin(times - midnight(times), np.unique(valid - midnight(valid)))
        if is_given and not wanted.any():  # monthly normals have no hour of their own
            wanted[:] = True
        self._times = times[wanted & np.isin(months_of(times), np.unique(months_of(valid)))]
        self._is_ready_made = is_given and is_ready_made(times)
        self.has_later_years = not self._is_ready_made and bool(
            (self._usable(starts[0]) > starts[0]).any()
        )
        self._totals = self._totals_of_whole_years(np.unique(starts.astype("M8[Y]")))

    def _usable(self, start: Time) -> Times:
        if not self._is_given:
            return np.compress(self._times < start.astype("M8[Y]"), self._times)
        return np.intersect1d(self._times, times_for_normal(self._all_times, start))

    def _sums(self, times: Times, groups: Bools) -> Floats:
        """Return the sum and the count of the values in each group, as (2, group, point)."""
        points = self._aligned.region.points
        totals = np.zeros((2, len(groups), len(points[0])))
        for batch in in_batches(times, len(points[0]), len(times)):
            charts = self._archive.read(self._aligned.field.name, batch, *points)
            weights, missing = 1.0 * groups[:, np.searchsorted(times, batch)], np.isnan(charts)
            totals[1] += weights @ ~missing if missing.any() else weights.sum(axis=1, keepdims=True)
            charts[missing] = 0
            totals[0] += weights @ charts
        return totals

    def _totals_of_whole_years(self, start_years: Times) -> dict[Time, Floats]:
        """Return, by the start's year, each month's sums and counts: NaN from too few years."""
        usable = [self._usable(year.astype("M8[m]")) for year in start_years]
        totals = np.zeros((len(start_years), 3, 12, len(self._aligned.region.weights)))
        needed = np.unique(np.concatenate(usable))
        years = by_year(needed) if needed.size else []
        calls = [(year, months_of(year) == _MONTHS[:, None]) for year in years]
        with reading_once(), workers() as pool:
            by_month = pool.map(self._sums, calls, "climatology")
            for year, (sums, counts) in zip(years, by_month, strict=True):
                totals[[year[0] in times for times in usable]] += [sums, counts, counts > 0]
        fewest = 1 if self._is_ready_made else FEWEST_YEARS
        totals = np.where(totals[:, 2:] >= fewest, totals[:, :2], np.nan)
        return dict(zip(start_years, totals, strict=True))

    def of(self, valid: Times, starts: Times) -> tuple[Floats, Ints]:
        """Return some charts as (chart, point), and which of them belongs to each valid time.

        The starts are of one year, and the valid times are (start, lead).
        """
        year, months = starts[0].astype("M8[Y]"), months_of(valid) - 1
        sums, counts = self._totals[year]
        # What came earlier in the start's own year differs from one start to the next.
        recent = self._usable(starts[-1])
        recent = recent[(recent.astype("M8[Y]") == year) & np.isin(months_of(recent) - 1, months)]
        if self._is_ready_made or not recent.size:
            return sums / counts, months
        pairs, rows = np.unique(12 * np.arange(len(starts))[:, None] + months, return_inverse=True)
        of_start, month = np.divmod(pairs, 12)
        allowed = np.array([np.isin(recent, self._usable(start)) for start in starts])
        groups = allowed[of_start] & (months_of(recent) - 1 == month[:, None])
        more_sums, more_counts = self._sums(recent, groups)
        return (sums[month] + more_sums) / (counts[month] + more_counts), rows.reshape(valid.shape)


@frozen(eq=False)
class DailyNormals:
    """A chart for each day of the year, or for several hours of each."""

    archive: Archive
    aligned: Alignment
    has_later_years = False

    def of(self, valid: Times, starts: Times) -> tuple[Floats, Ints]:
        """Return some charts as (chart, point), and which of them belongs to each valid time."""
        filed = self.archive.times(self.aligned.field.name)
        year = filed[0].astype("M8[Y]")
        last_day = (year + 1).astype("M8[m]") - DAY
        days = np.minimum(year + (midnight(valid) - valid.astype("M8[Y]")), last_day)
        hours = np.unique(filed - midnight(filed))
        nearest = np.abs((valid - midnight(valid))[..., None] - hours).argmin(axis=-1)
        times, rows = np.unique(days + hours[nearest], return_inverse=True)
        charts = self.archive.read(self.aligned.field.name, times, *self.aligned.region.points)
        return charts, rows.reshape(valid.shape)


Climatology = MonthlyMeans | DailyNormals


def climatology_for(aligned: Alignment, normals: Archive | None) -> Climatology:
    if normals:
        times = normals.times(aligned.field.name)
        has_no_real_year = times[-1].astype("M8[Y]") <= NOMINAL_LEAP_YEAR
        if has_no_real_year and len(np.unique(midnight(times))) > len(np.unique(months_of(times))):
            return DailyNormals(normals, aligned)
    return MonthlyMeans(aligned, normals)
