"""Reading a table from a file or a DataFrame: whole, or only for the times that are needed."""

import datetime as dt
import itertools
import operator
import re
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any, TypeAlias

import numpy as np
from attrs import evolve, frozen

from formats import limits
from formats.arrays import DAY, Time, Times
from formats.errors import InputError, warn
from formats.files import File
from formats.memory import HeldTable
from formats.modern.collector import without_collection
from formats.modern.tables import spellings
from formats.modern.tables.frame_table import FrameTable
from formats.modern.tables.rows import (
    DASHES,
    Columns,
    Header,
    find_header,
    header_at,
    split_rows,
    units_in,
)
from formats.modern.tables.table import CellTable, time_columns, time_text
from formats.modern.text import BLOCK_CHARACTERS, Start, line_blocks, read_lines
from formats.units import is_unit

_ROWS_AT_ONCE = 100_000
_TOTAL = re.compile(r" *(((grand |sub-?)?totals?|average|summe|gesamt):?|(sum|mean):) *", re.I)
_A_TOTAL = "is a spreadsheet's total, and no station"
_A_NOTE = "has a single cell, and is taken for a note"
_SIMULATED = re.compile(r"^#\s*simulated\b", re.I | re.M)
_SAVED_FRAME = re.compile(r"^# rows: (\d{1,12})$", re.M)

_Numbered: TypeAlias = tuple[list[int], list[str]]  # lines, with their numbers in the file


@frozen
class Form:
    """What a reader knows of a table before it opens it."""

    columns: Columns
    lenient: bool = False  # a row that cannot be read is marked as garbled, and is no error
    header: Header | None = None  # for a file that has none of its own; its line is then -1
    translate: Callable[[str], str] | None = None  # makes a row of a line in some other form
    of_days: bool = False  # its dates are calendar days
    separators: str = ""  # with one of these, it is as its publisher specifies it

    def apply_to(self, table: CellTable) -> None:
        table.of_days, table.as_published = self.of_days, table.header.separator in self.separators

    def header_in(self, file: File, lines: Sequence[str]) -> Header:
        if self.header is not None and self.header.separator == ",":
            # A spreadsheet may have saved it with another separator.
            separator = next((mark for mark in ";\t" if mark in lines[0]), ",")
            return evolve(self.header, separator=separator)
        if self.header is not None:
            return self.header
        header, missing = find_header(lines, self.columns)
        if missing:
            raise InputError(
                f"not {self.columns.what}: no column is called {' or '.join(missing)}", file=file
            )
        return header


def read_table(file: File, form: Form) -> CellTable:
    if isinstance(file, HeldTable) and (whole := _frame_table(file, form)) is not None:
        return whole
    lines = read_lines(file)
    header = form.header_in(file, lines)
    return _table(file, form, header, lines, (list(range(1, len(lines) + 1)), lines))


def read_in_parts(file: File, form: Form, period: tuple[Time, Time] | None) -> Iterator[CellTable]:
    """Yield the table in parts. A large one gives only the period's rows."""
    if isinstance(file, HeldTable) and (whole := _frame_table(file, form)) is not None:
        if period and len(file.frame) > _ROWS_AT_ONCE:
            whole.keep_period(*period)
        yield whole
        return
    blocks = line_blocks(file)
    first_blocks = list(itertools.islice(blocks, 2))
    opening = first_blocks[0][1][:1000]
    header = form.header_in(file, opening)
    # A saved DataFrame is judged as it was in memory, so that a replay counts the same reports.
    saved = _SAVED_FRAME.search("\n".join(opening[:3]))
    is_large = int(saved[1]) > _ROWS_AT_ONCE if saved else len(first_blocks) > 1
    selector = _PeriodFilter(header, period if is_large else None)
    numbers: list[int] = []
    kept: list[str] = []

    def part() -> CellTable:
        table = _table(file, form, header, opening, (numbers, kept))
        table.day_orders, table.passed_over = frozenset(selector.day_orders), selector.passed_over()
        return table

    for first, lines in itertools.chain(first_blocks, blocks):
        is_full = len(kept) > _ROWS_AT_ONCE or sum(map(len, kept)) > 2 * BLOCK_CHARACTERS
        if is_full:
            yield part()
            numbers, kept = [], []
        if form.translate:
            lines = list(map(form.translate, lines))
        wanted = selector.wanted(lines)
        numbers += itertools.compress(range(first, first + len(lines)), wanted)
        kept += itertools.compress(lines, wanted)
    yield part()


