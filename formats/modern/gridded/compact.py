"""The embedded archive's layout: each field is NAME_mean + amplitude @ NAME_pattern."""

import functools

import numpy as np
from attrs import frozen

from formats.arrays import Floats, Ints
from formats.files import File, stamp
from formats.lineage import is_simulated
from formats.memory import InMemory
from formats.modern.gridded import axes
from formats.modern.gridded.containers import opened
from formats.modern.gridded.groups import ArrayGroup
from formats.modern.gridded.source import Contents
from formats.modern.gridded.time_axes import read_times


@frozen(eq=False)
class CompactSource:
    contents: Contents
    container: str
    group: int

    def read(self, indexes: Ints, rows: slice, columns: slice) -> Floats:
        file, quantity = self.contents.file, self.contents.quantity
        version = None if isinstance(file, InMemory) else stamp(file.location)
        mean, patterns, amplitudes = _arrays(file, self.container, self.group, quantity, version)
        departures = np.tensordot(
            amplitudes[indexes].astype(np.float64), patterns[:, rows, columns], axes=1
        )
        return np.asarray(departures + mean[rows, columns])


@functools.lru_cache(maxsize=2)  # the two fields of one file
def _arrays(
    file: File, container: str, group: int, name: str, _stamp: object
) -> tuple[Floats, Floats, Ints]:
    with opened(file, container) as groups:
        found = groups[group].variables
        mean, patterns = (found[f"{name}_{part}"].raw() for part in ("mean", "pattern"))
        return mean.astype(np.float64), patterns.astype(np.float64), found["amplitude"].raw()


def is_compact(group: ArrayGroup) -> bool:
    return {"amplitude", "z500_mean", "z500_pattern", "time"} <= set(group.variables)


def compact_sources(
    file: File, group: ArrayGroup, container: str, number: int
) -> list[CompactSource]:
    found = group.variables
    lat, lon = axes.read_positions(file, found["lat"], found["lon"])
    times, simulated = read_times(file, found["time"]), is_simulated(group.attrs)
    return [
        CompactSource(Contents(file, quantity, lat, lon, times, simulated), container, number)
        for quantity in ("z500", "slp")
        if f"{quantity}_pattern" in found
    ]
