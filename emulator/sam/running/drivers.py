"""Which of many files of 500 mb heights drive SAM at each time."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from emulator.core.archive import Archive
from emulator.sam.method.upper import with_neighbours
from formats.arrays import HOUR, Time, Times
from formats.errors import InputError
from formats.files import File
from formats.modern.gridded.source import Contents


class _ModelRun(NamedTuple):
    start: Time
    parts: list[Contents]

    def serves(self, time: Time, end: Time) -> bool:
        """Return whether it rests on nothing later than `time`, and reaches `end`."""
        if self.start > time:
            return False
        observed = (part.lineage.latest_observation for part in self.parts)
        if any(latest is not None and latest > time for latest in observed):
            return False
        return any((part.times[_starts(part) == self.start] >= end).any() for part in self.parts)


class DriverFiles:
    """An archive's files, sorted into model runs so that each turn can choose its own."""

    def __init__(self, archive: Archive, perfect_prog: bool) -> None:
        self._times = archive.times("z500")
        surveyed = [source.contents for source in archive.sources]
        self._heights = [contents for contents in surveyed if contents.quantity == "z500"]
        self._runs = [] if perfect_prog else _newest_first(self._heights)
        self._terrain = [contents.file for contents in surveyed if contents.quantity == "terrain"]
        if self._runs:  # one model's terrain is not lent to another's forecast
            timed = {contents.file for contents in surveyed if contents.quantity != "terrain"}
            self._terrain = [file for file in self._terrain if file not in timed]

    @property
    def are_forecasts(self) -> bool:
        return bool(self._runs)

    def files_for(self, time: Time, hours: int) -> list[File]:
        """Return the files of the newest usable forecast, or of the analyses for those hours."""
        if self._runs:
            files = [part.file for part in self._forecast(time, hours)] + self._terrain
        else:
            files = [part.file for part in self._analyses(time, hours)] + self._terrain[:1]
        return list(dict.fromkeys(files))

    def _forecast(self, time: Time, hours: int) -> list[Contents]:
        for run in self._runs:
            if run.serves(time, time + hours * HOUR):
                return run.parts
        raise InputError(f"no 500 mb forecast that had started by then reaches {hours} hours ahead")

    def _analyses(self, time: Time, hours: int) -> list[Contents]:
        end = time + hours * HOUR
        times = with_neighbours(self._times, time, end)
        if not (times.size and times[0] <= time and times[-1] >= end):
            raise InputError(f"the 500 mb analyses do not span the {hours} hours ahead")
        return [contents for contents in self._heights if np.isin(times, contents.times).any()]


def _starts(contents: Contents) -> Times:
    return contents.times if contents.leads is None else contents.times - contents.leads


def _newest_first(heights: list[Contents]) -> list[_ModelRun]:
    """Return the model runs. A file of one analysis may be a run's first step."""
    parts = defaultdict(list)
    for contents in heights:
        if (_starts(contents) < contents.times).any():
            for start in np.unique(_starts(contents)):
                parts[start].append(contents)
    for contents in heights:
        if len(contents.times) == 1 and contents.times[0] in parts:
            parts[contents.times[0]].append(contents)
    return [_ModelRun(start, parts[start]) for start in sorted(parts, reverse=True)]
