"""A record of what a run read: the parts of its gridded files, and the steps that made them."""

import functools
import zlib
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import NamedTuple, TypeVar

import numpy as np
from attrs import define, field

from emulator.core.regrid import Interpolator
from formats.arrays import Floats, Ints
from formats.files import File
from formats.lineage import Lineage
from formats.memory import InMemory
from formats.modern.gridded.source import Source

_Value = TypeVar("_Value")


class GridRead(NamedTuple):
    source: Source
    indexes: Ints  # of the times that were read
    to_points: Interpolator
    checksum: int | None  # of the values, if they lay in memory, where no stamp tells of a change


@define
class Journal:
    sources: dict[Path, list[Source]] = field(factory=dict)  # by each file's location
    readings: list[GridRead] = field(factory=list)
    simulated: dict[Path, bool] = field(factory=dict)  # of each file of weather that was read
    lineages: list[Lineage] = field(factory=list)
    on_cluster: bool = False  # whose workers' readings are not noted here


def checksum(values: Floats) -> int:
    return zlib.crc32(np.ascontiguousarray(values).data)


_current: ContextVar[Journal | None] = ContextVar("journal", default=None)


@contextmanager
def recording() -> Iterator[Journal]:
    journal = Journal()
    token = _current.set(journal)
    try:
        yield journal
    finally:
        _current.reset(token)


def _journal() -> Journal:
    """Return the current run's journal or, outside a run, one that nobody will read."""
    return _current.get() or Journal()


def note_opening(file: File, sources: Sequence[Source]) -> None:
    _journal().sources.setdefault(file.location, []).extend(sources)
    if sources:
        note_weather(file.location, any(source.contents.simulated for source in sources))


def note_weather(path: Path, simulated: bool) -> None:
    _journal().simulated[path] = simulated or _journal().simulated.get(path, False)


def note_reading(source: Source, indexes: Ints, to_points: Interpolator, values: Floats) -> None:
    summed = checksum(values) if isinstance(source.contents.file, InMemory) else None
    _journal().readings.append(GridRead(source, indexes, to_points, summed))


def note_lineage(lineage: Lineage) -> None:
    _journal().lineages.append(lineage)


def note_cluster() -> None:
    _journal().on_cluster = True


def note_journal(earlier: Journal) -> None:
    """Note all that an earlier run read, for a run that goes on from its work."""
    journal = _journal()
    for location, sources in earlier.sources.items():
        journal.sources.setdefault(location, []).extend(sources)
    journal.readings += earlier.readings
    journal.simulated |= earlier.simulated
    journal.lineages += earlier.lineages


def read_once(read: Callable[..., _Value]) -> Callable[..., _Value]:
    """Cache a reader of files that never change. Each call still notes what the first one read."""

    @functools.lru_cache(maxsize=32)
    def with_journal(*arguments: Hashable) -> tuple[_Value, Journal]:
        with recording() as journal:
            return read(*arguments), journal

    def cached(*arguments: Hashable) -> _Value:
        value, journal = with_journal(*arguments)
        note_journal(journal)
        return value

    return cached
