"""A table's cells as numbers, times and texts, however they were typed or saved."""

import functools
import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from attrs import define, field, frozen
from numpy.typing import NDArray

from formats.arrays import Bools, Floats, Texts, Times
from formats.errors import InputError, shown, warn
from formats.files import File
from formats.modern.cells import Cells
from formats.modern.stations import station_id
from formats.modern.tables import spellings
from formats.modern.tables.rows import Columns, Header
from formats.units import Unit, conversion

SENTINELS = (-9999.0, -8888.0, -999.9, -9999.9, -99999.0)
_ISO_TIME = re.compile(r"[1-9]\d{3}-\d\d-\d\d(?:[ T]\d\d:\d\d(?::00)?)?", re.A)
_PLAIN_NUMBER = re.compile(r"[-+]?\d{1,15}(?:\.\d\d?)?", re.A)
_SPREADSHEET_GUARD = re.compile(r"""^'|^="(.*)"$""")  # around digits, as in '01 and ="01"
_LONGEST_TEXT = 200
_ROWS_SHOWING_DECIMAL_MARK = 20_000
# Weather ship M, Nadi and Natal, whose names elsewhere mean missing. pandas writes NaN and NaT.
_REAL_STATIONS = ("M", "m", "NAN", "NAT")


def time_columns(names: Sequence[str]) -> list[str]:
    """Return the names of the columns that together give a row's time."""
    if "yyyymmdd" in names:
        return ["yyyymmdd"]
    if "day" in names and not {"time", "date", "year"} & set(names):
        return ["day"]
    if "time" in names or "date" in names:
        clock = "time" if "time" in names else "hour"
        return [name for name in ("date", clock) if name in names]
    return [name for name in ("year", "month", "day", "hour", "minute") if name in names]


def time_text(names: Sequence[str], cells: Sequence[str]) -> str:
    """Return the cells of a row's time columns as one text."""
    if names[0] == "year":
        year, month, day, hour, minute = [*cells, "", "", "", ""][:5]
        return f"{year}-{month:0>2}-{day:0>2} {hour:0>2}:{minute:0>2}"
    if len(cells) == 2 and len(cells[1]) > len("12:00:00 PM") and ":" not in cells[1][:3]:
        return cells[1]  # a whole time, beside a date that it repeats
    if len(cells) == 2 and len(cells[0]) > len("19-Sep-1991") and ":" in cells[0]:
        return cells[0]
    return " ".join(cells).strip()


def plain_text(cell: str) -> str:
    """Return a cell without a spreadsheet's guards, or "" if it is a word for missing."""
    bare = cell[:_LONGEST_TEXT]
    if bare.startswith(("'", "=")):
        bare = _SPREADSHEET_GUARD.sub(r"\1", bare)
    return "" if bare.lower() in spellings.MISSING_WORDS else bare


@frozen
class Form:
    """What a reader knows of a table before it opens it."""

    columns: Columns
    lenient: bool = False  # a row that cannot be read is marked as garbled, and is no error
    header: Header | None = None  # for a file that has none of its own; its line is then -1
    translate: Callable[[str], str] | None = None  # makes a row of a line in some other form
    of_days: bool = False  # its dates are calendar days, which no offset from UTC moves
    separators: str = ""  # its publisher's; with one of these, a point is always the decimal mark


