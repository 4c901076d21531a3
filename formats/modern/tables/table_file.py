"""Reading a table from a file or a DataFrame: whole, or only for the times that are needed."""

import functools
import itertools
import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from attrs import define, evolve, field

from formats import limits
from formats.arrays import Time
from formats.errors import InputError, warn
from formats.files import File
from formats.memory import HeldTable
from formats.modern.cells import Cells
from formats.modern.tables import spellings
from formats.modern.tables.frame_table import FrameTable
from formats.modern.tables.period_filter import PeriodFilter
from formats.modern.tables.rows import DASHES, Header, find_header, header_at, split_rows, units_in
from formats.modern.tables.table import CellTable, Form, time_columns
from formats.modern.text import BLOCK_CHARACTERS, Start, line_blocks, read_lines
from formats.units import is_unit

# Cells are counted, and not bytes, so that a table is large alike as a file and as a DataFrame.
_LARGE_CELLS = 1_000_000
_MOST_BLOCKS_AHEAD = 8  # a longer file is large, however few its cells
_ROWS_AT_ONCE = 100_000
_TOTAL = re.compile(r"((grand |sub-?)?totals?|average|summe|gesamt):?|(sum|mean):", re.I)
_SIMULATED = re.compile(r"^#\s*simulated\b", re.I | re.M)


def read_table(file: File, form: Form) -> CellTable:
    if (whole := _frame_table(file, form)) is not None:
        return whole
    lines = read_lines(file)
    header = _header(file, form, lines)
    return _text_table(file, form, header, lines, range(1, len(lines) + 1), lines)


def read_in_parts(file: File, form: Form, period: tuple[Time, Time] | None) -> Iterator[CellTable]:
    """Yield the table in parts. A large one gives only the period's rows."""
    if (whole := _frame_table(file, form)) is not None:
        if period and whole.frame.size > _LARGE_CELLS:
            whole.keep_period(*period)
        yield whole
        return
    blocks = line_blocks(file)
    ahead = [next(blocks)]
    opening = ahead[0][1][:1000]
    header = _header(file, form, opening)

    def is_large() -> bool:
        rows = sum(len(lines) - lines.count("") for _, lines in ahead) - (header.line + 1)
        return rows * len(header.names) > _LARGE_CELLS or len(ahead) > _MOST_BLOCKS_AHEAD

    while not is_large() and (block := next(blocks, None)):
        ahead.append(block)
    selector = PeriodFilter(header, period if is_large() else None)
    numbers: list[int] = []
    kept: list[str] = []

    def part() -> CellTable:
        table = _text_table(file, form, header, opening, numbers, kept)
        table.day_orders, table.passed_over = frozenset(selector.day_orders), selector.passed_over()
        return table

    for first, lines in itertools.chain(ahead, blocks):
        if len(kept) > _ROWS_AT_ONCE or sum(map(len, kept)) > 2 * BLOCK_CHARACTERS:
            yield part()
            numbers, kept = [], []
        if form.translate:
            lines = list(map(form.translate, lines))
        wanted = selector.wanted(lines)
        numbers += itertools.compress(range(first, first + len(lines)), wanted)
        kept += itertools.compress(lines, wanted)
    yield part()


def _header(file: File, form: Form, lines: Sequence[str]) -> Header:
    if form.header is None:
        header, missing = find_header(lines, form.columns)
        if missing:
            raise InputError(
                f"not {form.columns.what}: no column is called {' or '.join(missing)}", file=file
            )
        return header
    if form.header.separator == ",":  # a spreadsheet may have saved it with another
        return evolve(form.header, separator=next((m for m in ";\t" if m in lines[0]), ","))
    return form.header


@define
class _RowFilter:
    """Tells rows of data from empty rows, rules, comments, notes, and repeats of the header."""

    heading: list[str]  # the header's cells; files joined end to end repeat them
    finds_notes: bool
    notes: list[int] = field(factory=list)  # their line numbers

    def is_doubtful(self, first_cell: str) -> bool:
        """Return whether a whole row that starts so may be other than data."""
        first = first_cell.strip()
        if self.heading and first == self.heading[0]:
            return True
        return not first[:1].isdigit() and (_is_blank(first) or self._is_note([first, ""], first))

    def is_data(self, number: int, row: list[str]) -> bool:
        text = "".join(row).strip()
        if _is_blank(text) or [cell.strip() for cell in row] == self.heading:
            return False
        if is_note := self._is_note(row, text):
            self.notes.append(number)
        return not is_note

    def finish(self, table: CellTable, word_for_row: str) -> None:
        """Warn of the notes that were left out of the table, and find a spreadsheet's totals."""
        if self.notes:
            place = f"{word_for_row} {self.notes[0]}"
            warn(f"{table.file}: {place} has a single cell, so it is skipped as a note")
        totals = table.cells_at(0).converted(_TOTAL.fullmatch, bool)
        table.fault(totals, "is a spreadsheet's total, not a station")

    def _is_note(self, row: list[str], text: str) -> bool:
        """Return whether a row is a remark. One word before empty cells is a station."""
        is_lone_text = self.finds_notes and text == row[0].strip() and not text[0].isdigit()
        return is_lone_text and (len(row) == 1 or " " in text)


