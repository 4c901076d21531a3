"""A record's rows as a table that fits the terminal."""

import shutil
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from formats.period.rows import Rows

_UNITS = {"_ms": "m/s", "_m": "m", "_c": "°C", "_hpa": "hPa", "_pct": "%", "_deg": "°", "_km": "km"}
_NARROWEST = 40


def table_lines(rows: Rows) -> Iterator[str]:
    width = max(shutil.get_terminal_size().columns, _NARROWEST)
    yield from textwrap.wrap(rows.title, width)
    for name, value in rows.about.items():
        if text := _cell(name, value):
            yield from textwrap.wrap(f"{_heading(name)}: {text}", width, subsequent_indent="  ")
    yield from _table(rows.for_table(), width)


def _unit(name: str) -> str:
    return next((ending for ending in _UNITS if name.endswith(ending)), "")


def _heading(name: str) -> str:
    ending = _unit(name)
    return f"{name.removesuffix(ending).replace('_', ' ')} {_UNITS.get(ending, '')}".rstrip()


def _cell(name: str, value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{round(value, 4):g}"
    if isinstance(value, Mapping):
        return ", ".join(
            f"{_heading(key)} {_cell(key, item)}" for key, item in value.items() if item
        )
    if isinstance(value, list | tuple):
        between = " to " if _unit(name) else " " if name == "remarks" else "; "
        return between.join(filter(None, (_cell(name, item).strip() for item in value)))
    return str(value)


def _table(records: Sequence[Mapping[str, Any]], width: int) -> list[str]:
    """Return a table's lines. Columns that do not fit go on below, beside the first again."""
    import pandas as pd

    columns = {}
    for name in dict.fromkeys(name for record in records for name in record):
        values = [record.get(name) for record in records]
        if any(cells := [_cell(name, value) for value in values]):
            if any(isinstance(value, str | list) for value in values):  # pandas aligns right
                longest = max(map(len, [_heading(name), *cells]))
                cells = [cell.ljust(longest) for cell in cells]
            columns[_heading(name).ljust(len(cells[0]))] = cells
    if not columns:
        return []
    frame = pd.DataFrame(columns)
    if len(columns) > 1:
        first = frame.columns[0]
        frame = frame.set_index(first).rename_axis(index=None, columns=first)
    text = frame.to_string(index=len(columns) > 1, line_width=width, max_colwidth=width * 3 // 4)
    return ["", *(line.removesuffix("\\")[:width] for line in text.split("\n"))]
