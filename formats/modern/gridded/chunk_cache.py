"""Charts that were lately inflated from netCDF files.

A compressed chunk is inflated whole for any one chart in it, and the netCDF library forgets it when
the file is closed. A search comes back to each year several times, so its chunks are kept here.
"""

from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from formats.files import library_lock
from formats.modern.gridded.groups import RawVariable

_MOST_BYTES = 120_000_000
_MOST_BYTES_AT_ONCE = _MOST_BYTES // 4
_BYTES_WORTH_AN_OPENING = 1_000_000  # these take about as long to inflate as a file does to open

_is_caching = ContextVar("whether inflated chunks are kept", default=True)


@contextmanager
def reading_once() -> Iterator[None]:
    """Cache nothing within this block, for work that reads each chart once and needs the memory."""
    token = _is_caching.set(False)
    try:
        yield
    finally:
        _is_caching.reset(token)


class Chunking(NamedTuple):
    """The shape of a variable's compressed chunks."""

    charts: int
    rows: int
    columns: int
    bytes_a_value: int

    def is_worth_caching(self, rows: int, columns: int) -> bool:
        """Return whether to cache a window of this size. Each miss opens the file again."""
        points = max(rows, self.rows) * max(columns, self.columns)
        inflated_bytes = self.charts * points * self.bytes_a_value
        fits = _BYTES_WORTH_AN_OPENING <= inflated_bytes <= _MOST_BYTES_AT_ONCE
        return self.charts > 1 and fits and _is_caching.get()


class _ChunkCache:
    def __init__(self) -> None:
        self._chunks: OrderedDict[Hashable, RawVariable] = OrderedDict()  # the last used is last
        self._bytes = 0

    def get(self, key: Hashable, inflate: Callable[[], RawVariable]) -> RawVariable:
        with library_lock:  # so that two threads do not both inflate one chunk
            if key not in self._chunks:
                self._chunks[key] = inflate()
                self._bytes += self._chunks[key].data.nbytes
            self._chunks.move_to_end(key)
            chunk = self._chunks[key]
            while self._bytes > _MOST_BYTES:
                self._bytes -= self._chunks.popitem(last=False)[1].data.nbytes
            return chunk


CHUNKS = _ChunkCache()
