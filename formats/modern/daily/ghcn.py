"""GHCN-Daily as a .dly file, and as a row for each value."""

import re

import numpy as np

from formats.arrays import Bools, Floats, Times
from formats.errors import InputError, shown
from formats.files import File
from formats.modern.cells import Cells
from formats.modern.daily.reports import FASTEST_WINDS, Daily
from formats.modern.hints import Hints
from formats.modern.stations import PLACE_ALIASES
from formats.modern.tables.rows import Columns, Header, has_columns
from formats.modern.tables.table import Form, plain_text
from formats.modern.tables.table_file import read_table
from formats.modern.text import Start, read_lines
from formats.units import KNOTS_PER_MPH, KNOTS_PER_MS, MM_PER_INCH, TRACE_IN, fahrenheit

BY_VALUE = Columns(
    "a list of daily values",
    required=[["station"], ["date"], ["element"], ["value"]],
    aliases={**PLACE_ALIASES, "value": ("data_value",)},
)
_VALUE_COLUMNS = ["station", "date", "element", "value", "m_flag", "q_flag", "s_flag", "obs_time"]
_VALUE_LINE = re.compile(r'"?\w{11}"?([,;\t])\d{8}\1"?\w{4}"?\1', re.A)
_DLY_LINE = re.compile(r"\w{11}\d{4}(0[1-9]|1[0-2])[A-Z][\w*#]{3}[ \d-]{4}\d", re.A)
_DLY_WIDTH = 21 + 31 * 8
_DLY_LETTERS = re.compile(f"[ -~]{{{_DLY_WIDTH}}}")
_SPEEDS = ("AWND", *(f"WS{kind}" for kind in FASTEST_WINDS))
ELEMENT = re.compile(rf"TMAX|TMIN|PRCP|SNOW|AWND|AWDR|WT\d\d|W[DS]({'|'.join(FASTEST_WINDS)})")


def is_dly(start: Start) -> bool:
    return start.has_line(_DLY_LINE)


def is_by_value(start: Start) -> bool:
    return start.has_line(_VALUE_LINE, within=1) or has_columns(start, BY_VALUE)


def converted(element: str, values: Floats, system: str) -> Floats:
    """Return the values in °F, inches or knots. Even in tenths, snow is given in whole mm."""
    if system == "tenths" and element in ("TMAX", "TMIN", "PRCP", *_SPEEDS):
        values = values / 10
    if element in _SPEEDS:
        return values * (KNOTS_PER_MPH if system == "F" else KNOTS_PER_MS)
    if element in ("PRCP", "SNOW"):
        return values / (1 if system == "F" else MM_PER_INCH)
    return fahrenheit(values) if element in ("TMAX", "TMIN") and system != "F" else values


def _from_values(
    file: File, station: Cells, days: Times, element: Cells, value: Floats, trace: Bools
) -> Daily:
    """Return a row for each station and day, from a row for each value.

    Of the measurement flags, only T for a trace changes a value. P, "missing presumed zero", is
    NCEI's finding that a blank on the observer's form was a dry day, so that zero stands.
    """
    names, number = station.unique()
    keys = number * 10**8 + days.astype("M8[D]").astype(np.int64) + 10**7
    distinct, first, row = np.unique(keys, return_index=True, return_inverse=True)
    elements = {}
    for name in filter(ELEMENT.fullmatch, element.texts):
        own = np.flatnonzero(element.converted(name.__eq__, bool))
        is_trace = trace[own] & (value[own] == 0) & (name in ("PRCP", "SNOW"))
        elements[name] = np.full(len(distinct), np.nan)
        elements[name][row[own]] = np.where(
            is_trace, TRACE_IN, converted(name, value[own], "tenths")
        )
    return Daily.checked(file, names[number[first]], days[first], elements)


def read_dly(file: File, _hints: Hints) -> Daily:
    numbers, lines = [], []
    for number, line in enumerate(read_lines(file), 1):
        padded = line.rstrip().ljust(_DLY_WIDTH)
        if _DLY_LINE.match(line) and _DLY_LETTERS.fullmatch(padded):
            if ELEMENT.fullmatch(line[17:21]):
                numbers.append(number)
                lines.append(padded)
        elif line.strip():
            raise InputError(
                f"line {number}: not in GHCN-Daily's columns: {shown(line)}", file=file
            )
    # A day has eight letters: five for its value, and three flags. They sort fastest as a number.
    typed = "".join(line[21:] for line in lines).encode()
    slots = np.frombuffer(typed, "S1").reshape(-1, 31, 8)
    distinct, places = np.unique(np.frombuffer(typed, np.uint64), return_inverse=True)
    figures = distinct.view("S8").astype("S5").tolist()
    values = np.array(
        [float(text) if re.fullmatch(rb" *-?\d+", text) else np.nan for text in figures]
    )
    values = values[places].reshape(-1, 31)
    if np.isnan(values).any():
        row, day = np.argwhere(np.isnan(values))[0]
        raise InputError(
            f"line {numbers[row]}: day {day + 1} has no number; the file may be truncated",
            file=file,
        )
    months = np.array([f"{line[11:15]}-{line[15:17]}" for line in lines], "M8[M]")[:, None]
    days = months.astype("M8[D]") + np.arange(31).astype("m8[D]")
    kept = (values != -9999) & (days < (months + np.timedelta64(1, "M")).astype("M8[D]"))
    rows = kept.nonzero()[0]
    station = Cells.of(line[:11] for line in lines).take(rows)
    element = Cells.of(line[17:21] for line in lines).take(rows)
    values[slots[..., 6] != b" "] = np.nan  # failed quality control
    trace = slots[..., 5] == b"T"
    return _from_values(file, station, days[kept], element, values[kept], trace[kept])


def read_by_value(file: File, _hints: Hints) -> Daily:
    bare = _VALUE_LINE.match(Start.of(file).lines[0])
    header = Header(-1, bare[1], _VALUE_COLUMNS) if bare else None
    table = read_table(file, Form(BY_VALUE, header=header, of_days=True, separators=","))
    table.declared_unit("value", "tenths")  # refuses any, since one unit cannot suit every element
    values = np.where(table.cells("q_flag").converted(bool, bool), np.nan, table.numbers("value"))
    element = table.cells("element").edited(plain_text).edited(str.upper)
    trace = table.texts("m_flag") == "T"
    station = Cells.of(table.station_ids().tolist())
    return _from_values(file, station, table.times("date"), element, values, trace)
