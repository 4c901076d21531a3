"""The forecasts that are to be scored: each one's starts, steps and members, however filed."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from attrs import frozen

from emulator.core.archive import Archive, open_archive
from emulator.core.levels import pressure_from_height
from emulator.core.lookup import indexes_in
from emulator.core.regrid import interpolator
from emulator.tools.scoreboard.measures import ScoredField
from emulator.tools.scoreboard.metrics import Points
from formats.arrays import HOUR, Floats, Ints, Times
from formats.errors import InputError, option, shown
from formats.modern.gridded.quantities import QUANTITIES
from formats.modern.gridded.source import GridSource
from formats.modern.gridded.weatherbench import Axes

FURTHEST = 100_000.0  # stands for infinity, so that a forecast that blows up still has a score
_NEVER_WRITTEN = 9.969209968386869e36  # netCDF's fill, where a file declares none
_SAME_CHART = {"z500": 0.5, "slp": 0.05}  # in m, and in hPa


@frozen(eq=False)
class _Part:
    """One member's charts in one file, each known by its start and its lead."""

    source: GridSource
    keys: Ints  # in order
    indexes: Ints  # in the source
    rows: Ints  # in the ensemble

    def __str__(self) -> str:
        return f"{self.source.selection.variable} of {self.source.contents.file.name}"


def _keys(starts: Times, lead_hours: Ints) -> Ints:
    return np.asarray(starts.astype(np.int64) * 2**20 + lead_hours)


def _leads(source: GridSource) -> Any:
    return source.contents.leads


def _starts(source: GridSource) -> Times:
    return np.asarray(source.contents.times - _leads(source))


