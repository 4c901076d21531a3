"""Setting two runs side by side."""

from pathlib import Path

from emulator.commands import registry
from emulator.core.fields import Dataset
from emulator.runs.result import Result
from emulator.tools.compare.changes import (
    OF_THE_REQUEST,
    Change,
    changed,
    finding_changes,
    record_changes,
    request_changes,
)
from emulator.tools.compare.comparison import Comparison
from emulator.tools.compare.fields import labels, measured, on_same_grid, on_shared_axis
from emulator.tools.compare.sides import Side, side_of
from formats.errors import InputError


def compare_runs(first: Path | Result, second: Path | Result) -> Comparison:
    a, b = side_of(first), side_of(second)
    try:
        if a.command[0] != b.command[0]:
            raise InputError(f"one is a run of {a.command[0]}, and the other of {b.command[0]}")
        fields_a, fields_b, unshared = _aligned(a.fields, b.fields)
        card = registry.programs()[a.command[0]]
        findings = finding_changes(card, a.records, b.records)
    except InputError as error:
        raise InputError(f"A ({a.name}) and B ({b.name}) cannot be compared: {error}") from None
    fields = {str(name): measured(fields_a[name], fields_b[name]) for name in fields_a.data_vars}
    changes = [
        *request_changes(card, a, b),
        *changed("field", _held(a), _held(b)),
        *unshared,
        *findings,
        *record_changes(a.records, b.records),
    ]
    return Comparison(
        a=a,
        b=b,
        fields=fields,
        changes=sorted(changes, key=lambda change: change.what not in OF_THE_REQUEST),
        aligned=(fields_a, fields_b),
    )


def _held(side: Side) -> dict[str, str]:
    return dict.fromkeys(map(str, side.fields.data_vars), "held")


def _aligned(a: Dataset, b: Dataset) -> tuple[Dataset, Dataset, list[Change]]:
    """Return the fields that both have, at the times and places that both have; and the rest."""
    names = [name for name in a.data_vars if name in b.data_vars and a[name].dims == b[name].dims]
    if not names:
        raise InputError("they have no field in common")
    a, b, unshared = a[names], b[names], []
    if "y" in a.dims and not on_same_grid(a, b):
        raise InputError("they are on different grids")
    for axis in ("time", "station", "lat", "lon"):
        if axis not in a.dims or labels(a, axis) == labels(b, axis):
            continue
        shared_a, shared_b = on_shared_axis(a, b, axis)
        how = f"compared at the {shared_a.sizes[axis]} shared"
        if not shared_a.sizes[axis]:
            if axis != "time":
                raise InputError("they have no place in common")
            steps = slice(min(a.sizes[axis], b.sizes[axis]))
            shared_a, shared_b = a.isel(time=steps), b.isel(time=steps)
            how = "none shared, so compared step by step"
        unshared.append(Change("axis", f"{axis} ({how})", _span(a, axis), _span(b, axis)))
        a, b = shared_a, shared_b
    if any(a[name].shape != b[name].shape for name in names):
        raise InputError("their fields are of different shapes")
    return a, b, unshared


def _span(fields: Dataset, axis: str) -> str:
    along = labels(fields, axis)
    return f"{len(along)} from {along[0]} to {along[-1]}" if len(along) > 1 else str(*along)
