"""Data in memory, presented as files so that they pass through the same readers and checks."""

import io
import itertools
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any, Protocol, runtime_checkable

from attrs import field, frozen

from formats import limits
from formats.errors import InputError
from formats.files import HEAD_BYTES, File, library_lock, unpacked_copy
from formats.lineage import is_simulated, marks_of
from formats.writing import without_backslash

_numbers = itertools.count(1)


@runtime_checkable
class Tabular(Protocol):
    """A pandas DataFrame, or an earlier result."""

    def to_xarray(self) -> Any: ...


@runtime_checkable
class Labelled(Protocol):
    """An xarray Dataset or DataArray."""

    def to_dataframe(self) -> Any: ...


@frozen
class InMemory(File):
    """Data that stand in for a file. The path is on no disk, and only identifies them."""

    label: str = ""

    def __str__(self) -> str:
        return self.label

    @property
    def is_folder(self) -> bool:
        return False


@frozen
class HeldBytes(InMemory):
    """Data in memory whose `content` is what a run folder stores for them."""

    _content: bytes = field(default=b"", eq=False, repr=False)

    @property
    def content(self) -> bytes:
        return self._content

    @classmethod
    def called(cls, name: str, content: bytes) -> "HeldBytes":
        path = Path(f"<memory {next(_numbers)}>", name)
        return cls(path, label=f"memory ({name})", content=content)

    def on_disk(self) -> Path:
        return unpacked_copy(self, None)

    @contextmanager
    def _open(self) -> Iterator[IO[bytes]]:
        yield io.BytesIO(self.content)

    def pieces(self, most: int) -> Iterator[bytes]:
        if len(self.content) > most:
            raise InputError(f"larger than the limit of {most // limits.MEGABYTE} MB", file=self)
        with self._open() as stream:
            yield from iter(lambda: stream.read(limits.MEGABYTE), b"")


@frozen
class HeldTable(HeldBytes):
    """A copy of a DataFrame, so that later edits change no result.

    It is read by its columns. If their names fit no layout, as with METAR text or two rows of
    names, it is read as the lines of its `content`.
    """

    frame: Any = field(default=None, eq=False, repr=False)
    units: Mapping[str, str] = field(factory=dict, eq=False)  # by column
    simulated: bool = False

    @property
    def column_names(self) -> list[str]:
        """Return the columns' names, or none if each column has several."""
        return list(map(str, self.frame.columns)) if self.frame.columns.nlevels == 1 else []

    @property
    def content(self) -> bytes:
        """Return the table as a CSV file that is read as the table itself is."""
        notes = ["# simulated\n"] if self.simulated else []
        if pairs := [f"{name} = {unit}" for name, unit in self.units.items()]:
            notes.append(f"# units: {' '.join('; '.join(pairs).split())}\n")
        return "".join([*notes, self.frame.to_csv(index=False, lineterminator="\n")]).encode()

    def head(self, size: int = HEAD_BYTES) -> bytes:
        return b""


@frozen
class HeldGrids(InMemory):
    """A dataset in memory, from which only the charts that are needed are loaded."""

    dataset: Any = field(default=None, eq=False, repr=False)

    def head(self, size: int = HEAD_BYTES) -> bytes:
        return b""

    def pieces(self, most: int) -> Iterator[bytes]:
        raise InputError("holds gridded data, where a table or a record is needed", file=self)


def is_instance(value: Any, library: str, *classes: str) -> bool:
    """Return whether the value is of one of a library's classes, without importing it."""
    module = sys.modules.get(library)
    return module is not None and isinstance(
        value, tuple(getattr(module, name) for name in classes)
    )


