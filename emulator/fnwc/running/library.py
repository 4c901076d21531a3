"""The charts for many forecasts. Each year is read and separated once, and kept in memory.

Days are numbered from 1 January 1970, and the library has one chart a day.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence

import numpy as np
from attrs import frozen

from emulator.core.calendar import months_of, years_of
from emulator.fnwc.method.separation import SEARCH_PARAMETERS
from emulator.fnwc.running import fast
from emulator.fnwc.running.fast import Separator
from emulator.fnwc.running.inputs import Analyses
from formats.arrays import DAY, Bools, Floats, Ints, Times

SEARCHED = slice(len(SEARCH_PARAMETERS))  # any other parameters follow these four
_DAYS_AT_ONCE = 32


def day_numbers(times: Times) -> Ints:
    return times.astype("M8[D]").astype(np.int64)


@frozen(eq=False)
class Year:
    number: int
    first_day: int
    anomalies: Floats  # (parameter, day, point); zero on a day that the archive lacks
    norms: Floats  # (parameter, day); NaN on such a day
    month_sums: Floats  # of the anomalies, as (month, parameter, point)


def read_year(analyses: Analyses, days: Times, separator: Separator, names: Sequence[str]) -> Year:
    """Return the separated charts of some rising days of one year, which may have gaps."""
    places = (days - days[0]) // DAY
    levels, months = analyses.levels(days), months_of(days)
    anomalies = np.zeros((len(names), places[-1] + 1, int(separator.points.sum())))
    norms = np.full(anomalies.shape[:2], np.nan)
    month_sums = np.zeros((12, SEARCHED.stop, anomalies.shape[-1]))
    for month in np.unique(months):
        part = slice(*np.searchsorted(months, [month, month + 1]))
        values = separator.parameters(np.stack([level[part] for level in levels]), names)
        their_norms = fast.norms(values)
        holes = np.isnan(their_norms).any(axis=0)
        values[:, holes], their_norms[:, holes] = 0, np.nan
        anomalies[:, places[part]], norms[:, places[part]] = values, their_norms
        month_sums[month - 1] = values[SEARCHED].sum(axis=1)
    return Year(int(years_of(days)[0]), int(day_numbers(days)[0]), anomalies, norms, month_sums)


class Library:
    def __init__(self, years: Sequence[Year]) -> None:
        self.years = years
        self._starts = [year.first_day for year in years]
        # One lacking day at each end stands for all the days beyond it.
        self._origin = years[0].first_day - 1
        length = years[-1].first_day + years[-1].norms.shape[1] + 1 - self._origin
        self._norms = np.full((SEARCHED.stop, length), np.nan)
        for year in years:
            start = year.first_day - self._origin
            self._norms[:, start : start + year.norms.shape[1]] = year.norms[SEARCHED]
        self._holes_before = np.concatenate([[0], np.cumsum(np.isnan(self._norms[0]))])

    def norms(self, days: Ints) -> Floats:
        """Return the norms as (parameter, *days), with NaN for days that the archive lacks."""
        return self._norms.take(days - self._origin, axis=1, mode="clip")

    def has_run(self, days: Ints, before: int, after: int) -> Bools:
        """Return whether the archive has each day, with the days before and after it."""
        first, stop = days - self._origin - before, days - self._origin + after + 1
        holes = self._holes_before
        inside = (first >= 0) & (stop < len(holes))
        return np.asarray(
            inside & (holes.take(first, mode="clip") == holes.take(stop, mode="clip"))
        )

    def stretches(self, start: int, stop: int) -> Iterator[tuple[slice, Floats]]:
        """Yield each year's part of a run of days: its place in the run, and its charts."""
        for year in self.years[max(0, bisect_right(self._starts, start) - 1) :]:
            if year.first_day >= stop:
                return
            skip = max(0, start - year.first_day)
            if (anomalies := year.anomalies[:, skip : stop - year.first_day]).size:
                place = year.first_day + skip - start
                yield slice(place, place + anomalies.shape[1]), anomalies

    def charts(self, start: int, stop: int) -> Floats:
        """Return a run of days as (parameter, day, point), with zeros for any that is lacking."""
        stretches = list(self.stretches(start, stop))
        if len(stretches) == 1 and stretches[0][0] == slice(0, stop - start):
            return stretches[0][1]
        parameters, _, points = self.years[0].anomalies.shape
        charts = np.zeros((parameters, stop - start, points))
        for part, anomalies in stretches:
            charts[:, part] = anomalies
        return charts

    def on_days(self, days: Ints) -> Floats:
        return np.concatenate([self.charts(day, day + 1) for day in days], axis=1)

    def monthly_means(self, base_year: int, research: bool) -> Floats:
        """Return the climatology as (parameter, month, point), each scaled to a norm of 1.

        The base's year and the next are always left out, since they hold the outcome.
        """
        total = np.zeros_like(self.years[0].month_sums)
        for year in self.years:
            if year.number < base_year or (research and year.number > base_year + 1):
                total += year.month_sums
        return np.asarray((total / fast.norms(total)[..., None]).transpose(1, 0, 2))

    def band(self, current: "Library", days: range, shifts: Ints, reach: int) -> Floats:
        """Return equation 1 between each current day and those within `reach`, `shifts` away.

        The result is (parameter, day, shift, offset), and zero where a day is lacking. A
        candidate's history and sequel lie at its own shift and offset on other days, so each pair
        of dates is correlated just once.
        """
        width = 2 * reach + 1
        band = np.empty((SEARCHED.stop, len(days), len(shifts), width))
        for place in range(0, len(days), _DAYS_AT_ONCE):
            block = days[place : place + _DAYS_AT_ONCE]
            charts = current.charts(block.start, block.stop)[SEARCHED]
            their_norms = current.norms(np.array(block))
            rows = np.arange(len(block))[:, None]
            for number, shift in enumerate(shifts.tolist()):
                others = np.arange(block.start + shift - reach, block.stop + shift + reach)
                r = np.zeros((SEARCHED.stop, len(block), len(others)))
                for part, anomalies in self.stretches(others[0], others[-1] + 1):
                    r[..., part] = fast.correlations(
                        charts, their_norms, anomalies[SEARCHED], self.norms(others[part])
                    )
                band[:, place : place + len(block), number] = r[:, rows, rows + np.arange(width)]
        band[np.isnan(band)] = 0
        return band