def _parts(sources: Sequence[GridSource], starts: Times) -> Iterator[_Part]:
    """Yield the parts. Those with the same number, or with none, share a row of the ensemble."""
    has_start: dict[str, Any] = {}
    for source in sources:
        for number in source.contents.ensemble.numbers:
            has_start[number] = has_start.get(number, False) | np.isin(starts, _starts(source))
    numbers = sorted(has_start)
    rows_by_start = np.cumsum([has_start[number] for number in numbers], axis=0) - 1
    for source in sources:
        own_numbers = source.contents.ensemble.numbers
        keys = _keys(_starts(source), _leads(source) // HOUR)
        left = np.flatnonzero(_leads(source) % HOUR == 0 * HOUR)
        while left.size:  # again if the file holds some start and lead twice
            distinct, firsts = np.unique(keys[left], return_index=True)
            indexes, left = left[firsts], np.delete(left, firsts)
            at_start = np.searchsorted(starts, _starts(source)[indexes])
            for place, member in enumerate(source.members()):
                rows = np.full(len(indexes), place)
                if own_numbers:
                    rows = rows_by_start[numbers.index(own_numbers[place]), at_start]
                yield _Part(member, distinct, indexes, rows)


def _sources_of(archive: Archive, quantity: str) -> list[GridSource]:
    """Return the quantity's sources. 1000 mb height stands in where there is no pressure."""
    archive.times(quantity)  # refuses an archive that lacks it
    if not any(source.contents.quantity == quantity for source in archive.sources):
        quantity = "z1000"
    return [
        source
        for source in archive.sources
        if isinstance(source, GridSource) and source.contents.quantity == quantity
    ]


class GivenForecast:
    """One forecast system. Its starts, steps and members may be spread over many files."""

    def __init__(self, name: str, given: Any, field: ScoredField) -> None:
        self.name, self.archive, self.field = name, open_archive(given), field
        sources = _sources_of(self.archive, field.name)
        if not any(_leads(source).any() for source in sources):
            raise InputError(
                "holds analyses, and no forecasts with a start and a lead",
                file=self.archive.name,
                advice=f"give analyses with {option('archive')}",
            )
        if len(models := sorted({source.contents.model for source in sources} - {""})) > 1:
            raise self._mixture(f"its files are by {shown(models[0])} and {shown(models[1])}")
        leads = np.concatenate([_leads(source) for source in sources])
        valid = np.concatenate([source.contents.times for source in sources])
        is_whole = leads % HOUR == 0 * HOUR
        self.starts: Times = np.unique(valid - leads)
        self.lead_hours: Ints = np.unique(leads[is_whole] // HOUR)
        self.times_of_odd_leads: Times = valid[~is_whole]
        self._parts = list(_parts(sources, self.starts))
        self.members = 1 + max((int(part.rows.max()) for part in self._parts), default=0)
        self.grid = sources[0].contents
        last_step = "".join(self.archive.lineage.steps[-1:])
        # A hindcast of ours has NaN only where its archive had a gap.
        self.is_ours = " hindcast " in last_step
        self.program = last_step.split()[0] if self.is_ours else ""

    def _mixture(self, evidence: str) -> InputError:
        return InputError(
            f"holds more than one forecast: {evidence}",
            file=self.archive.name,
            advice="give each model by itself, or each member its own `number`",
        )

    def is_on(self, axes: Axes) -> bool:
        own = np.sort(self.grid.lat), np.sort(self.grid.lon % 360)
        theirs = np.sort(axes.lat), np.sort(axes.lon % 360)
        return all(
            a.shape == b.shape and np.allclose(a, b) for a, b in zip(own, theirs, strict=True)
        )

    def read(self, starts: Times, lead_hours: Ints, points: Points) -> Floats:
        """Return the values as (member, start, lead, point), with NaN where it has none."""
        wanted, (lat, lon) = _keys(starts[:, None], lead_hours).ravel(), map(np.ravel, points)
        is_first_lead = np.tile(lead_hours == self.lead_hours[0], len(starts))
        values = np.full((self.members, len(wanted), lat.size), np.nan)
        read_from = np.full(values.shape[:2], -1)
        grid = None
        for number, part in enumerate(self._parts):
            at = indexes_in(part.keys, wanted)
            places = np.flatnonzero(at >= 0)
            if not places.size:
                continue
            places = places[np.argsort(part.indexes[at[places]])]
            if grid is not part.source.contents:
                grid = part.source.contents
                to_points = interpolator(grid.lat, grid.lon, lat, lon)
            source, cells = part.source, (part.rows[at[places]], places)
            filed = source.as_filed(part.indexes[at[places]], to_points.rows, to_points.columns)
            if QUANTITIES[grid.quantity].excludes(filed).any():
                filed[np.abs(filed / (_NEVER_WRITTEN * source.factor) - 1) < 1e-6] = np.nan
                if is_first_lead[places].any():  # later, a wrong size may be the model's own doing
                    source.check_units(filed)
            if grid.quantity == "z1000":
                filed = pressure_from_height(filed)
            charts = to_points(filed.clip(-FURTHEST, FURTHEST, out=filed))
            if (read_from[cells] >= 0).any():
                earlier = values[cells]
                differs = (np.abs(charts - earlier) > _SAME_CHART[self.field.name]).any(axis=1)
                if differs.any():
                    other = self._parts[read_from[cells][differs][0]]
                    raise self._mixture(f"{other} and {part} differ for one start and lead")
                charts = np.where(np.isnan(earlier), charts, earlier)
            values[cells], read_from[cells] = charts, number
        return values.reshape(self.members, len(starts), len(lead_hours), -1)

    def copies(self, starts: Times, lead_hours: Ints) -> Ints:
        """Return how often each chart is filed, though it be blank, as (member, start, lead)."""
        wanted = _keys(starts[:, None], lead_hours)
        filed = np.zeros((self.members, *wanted.shape), np.int64)
        for part in self._parts:
            at = indexes_in(part.keys, wanted)
            filed[part.rows[at[at >= 0]], *np.nonzero(at >= 0)] += 1
        return filed
