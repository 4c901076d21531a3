"""The climatology that forecasts are scored against: the archive's own, or one that is given."""

import numpy as np
from attrs import frozen

from emulator.core.archive import Archive
from emulator.core.calendar import by_year, midnight, months_of
from emulator.core.normals import is_ready_made, times_for_normal
from formats.arrays import DAY, Bools, Floats, Ints, Time, Times
from formats.modern.gridded.time_axes import NOMINAL_LEAP_YEAR
from formats.modern.gridded.weatherbench import Axes

FEWEST_YEARS = 5  # the mean of fewer holds weather, which flatters the anomaly correlation
_MONTHS = np.arange(1, 13)


class MonthlyMeans:
    """Means at the valid hours, over the charts that each start may use.

    Of the verifying archive, those are the years before the start's. Of charts that were given
    for the purpose, they are those that may go into a normal.
    """

    def __init__(
        self,
        archive: Archive,
        quantity: str,
        starts: Times,
        valid: Times,
        axes: Axes,
        *,
        is_given: bool,
    ):
        self._archive, self._quantity, self._axes, self._is_given = (
            archive,
            quantity,
            axes,
            is_given,
        )
        times = self._all_times = archive.times(quantity)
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

    def _sums(self, times: Times, groups: Bools) -> tuple[Floats, Floats]:
        """Return the sum and the count of the values in each group, as (group, point)."""
        charts = self._archive.read(self._quantity, times, *self._axes.points)
        charts = charts.reshape(len(times), -1)
        weights, present = 1.0 * groups, np.isfinite(charts)
        if present.all():
            return weights @ charts, weights.sum(axis=1, keepdims=True)
        return weights @ np.where(present, charts, 0), weights @ present

    def _totals_of_whole_years(self, start_years: Times) -> dict[Time, Floats]:
        """Return, by the start's year, each month's sums and counts: NaN from too few years."""
        usable = [self._usable(year.astype("M8[m]")) for year in start_years]
        totals = np.zeros((len(start_years), 3, 12, self._axes.points[0].size))
        needed = np.unique(np.concatenate(usable))
        for year in by_year(needed) if needed.size else ():
            sums, counts = self._sums(year, months_of(year) == _MONTHS[:, None])
            added = np.array(np.broadcast_arrays(sums, counts, counts > 0))
            for own_times, own_totals in zip(usable, totals, strict=True):
                if year[0] in own_times:
                    own_totals += added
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
    quantity: str
    axes: Axes
    has_later_years = False

    def of(self, valid: Times, starts: Times) -> tuple[Floats, Ints]:
        """Return some charts as (chart, point), and which of them belongs to each valid time."""
        filed = self.archive.times(self.quantity)
        year = filed[0].astype("M8[Y]")
        last_day = (year + 1).astype("M8[m]") - DAY
        days = np.minimum(year + (midnight(valid) - valid.astype("M8[Y]")), last_day)
        hours = np.unique(filed - midnight(filed))
        nearest = np.abs((valid - midnight(valid))[..., None] - hours).argmin(axis=-1)
        times, rows = np.unique(days + hours[nearest], return_inverse=True)
        charts = self.archive.read(self.quantity, times, *self.axes.points)
        return charts.reshape(len(times), -1), rows.reshape(valid.shape)


Climatology = MonthlyMeans | DailyNormals


def given_climatology(
    archive: Archive, quantity: str, starts: Times, valid: Times, axes: Axes
) -> Climatology:
    times = archive.times(quantity)
    has_no_real_year = times[-1].astype("M8[Y]") <= NOMINAL_LEAP_YEAR
    if has_no_real_year and len(np.unique(midnight(times))) > len(np.unique(months_of(times))):
        return DailyNormals(archive, quantity, axes)
    return MonthlyMeans(archive, quantity, starts, valid, axes, is_given=True)