def _is_blank(text: str) -> bool:
    """Return whether a row's text is empty, or is a rule or a comment."""
    return not text.strip(DASHES) or text.startswith(("#", "```"))


def _text_table(
    file: File,
    form: Form,
    header: Header,
    opening: list[str],
    numbers: Sequence[int],
    lines: list[str],
) -> CellTable:
    """Return some numbered lines as a table. `opening` is the file's start, with the header."""
    width = len(header.names)
    heading = opening[header.line : header.line + 1] if header.line >= 0 else []
    below = opening[header.line + 1 : header.line + 2] if heading else []
    units = _row_of_units(header, next(split_rows(below, header.separator), []))
    start = bisect_right(numbers, header.line + (2 if units else 1))
    if width * (len(lines) - start) > limits.TABLE_CELLS:
        raise InputError(f"more cells than the limit of {limits.TABLE_CELLS}", file=file)
    split = split_rows([*heading, *lines[start:]], header.separator)
    heading_cells = [cell.strip() for cell in next(split)] if heading else []
    row_filter = _RowFilter(heading_cells, finds_notes=width > 2 and not form.lenient)
    row_numbers: list[int] = []
    odd_widths: dict[int, int] = {}  # by row

    # The rows pass through one at a time, since keeping them all takes several times as long.
    def data_rows() -> Iterator[list[str]]:
        is_doubtful = functools.cache(row_filter.is_doubtful)
        for number, row in zip(numbers[start:], split, strict=True):
            if (len(row) == width and not is_doubtful(row[0])) or row_filter.is_data(number, row):
                row_numbers.append(number)
                yield row

    def padded(rows: Iterable[list[str]]) -> Iterator[list[str]]:
        for place, row in enumerate(rows):
            if len(row) != width:
                if len(row) < width or "".join(row[width:]).strip():
                    odd_widths[place] = len(row)
                row = (row + [""] * width)[:width]
            yield row

    body = Cells.of(itertools.chain.from_iterable(padded(_with_whole_times(data_rows(), header))))
    preamble = "\n".join(opening[: max(header.line, 0)])
    table = CellTable(file, form, header, row_numbers, body, preamble)
    table.simulated = bool(_SIMULATED.search(preamble))
    table.units = units | form.columns.by_our_names(units_in(preamble))
    row_filter.finish(table, "line")
    if odd_widths:
        _fault_uneven_rows(table, odd_widths)
    return table


def _with_whole_times(rows: Iterable[list[str]], header: Header) -> Iterable[list[str]]:
    """Return the rows with each date and clock in one cell, if splitting at blanks parted them."""
    if header.separator != " " or len(times := time_columns(header.names)) != 1:
        return rows
    rows, place = list(rows), header.names.index(times[0])
    if any(len(row) != len(header.names) for row in rows):
        for row in rows:
            if len(row) > place + 1 and ":" in row[place + 1]:
                row[place : place + 2] = [f"{row[place]} {row[place + 1]}"]
    return rows


def _fault_uneven_rows(table: CellTable, odd_widths: dict[int, int]) -> None:
    """Mark the rows that are too long, or so short that a value may be in the wrong column."""
    width = len(table.header.names)
    named = max(place for place, name in enumerate(table.header.names, 1) if name)
    table.short_rows = [row for row, count in odd_widths.items() if count < named]
    # A table that spells out a gap in its last column would not leave such cells off.
    gaps = table.cells_at(named - 1).converted(
        lambda cell: cell.lower() in spellings.MISSING_WORDS, bool
    )
    spells_out_gaps = np.delete(gaps, table.short_rows).any()
    least = named if spells_out_gaps or table.header.separator == " " else 0
    if uneven := [row for row, count in odd_widths.items() if not least <= count <= width]:
        table.fault(uneven, f"has {odd_widths[uneven[0]]} cells, where the header has {width}")


def _frame_table(file: File, form: Form) -> FrameTable | None:
    """Return a DataFrame's rows of data; None for a file, or if its columns are not the form's."""
    if not isinstance(file, HeldTable) or form.header is not None:
        return None
    header, missing = header_at(Start.of_columns(file), form.columns)
    if missing:
        return None
    frame = file.frame
    is_numbered = frame.index.dtype.kind in "iu" and frame.index.is_unique
    numbers = frame.index.tolist() if is_numbered else list(range(len(frame)))
    table = FrameTable(file, form, header, numbers, simulated=file.simulated, frame=frame)
    units = _row_of_units(header, table.rows_at([0])[0]) if len(table) else {}
    table.units = units | form.columns.by_our_names(file.units)
    heading = [str(name).strip() for name in frame.columns]
    row_filter = _RowFilter(heading, finds_notes=len(heading) > 2 and not form.lenient)
    doubtful = np.flatnonzero(table.cells_at(0).converted(row_filter.is_doubtful, bool)).tolist()
    is_data = np.ones(len(table), bool)
    is_data[:1] = not units
    for place, row in zip(doubtful, table.rows_at(doubtful), strict=True):
        is_data[place] &= row_filter.is_data(numbers[place], row)
    if not is_data.all():
        table.keep(is_data)
    row_filter.finish(table, "row")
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