class _PeriodFilter:
    """A filter that keeps the lines whose time is in a period, or is in any doubt."""

    def __init__(self, header: Header, period: tuple[Time, Time] | None) -> None:
        self.separator, self.names = header.separator, time_columns(header.names)
        self.places = [header.names.index(name) for name in self.names]
        self.period = period if self.places else None
        self.day_orders: set[spellings.DayOrder] = set()
        self._is_wanted: dict[Any, bool] = {None: True}
        self._other_times: list[dt.datetime] = []

    def wanted(self, lines: list[str]) -> list[bool]:
        if self.period is None:
            return [True] * len(lines)
        keys = self._time_cells(lines)
        for key in set(keys) - self._is_wanted.keys():
            cells = [key] if isinstance(key, str) else key
            self._is_wanted[key] = self._may_be_wanted(
                [cell.strip() for cell in cells], self.period
            )
        return list(map(self._is_wanted.__getitem__, keys))

    def passed_over(self) -> Times:
        return np.unique(np.array(self._other_times, "M8[m]"))

    def _time_cells(self, lines: list[str]) -> list[Any]:
        last, pick = max(self.places), operator.itemgetter(*self.places)
        rows: Iterable[list[str]]
        if self.separator == " " or any('"' in line for line in lines):
            rows = split_rows(lines, self.separator)
        else:
            rows = (line.split(self.separator, last + 1) for line in lines)
        with without_collection():
            return [pick(row) if len(row) > last else None for row in rows]

    def _may_be_wanted(self, cells: list[str], period: tuple[Time, Time]) -> bool:
        text = time_text(self.names, cells).lstrip("'")
        self.day_orders |= spellings.day_orders([text])
        orders: tuple[spellings.DayOrder, ...] = "day first", "month first"
        readings = []
        for order in orders[: 1 if text[:4].isdecimal() else 2]:
            with suppress(ValueError):
                readings.append(spellings.time(text, order))
        # Between blanks, a date and its clock are two cells, and only the date is seen here.
        start = period[0] - DAY if self.separator == " " else period[0]
        if not readings or any(start <= np.datetime64(time) <= period[1] for time in readings):
            return True
        self._other_times.append(readings[0])
        return False


@without_collection()
def _table(
    file: File, form: Form, header: Header, opening: list[str], part: _Numbered
) -> CellTable:
    """Return some numbered lines as a table. `opening` is the file's start, with the header."""
    body = bisect_right(part[0], header.line + 1)
    numbers, lines = part[0][body:], part[1][body:]
    width = len(header.names)
    if width * len(lines) > limits.TABLE_CELLS:
        raise InputError(f"more cells than the limit of {limits.TABLE_CELLS}", file=file)
    heading = opening[header.line : header.line + 1] if header.line >= 0 else []
    split = itertools.islice(split_rows([*heading, *lines], header.separator), len(heading), None)
    rows, row_numbers, notes = [], [], []
    below = opening[header.line + 1 : header.line + 2] if heading else []
    units = _row_of_units(header, next(split_rows(below, header.separator), []))
    for number, line, row in zip(numbers, lines, split, strict=True):
        text = "".join(row).strip()
        # Files joined end to end repeat their heading.
        if _is_blank(text) or line in heading or (units and number == header.line + 2):
            continue
        if width > 2 and not form.lenient and _is_note(row, text):
            notes.append(number)
        else:
            rows.append(row)
            row_numbers.append(number)
    if notes:
        warn(f"{file}: line {notes[0]} {_A_NOTE}")
    preamble = "\n".join(opening[: max(header.line, 0)])
    simulated = bool(_SIMULATED.search(preamble))
    table = CellTable(file, header, rows, row_numbers, form.lenient, preamble, simulated)
    table.units = units | form.columns.by_our_names(units_in(preamble))
    form.apply_to(table)
    table.fault([place for place, row in enumerate(rows) if _TOTAL.fullmatch(row[0])], _A_TOTAL)
    _pad_rows(table, width)
    return table


