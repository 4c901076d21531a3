"""A record's rows as a table that is folded to the terminal's width. No cell is cut."""

import shutil
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from formats.period.rows import RecordRows

_UNITS = {"_ms": "m/s", "_m": "m", "_c": "°C", "_hpa": "hPa", "_pct": "%", "_deg": "°", "_km": "km"}
_NARROWEST = 40
_MARGIN = 2


def table_lines(rows: RecordRows) -> Iterator[str]:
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


def _column(name: str, values: Sequence[Any], widest: int) -> tuple[list[str], list[str]]:
    """Return the heading, folded to the column's width, and the cells, unless all are empty."""
    keys = [tuple(value) if isinstance(value, list) else value for value in values]
    texts = {key: _cell(name, key) for key in set(keys)}  # most values recur
    if not any(texts.values()):
        return [], []
    width = min(max(map(len, [*texts.values(), *_heading(name).split()])), widest)
    fit = str.ljust if any(isinstance(key, str | tuple) for key in texts) else str.rjust
    heading = [fit(line, width) for line in textwrap.wrap(_heading(name), width)]
    texts = {key: fit(text, width) for key, text in texts.items()}
    return heading, [texts[key] for key in keys]


def _table(records: Sequence[Mapping[str, Any]], width: int) -> Iterator[str]:
    """Yield a table's lines. Columns that do not fit go on below, beside the first again."""
    names = dict.fromkeys(name for record in records for name in record)
    columns = [_column(name, [record.get(name) for record in records], width) for name in names]
    if not (columns := [column for column in columns if any(column)]):
        return
    depth = max(len(heading) for heading, _ in columns)
    first, *others = (
        [" " * len(heading[0])] * (depth - len(heading)) + heading + cells
        for heading, cells in columns
    )
    blocks = [[first]]
    for column in others:
        needed = len("  ".join(cells[0] for cells in (*blocks[-1], column)))
        if needed > width - _MARGIN and len(blocks[-1]) > 1:
            blocks.append([first])
        blocks[-1].append(column)
    for block in blocks:
        yield ""
        yield from map("  ".join, zip(*block, strict=True))
