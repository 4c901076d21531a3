"""A record's rows as a table that is folded to the terminal's width. No cell is cut."""

import shutil
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from formats.period.rows import RecordRows

_UNITS = {"_ms": "m/s", "_m": "m", "_c": "°C", "_hpa": "hPa", "_pct": "%", "_deg": "°", "_km": "km"}
_NARROWEST, _GAP = 40, "  "
_Column = tuple[list[str], list[str]]  # the lines of its heading, and its cells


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


def _column(name: str, values: Sequence[Any]) -> _Column:
    """Return the heading, folded to the column's width, and the cells, unless all are empty."""
    keys = [tuple(value) if isinstance(value, list) else value for value in values]
    texts = {key: _cell(name, key) for key in set(keys)}  # most values recur
    if not any(texts.values()):
        return [], []
    width = max(map(len, [*texts.values(), *_heading(name).split()]))
    fit = str.ljust if any(isinstance(key, str | tuple) for key in texts) else str.rjust
    heading = [fit(line, width) for line in textwrap.wrap(_heading(name), width)]
    texts = {key: fit(text, width) for key, text in texts.items()}
    return heading, [texts[key] for key in keys]


def _table(records: Sequence[Mapping[str, Any]], width: int) -> Iterator[str]:
    """Yield a table's lines. Columns that do not fit go on below, beside the first again.

    pandas can fold a table too, but importing it takes longer than all the rest of `decode`.
    """
    names = dict.fromkeys(name for record in records for name in record)
    columns = [_column(name, [record.get(name) for record in records]) for name in names]
    blocks: list[list[_Column]] = [[]]
    for column in filter(any, columns):
        line = _GAP.join(cells[0] for _, cells in [*blocks[-1], column])
        if len(line) > width and len(blocks[-1]) > 1:
            blocks.append(blocks[0][:1])
        blocks[-1].append(column)
    for block in filter(None, blocks):
        depth = max(len(heading) for heading, _ in block)
        padded = [
            [" " * len(cells[0])] * (depth - len(heading)) + heading + cells
            for heading, cells in block
        ]
        yield ""
        yield from (_GAP.join(row).rstrip() for row in zip(*padded, strict=True))