def _frame_table(file: HeldTable, form: Form) -> FrameTable | None:
    """Return a DataFrame's rows of data, or None if its column names are not the form's header."""
    header, missing = header_at(Start.of_columns(file), form.columns)
    if missing or form.header is not None:
        return None
    frame = file.frame
    is_numbered = frame.index.dtype.kind in "iu" and frame.index.is_unique
    numbers = frame.index.tolist() if is_numbered else list(range(len(frame)))
    table = FrameTable(file, header, [], numbers, form.lenient, "", file.simulated, frame=frame)
    units = _row_of_units(header, next(table.some_rows([0]))) if len(table) else {}
    table.units = units | form.columns.by_our_names(file.units)
    form.apply_to(table)
    heading = [str(name).strip() for name in frame.columns]
    may_have_notes = len(heading) > 2 and not form.lenient

    # A row's first cell shows whether the rest need be looked at.
    firsts, codes = table.distinct_cells(0)
    is_doubtful = [
        _is_blank(first) or first == heading[0] or (may_have_notes and _is_note([first, ""], first))
        for first in firsts
    ]
    doubtful = np.flatnonzero(np.array(is_doubtful)[codes]).tolist()
    is_data, notes = np.ones(len(table), bool), []
    is_data[:1] = not units
    for place, row in zip(doubtful, table.some_rows(doubtful), strict=True):
        if _is_blank(text := "".join(row)) or row == heading:
            is_data[place] = False
        elif may_have_notes and _is_note(row, text):
            is_data[place] = False
            notes.append(place)
    if notes:
        warn(f"{file}: {table.place(notes[0])} {_A_NOTE}")
    is_total = np.array([bool(_TOTAL.fullmatch(first)) for first in firsts])[codes]
    if not is_data.all():
        table.keep(is_data)
    table.fault(np.flatnonzero(is_total[is_data]).tolist(), _A_TOTAL)
    return table


def _row_of_units(header: Header, below: list[str]) -> dict[str, str]:
    """Return each column's unit, if the row below the header gives units and no values."""
    cells = [cell.strip(" ()[]") for cell in below]
    no_unit = {*spellings.MISSING_WORDS, "utc"}
    words = [cell for cell in cells if cell == "m" or cell.lower().strip(DASHES) not in no_unit]
    has_values = any(re.match(r"[-+.]?\d", word) for word in words)
    if len(cells) != len(header.names) or has_values or not words:
        return {}
    # The cell under a time or a station may say anything, as yyyy-mm-dd does.
    labels = {"station", *time_columns(header.names)}
    named = [pair for pair in zip(header.names, cells, strict=True) if pair[1] in words]
    units = [cell for name, cell in named if name not in labels]
    if 2 * sum(map(is_unit, units)) < max(len(units), 1):
        return {}
    return dict(named)


def _is_blank(text: str) -> bool:
    """Return whether a row's text is empty, or is a rule or a comment."""
    return not text.strip(DASHES) or text.startswith(("#", "```"))


def _is_note(row: list[str], text: str) -> bool:
    """Return whether a row is a remark. One word before empty cells is a station, not a remark."""
    return text == row[0].strip() and not text[0].isdigit() and (len(row) == 1 or " " in text)


def _pad_rows(table: CellTable, width: int) -> None:
    """Give every row the header's width, where that cannot shift a value to the wrong column."""
    if all(len(row) == width for row in table.rows):
        return
    named = max(place for place, name in enumerate(table.header.names, 1) if name)
    spells_out_gaps = any(
        len(row) >= named and row[named - 1].strip().lower() in spellings.MISSING_WORDS
        for row in table.rows
    )
    may_be_short = not spells_out_gaps and table.header.separator != " "
    if table.header.separator == " " and len(times := time_columns(table.header.names)) == 1:
        _rejoin_clocks(table, table.header.names.index(times[0]))
    uneven = [
        number
        for number, row in enumerate(table.rows)
        if "".join(row[width:]).strip() or (len(row) < named and not may_be_short)
    ]
    if uneven:
        table.fault(uneven, f"has {len(table.rows[uneven[0]])} cells, where the header has {width}")
    table.rows = [(row + [""] * width)[:width] for row in table.rows]


def _rejoin_clocks(table: CellTable, place: int) -> None:
    for row in table.rows:
        if len(row) > place + 1 and ":" in row[place + 1]:
            row[place : place + 2] = [f"{row[place]} {row[place + 1]}"]
