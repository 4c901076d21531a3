"""A table's cells as numbers, times and texts, however they were typed or saved."""

import functools
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from attrs import define, field

from formats.arrays import Bools, Floats, Texts, Times
from formats.errors import InputError, shown, warn
from formats.files import File
from formats.modern.stations import station_id
from formats.modern.tables import spellings
from formats.modern.tables.rows import Header
from formats.units import Unit, conversion

SENTINELS = (-9999.0, -8888.0, -999.9, -9999.9, -99999.0)
_ISO = re.compile(r"(?:[1-9]\d{3}-\d\d-\d\d(?:[ T]\d\d:\d\d)?\n)+", re.A)
_LONGEST_TEXT = 200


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


def _text(cell: str) -> str:
    """Return a cell without a spreadsheet's guards around digits, as in '01 and ="01"."""
    bare = re.sub(r"""^'|^="(.*)"$""", r"\1", cell[:_LONGEST_TEXT])
    return "" if bare.lower() in spellings.MISSING_WORDS else bare


@define(slots=False)
class CellTable:
    """A table's cells. An unreadable row is an error or, with `lenient`, is marked as garbled."""

    file: File
    header: Header
    rows: list[list[str]]
    lines: list[int]  # of each row
    lenient: bool
    preamble: str = ""  # the lines above the header
    simulated: bool = False
    day_orders: frozenset[spellings.DayOrder] = frozenset()  # shown by rows that were passed over
    passed_over: Times = field(factory=lambda: np.array([], "M8[m]"))  # those rows' times
    garbled: Bools = field(init=False)
    first_fault: str = ""  # its place and cause
    units: Mapping[str, str] = field(factory=dict)  # of the columns for which it declares one
    of_days: bool = False  # its dates are calendar days, which no offset from UTC moves
    as_published: bool = False  # in a layout whose specification makes a point the decimal mark

    def __attrs_post_init__(self) -> None:
        self.garbled = np.zeros(len(self.lines), bool)

    def __len__(self) -> int:
        return len(self.lines)

    def __contains__(self, name: str) -> bool:
        return name in self.header.names

    def place(self, row: int) -> str:
        """Return where a row is, for a message."""
        return f"line {self.lines[row]}"

    def cells_at(self, place: int) -> list[str]:
        return [row[place].strip() for row in self.rows]

    def some_rows(self, rows: slice) -> Iterable[list[str]]:
        return self.rows[rows]

    def cells(self, name: str) -> list[str]:
        places = [place for place, heading in enumerate(self.header.names) if heading == name]
        columns = list(map(self.cells_at, places))
        # A station may have both a name and a number; the first is then used.
        if name != "station" and any(other != columns[0] and any(other) for other in columns[1:]):
            line = f"line {self.header.line + 1}: " if self.header.line >= 0 else ""
            raise InputError(f"{line}two columns are {name}", file=self.file)
        return columns[0] if columns else [""] * len(self)

    def texts(self, name: str) -> Texts:
        return np.array(self._converted(name, _text, ""), np.str_)

    def station_ids(self) -> Texts:
        return np.array(
            self._converted("station", lambda cell: station_id(_text(cell)), ""), np.str_
        )

    def numbers(
        self, name: str, words: Mapping[str, float] | None = None, cells: list[str] | None = None
    ) -> Floats:
        """Return a column, or its tidied `cells`, as numbers. `words` gives some cells' values."""
        known = dict.fromkeys(spellings.MISSING_WORDS, np.nan) | dict(words or {})

        def number(cell: str) -> float:
            if (word := cell.lower()) in known:
                return known[word]
            value = self._number(cell.removeprefix("'"))
            return np.nan if value in SENTINELS else value

        return np.array(self._converted(name, number, np.nan, cells), np.float64)

    def declared_unit(self, name: str, ours: str) -> Unit | None:
        """Return the way from a column's declared unit to ours, or None if it declares none."""
        if name not in self.units or name not in self:
            return None
        if (unit := conversion(self.units[name], ours)) is None:
            raise InputError(
                f"{name} is in {shown(self.units[name])}, an unknown unit for it", file=self.file
            )
        return unit

    def times(self, name: str, cells: list[str] | None = None) -> Times:
        """Return a column as times, or the given `cells` if several columns were joined."""
        cells = self.cells(name) if cells is None else cells
        if _ISO.fullmatch("\n".join(distinct := set(cells)) + "\n"):
            try:
                return np.array(cells, "M8[D]" if self.of_days else "M8[m]").astype("M8[m]")
            except ValueError:
                pass  # the slow way names the line
        if any(map(spellings.SERIAL_DATE.fullmatch, distinct)):
            self.declared_unit(name, "a date")  # refuses a count of any other kind
            warn(f"{self.file}: {name} holds numbers, read as a spreadsheet's days since 1900")
        orders = spellings.day_orders(distinct) | self.day_orders
        if len(orders) > 1:
            raise InputError(
                f"{name} has the day first in some rows and the month in others", file=self.file
            )
        order = next(iter(orders), None)
        times = self._converted(
            name, lambda cell: spellings.time(cell.lstrip("'"), order, self.of_days), None, cells
        )
        return np.array(times, "M8[m]")

    def report_times(self) -> Times:
        """Return each row's time, from one column or from those of year, month and so on."""
        names = time_columns(self.header.names)
        if len(names) == 1 or (self.of_days and names[0] == "date"):
            return self.times(names[0])
        rows = zip(*map(self.cells, names), strict=True)
        return self.times("the date", [time_text(names, row) for row in rows])

    def fault(self, rows: Sequence[int], cause: str) -> None:
        if not len(rows):
            return
        message = f"{self.place(rows[0])}: {cause}"
        if not self.lenient:
            raise InputError(message, file=self.file)
        self.garbled[list(rows)] = True
        self.first_fault = self.first_fault or message

    def _converted(
        self, name: str, convert: Callable[[str], Any], unread: Any, cells: list[str] | None = None
    ) -> list[Any]:
        if cells is None and name not in self:
            return [convert("")] * len(self)
        cells = self.cells(name) if cells is None else cells
        values, causes = {}, {}
        for cell in dict.fromkeys(cells):
            try:
                values[cell] = convert(cell)
            except ValueError as error:
                values[cell], causes[cell] = unread, error
        faulty = [row for row, cell in enumerate(cells) if cell in causes] if causes else []
        if rows := [row for row in faulty if not self.garbled[row]]:
            cause = f"{name} {shown(cells[rows[0]])} {causes[cells[rows[0]]]}"
            # A fault in most rows is the file's, and skipping them would be a silent misread.
            if isinstance(causes[cells[rows[0]]], spellings.AmbiguousError) and len(rows) > 1:
                self.lenient = False
            self.fault(rows, cause)
        return list(map(values.__getitem__, cells))

    def _number(self, cell: str) -> float:
        if self.as_published and "," not in cell:
            return spellings.number(cell, ".")
        if own := spellings.decimal_marks([cell]):
            return spellings.number(cell, own.pop())
        if not ("," in cell or "." in cell):
            return spellings.number(cell, ".")
        if len(self._marks) == 1:
            return spellings.number(cell, next(iter(self._marks)))
        if self.header.separator == "," or not re.fullmatch(r"[-+]?\d+[.,]\d{3}", cell):
            return spellings.number(cell, ".")
        raise spellings.AmbiguousError(
            "is ambiguous: its mark may be decimal or may group thousands"
        )

    @functools.cached_property
    def _marks(self) -> set[str]:
        rows = self.some_rows(slice(20_000))
        return spellings.decimal_marks({cell.strip() for row in rows for cell in row})
