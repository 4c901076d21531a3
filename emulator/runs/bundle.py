"""Copying into a run folder just the input that the run read."""

import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from emulator.core.provenance import Journal, checksum
from emulator.runs.input_files import InputFile, by_option, changed_since_read
from emulator.runs.record import RunRecord
from formats.arrays import Bools, Ints
from formats.errors import InputError, option
from formats.files import digest
from formats.memory import HeldBytes
from formats.modern.gridded.containers import opened
from formats.modern.gridded.members import MEAN_OF
from formats.modern.gridded.quantities import QUANTITIES, unit_factors
from formats.modern.gridded.source import GridSource, Source
from formats.modern.gridded.survey import COVERED
from formats.netcdf_writing import writing_netcdf

_NAMES = {"rain6": "p06m", "rain12": "p12m"}  # as the readers know them
_WHOLE = slice(None)
_POINTS_AT_ONCE = 4_000_000
_NO_INTEGER = np.iinfo(np.int32).min


def bundle_files(on_disk: Sequence[InputFile], journal: Journal, folder: Path) -> list[InputFile]:
    """Copy the files, and return their entries. Grids are cut down to what was read of them."""
    inputs = []
    for key, files in by_option(on_disk).items():
        home = _input_folder(folder, key)
        gridded = any(file.location in journal.sources for file in files)
        for number, file in enumerate(files):
            copies = _slices(home, file.location, number, journal)
            if not gridded and file.location.is_file():
                copies.append(_free_place(home, file.location.name, number))
                shutil.copyfile(file.location, copies[-1])
            inputs += [_entry(key, copy, folder, file.named) for copy in copies]
    return inputs


def bundle_memory(record: RunRecord, folder: Path) -> list[InputFile]:
    """Write the data that came from memory as files, and return their entries."""
    _check_memory_unchanged(record.journal)
    inputs = []
    for key, files in by_option(record.inputs).items():
        in_memory = [file.in_memory for file in files if file.in_memory]
        for number, file in enumerate(in_memory):
            home = _input_folder(folder, key, "memory")
            copies = _slices(home, file.location, number, record.journal)
            if isinstance(file, HeldBytes):
                copies.append(_free_place(home, file.name, number))
                copies[-1].write_bytes(file.content)
            inputs += [_entry(key, copy, folder, named=True) for copy in copies]
    return inputs


def _check_memory_unchanged(journal: Journal) -> None:
    for source, indexes, to_points, summed in journal.readings:
        if summed is None:
            continue
        if summed != checksum(source.read(indexes, to_points.rows, to_points.columns)):
            raise changed_since_read(source.contents.file)


def _input_folder(folder: Path, *names: str) -> Path:
    (home := folder.joinpath("inputs", *names)).mkdir(parents=True, exist_ok=True)
    return home


def _free_place(home: Path, name: str, number: int) -> Path:
    """Return an unused path that keeps the file's name, which may be all that names a station."""
    place = home / f"{number:04}" / name if (home / name).exists() else home / name
    place.parent.mkdir(exist_ok=True)
    return place


def _entry(key: str, copy: Path, folder: Path, named: bool) -> InputFile:
    return InputFile(key, copy.relative_to(folder).as_posix(), digest(copy), named)


def _slices(home: Path, path: Path, number: int, journal: Journal) -> list[Path]:
    copies = []
    for place, source in enumerate(journal.sources.get(path, [])):
        if journal.on_cluster:
            raise InputError(
                f"{source.contents.file}: cannot be copied into the folder, since a cluster read "
                f"it; run again without {option('scheduler')}"
            )
        copies.append(home / f"{source.contents.file.name}-{number:04}-{place:02}.nc")
        _write_slice(copies[-1], source, journal)
    return copies


def _used(source: Source, journal: Journal) -> tuple[Ints, Bools]:
    indexes, points = [np.zeros(0, np.int64)], np.zeros(source.contents.shape, bool)
    for read, times, to_points, _ in journal.readings:
        if read is source:
            indexes.append(times)
            points[to_points.rows, to_points.columns] |= to_points.used
    return np.unique(np.concatenate(indexes)), points


