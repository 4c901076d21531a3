"""Results in the plain types of JSON and CSV."""

import csv
import io
import json
import math
from collections.abc import Mapping, Sequence
from typing import Any

import attrs
import numpy as np

from emulator.core.calendar import iso
from formats.modern.stations import printable

_JSON_PLACES = 6
_LONG_LIST = 100  # json indents in Python, which is many times slower than not


def plain(value: Any) -> Any:
    """Return the value in JSON's types: times as text, NaN as null, and floats to six places."""
    if value is None or type(value) in (str, int, bool):  # most values, and so tried first
        return value
    if type(value) is float:
        return round(value, _JSON_PLACES) + 0.0 if math.isfinite(value) else None
    if type(value) is dict:
        return {str(key): plain(item) for key, item in value.items()}
    if type(value) is list:
        return [plain(item) for item in value]
    if isinstance(value, np.datetime64):
        return None if np.isnat(value) else iso(value)
    if attrs.has(type(value)):
        return plain(attrs.asdict(value, recurse=False))
    if isinstance(value, Mapping):
        return plain(dict(value))
    if isinstance(value, list | tuple | np.ndarray):
        return plain(list(value))
    if isinstance(value, np.generic):
        return plain(value.item())
    return value


def as_json(summary: Any) -> str:
    """Return the JSON text of a plain summary. A long list has one record to a line."""
    entries = []
    for key, value in summary.items():
        if isinstance(value, list) and len(value) > _LONG_LIST:
            text = "[\n " + ",\n ".join(json.dumps(item, allow_nan=False) for item in value) + "\n]"
        else:
            text = json.dumps(value, indent=1, allow_nan=False)
        entries.append(f"{json.dumps(key)}: {text}".replace("\n", "\n "))
    return "{\n " + ",\n ".join(entries) + "\n}\n"


def as_csv(rows: Sequence[Mapping[str, Any]]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    if rows:
        writer.writerow(map(_inert, rows[0]))
    for row in plain(rows):
        writer.writerow(map(_inert, row.values()))
    return text.getvalue().encode()


def _inert(cell: Any) -> Any:
    """Return the cell, free of control characters, and marked as text if it is like a formula."""
    if not isinstance(cell, str):
        return cell
    if not cell.isprintable():
        cell = "\n".join(map(printable, cell.split("\n")))
    return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell
