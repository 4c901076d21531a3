"""One quantity in one file, read a few charts at a time."""

import functools
import math
from collections.abc import Mapping
from typing import Any, Protocol

import numpy as np
from attrs import evolve, field, frozen
from numpy.typing import NDArray

from formats.arrays import Bools, Floats, Ints, Times
from formats.errors import InputError, counted, warn
from formats.files import File, damage_named, stamp
from formats.lineage import NO_LINEAGE, Lineage
from formats.modern.gridded.axes import unpack
from formats.modern.gridded.chunk_cache import CHUNKS, Chunking
from formats.modern.gridded.containers import opened
from formats.modern.gridded.groups import RawVariable
from formats.modern.gridded.members import Ensemble
from formats.modern.gridded.quantities import QUANTITIES, evident_unit

TIMELESS = np.datetime64(0, "m")  # the time given to terrain
_POINTS_WORTH_A_SEEK = 20_000
_POINTS_IN_A_SMALL_FORECAST = 1_000_000


@frozen(eq=False)
class Contents:
    """What a source holds. `lat` and `lon` are axes, or both 2-D on a projected grid."""

    file: File
    quantity: str
    lat: Floats
    lon: Floats
    times: Times
    simulated: bool
    notes: tuple[str, ...] = ()
    covered: Bools | None = None  # where only part of the grid was ever filled
    leads: NDArray[np.timedelta64] | None = None  # of each time, where the file gives them
    lineage: Lineage = NO_LINEAGE  # of an earlier result
    ensemble: Ensemble = field(factory=Ensemble)  # `read` gives a forecast's mean
    model: str = ""  # where the file names it

    @property
    def has_leads(self) -> bool:
        return self.leads is not None and bool(self.leads.any())

    @property
    def shape(self) -> tuple[int, int]:
        return self.lat.shape[0], self.lon.shape[-1]


class Source(Protocol):
    @property
    def contents(self) -> Contents: ...

    def read(self, indexes: Ints, rows: slice, columns: slice) -> Floats:
        """Return charts (time, row, column) in the quantity's unit, at rising `indexes`."""


@frozen(eq=False)
class Selection:
    """Where one level's charts lie in a variable of any shape."""

    variable: str
    plane: tuple[str, str]  # the dimensions of rows and of columns
    time_dims: tuple[str, ...]
    fixed: Mapping[str, int]  # the level, the ensemble member
    versions: str | None  # ERA5's expver, across which the times are split

    def raw(
        self, variable: RawVariable, indexes: Ints, rows: slice, columns: slice
    ) -> NDArray[Any]:
        """Return the stored numbers as (time, version, row, column)."""
        sizes = variable.sizes
        window = dict(zip(self.plane, (rows, columns), strict=True))
        points = math.prod([len(range(sizes[dim])[part]) for dim, part in window.items()])
        order = [*(self.time_dims or [None]), self.versions, *self.plane]
        kept = [dim for dim in variable.dims if dim in order]
        absent = [place for place, dim in enumerate(order) if dim not in kept]
        shape = [sizes[dim] for dim in self.time_dims] or [1]
        pieces = []
        for run in _runs(indexes, shape, points):
            places = np.unravel_index(run, shape)
            spans = [slice(int(along.min()), int(along.max()) + 1) for along in places]
            where = {**self.fixed, **window, **dict(zip(self.time_dims, spans, strict=False))}
            piece = variable.raw(tuple(where.get(dim, slice(None)) for dim in variable.dims))
            piece = piece.transpose([kept.index(dim) for dim in order if dim in kept])
            wanted = tuple(along - along.min() for along in places)
            pieces.append(np.expand_dims(piece, absent)[wanted])
        return pieces[0] if len(pieces) == 1 else np.concatenate(pieces)

    def chunking(self, variable: RawVariable) -> Chunking | None:
        """Return the shape of the compressed chunks, if they are of a kind that is cached."""
        if not variable.chunks or len(self.time_dims) != 1 or self.versions:
            return None
        charts, rows, columns = (variable.chunks[dim] for dim in (*self.time_dims, *self.plane))
        return Chunking(charts, rows, columns, variable.data.dtype.itemsize)


