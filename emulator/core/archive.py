"""Any number of gridded files, seen as one archive and read only where a run needs it."""

import copy
from collections.abc import Collection, Iterator, Sequence

import numpy as np
from attrs import evolve, frozen
from numpy.typing import NDArray

from emulator.core import provenance
from emulator.core.already_read import known_survey
from emulator.core.bank_source import survey_bank
from emulator.core.calendar import iso
from emulator.core.embedded import SIMULATED_ARCHIVE
from emulator.core.levels import pressure_from_height
from emulator.core.lookup import indexes_in
from emulator.core.regrid import Interpolator, interpolator
from emulator.core.tape_source import survey_tape
from formats.arrays import Bools, Floats, Ints, Time, Times
from formats.errors import InputError, warn
from formats.files import File
from formats.identify import BANK, identify
from formats.lineage import Lineage, latest
from formats.memory import InMemory
from formats.modern.gridded.quantities import QUANTITIES
from formats.modern.gridded.source import Source
from formats.modern.gridded.survey import Survey, survey
from formats.paths import Paths, expand
from formats.period import besk_tape
from formats.period.tape_reader import start_of

_POINTS_AT_ONCE = 4_000_000
_GRIDDED_SUFFIXES = (".nc", ".nc4", ".cdf", ".grib", ".grib2", ".grb", ".grb2", ".bank")
_OVERLAP_TOLERANCE = {"z500": 5.0, "z1000": 5.0, "slp": 0.6}


@frozen(eq=False)
class _Layer:
    """The charts of one source that have the same lead. An analysis has a lead of zero."""

    source: Source
    lead: np.timedelta64
    times: Times  # in order
    indexes: Ints  # of those times in the source

    @property
    def members(self) -> frozenset[str]:
        """Return the numbers of the ensemble's members that it stands for, if they have any."""
        return frozenset(self.source.contents.ensemble.numbers)

    def find(self, times: Times) -> tuple[Ints, Ints]:
        """Return the places of the times that it holds, and their indexes in the source."""
        at = indexes_in(self.times, times)
        places = np.flatnonzero(at >= 0)
        places = places[np.argsort(self.indexes[at[places]], kind="stable")]
        return places, self.indexes[at[places]]


def _layers_of(source: Source) -> Iterator[_Layer]:
    times, leads = source.contents.times, source.contents.leads
    leads = np.zeros(len(times), "m8[m]") if leads is None else leads
    for lead in np.unique(leads):
        indexes = np.flatnonzero(leads == lead)
        distinct, firsts = np.unique(times[indexes], return_index=True)
        yield _Layer(source, lead, distinct, indexes[firsts])


class _Mosaic:
    """Charts pieced together from layers.

    The first value given for a point is the one kept, but a forecast's members are averaged.
    """

    def __init__(self, quantity: str, times: Times, points: int):
        self._quantity, self._times = quantity, times
        self._values = np.empty((len(times), points))
        self._filled = np.zeros(len(times), bool)
        # Of the layer that first supplied each time.
        self._lead = np.zeros(len(times), "m8[m]")
        self._members = np.full(len(times), frozenset(), object)  # and of those averaged with it

    def needs(self, layer: _Layer, places: Ints) -> Bools:
        """Return which of the layer's charts to read. A longer forecast only fills holes."""
        needed = ~self._filled[places] | (self._lead[places] >= layer.lead)
        needed[~needed] = np.isnan(self._values[places[~needed]]).any(axis=1)
        return needed

    def add(self, layer: _Layer, places: Ints, charts: Floats) -> None:
        if (overlaps := self._filled[places]).any():
            charts[overlaps] = self._merged(layer, places[overlaps], charts[overlaps])
        if np.array_equal(places, np.arange(len(self._times))):
            self._values = np.ascontiguousarray(charts)  # saves a copy, in the usual case
        else:
            self._values[places] = charts
        self._lead[places[~overlaps]] = layer.lead
        self._members[places[~overlaps]] = layer.members
        self._filled[places] = True

    def finished(self) -> Floats:
        self._values[~self._filled] = np.nan
        return self._values

    def _merged(self, layer: _Layer, places: Ints, charts: Floats) -> Floats:
        """Return the charts that are there already, with what the layer's add to them."""
        merged, are_members = self._values[places], np.zeros(len(places), bool)
        for row, place in enumerate(places if layer.members else ()):
            earlier = self._members[place]
            if earlier and earlier.isdisjoint(layer.members) and self._lead[place] == layer.lead:
                are_members[row], self._members[place] = True, earlier | layer.members
                if layer.source.contents.has_leads:
                    share = len(layer.members) / len(self._members[place])
                    merged[row] += share * np.nan_to_num(charts[row] - merged[row])
        self._warn_of_conflict(layer, places[~are_members], charts[~are_members])
        return np.where(np.isnan(merged), charts, merged)

    def _warn_of_conflict(self, layer: _Layer, places: Ints, charts: Floats) -> None:
        """Warn if files disagree, unless they are of different leads."""
        contents, tolerance = layer.source.contents, _OVERLAP_TOLERANCE.get(self._quantity, np.inf)
        differs = (np.abs(self._values[places] - charts) > tolerance).any(axis=1)
        differs &= self._lead[places] == layer.lead
        if differs.any() and contents.quantity == self._quantity:
            warn(
                f"{contents.file}: its {QUANTITIES[self._quantity].words} at "
                f"{iso(self._times[places[differs][0]])} disagrees with an overlapping file's; "
                "the file that starts earlier is used"
            )


