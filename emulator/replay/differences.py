"""A run folder's inputs, records and fields, held against what they should be."""

import itertools
import os
from contextlib import suppress
from pathlib import Path

import numpy as np
from attrs import frozen

from emulator.kit.result import Result
from emulator.runs.contents import FIELDS, PRINTOUT
from emulator.runs.manifest import Input
from formats.arrays import Floats
from formats.errors import InputError, option, shown
from formats.files import File, digest, is_zarr
from formats.modern.gridded.containers import container_of, opened
from formats.modern.gridded.groups import Variable
from formats.paths import found

FIELD_TOLERANCE = 0.002  # in each field's own unit; fields.nc holds 500 mb heights to 0.0005 m


@frozen
class Difference:
    what: str  # input, release or result
    where: str
    stored: str | None = None
    now: str | None = None

    def lines(self) -> list[str]:
        lines = [f"{'An' if self.what == 'input' else 'The'} {self.what} differs: {self.where}"]
        if self.stored is not None:
            lines += [f"  stored: {self.stored}", f"  now:    {self.now}"]
        return lines


def locate(stored: Input, folder: Path) -> tuple[Path, list[Difference]]:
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


def _first_difference(name: str, stored: bytes, now: bytes) -> Difference:
    if name.endswith(".tape"):
        row, pair = next(
            (n, pair)
            for n, pair in enumerate(itertools.zip_longest(stored, now), 1)
            if pair[0] != pair[1]
        )
        return Difference(
            "result",
            f"{name}, row {row}",
            *("the end" if holes is None else f"{holes:05b}" for holes in pair),
        )
    pairs = itertools.zip_longest(stored.splitlines(keepends=True), now.splitlines(keepends=True))
    number, lines = next((n, lines) for n, lines in enumerate(pairs, 1) if lines[0] != lines[1])
    texts = (
        "the end" if line is None else line.decode(errors="replace").removesuffix("\n")[:200]
        for line in lines
    )
    return Difference("result", f"{name}, line {number}", *texts)


def record_differences(folder: Path, names: list[str], result: Result) -> list[Difference]:
    """Return the first difference in each stored record. Newer kinds of record are ignored."""
    made = {PRINTOUT: result.printout.encode(), **result.records()}
    differences = []
    for name in dict.fromkeys([PRINTOUT, *names]):
        path = folder / name
        if name not in made:
            differences.append(Difference("result", f"{name}, which the run no longer writes"))
        elif not path.is_file() or path.is_symlink():
            differences.append(Difference("result", f"{name}, which the folder lacks"))
        else:
            with path.open("rb") as stream:
                stored = stream.read(len(made[name]) + 4096)
            if stored != made[name]:
                differences.append(_first_difference(name, stored, made[name]))
    return differences


def field_differences(folder: Path, result: Result) -> list[Difference]:
    file, made = File(folder / FIELDS), result.to_xarray()
    if not file.path.is_file() or container_of(file) != "netCDF":
        return [Difference("result", f"{FIELDS}, which the folder lacks or which is not netCDF")]
    wanted = {
        str(name): variable.values
        for name, variable in made.variables.items()
        if variable.dtype.kind == "f"
    }
    wanted["time"] = made["time"].values.astype("M8[m]").astype(np.float64)
    with opened(file, "netCDF") as (group,):
        if not set(made.data_vars) & set(group.variables):
            return [Difference("result", f"{FIELDS}, which holds none of the run's fields")]
        for name, values in wanted.items():
            if name in group.variables and (
                difference := _field_difference(group.variables[name], values)
            ):
                return [difference]
    return []


def _field_difference(variable: Variable, now: Floats) -> Difference | None:
    if variable.shape != now.shape:
        where = f"{FIELDS}, the shape of {variable.name}"
        return Difference("result", where, str(variable.shape), str(now.shape))
    stored = variable.raw()
    apart = ~np.isclose(stored, now, rtol=0, atol=FIELD_TOLERANCE, equal_nan=True)
    if not apart.any():
        return None
    place = np.argwhere(apart)[0].tolist()
    where = f"{FIELDS}, {variable.name} at {place}"
    return Difference("result", where, f"{stored[*place]:.3f}", f"{now[*place]:.3f}")
