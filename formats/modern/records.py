"""Reports of any kind, as columns of equal length."""

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, Literal, Self, TypeVar

import attrs
import numpy as np

from formats.arrays import Floats, Ints, Texts, Times
from formats.errors import InputError, counted, warn
from formats.files import File
from formats.longitude import wrap_longitude
from formats.modern.cells import Cells

POSITION_SENTINELS = (-99.99, -98.8888, -998.8888)


@attrs.frozen(eq=False)
class Reports:
    kind: ClassVar[Literal["sounding", "surface", "daily"]]
    # By how much two copies of one report may differ, in the elements that tell stations apart.
    rounding: ClassVar[Mapping[str, float]]

    station: Texts
    time: Times
    lat: Floats  # NaN where the file gives no position
    lon: Floats
    garbled: int = attrs.field(default=0, kw_only=True)  # reports that could not be read
    simulated: bool = attrs.field(default=False, kw_only=True)
    notes: tuple[str, ...] = attrs.field(default=(), kw_only=True)
    # The times of any reports that a large file holds outside the period that was asked for.
    passed_over: Times = attrs.field(factory=lambda: np.array([], "M8[m]"), kw_only=True)
    # The name that is kept, for each other name that a station had in the files.
    renamed: Mapping[str, str] = attrs.field(factory=dict, kw_only=True)

    @classmethod
    def checked(cls, file: File, station: Texts, time: Times, values: Mapping[str, Floats]) -> Self:
        """Return the reports, with NaN for each value that is absent or impossible."""
        raise NotImplementedError

    def warn_of_garbled(self, file: File, first_fault: str) -> Self:
        """Return the reports, warning of any that were garbled. If all were, that is an error."""
        if self.garbled and not len(self) and not self.passed_over.size:
            raise InputError(first_fault, file=file)
        if self.garbled:
            warn(f"{file}: {first_fault}; {counted(self.garbled, 'garbled report')} skipped")
        return self

    def __len__(self) -> int:
        return len(self.time)

    @property
    def has_positions(self) -> bool:
        return bool(np.isfinite(self.lat).any())

    def distinct_stations(self) -> tuple[Texts, Ints]:
        """Return the stations in order, and each report's index in them."""
        return Cells.of(self.station.tolist()).unique()

    def with_ships_named(self) -> Self:
        """Return the reports with each anonymous one named by its place. Any ship may sign SHIP."""
        rows = np.flatnonzero(np.isin(self.station, ["", "SHIP"]) & np.isfinite(self.lat))
        if not rows.size:
            return self
        names = self.station.astype(object)
        names[rows] = [f"{self.lat[row]:.2f},{self.lon[row]:.2f}" for row in rows]
        return attrs.evolve(self, station=names.astype(str))

    def _columns(self) -> dict[str, Any]:
        names = (field.name for field in attrs.fields(type(self)) if not field.kw_only)
        return {name: getattr(self, name) for name in names}

    def __getitem__(self, rows: Any) -> Self:
        chosen = {name: column[rows] for name, column in self._columns().items()}
        return attrs.evolve(self, **chosen)

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        """Return all the reports by time and station, so that the files' order changes nothing."""
        columns = [part._columns() for part in parts]
        whole = cls(
            **{name: np.concatenate([part[name] for part in columns]) for name in columns[0]},
            garbled=sum(part.garbled for part in parts),
            simulated=any(part.simulated for part in parts),
            renamed={old: new for part in parts for old, new in part.renamed.items()},
            notes=tuple(dict.fromkeys(note for part in parts for note in part.notes)),
            passed_over=np.unique(np.concatenate([part.passed_over for part in parts])),
        )
        return whole[np.lexsort((whole.station, whole.time))]


AnyReports = TypeVar("AnyReports", bound=Reports)


def positions(lat: Floats, lon: Floats) -> tuple[Floats, Floats]:
    """Return latitudes and east longitudes from -180, both NaN if either is not a real one."""
    real = (np.abs(lat) <= 90) & (np.abs(lon) <= 360)
    real &= ~np.isin(lat, POSITION_SENTINELS) & ~np.isin(lon, POSITION_SENTINELS)
    lon = np.where(real, lon, np.nan)
    return np.where(real, lat, np.nan), np.where(lon > 180, wrap_longitude(lon), lon)
