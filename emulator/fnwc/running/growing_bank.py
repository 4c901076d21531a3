"""The charts that `operate` searches. Each is read once, and kept while its season lasts."""

import zlib

import numpy as np
from attrs import define, field, frozen

from emulator.fnwc.method.grid import GRID
from emulator.fnwc.running.inputs import Analyses
from formats.arrays import Floats, Time, Times

_AT_ONCE = 100


@frozen(eq=False)
class _InMemory(Analyses):
    charts: dict[Time, Floats]

    def heights(self, times: Times) -> Floats:
        absent = np.full((2, *GRID.shape), np.nan)
        return np.stack([self.charts.get(time, absent) for time in times], axis=1)


@define
class GrowingBank:
    analyses: Analyses
    _charts: dict[Time, Floats] = field(factory=dict)
    _checksums: dict[Time, int] = field(factory=dict)

    def hold(self, times: Times, until: Time) -> None:
        """Keep the charts of these times, and no others. None is later than `until`."""
        wanted = np.unique(times[self.analyses.holds(times) & (times <= until)])
        for time in self._charts.keys() - set(wanted):
            del self._charts[time], self._checksums[time]
        new = np.array([time for time in wanted if time not in self._charts], "M8[m]")
        for start in range(0, len(new), _AT_ONCE):
            part = new[start : start + _AT_ONCE]
            for time, chart in zip(part, self.analyses.heights(part).swapaxes(0, 1), strict=True):
                self._charts[time] = chart.copy()
                self._checksums[time] = zlib.crc32(np.nan_to_num(chart.round(2)).tobytes())

    def checksums(self) -> tuple[list[str], list[int]]:
        times = sorted(self._checksums)
        return list(map(str, times)), [self._checksums[time] for time in times]

    def as_analyses(self, until: Time) -> Analyses:
        times = self.analyses.times
        return _InMemory(self.analyses.archive, times[times <= until], self._charts)