def _runs(indexes: Ints, shape: list[int], points: int) -> list[Ints]:
    """Split the indexes of charts into runs that lie close enough to be read at once."""
    breaks = np.diff(indexes) > np.clip(_POINTS_WORTH_A_SEEK // points, 1, 8)
    # A run that passes from one start to the next reads every lead of both.
    if len(shape) > 2 or shape[-1] * points > _POINTS_IN_A_SMALL_FORECAST:
        breaks |= np.diff(indexes // shape[-1]) > 0
    return np.split(indexes, np.flatnonzero(breaks) + 1)


def merge_versions(variable: RawVariable, raw: NDArray[Any]) -> Floats:
    """Return unpacked values, each from the first of ERA5's versions that has it."""
    values = unpack(variable, raw)
    charts = values[:, 0]
    for version in range(1, values.shape[1]):
        charts = np.where(np.isnan(charts), values[:, version], charts)
    return charts


@frozen(eq=False)
class GridSource:
    contents: Contents
    container: str
    group: int
    selection: Selection
    factor: float
    chunking: Chunking | None
    lines: tuple[Ints, Ints] | None = None  # the rows and columns kept, if the file repeats some

    def members(self) -> list["GridSource"]:
        choices = [{**self.selection.fixed, **place} for place in self.contents.ensemble.places()]
        return [evolve(self, selection=evolve(self.selection, fixed=fixed)) for fixed in choices]

    def read(self, indexes: Ints, rows: slice, columns: slice) -> Floats:
        """Return the charts: an ensemble forecast's mean, or an analysis's first member."""
        if self.contents.ensemble.size == 1 or not self.contents.has_leads:
            return self._read_member(indexes, rows, columns)
        total, count = np.zeros(1), np.zeros(1)
        for member in self.members():
            charts = member._read_member(indexes, rows, columns)
            present = ~np.isnan(charts)
            total, count = total + np.where(present, charts, 0), count + present
        return total / np.where(count > 0, count, np.nan)

    def _read_member(self, indexes: Ints, rows: slice, columns: slice) -> Floats:
        charts = self.as_filed(indexes, rows, columns)
        self._blank_impossible(charts, indexes)
        return charts

    def as_filed(self, indexes: Ints, rows: slice, columns: slice) -> Floats:
        """Return one member's charts, with their impossible values left in."""
        down, across = map(range, self.contents.shape)
        if self.chunking and self.chunking.is_worth_caching(len(down[rows]), len(across[columns])):
            charts = self._from_cache(indexes, rows, columns, self.chunking.charts)
        else:
            stored = self._from_file(indexes, rows, columns)
            charts = merge_versions(stored, stored.data)
        if self.factor != 1:
            charts *= self.factor
        return charts

    def _from_file(self, indexes: Ints, rows: slice, columns: slice) -> RawVariable:
        """Return the stored numbers, with the attributes that say how to unpack them."""
        with opened(self.contents.file, self.container) as groups:
            variable = groups[self.group].variables[self.selection.variable]
            return evolve(variable, data=self.packed(variable, indexes, rows, columns))

    def _from_cache(self, indexes: Ints, rows: slice, columns: slice, length: int) -> Floats:
        """Return the unpacked values, from chunks that each hold `length` charts."""
        file = self.contents.file
        with damage_named(file, self.container):
            version = file, stamp(file.on_disk())
        part = self.selection.variable, *self.selection.fixed.items(), str(rows), str(columns)
        pieces = []
        for number in np.unique(indexes // length):
            in_chunk = range(len(self.contents.times))[number * length :][:length]
            inflate = functools.partial(self._from_file, np.array(in_chunk), rows, columns)
            chunk = CHUNKS.get((version, part, in_chunk), inflate)
            pieces.append(chunk.data[indexes[indexes // length == number] % length])
        return merge_versions(chunk, np.concatenate(pieces))

    def packed(self, variable: RawVariable, indexes: Ints, rows: slice, columns: slice) -> Any:
        """Return the values as the file stores them, less any repeated row or column."""
        if self.lines is None:
            return self.selection.raw(variable, indexes, rows, columns)
        down, across = self.lines[0][rows], self.lines[1][columns]
        window = slice(down[0], down[-1] + 1), slice(across[0], across[-1] + 1)
        raw = self.selection.raw(variable, indexes, *window)
        return raw.take(down - down[0], axis=2).take(across - across[0], axis=3)

    def check_units(self, charts: Floats) -> None:
        """Refuse charts of which every value is impossible, and would do in another unit."""
        quantity = self.contents.quantity
        impossible = QUANTITIES[quantity].excludes(charts)
        if (
            impossible.any()
            and np.array_equal(impossible, ~np.isnan(charts))
            and (unit := evident_unit(quantity, np.median(charts[impossible]) / self.factor))
        ):
            raise InputError(
                f"{self.selection.variable}: its values are in {unit}, but its units say otherwise",
                file=self.contents.file,
            )

    def _blank_impossible(self, charts: Floats, indexes: Ints) -> None:
        contents, bounds = self.contents, QUANTITIES[self.contents.quantity]
        impossible = bounds.excludes(charts)
        if not impossible.any():
            return
        self.check_units(charts)
        place = f"{contents.file}: {self.selection.variable}"
        first = contents.times[indexes[np.argmax(impossible.any(axis=(1, 2)))]]
        warn(
            f"{place}: {counted(impossible.sum(), 'impossible value')} of {bounds.words} taken "
            f"as missing, the first at {first}"
        )
        charts[impossible] = np.nan