def _storage(source: Source) -> tuple[Any, dict[str, Any]]:
    """Return the type and attributes to store: the file's own if possible, which compress best."""
    quantity = source.contents.quantity
    is_mean = source.contents.ensemble.size > 1 and source.contents.has_leads
    if isinstance(source, GridSource) and source.selection.versions is None and not is_mean:
        with opened(source.contents.file, source.container) as groups:
            variable = groups[source.group].variables[source.selection.variable]
            kind = variable.data.dtype
            packing = {
                name: float(variable.attrs[name])
                for name in ("scale_factor", "add_offset")
                if name in variable.attrs
            }
        if kind.kind == "f" or kind.itemsize <= 2:
            units = next(
                name for name, factor in unit_factors(quantity).items() if factor == source.factor
            )
            return np.dtype(kind.name if kind.kind == "f" else "i4"), {"units": units, **packing}
    return None, {"units": QUANTITIES[quantity].unit}


def _stored(source: Source, indexes: Ints, points: Bools, kind: Any) -> Any:
    values = source.read(indexes, _WHOLE, _WHOLE)
    kept = points & np.isfinite(values)
    if kind is None or not isinstance(source, GridSource):
        return np.where(kept, values, np.nan)
    with opened(source.contents.file, source.container) as groups:
        raw = source.packed(
            groups[source.group].variables[source.selection.variable], indexes, _WHOLE, _WHOLE
        )
    return np.where(
        kept, raw[:, 0].astype(kind), kind.type(np.nan if kind.kind == "f" else _NO_INTEGER)
    )


def _write_slice(path: Path, source: Source, journal: Journal) -> None:
    """Write what the run read. The axes stay whole, since their extent affects the result."""
    import netCDF4

    contents = source.contents
    indexes, points = _used(source, journal)
    kind, attributes = _storage(source)
    plane = ("y", "x") if contents.lat.ndim == 2 else ("lat", "lon")
    with writing_netcdf(path), netCDF4.Dataset(path, "w") as dataset:
        dataset.setncatts(
            {
                "title": f"The part of {contents.file.name!a} that one run read",
                "simulated": str(contents.simulated).lower(),
                **contents.lineage.as_attributes(),
            }
        )
        if contents.ensemble.numbers:
            dataset.setncattr(MEAN_OF, "\n".join(contents.ensemble.numbers))
        dataset.createDimension("time", len(contents.times))
        for name, size in zip(plane, contents.shape, strict=True):
            dataset.createDimension(name, size)
        times = dataset.createVariable("time", "i8", ("time",), zlib=True)
        times[:] = contents.times.astype(np.int64)
        times.setncatts({"units": "minutes since 1970-01-01", "calendar": "proleptic_gregorian"})
        if contents.leads is not None and contents.has_leads:
            starts = dataset.createVariable("reference_time", "i8", ("time",), zlib=True)
            starts[:] = (contents.times - contents.leads).astype(np.int64)
            starts.setncatts(times.__dict__)
        for name, values, units in (
            ("lat", contents.lat, "degrees_north"),
            ("lon", contents.lon, "degrees_east"),
        ):
            dims = plane if values.ndim == 2 else (name,)
            dataset.createVariable(name, "f8", dims, zlib=True)[:] = values
            dataset[name].units = units
        if contents.covered is not None:
            dataset.createVariable(COVERED, "i1", plane)[:] = contents.covered
        fill: Any = _NO_INTEGER if kind is not None and kind.kind == "i" else np.nan
        field = dataset.createVariable(
            _NAMES.get(contents.quantity, contents.quantity),
            kind or "f8",
            ("time", *plane),
            zlib=True,
            chunksizes=(1, *contents.shape),
            fill_value=fill,
        )
        field.setncatts(attributes)
        field.set_auto_maskandscale(False)
        at_once = max(1, _POINTS_AT_ONCE // points.size)
        for start in range(0, len(indexes), at_once):
            part = indexes[start : start + at_once]
            charts = _stored(source, part, points, kind)
            for index, chart in zip(part.tolist(), charts, strict=True):
                field[index] = chart
