"""netCDF, GRIB, zarr and GEMPAK, each opened as plain named arrays with nothing decoded."""

import functools
import json
import logging
import math
import re
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from formats.errors import InputError, import_extra, shown
from formats.files import File, damage_named, is_zarr, library_lock, stamp
from formats.memory import HeldGrids, InMemory
from formats.modern import gempak
from formats.modern.gridded.gempak_grids import gempak_groups
from formats.modern.gridded.groups import ArrayGroup, RawVariable, group_of
from formats.writing import without_backslash

WHY_EMPTY = "oldcast_lack"  # a group's attribute: why it has nothing to offer
CUT_SHORT = "oldcast_cut_short"  # another: its file ends within a message
_NETCDF_SIGNATURES = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")
_GRIB_FIELDS = ("z", "gh", "msl", "prmsl", "mslet", "orog")


def container_of(file: File) -> str | None:
    if isinstance(file, InMemory):
        return "xarray" if isinstance(file, HeldGrids) else None
    if is_zarr(file.location):
        return "zarr"
    head = file.head(256)
    if head.startswith(_NETCDF_SIGNATURES):
        return "netCDF"
    if gempak.kind_of(head) == "grid":
        return "GEMPAK"
    start = head.find(b"GRIB")  # a transmission heading may come first
    return "GRIB" if start >= 0 and head[start + 7 : start + 8] in (b"\x01", b"\x02") else None


@contextmanager
def opened(file: File, container: str) -> Iterator[list[ArrayGroup]]:
    """Yield the file's groups. Whatever its library raises meanwhile becomes an InputError."""
    if isinstance(file, HeldGrids):
        with library_lock:
            yield [group_of(file.dataset)]
        return
    path = file.on_disk().resolve()  # absolute, so that no library takes it for a URL
    with library_lock, damage_named(file, container):
        if container == "netCDF":
            with without_backslash(path) as plain, _netcdf(file, plain) as group:
                yield [group]
        else:
            read_groups = {"GRIB": _grib, "zarr": _zarr, "GEMPAK": gempak_groups}[container]
            yield read_groups(file, path, stamp(path))


@contextmanager
def _netcdf(file: File, path: Path) -> Iterator[ArrayGroup]:
    import netCDF4

    with netCDF4.Dataset(path) as dataset:
        dataset.set_auto_maskandscale(False)
        dataset.set_auto_chartostring(False)
        variables = {name: _raw_variable(stored) for name, stored in dataset.variables.items()}
        group = ArrayGroup(variables, dataset.__dict__)
        if dataset.data_model.startswith("NETCDF3"):
            # The library would read zeros past the end of a classic file, and say nothing.
            expected = _classic_size(group, list(dataset.dimensions), dataset.data_model)
            if (size := path.stat().st_size) < expected:
                raise InputError(f"truncated: it ends at byte {size} of {expected}", file=file)
        yield group


def _raw_variable(stored: Any) -> RawVariable:
    dims, chunks = stored.dimensions, {}
    if len(dims) > 2 and (stored.filters() or {}).get("complevel"):
        chunks = dict(zip(dims, stored.chunking(), strict=True))
    return RawVariable(stored.name, dims, stored.shape, stored.__dict__, stored, chunks)


def _classic_size(group: ArrayGroup, dimensions: list[str], model: str) -> int:
    """Return the least size, in bytes, of a classic netCDF file with this header."""
    count = 8 if model == "NETCDF3_64BIT_DATA" else 4
    offset = 4 if model == "NETCDF3_CLASSIC" else 8

    def padded(value: Any) -> int:
        is_text = isinstance(value, str | bytes)
        return count + -(-(len(value) if is_text else np.asarray(value).nbytes) // 4) * 4

    def attributes(attrs: Mapping[str, Any]) -> int:
        return 4 + count + sum(padded(name) + 4 + padded(value) for name, value in attrs.items())

    size = 12 + 3 * count + sum(padded(name) + count for name in dimensions)
    for variable in group.variables.values():
        size += padded(variable.name) + count * (2 + len(variable.dims)) + 4 + offset
        size += (
            attributes(variable.attrs) + math.prod(variable.shape) * variable.data.dtype.itemsize
        )
    return size + attributes(group.attrs)


@functools.lru_cache(maxsize=32)  # a model's run has a file for each lead
def _grib(file: File, path: Path, _stamp: object) -> list[ArrayGroup]:
    cfgrib = import_extra("cfgrib", "cfgrib", f"{file}: reading GRIB")
    logging.getLogger("cfgrib").setLevel(logging.CRITICAL)
    marks = {CUT_SHORT: 1} if _is_cut_short(file, path) else {}
    # No index file is written, so a read-only folder will do.
    options = {"indexpath": "", "filter_by_keys": {"shortName": list(_GRIB_FIELDS)}}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", FutureWarning)
        try:
            datasets = cfgrib.open_datasets(
                str(path), backend_kwargs=options, decode_times=False, decode_timedelta=False
            )
        except KeyError:  # cfgrib's way of saying that no message passed the filter
            datasets = []
    if not datasets:
        lack = "it is GRIB with none of the fields z, gh, msl or prmsl; download one that has them"
        return [ArrayGroup({}, {WHY_EMPTY: lack, **marks})]
    return [group_of(dataset.assign_attrs(marks)) for dataset in datasets]


def _is_cut_short(file: File, path: Path) -> bool:
    """Return whether a GRIB file ends within a message. If within its first, that is an error."""
    size = path.stat().st_size
    with path.open("rb") as stream:
        head = stream.read(512)
        stream.seek(max(0, size - 4096))
        # A subset taken by byte range often ends with the first bytes of the next message.
        if re.search(rb"7777[\0\r\n\x03]*(G|GR|GRI|GRIB)?\Z", stream.read()):
            return False
        start = head.find(b"GRIB")
        length = head[start + 4 : start + 7] if head[start + 7] == 1 else head[start + 8 :][:8]
        stream.seek(min(size, max(0, start + int.from_bytes(length) - 4)))
        if stream.read(4) != b"7777":
            raise InputError("truncated: its first GRIB message has no end", file=file)
    return True


@functools.lru_cache(maxsize=8)
def _zarr(file: File, path: Path, _stamp: object) -> list[ArrayGroup]:
    import_extra("zarr", "zarr", f"{file}: reading zarr")
    import xarray

    for name in (".zarray", "zarr.json"):
        for description in [*path.glob(name), *path.glob(f"*/{name}")]:
            codecs = json.loads(description.read_bytes())
            used = [codecs.get(key) for key in ("filters", "compressor", "codecs")]
            if "pickle" in json.dumps([*used, codecs.get("consolidated_metadata")]).lower():
                where = shown(description.parent.name)
                raise InputError(
                    f"{where} is pickled, and reading it would run its code", file=file
                )
    dataset = xarray.open_dataset(
        path, engine="zarr", decode_cf=False, consolidated=False, cache=False
    )
    return [group_of(dataset)]
