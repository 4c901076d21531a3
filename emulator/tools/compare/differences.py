"""A run folder's inputs, records and fields, held against what they should be."""

import os
from contextlib import suppress
from pathlib import Path

from attrs import frozen

from emulator.runs.input_files import InputFile
from emulator.runs.record import FIELDS, PRINTOUT
from emulator.runs.result import Result
from emulator.tools.compare.changes import first_difference
from emulator.tools.compare.fields import FieldDifference, labels, measured, stored_fields
from emulator.tools.compare.sides import made_records, stored_records
from formats.errors import InputError, option, shown
from formats.files import File, digest, is_zarr
from formats.modern.gridded.containers import container_of
from formats.paths import found

FIELD_TOLERANCE = 0.002  # in each field's own unit; fields.nc holds 500 mb heights to 0.0005 m


@frozen
class Difference:
    what: str  # input, release or result
    where: str
    stored: str | None = None
    now: str | None = None
    size: str | None = None  # of a field's difference as a whole

    def lines(self) -> list[str]:
        lines = [f"{'An' if self.what == 'input' else 'The'} {self.what} differs: {self.where}"]
        if self.stored is not None:
            lines += [f"  stored: {self.stored}", f"  now:    {self.now}"]
        return [*lines, f"  in all: {self.size}"] if self.size else lines


def locate(stored: InputFile, folder: Path) -> tuple[Path, list[Difference]]:
    """Return where an input now lies, and a difference if no copy has the stored hash."""
    places = [folder.resolve() / stored.path, *([Path(stored.was_at)] if stored.was_at else [])]
    if not stored.sha256:  # an operation's, of which the ledger checks the parts that were read
        for place in places:
            with suppress(InputError, ValueError):
                found(os.path.normpath(place))
                return Path(os.path.normpath(place)), []
    # Only ordinary files: a stranger's folder might name a device that never ends.
    present = [
        Path(os.path.normpath(place))
        for place in places
        if "\0" not in str(place) and (place.is_file() or is_zarr(place))
    ]
    if not present:
        raise InputError(
            f"{folder}: its input {shown(stored.path, 200)} is not there; move the two together, "
            f"or save it with {option('bundle')}"
        )
    for path in present:
        if (sha256 := digest(path)) == stored.sha256:
            return path, []
    return present[-1], [
        Difference("input", stored.path, f"sha256 {stored.sha256[:16]}", f"sha256 {sha256[:16]}")
    ]


def record_differences(folder: Path, names: list[str], result: Result) -> list[Difference]:
    """Return the first difference in each stored record. Newer kinds of record are ignored."""
    made = made_records(result)
    stored = stored_records(folder, [name for name in names if name in made])
    differences = []
    for name in dict.fromkeys([PRINTOUT, *names]):
        if name not in made:
            differences.append(Difference("result", f"{name}, which the run no longer writes"))
        elif name not in stored:
            differences.append(Difference("result", f"{name}, which the folder lacks"))
        elif stored[name] != made[name]:
            first = first_difference(name, stored[name], made[name])
            differences.append(Difference("result", first.name, first.a, first.b))
    return differences


def field_differences(folder: Path, result: Result) -> list[Difference]:
    """Return a difference for each stored field, or axis, that the result does not repeat."""
    file, made = File(folder / FIELDS), result.to_xarray()
    if not file.path.is_file() or container_of(file) != "netCDF":
        return [Difference("result", f"{FIELDS}, which the folder lacks or which is not netCDF")]
    stored = stored_fields(folder)
    if not set(made.data_vars) & set(stored.data_vars):
        return [Difference("result", f"{FIELDS}, which holds none of the run's fields")]
    differences = []
    for name in map(str, made.variables):
        if name not in stored.variables or made[name].dtype.kind != "f":
            continue
        if stored[name].shape != made[name].shape:
            shapes = str(stored[name].shape), str(made[name].shape)
            return [Difference("result", f"{FIELDS}, the shape of {name}", *shapes)]
        if not (apart := measured(stored[name], made[name])).within(FIELD_TOLERANCE):
            differences.append(_explained(name, apart))
    if labels(stored, "time") != labels(made, "time"):
        differences.append(Difference("result", f"{FIELDS}, its times"))
    return differences


def _explained(name: str, apart: FieldDifference) -> Difference:
    if apart.largest > FIELD_TOLERANCE:
        where = f"{FIELDS}, {name} at {apart.where['index']}"
        return Difference("result", where, f"{apart.a:.3f}", f"{apart.b:.3f}", apart.words())
    return Difference("result", f"{FIELDS}, {name}", size=apart.words())