def held(value: Any, argument: str, place: int = 0) -> Any:
    """Return a table, a dataset or a result as a File, and anything else unchanged."""
    named = f"`{argument}[{place - 1}]`" if place else f"`{argument}`"
    label = f"{named} (a {type(value).__name__})"
    path = Path(f"<memory {next(_numbers)}>", f"{argument}-{place}" if place else argument)
    if hasattr(type(value), "as_input"):
        return HeldGrids(path, label=f"{named} (an earlier result)", dataset=value.as_input())
    if is_instance(value, "xarray", "DataArray"):
        if value.name is None:
            raise InputError(
                "has no name", file=label, advice="say what it holds, as with .rename('z500')"
            )
        value = value.to_dataset()
    if is_instance(value, "xarray", "Dataset"):
        if not value.data_vars:
            raise InputError("has no variables", file=label)
        marks = _marks(value)
        if len(value.sizes) > 1 and "station" not in value.sizes:
            return HeldGrids(path, label=label, dataset=value.copy().assign_attrs(marks))
        value = _as_frame(value)
        value.attrs |= marks
    if is_instance(value, "pandas", "DataFrame"):
        return _held_table(value, path.with_suffix(".csv"), label)
    return value


def _marks(dataset: Any) -> dict[str, str]:
    """Return the marks on a dataset, its variables, and the files that they were taken from."""
    variables = list(dataset.data_vars.values())
    # xarray drops a variable's source in arithmetic, so read it from the time coordinate too.
    traced = [*variables, *(axis for axis in dataset.coords.values() if axis.dtype.kind == "M")]
    sources = sorted({str(array.encoding.get("source", "")) for array in traced} - {""})
    of_files = [_file_attributes(Path(source)) for source in sources]
    return marks_of(dataset.attrs, *(variable.attrs for variable in variables), *of_files)


def _file_attributes(path: Path) -> dict[str, Any]:
    """Return a netCDF file's global attributes, or none if it is gone or is of another kind."""
    import netCDF4

    with suppress(OSError), library_lock:
        if path.is_file():
            with without_backslash(path.resolve()) as plain, netCDF4.Dataset(plain) as file:
                return dict(file.__dict__)
    return {}


def _as_frame(dataset: Any) -> Any:
    """Return an xarray Dataset as a DataFrame that keeps its variables' units."""
    declared = {}
    dataset = dataset.copy()
    for name, variable in dataset.variables.items():
        declared[name] = getattr(variable.data, "units", None) or variable.attrs.get("units")
        if hasattr(variable.data, "magnitude"):  # MetPy moves the units into the values
            variable.data = variable.data.magnitude
    frame = (dataset if dataset.sizes else dataset.expand_dims("row")).to_dataframe()
    if isinstance(by_name := dataset.attrs.get("units"), Mapping):
        declared = {**by_name, **{name: unit for name, unit in declared.items() if unit}}
    frame.attrs["units"] = declared
    return frame


def _declared_units(frame: Any, label: str) -> dict[str, str]:
    """Return the units that a DataFrame gives for its columns. MetPy and siphon set `.units`."""
    declared: dict[Any, Any] = {}
    for given in (frame.attrs.get("units"), frame.__dict__.get("units")):
        if isinstance(given, Mapping):
            declared |= given
        elif given is not None:
            raise InputError("its units must be given by column, as {'speed': 'm/s'}", file=label)
    texts = {str(name): str(unit).strip() for name, unit in declared.items() if unit is not None}
    return {name: unit for name, unit in texts.items() if unit}


def _held_table(frame: Any, path: Path, label: str) -> HeldTable:
    units, simulated = _declared_units(frame, label), is_simulated(frame.attrs)
    frame = frame.copy()
    frame.attrs = {}  # pandas would copy them at every step
    if frame.index.dtype.kind == "M" and frame.index.name is None:
        frame = frame.rename_axis("time")
    # An index holds data only if it has a name that no column has.
    for name in frame.index.names:
        if name is not None and name not in frame.columns:
            frame = frame.reset_index(name)
    return HeldTable(path, label=label, frame=frame, units=units, simulated=simulated)