class Archive:
    """Gridded files, read as one. Where "slp" is absent, it is made from 1000 mb height.

    Where several runs of a model give one time, the shortest lead that has data is used.
    """

    def __init__(self, found: Survey, name: str):
        self.name, self._survey = name, found
        # By content first, so that neither the files' order nor their names decide an overlap.
        self.sources = sorted(
            found.sources,
            key=lambda source: (
                source.contents.quantity == "z1000",
                source.contents.times.min(),
                -len(source.contents.times),
                source.contents.file.name,
                str(source.contents.file),
            ),
        )
        self.simulated = any(source.contents.simulated for source in self.sources)
        self.lineage = Lineage.joined(source.contents.lineage for source in self.sources)
        self._interpolators: dict[tuple[bytes, bytes, bool], Interpolator] = {}
        layers = (layer for source in self.sources for layer in _layers_of(source))
        self._layers = sorted(layers, key=lambda layer: layer.lead)

    def issued_by(self, time: Time) -> "Archive":
        """Return the archive without the model runs that started after this time."""
        layers = []
        for layer in self._layers:
            if (known := layer.times - layer.lead <= time).any():
                layers.append(evolve(layer, times=layer.times[known], indexes=layer.indexes[known]))
        if not any(layer.lead for layer in layers):
            return self
        earlier = copy.copy(self)
        earlier._layers = layers
        return earlier

    def only(self, files: Collection[File]) -> "Archive":
        """Return the archive of some of the files, without opening them again."""
        sources = [source for source in self.sources if source.contents.file in files]
        return Archive(evolve(self._survey, sources=sources), describe(list(files)))

    def has(self, quantity: str) -> bool:
        return any(self._holding(quantity))

    def times(self, quantity: str) -> Times:
        by_layer = [layer.times for layer in self._holding(quantity)]
        if not by_layer:
            words = QUANTITIES[quantity].words + (" or 1000 mb height" if quantity == "slp" else "")
            levels = ", ".join(f"{level:g}" for level in sorted(self._survey.levels_mb))
            found = f" (its heights are at {levels} mb)" if levels else ""
            if self._survey.lacks:
                found += f": {self._survey.lacks[0]}"
            raise InputError(f"has no {words}{found}", file=self.name)
        return np.unique(np.concatenate(by_layer))

    def covers(self, quantity: str, lat: Floats, lon: Floats) -> Bools:
        """Return whether each point lies within some file's grid."""
        self.times(quantity)
        reach = np.zeros(lat.size, bool)
        for source in dict.fromkeys(layer.source for layer in self._holding(quantity)):
            to_points, filled = self._interpolator(source, lat, lon, False), source.contents.covered
            if filled is None:
                reach |= to_points.covered
            else:
                chart = np.where(filled, 0.0, np.nan)[None, to_points.rows, to_points.columns]
                reach |= np.isfinite(to_points(chart)[0])
        return reach.reshape(lat.shape)

    def read(
        self, quantity: str, times: Times, lat: Floats, lon: Floats, extend: bool = False
    ) -> Floats:
        """Return the values as (time, *points), with NaN wherever the archive has none."""
        mosaic = _Mosaic(quantity, times, lat.size)
        for layer in self._overlapping(quantity, times):
            places, indexes = layer.find(times)
            needed = mosaic.needs(layer, places)
            places, indexes = places[needed], indexes[needed]
            if not places.size:
                continue
            source = layer.source
            to_points = self._interpolator(source, lat, lon, extend)
            at_once = max(1, _POINTS_AT_ONCE // max(to_points.used.size, lat.size))
            for start in range(0, len(places), at_once):
                part = slice(start, start + at_once)
                on_grid = source.read(indexes[part], to_points.rows, to_points.columns)
                provenance.note_reading(source, indexes[part], to_points, on_grid)
                charts = to_points(on_grid)
                if source.contents.quantity != quantity:
                    charts = pressure_from_height(charts)
                mosaic.add(layer, places[part], charts)
        return mosaic.finished().reshape(len(times), *lat.shape)

    def file_names(self, quantity: str, times: Times) -> list[str]:
        """Return the name of the file that supplies each time."""
        names = np.full(len(times), "", object)
        for layer, places in self._suppliers(quantity, times):
            names[places] = layer.source.contents.file.name
        return list(names)

    def leads(self, quantity: str, times: Times) -> NDArray[np.timedelta64]:
        """Return the lead of each time's chart, which is zero for an analysis."""
        leads = np.zeros(len(times), "m8[m]")
        for layer, places in self._suppliers(quantity, times):
            leads[places] = layer.lead
        return leads

    def latest_observation(self, quantity: str, times: Times) -> Time | None:
        """Return the time of the latest observation on which the charts of these times rest.

        An analysis rests on its own time, and a forecast on its start or on what its lineage says.
        """
        found = None
        for layer, places in self._suppliers(quantity, times):
            found = latest(found, times[places].max() - layer.lead)
            if layer.source.contents.has_leads:
                found = latest(found, layer.source.contents.lineage.latest_observation)
        return found

    def _suppliers(self, quantity: str, times: Times) -> Iterator[tuple[_Layer, Bools]]:
        """Yield each layer that is the first to hold some of the times, and which those are."""
        is_open = np.ones(len(times), bool)
        for layer in self._overlapping(quantity, times):
            if (supplied := is_open & (indexes_in(layer.times, times) >= 0)).any():
                is_open &= ~supplied
                yield layer, supplied

    def _overlapping(self, quantity: str, times: Times) -> Iterator[_Layer]:
        """Yield the layers that may hold some of the times. An archive may have thousands."""
        if times.size:
            first, last = times.min(), times.max()
            for layer in self._holding(quantity):
                if not (layer.times[0] > last or layer.times[-1] < first):
                    yield layer

    def _holding(self, quantity: str) -> Iterator[_Layer]:
        accepted = ("slp", "z1000") if quantity == "slp" else (quantity,)
        return (layer for layer in self._layers if layer.source.contents.quantity in accepted)

    def _interpolator(self, source: Source, lat: Floats, lon: Floats, extend: bool) -> Interpolator:
        grid = source.contents
        key = grid.lat.tobytes() + b"|" + grid.lon.tobytes(), lat.tobytes() + lon.tobytes(), extend
        if key not in self._interpolators:
            self._interpolators[key] = interpolator(
                grid.lat, grid.lon, lat.ravel(), lon.ravel(), extend
            )
        return self._interpolators[key]


def survey_file(file: File) -> Survey | None:
    """Return the fields that a file holds, or None if it is not gridded."""
    container = identify(file).container
    if container == BANK:
        return survey_bank(file)
    if container:
        return survey(file, container)
    return survey_tape(file) if file.named and besk_tape.is_tape(start_of(file)) else None


def open_archive(paths: Paths | None, *, only_verifies: bool = False) -> Archive:
    """Return files, folders and globs as one archive; None is the embedded simulated one.

    An archive that only verifies a forecast is not recorded among the steps that made it.
    """
    files = expand(SIMULATED_ARCHIVE if paths is None else paths)
    found = Survey()
    for file in files:
        if (part := known_survey(file) or survey_file(file)) is not None:
            provenance.note_opening(file, part.sources)
            found.add(part)
        elif file.named or file.name.lower().endswith(_GRIDDED_SUFFIXES):
            if isinstance(file, InMemory):
                raise InputError("is a table, where gridded data are needed", file=file)
            if not file.head(1):
                raise InputError("is empty", file=file)
            cause = "is not netCDF, GRIB, zarr, GEMPAK grids or a data bank"
            if layout := (identity := identify(file)).layout:
                cause = f"holds {layout.name}, where gridded data are needed"
            raise InputError(identity.refusal or cause, file=file)
    name = "the embedded archive (simulated years)" if paths is None else describe(files)
    archive = Archive(found, name)
    if not only_verifies:
        provenance.note_lineage(archive.lineage)
    return archive


def describe(files: Sequence[File]) -> str:
    """Return a short name for some files, to open an error message."""
    if not files:
        raise InputError("no input file was given")
    if len(files) == 1:
        return str(files[0])
    folders = {file.path.parent for file in files}
    return str(folders.pop()) if len(folders) == 1 else f"{files[0]} and {len(files) - 1} more"