@define(slots=False)
class CellTable:
    """A table's cells. An unreadable row is an error or, in a lenient form, is marked garbled."""

    file: File
    form: Form
    header: Header
    lines: list[int]  # the number of each row
    body: Cells = field(factory=lambda: Cells.of([]))  # every cell, row after row
    preamble: str = ""  # the lines above the header
    simulated: bool = False
    units: Mapping[str, str] = field(factory=dict)  # of the columns for which it declares one
    day_orders: frozenset[spellings.DayOrder] = frozenset()  # shown by rows that were passed over
    passed_over: Times = field(factory=lambda: np.array([], "M8[m]"))  # those rows' times
    short_rows: list[int] = field(factory=list)  # those whose last cells were left off
    garbled: Bools = field(init=False)
    first_fault: str = ""  # its place and cause

    def __attrs_post_init__(self) -> None:
        self.garbled = np.zeros(len(self.lines), bool)

    def __len__(self) -> int:
        return len(self.lines)

    def __contains__(self, name: str) -> bool:
        return name in self.header.names

    def place(self, row: int) -> str:
        """Return where a row is, for a message."""
        return f"line {self.lines[row]}"

    def cells_at(self, place: int) -> Cells:
        return self.body.take(slice(place, None, len(self.header.names))).edited(str.strip)

    def cells(self, name: str) -> Cells:
        """Return the column of this name. A column that the table lacks is blank."""
        places = [place for place, heading in enumerate(self.header.names) if heading == name]
        if not places:
            return Cells([""], np.zeros(len(self), np.int64))
        first, *others = map(self.cells_at, places)

        def conflicts(other: Cells) -> bool:
            if not any(other.texts):
                return False
            differs = other.converted(str, object) != first.converted(str, object)
            self.fault([row for row in self.short_rows if differs[row]], "is cut short")
            return bool(differs[~self.garbled].any())

        # A station may have both a name and a number; the first is then used.
        if name != "station" and any(map(conflicts, others)):
            line = f"line {self.header.line + 1}: " if self.header.line >= 0 else ""
            raise InputError(
                f"{line}two columns are {name}, with different values",
                file=self.file,
                advice="remove or rename one",
            )
        return first

    def texts(self, name: str) -> Texts:
        return self.cells(name).converted(plain_text, np.str_)

    def station_ids(self) -> Texts:
        def identifier(cell: str) -> str:
            return station_id(cell if cell in _REAL_STATIONS else plain_text(cell))

        return self.cells("station").converted(identifier, np.str_)

    def numbers(
        self, name: str, words: Mapping[str, float] | None = None, cells: Cells | None = None
    ) -> Floats:
        """Return a column, or its tidied `cells`, as numbers. `words` gives some cells' values."""
        known = dict.fromkeys(spellings.MISSING_WORDS, np.nan) | dict(words or {})

        def number(cell: str) -> float:
            if (word := cell.lower()) in known:
                return known[word]
            value = float(cell) if _PLAIN_NUMBER.fullmatch(cell) else self._number(cell)
            return np.nan if value in SENTINELS else value

        return self._parsed(name, cells or self.cells(name), number, "f8")

    def declared_unit(self, name: str, ours: str) -> Unit | None:
        """Return the conversion from a column's declared unit to ours, or None if it has none."""
        if name not in self.units or name not in self:
            return None
        if (unit := conversion(self.units[name], ours)) is None:
            raise InputError(
                f"{name} is in {shown(self.units[name])}, an unknown unit for it", file=self.file
            )
        return unit

    def times(self, name: str, cells: Cells | None = None) -> Times:
        """Return a column as times, or the given `cells` if several columns were joined."""
        cells, of_days = cells or self.cells(name), self.form.of_days
        if all(map(_ISO_TIME.fullmatch, cells.texts)):
            with suppress(ValueError):  # the slow way names the line
                return cells.converted(str, "M8[D]" if of_days else "M8[m]").astype("M8[m]")
        if any(map(spellings.SERIAL_DATE.fullmatch, cells.texts)):
            self.declared_unit(name, "a date")  # refuses a count of any other kind
            warn(f"{self.file}: {name} holds numbers, read as a spreadsheet's days since 1900")
        orders = spellings.day_orders(cells.texts) | self.day_orders
        if len(orders) > 1:
            raise InputError(
                f"{name} has the day first in some rows and the month in others", file=self.file
            )
        order = next(iter(orders), None)
        return self._parsed(
            name, cells, lambda cell: spellings.time(cell.lstrip("'"), order, of_days), "M8[m]"
        )

    def report_times(self) -> Times:
        """Return each row's time, from one column or from those of year, month and so on."""
        names = time_columns(self.header.names)
        if len(names) == 1 or (self.form.of_days and names[0] == "date"):
            return self.times(names[0])
        rows = zip(*(self.cells(name).tolist() for name in names), strict=True)
        return self.times("the date", Cells.of(time_text(names, row) for row in rows))

    def fault(self, rows: Sequence[int] | Bools, cause: str, fatal: bool = False) -> None:
        """Mark some rows as garbled, or raise an InputError if the form allows no bad row."""
        faulty = np.flatnonzero(rows).tolist() if isinstance(rows, np.ndarray) else list(rows)
        if not faulty:
            return
        message = f"{self.place(faulty[0])}: {cause}"
        if fatal or not self.form.lenient:
            raise InputError(message, file=self.file)
        self.garbled[faulty] = True
        self.first_fault = self.first_fault or message

    def _parsed(
        self, name: str, cells: Cells, parse: Callable[[str], Any], dtype: str
    ) -> NDArray[Any]:
        """Return the cells' values. A cell that cannot be parsed is a fault of its row."""
        errors: dict[str, ValueError] = {}

        def value(cell: str) -> Any:
            try:
                return parse(cell)
            except ValueError as error:
                errors[cell] = error
                return None

        values = cells.converted(value, dtype)
        if errors and (faulty := cells.converted(errors.__contains__, bool) & ~self.garbled).any():
            cell = cells[int(faulty.argmax())]
            # Such a fault in many rows is the file's, and skipping them would be a silent misread.
            fatal = isinstance(errors[cell], spellings.AmbiguousError) and bool(faulty.sum() > 1)
            self.fault(faulty, f"{name} {shown(cell)} {errors[cell]}", fatal)
        return values

    def _number(self, cell: str) -> float:
        cell = cell.removeprefix("'")
        if "," not in cell and (self.header.separator in self.form.separators or "." not in cell):
            return spellings.number(cell, ".")
        if len(marks := spellings.decimal_marks([cell]) or self._marks) == 1:
            return spellings.number(cell, next(iter(marks)))
        if self.header.separator == "," or not re.fullmatch(r"[-+]?\d+[.,]\d{3}", cell):
            return spellings.number(cell, ".")
        raise spellings.AmbiguousError(
            "is ambiguous: its point or comma may be decimal, or may group thousands"
        )

    @functools.cached_property
    def _marks(self) -> set[str]:
        """Return the decimal marks that the table's other cells show."""
        columns = map(self.cells_at, range(len(self.header.names)))
        tops = (column.take(slice(_ROWS_SHOWING_DECIMAL_MARK)) for column in columns)
        return spellings.decimal_marks(cell for top in tops for cell in top.texts)
