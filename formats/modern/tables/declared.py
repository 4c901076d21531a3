"""A table layout as a declaration: its columns, their units, and their missing values."""

import functools
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from attrs import define, evolve, field, frozen

from formats.arrays import DAY, Bools, Floats, Texts, Times
from formats.files import File
from formats.modern.cells import Cells
from formats.modern.hints import Hints
from formats.modern.records import Reports
from formats.modern.stations import PLACE_ALIASES
from formats.modern.tables.rows import Columns, Header, has_columns
from formats.modern.tables.table import CellTable, Form, plain_text
from formats.modern.tables.table_file import read_in_parts, read_table
from formats.modern.text import Start
from formats.units import AS_GIVEN, TRACE_IN, Unit

Values: TypeAlias = dict[str, Floats]

TRACE_WORDS = {"t": TRACE_IN, "trace": TRACE_IN}
VARIABLE_WIND = {"vrb": np.nan, "var": np.nan, "999": np.nan}
TIME_ALIASES = {"time": ("valid", "valid_utc", "validutc", "datetime", "date_time", "time_utc")}
_UNITS_OF_ELEMENTS = {"TM": "f", "PR": "in", "SN": "in", "WS": "kt", "WD": "deg"}


def our_unit(value: str) -> str:
    """Return the unit in which we keep a value, by the ending of our name or by GHCN's name."""
    if value.isupper():
        return {"AWND": "kt", "AWDR": "deg"}.get(value) or _UNITS_OF_ELEMENTS.get(value[:2], "")
    return "deg" if value in ("lat", "lon") else value.rpartition("_")[2]


@frozen
class Column:
    name: str
    unit: Unit = AS_GIVEN
    missing: tuple[float, ...] = ()  # the layout's own codes
    words: Mapping[str, float] = field(factory=dict)  # cells that stand for a value in our unit
    flag: str = ""  # the column that says whether the value passed its checks
    failed: str = ""  # a pattern for the flags of values that did not

    def read(self, table: CellTable, value: str, cells: Cells | None = None) -> Floats:
        """Return the column as one of our values. A unit that the table declares comes first."""
        unit = table.declared_unit(self.name, our_unit(value)) or self.unit
        numbers = table.numbers(self.name, dict.fromkeys(self.words, np.nan), cells)
        values = unit(np.where(np.isin(numbers, self.missing), np.nan, numbers))
        if self.words:
            typed = (cells or table.cells(self.name)).edited(str.lower)
            for word, meaning in self.words.items():
                values[typed.converted(word.__eq__, bool)] = meaning
        if self.flag and self.flag in table:
            flags = table.cells(self.flag).edited(plain_text)
            values[flags.converted(re.compile(self.failed).fullmatch, bool)] = np.nan
        return values


PLACE = {"lat": Column("lat"), "lon": Column("lon"), "elevation_m": Column("elevation")}


def first_present(
    table: CellTable, value: str, choices: Column | Sequence[Column]
) -> Floats | None:
    for column in [choices] if isinstance(choices, Column) else choices:
        if column.name in table:
            return column.read(table, value)
    return None


@define
class Rows:
    """The values read from a table, which a layout may adjust before they become reports."""

    table: CellTable
    station: Texts
    time: Times
    values: Values
    kept: Bools
    hints: Hints
    notes: list[str] = field(factory=list)

    def note_unused(self, like: str, consequence: str) -> None:
        """Note any columns whose names match a pattern, since they may hold what was not found."""
        if names := [name for name in self.table.header.names if re.search(like, name)][:3]:
            noun, verb = ("columns", "are") if names[1:] else ("column", "is")
            self.notes.append(f"its {noun} {' and '.join(names)} {verb} not used, {consequence}")


def _blank_missing_stations(rows: Rows) -> None:
    """Take the name M to mean missing if it is in two places at once, as no weather ship is."""
    is_m = rows.station == "M"
    if is_m.any() and {"lat", "lon"} <= rows.values.keys():
        sites = np.column_stack([rows.time.astype(float), rows.values["lat"], rows.values["lon"]])
        sites = np.unique(sites[is_m & np.isfinite(sites).all(axis=1)], axis=0)
        if len(np.unique(sites[:, 0])) < len(sites):
            rows.station[is_m] = ""


@frozen(slots=False)
class TableLayout:
    name: str
    record: type[Reports]
    needs: str  # the columns that tell it from others, with | between alternatives
    values: Mapping[str, Column | Sequence[Column]]  # by our names; the first found is read
    aliases: Mapping[str, Sequence[str]] = field(factory=dict)
    finish: Callable[[Rows], None] | None = None  # whatever the declaration cannot say
    header: Header | None = None  # for a file with none, which `recognise` must then know
    recognise: Callable[[Start], bool] | None = None
    translate: Callable[[str], str] | None = None
    local_times: bool = False  # until `finish` makes them UTC
    separators: str = ""  # those of its specification; a table that people type has none
    review: Callable[[Any], Reports] | None = None  # whatever takes all the reports to judge
    # For a value that may be misnamed: a pattern for such names, and the right ones.
    misnamed: Mapping[str, tuple[str, str]] = field(factory=dict)

    @functools.cached_property
    def columns(self) -> Columns:
        required = [choices.split("|") for choices in self.needs.split()]
        aliases = {**PLACE_ALIASES, **TIME_ALIASES}
        for name, others in self.aliases.items():
            aliases[name] = (*aliases.get(name, ()), *others)
        return Columns(self.name, required, aliases)

    def fits(self, start: Start) -> bool:
        return self.recognise(start) if self.recognise else has_columns(start, self.columns)

    def read(self, file: File, hints: Hints) -> Reports:
        """Return the reports. A garbled row is skipped in hourly tables, and fails others."""
        hourly = self.record.kind == "surface"
        daily = self.record.kind == "daily"
        form = Form(self.columns, hourly, self.header, self.translate, daily, self.separators)
        if not hourly:
            return self._reports(read_table(file, form), hints)
        period = hints.period
        if period and self.local_times:
            period = period[0] - DAY, period[1] + DAY
        parts, fault = [], ""
        for table in read_in_parts(file, form, period):
            parts.append(self._reports(table, hints))
            fault = fault or table.first_fault
        reports = self.record.joined(parts).warn_of_garbled(file, fault)
        return self.review(reports) if self.review else reports

    def _reports(self, table: CellTable, hints: Hints) -> Reports:
        time = table.report_times()
        station = (
            table.station_ids() if "station" in table else np.full(len(table), table.file.stem)
        )
        values = {}
        for name, choices in {**PLACE, **self.values}.items():
            if (column := first_present(table, name, choices)) is not None:
                values[name] = column
        rows = Rows(table, station, time, values, np.ones(len(table), bool), hints)
        _blank_missing_stations(rows)
        if self.finish:
            self.finish(rows)
        for name, (like, right) in self.misnamed.items():
            if name not in rows.values:
                rows.note_unused(like, f"and it has no column {right}")
        if table.form.lenient:
            table.fault(rows.station == "", "has no station")
        kept = rows.kept & ~table.garbled
        chosen = {name: column[kept] for name, column in rows.values.items()}
        return evolve(
            self.record.checked(table.file, rows.station[kept], rows.time[kept], chosen),
            garbled=int((rows.kept & table.garbled).sum()),
            simulated=table.simulated,
            notes=tuple(rows.notes),
            passed_over=table.passed_over,
        )
