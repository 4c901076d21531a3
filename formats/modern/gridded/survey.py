"""Looking through a gridded file for height, sea-level pressure, terrain and precipitation."""

import math
from collections.abc import Iterator
from typing import Self

import numpy as np
from attrs import define, evolve, field, frozen

from formats.arrays import Floats
from formats.errors import InputError, shown, warn
from formats.files import File
from formats.lineage import Lineage, is_simulated, marks_of
from formats.modern.gridded import axes, quantities
from formats.modern.gridded.compact import compact_sources, is_compact
from formats.modern.gridded.containers import CUT_SHORT, WHY_EMPTY, opened
from formats.modern.gridded.groups import ArrayGroup, RawVariable
from formats.modern.gridded.members import (
    Ensemble,
    ensemble_of,
    model_of,
    names_members,
    titled_a_forecast,
)
from formats.modern.gridded.quantities import QUANTITIES
from formats.modern.gridded.source import (
    TIMELESS,
    Contents,
    GridSource,
    Selection,
    Source,
    merge_versions,
)
from formats.modern.gridded.time_axes import Timing, timing_of

_SAMPLED_ROWS = 200
COVERED = "oldcast_covered"  # in a bundled slice of a data bank


@define
class Survey:
    sources: list[Source] = field(factory=list)
    levels_mb: set[float] = field(factory=set)  # all that hold a height, for the error message
    lacks: list[str] = field(factory=list)  # why a field was passed over, for the same

    def add(self, other: "Survey") -> None:
        self.sources += other.sources
        self.levels_mb |= other.levels_mb
        self.lacks += other.lacks


def survey(file: File, container: str) -> Survey:
    found = Survey()
    with opened(file, container) as groups:
        if any(CUT_SHORT in group.attrs for group in groups):
            warn(f"{file}: its last GRIB message is cut short, and is left out")
        for number, group in enumerate(groups):
            if WHY_EMPTY in group.attrs:
                found.lacks.append(str(group.attrs[WHY_EMPTY]))
            if is_compact(group):
                found.sources += compact_sources(file, group, container, number)
                continue
            for variable in group.variables.values():
                if gridded := _Gridded.of(file, group, variable, found):
                    found.sources += gridded.sources(container, number, found)
    return found


