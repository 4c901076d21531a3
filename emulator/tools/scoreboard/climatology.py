"""The climatology that forecasts are scored against: the archive's own, or one that is given."""

import numpy as np
from attrs import frozen

from emulator.core.archive import Archive
from emulator.core.calendar import by_year, midnight, months_of, years_of
from emulator.core.scores import ratio
from formats.arrays import DAY, Floats, Ints, Times
from formats.modern.gridded.time_axes import NOMINAL_LEAP_YEAR
from formats.modern.gridded.weatherbench import Axes


class MonthlyMeans:
    """Means at the valid hours, over all years or only over those before a start's own."""

    def __init__(self, archive: Archive, valid: Times, axes: Axes, last_year: int | None) -> None:
        times = archive.times("z500")
        wanted = np.isin(times - midnight(times), np.unique(valid - midnight(valid)))
        if last_year is not None:
            wanted &= years_of(times) < last_year
        elif not wanted.any():  # monthly normals have no hour of their own
            wanted[:] = True
        wanted &= np.isin(months_of(times), np.unique(months_of(valid)))
        sums, counts = np.zeros((2, 12, axes.points[0].size))
        self._only_earlier = last_year is not None
        self._years, self._means = [], [ratio(sums, counts)]
        for year in by_year(times[wanted]) if wanted.any() else ():
            charts = archive.read("z500", year, *axes.points).reshape(len(year), -1)
            months = months_of(year)
            in_month, present = 1.0 * (months == np.arange(1, 13)[:, None]), np.isfinite(charts)
            sums += in_month @ (charts if present.all() else np.where(present, charts, 0))
            counts += in_month.sum(axis=1, keepdims=True) if present.all() else in_month @ present
            self._years.append(int(years_of(year)[0]))
            self._means.append(ratio(sums, counts))

    def of(self, valid: Times, start_year: int) -> tuple[Floats, Ints]:
        """Return some charts as (chart, point), and which of them belongs to each valid time."""
        place = int(np.searchsorted(self._years, start_year)) if self._only_earlier else -1
        return np.asarray(self._means[place]), months_of(valid) - 1


@frozen(eq=False)
class DailyNormals:
    """A chart for each day of the year, or for several hours of each."""

    archive: Archive
    axes: Axes

    def of(self, valid: Times, start_year: int) -> tuple[Floats, Ints]:
        """Return some charts as (chart, point), and which of them belongs to each valid time."""
        filed = self.archive.times("z500")
        year = filed[0].astype("M8[Y]")
        last_day = (year + 1).astype("M8[m]") - DAY
        days = np.minimum(year + (midnight(valid) - valid.astype("M8[Y]")), last_day)
        hours = np.unique(filed - midnight(filed))
        nearest = np.abs((valid - midnight(valid))[..., None] - hours).argmin(axis=-1)
        times, rows = np.unique(days + hours[nearest], return_inverse=True)
        charts = self.archive.read("z500", times, *self.axes.points)
        return charts.reshape(len(times), -1), rows.reshape(valid.shape)


Climatology = MonthlyMeans | DailyNormals


def given_climatology(archive: Archive, valid: Times, axes: Axes) -> Climatology:
    times = archive.times("z500")
    has_no_real_year = times[-1].astype("M8[Y]") <= NOMINAL_LEAP_YEAR
    if has_no_real_year and len(np.unique(midnight(times))) > len(np.unique(months_of(times))):
        return DailyNormals(archive, axes)
    return MonthlyMeans(archive, valid, axes, None)
