"""What the programs' hindcasts share: their grid, their batches and their result."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextvars import ContextVar
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from attrs import converters, field, frozen

from emulator import __version__
from emulator.core.archive import Archive, open_archive
from emulator.core.calendar import When, by_year, iso, span, starts_every
from emulator.core.constants import ConstantTable
from emulator.core.regrid import Interpolator, interpolator
from emulator.core.truth import as_truth
from emulator.pages.printing import SIMULATED, changed_constant_cautions, replaced_stage_cautions
from emulator.runs.input_files import InputFile, by_option, input_files
from emulator.runs.output import Output
from emulator.runs.record import RunRecord
from formats.arrays import Floats, Time, Times
from formats.errors import InputError, counted, option, warn
from formats.lineage import Lineage, marks_of
from formats.modern.gridded import weatherbench
from formats.modern.gridded.weatherbench import Axes, HindcastHeader, StartsBlock
from formats.paths import Paths

if TYPE_CHECKING:
    import xarray

START_HOUR = 12  # the same for every program, so that their files have starts in common
_VALUES_AT_ONCE = 8_000_000
_USUAL_AXES = Axes(np.arange(0, 91, 2.5), np.arange(0, 360, 2.5))

# What the hindcast in progress was asked for. Its command sets this, from its own parameters.
REQUEST: ContextVar[Callable[[ConstantTable], RunRecord]] = ContextVar("the hindcast's request")


def axes_for(archive: Archive, grid: Paths | None) -> Axes:
    """Return the file's axes, with latitudes that rise as in WeatherBench 2."""
    model = archive if grid is None else open_archive(grid)
    grids = [source.contents for source in model.sources if source.contents.lat.ndim == 1]
    if grids:
        own = next((each for each in grids if each.quantity == "z500"), grids[0])
        return Axes(np.sort(own.lat), own.lon)
    if grid is not None:
        raise InputError(
            "has no heights or pressures on lines of latitude and longitude", file=model.name
        )
    warn(
        f"{archive.name}: is on a projected grid, so the hindcast is written on a grid of 2.5 "
        f"degrees; choose another with {option('grid')}"
    )
    return _USUAL_AXES


def hindcast_starts(
    archive: Archive, available: Times, first: When | None, last: When | None, every: int
) -> Times:
    """Return the starts that were asked for, from among the times that are available."""
    return starts_every(every, (first, last), available, START_HOUR, archive.name)