@frozen(eq=False)
class _Gridded:
    """A variable that holds a quantity which the programs use, and lies on a grid."""

    file: File
    group: ArrayGroup
    variable: RawVariable
    family: str
    position: tuple[RawVariable, RawVariable]
    timing: Timing | None
    level: tuple[RawVariable, Floats] | None

    @classmethod
    def of(cls, file: File, group: ArrayGroup, variable: RawVariable, found: Survey) -> Self | None:
        family = quantities.family(variable)
        if family is None or 0 in variable.shape:
            return None
        if (position := axes.position_axes(file, group, variable)) is None:
            return None
        if (dimensions := len({*position[0].dims, *position[1].dims})) != 2:
            if dimensions == 1:  # a list of points, as on a reduced Gaussian grid
                found.lacks.append(
                    f"{variable.name} is on a reduced or unstructured grid; regrid it, as with "
                    "cdo setgridtype,regular"
                )
            return None
        level = axes.level_axis(group, variable) if family == "height" else None
        return cls(file, group, variable, family, position, timing_of(group, variable), level)

    def sources(self, container: str, number: int, found: Survey) -> list[Source]:
        lat, lon = axes.read_positions(self.file, *self.position)
        lines = None
        if lat.ndim == lon.ndim == 1:
            rows, columns = axes.distinct_lines(lat), axes.distinct_lines(lon)
            if len(rows) < len(lat) or len(columns) < len(lon):
                lat, lon, lines = lat[rows], lon[columns], (rows, columns)
        covered = self.group.variables.get(COVERED)
        is_covered = covered.raw() == 1 if covered and covered.size == lat.size else None
        is_forecast = self.timing is not None and bool(self.timing.lead or self.timing.start)
        ensemble = ensemble_of(self.group, self.variable, self._spare_dims(), is_forecast)
        marks = marks_of(self.group.attrs, self.variable.attrs)
        sources: list[Source] = []
        for quantity, selection, notes in self._fields(ensemble, found):
            times, leads = np.array([TIMELESS]), None
            if quantity != "terrain":
                if self.timing is None:
                    raise InputError(
                        f"{self.variable.name} has no time with units such as 'hours since'",
                        file=self.file,
                    )
                times, leads = self.timing.read(self.file, self.variable.sizes)
                if not is_forecast and times.size and titled_a_forecast(self.group):
                    leads = times - times.min()
            factor, unit_notes = self._factor(quantity, selection)
            contents = Contents(
                self.file,
                quantity,
                lat,
                lon,
                times,
                is_simulated(marks),
                notes=notes + unit_notes,
                covered=is_covered,
                leads=leads,
                lineage=Lineage.from_attributes(marks),
                ensemble=ensemble,
                model=model_of(self.group),
            )
            chunking = selection.chunking(self.variable)
            sources.append(
                GridSource(contents, container, number, selection, factor, chunking, lines)
            )
        return sources

    def _fields(
        self, ensemble: Ensemble, found: Survey
    ) -> Iterator[tuple[str, Selection, tuple[str, ...]]]:
        variable = self.variable
        selection = self._selection(ensemble)
        if self.family != "height":
            yield self.family, selection, ()
        elif self.level is not None:
            axis, levels_mb = self.level
            found.levels_mb |= set(levels_mb.tolist())
            for index, mb in enumerate(levels_mb.round(2)):
                if mb in (500, 1000):
                    fixed = {**selection.fixed, **dict.fromkeys(axis.dims, index)}
                    yield f"z{mb:.0f}", evolve(selection, fixed=fixed), ()
        elif (named := quantities.named_level(variable)) is not None:
            found.levels_mb.add(named)
            if named in (500, 1000):
                yield f"z{named}", selection, ()
        elif not self._has_another_level() and (quantity := self._evident_level(selection)):
            note = f"{variable.name} names no level; its values are {QUANTITIES[quantity].words}"
            yield quantity, selection, (note,)

    def _has_another_level(self) -> bool:
        verticals = (
            axis
            for axis in axes.coordinates(self.group, self.variable)
            if axis.dims and (axis.text("axis") == "z" or axis.text("positive"))
        )
        return any(verticals) or quantities.names_some_level(self.variable)

    def _spare_dims(self) -> list[str]:
        """Return the dimensions that are not of place, time or level."""
        known = [*self.position[0].dims, *self.position[1].dims]
        known += self.timing.dims if self.timing else ()
        known += self.level[0].dims if self.level else ()
        return [dim for dim in self.variable.sizes if dim not in known]

    def _selection(self, ensemble: Ensemble) -> Selection:
        plane = self.position[0].dims[0], self.position[1].dims[-1]
        time_dims = self.timing.dims if self.timing else ()
        fixed, versions = {}, None
        for dim in self._spare_dims():
            if dim == "expver":
                versions = dim
            elif self.variable.sizes[dim] == 1 or dim in ensemble.sizes:
                fixed[dim] = 0
                if dim in ensemble.sizes and not names_members(self.group, dim):
                    warn(f"{self.file}: {shown(dim)} is taken to count an ensemble's members")
            else:
                raise InputError(
                    f"{self.variable.name} runs along {shown(dim)}, which is not a time with "
                    "units such as 'hours since', a pressure level or an ensemble",
                    file=self.file,
                )
        return Selection(self.variable.name, plane, time_dims, fixed, versions)

    def _samples(self, selection: Selection) -> Floats:
        """Return the first, middle and last charts, thinned if large, in the file's own unit."""
        count = math.prod(self.variable.sizes[dim] for dim in selection.time_dims)
        rows, columns = (
            slice(None, None, 1 + self.variable.sizes[dim] // _SAMPLED_ROWS)
            for dim in selection.plane
        )
        indexes = np.unique([0, count // 2, count - 1])
        return merge_versions(self.variable, selection.raw(self.variable, indexes, rows, columns))

    def _evident_level(self, selection: Selection) -> str | None:
        """Return the quantity that the values suggest. ECMWF's older files name no level."""
        charts = self._samples(selection)
        factor, typical = quantities.declared_factor(self.variable, "z500"), _typical(charts)
        if factor is None:
            return "z500" if quantities.evident_unit("z500", typical) else None
        if 4700 <= typical * factor <= 6000:
            return "z500"
        if len(charts) == 1:
            return None  # low ground and the 1000 mb surface cannot be told apart
        if np.array_equal(charts[0], charts[-1], equal_nan=True):
            return "terrain"
        return "z1000" if typical * factor < 400 and np.nanmax(charts) * factor < 700 else None

    def _factor(self, quantity: str, selection: Selection) -> tuple[float, tuple[str, ...]]:
        file, variable = self.file, self.variable
        if (declared := quantities.declared_factor(variable, quantity)) is not None:
            return declared, ()
        if units := variable.text("units"):
            raise InputError(
                f"{variable.name} is in {shown(units)}, an unknown unit for "
                f"{QUANTITIES[quantity].words}",
                file=file,
            )
        if quantity.startswith("rain"):  # WeatherBench 2's has none, and is in metres
            return (1000.0 if variable.name.startswith("total") else 1.0), ()
        reference = quantity
        if quantity == "z1000" and self.level and 500 in self.level[1]:
            # Heights near zero fit any unit, but the same variable's 500 mb level fits only one.
            at_500 = dict.fromkeys(self.level[0].dims, int(np.argmax(self.level[1] == 500)))
            reference, selection = "z500", evolve(selection, fixed={**selection.fixed, **at_500})
        unit = quantities.evident_unit(reference, _typical(self._samples(selection)))
        if unit is None:
            raise InputError(
                f"{variable.name} has no units, and its values leave them in doubt",
                file=file,
                advice="give the variable a units attribute",
            )
        note = f"{variable.name} has no units; its values can only be in {unit}"
        warn(f"{file}: {note}")
        return quantities.unit_factors(quantity)[unit], (note,)


def _typical(charts: Floats) -> float:
    values = charts[np.isfinite(charts)]
    return float(np.median(values)) if values.size else np.nan