def in_batches(starts: Times, values_a_start: int, most: int = 366) -> list[Times]:
    """Return the starts in batches that fit in memory, and are at most a year long."""
    size = max(1, min(most, _VALUES_AT_ONCE // values_a_start))
    return [
        year[first : first + size]
        for year in by_year(starts)
        for first in range(0, len(year), size)
    ]


@frozen(eq=False)
class Regridder:
    """Puts a program's charts on a hindcast's axes. Make it once: that is the slow part."""

    to_points: Interpolator
    axes: Axes

    @classmethod
    def between(cls, lat: Floats, lon: Floats, axes: Axes) -> "Regridder":
        return cls(interpolator(lat, lon, axes.points[0].ravel(), axes.points[1].ravel()), axes)

    def __call__(self, charts: Floats) -> Floats:
        """Return charts (..., row, column) as (..., lat, lon), with NaN beyond their grid."""
        each_chart = charts.reshape(-1, *charts.shape[-2:])
        values = self.to_points(each_chart[:, self.to_points.rows, self.to_points.columns])
        return values.reshape(*charts.shape[:-2], len(self.axes.lat), len(self.axes.lon))


@frozen(repr=False, eq=False)
class Hindcast(Output):
    """Many forecasts as fields, in a file or in memory. It may be given to `score`."""

    file: Path | None
    starts: int
    skipped: int
    first: Time
    last: Time
    lead_hours: Sequence[int]
    cautions: Sequence[str]
    options: Mapping[str, Any]  # every one that decided it
    _typed_options: Sequence[str]  # those that are not at their defaults
    _written: InputFile | None  # the file as it stood when it had been written
    _particulars: Mapping[str, Any] = field(factory=dict, kw_only=True)  # a program's own JSON

    def __fspath__(self) -> str:
        if self._written is None:
            raise InputError("this hindcast was kept in memory, and has no file")
        if self._written.has_changed:
            raise InputError(
                "has changed since this hindcast was written to it",
                file=self.file,
                advice="give each hindcast a file of its own",
            )
        return self._written.path

    def _as_stored(self) -> Any:
        """Return the fields as a Dataset of the caller's own, with nothing decoded."""
        return weatherbench.load(Path(self))

    def to_xarray(self) -> "xarray.Dataset":
        """Return the forecasts as an xarray Dataset, in WeatherBench 2's layout."""
        import xarray

        dataset = xarray.decode_cf(self._as_stored(), decode_timedelta=True).load()
        for variable in dataset.data_vars.values():  # so that one taken alone keeps the cautions
            variable.attrs |= marks_of(dataset.attrs)
        return dataset

    def contents(self) -> Mapping[str, Any]:
        return {
            "file": None if self.file is None else str(self.file),
            "starts": self.starts,
            "skipped": self.skipped,
            "first": self.first,
            "last": self.last,
            "lead_hours": self.lead_hours,
            "options": self.options,
            "cautions": self.cautions,
            "simulated": SIMULATED in self.cautions,
            **self._particulars,
        }

    def lines(self) -> Iterator[str]:
        yield (
            f"{self.file or 'In memory'}: {counted(self.starts, 'start')}, from {iso(self.first)} "
            f"to {iso(self.last)}, each to {self.lead_hours[-1]} hours."
        )
        if self._typed_options:
            yield f"Made with {' '.join(self._typed_options)}"
        if self.skipped:
            yield (
                f"{counted(self.skipped, 'start')} left out, for a missing chart or too few "
                f"earlier ones."
            )
        yield from self.cautions


@frozen(repr=False, eq=False)
class HeldHindcast(Hindcast):
    """A hindcast that was kept in memory."""

    _dataset: Any

    def _as_stored(self) -> Any:
        return self._dataset.copy(deep=True)

    def as_input(self) -> Any:
        """Return the very numbers that its file would hold, so that the two score alike."""
        return self._dataset


@frozen(eq=False)
class Plan:
    """The starts, the leads and the grid of a hindcast, and the file to which it goes, if any."""

    program: str
    file: Path | None = field(converter=converters.optional(Path))
    archive: Archive
    axes: Axes
    starts: Times
    lead_hours: Sequence[int]
    constants: ConstantTable

    def __attrs_post_init__(self) -> None:
        # Refuse a wrong file or archive before any forecast is made.
        if self.file is not None:
            weatherbench.check_target(self.file, self.program)
        as_truth(self.archive)

    def write(self, blocks: Iterable[StartsBlock], departures: Sequence[str] = ()) -> Hindcast:
        """Make the forecasts, and put them in the file or keep them in memory."""
        cautions = [
            *departures,
            *changed_constant_cautions(self.constants),
            *replaced_stage_cautions(self.constants),
            *self.archive.lineage.cautions,
        ]
        if self.archive.simulated and SIMULATED not in cautions:
            cautions.append(SIMULATED)
        steps = (*self.archive.lineage.steps, f"{self.program} hindcast {iso(self.starts[0])[:13]}")
        request = REQUEST.get()(self.constants)
        inputs = {
            key: [file.location.name for file in files]
            for key, files in by_option(request.inputs).items()
        }
        attributes = {
            "title": f"{self.program} hindcast, by oldcast {__version__}",
            "simulated": str(self.archive.simulated).lower(),
            "oldcast_options": json.dumps(request.options),
            "oldcast_constants": json.dumps(request.changed_constants),
            "oldcast_inputs": json.dumps(inputs),
            **Lineage(steps, tuple(cautions)).as_attributes(),
        }
        header = HindcastHeader(self.axes, self.lead_hours, attributes)
        made: list[Time] = []

        def filled_blocks() -> Iterator[StartsBlock]:
            for block in blocks:
                if block.starts.size:
                    made.extend(block.starts)
                    yield block
            if not made:
                raise InputError(
                    f"no start from {span(self.starts)} has all the charts that it needs",
                    file=self.archive.name,
                )

        result: Callable[..., Hindcast]
        if self.file is None:
            dataset = weatherbench.as_dataset(header, filled_blocks())
            result = partial(HeldHindcast, written=None, dataset=dataset)
        else:
            weatherbench.write(self.file, self.program, header, filled_blocks())
            result = partial(Hindcast, written=input_files("file", self.file)[0])
        return result(
            file=self.file,
            starts=len(made),
            skipped=len(self.starts) - len(made),
            first=made[0],
            last=made[-1],
            lead_hours=list(self.lead_hours),
            cautions=cautions,
            options=request.options,
            typed_options=[word for word in request.words if isinstance(word, str)],
        )
