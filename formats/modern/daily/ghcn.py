"""GHCN-Daily as a .dly file, and as a row for each value."""

import re

import numpy as np

from formats.arrays import Bools, Floats, Texts, Times
from formats.errors import InputError, shown
from formats.files import File
from formats.modern.daily.reports import FASTEST_WINDS, Daily, from_elements
from formats.modern.hints import Hints
from formats.modern.stations import PLACE_ALIASES
from formats.modern.tables.rows import Columns, Header, has_columns
from formats.modern.tables.table_file import Form, read_table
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
_SPEEDS = ("AWND", *(f"WS{kind}" for kind in FASTEST_WINDS))
ELEMENT = re.compile(rf"TMAX|TMIN|PRCP|SNOW|AWND|AWDR|WT\d\d|W[DS]({'|'.join(FASTEST_WINDS)})")


def is_dly(start: Start) -> bool:
    return start.has_line(_DLY_LINE)


def is_by_value(start: Start) -> bool:
    return start.has_line(_VALUE_LINE, within=1) or has_columns(start, BY_VALUE)


def converted(element: str, values: Floats, trace: Bools, system: str) -> Floats:
    """Return the values in °F, inches or knots. Even in tenths, snow is given in whole mm."""
    if system == "tenths" and element in ("TMAX", "TMIN", "PRCP", *_SPEEDS):
        values = values / 10
    if element in _SPEEDS:
        return values * (KNOTS_PER_MPH if system == "F" else KNOTS_PER_MS)
    if element in ("PRCP", "SNOW"):
        return np.where(
            trace & (values == 0), TRACE_IN, values / (1 if system == "F" else MM_PER_INCH)
        )
    return fahrenheit(values) if element in ("TMAX", "TMIN") and system != "F" else values


def _from_values(
    file: File, station: Texts, days: Times, element: Texts, value: Floats, trace: Bools
) -> Daily:
    stations, number = np.unique(station, return_inverse=True)
    keys = number * 10**8 + days.astype("M8[D]").astype(np.int64) + 10**7
    distinct, first, row = np.unique(keys, return_index=True, return_inverse=True)
    elements = {}
    for name in filter(ELEMENT.fullmatch, np.unique(element).tolist()):
        is_element = element == name
        elements[name] = np.full(len(distinct), np.nan)
        elements[name][row[is_element]] = converted(
            name, value[is_element], trace[is_element], "tenths"
        )
    return from_elements(file, stations[number[first]], days[first].astype("M8[m]"), elements)


def read_dly(file: File, _hints: Hints) -> Daily:
    lines = []
    for number, line in enumerate(read_lines(file), 1):
        padded = line.rstrip().ljust(_DLY_WIDTH)
        if _DLY_LINE.match(line) and re.fullmatch("[ -~]{269}", padded):
            if ELEMENT.fullmatch(line[17:21]):
                lines.append((number, padded))
        elif line.strip():
            raise InputError(
                f"line {number}: not in GHCN-Daily's columns: {shown(line)}", file=file
            )
    letters = np.frombuffer("".join(text for _, text in lines).encode(), "S1").reshape(
        -1, _DLY_WIDTH
    )
    slots = letters[:, 21:].reshape(-1, 31, 8)
    typed = slots[..., :5].copy().view("S5")[..., 0]
    distinct, places = np.unique(typed, return_inverse=True)
    numbers = np.array(
        [float(figures) if re.fullmatch(rb" *-?\d+", figures) else np.nan for figures in distinct]
    )
    values = numbers[places].reshape(typed.shape)
    if np.isnan(values).any():
        row, day = np.argwhere(np.isnan(values))[0]
        raise InputError(
            f"line {lines[row][0]}: day {day + 1} has no number; it may be truncated", file=file
        )
    months = np.array([f"{text[11:15]}-{text[15:17]}" for _, text in lines], "M8[M]")[:, None]
    days = months.astype("M8[D]") + np.arange(31).astype("m8[D]")
    kept = (values != -9999) & (days.astype("M8[M]") == months)
    rows = kept.nonzero()[0]
    station = np.array([text[:11] for _, text in lines], np.str_)[rows]
    element = np.array([text[17:21] for _, text in lines], np.str_)[rows]
    values[slots[..., 6] != b" "] = np.nan  # failed quality control
    trace = slots[..., 5] == b"T"
    return _from_values(file, station, days[kept], element, values[kept], trace[kept])


def read_by_value(file: File, _hints: Hints) -> Daily:
    bare = _VALUE_LINE.match(Start.of(file).lines[0])
    header = Header(-1, bare[1], _VALUE_COLUMNS) if bare else None
    table = read_table(file, Form(BY_VALUE, header=header, of_days=True, separators=","))
    table.declared_unit("value", "tenths")  # refuses any, since one unit cannot suit every element
    failed = np.array([bool(flag) for flag in table.cells("q_flag")], bool)
    values = np.where(failed, np.nan, table.numbers("value"))
    element = np.char.upper(table.texts("element"))
    trace = table.texts("m_flag") == "T"
    return _from_values(file, table.station_ids(), table.times("date"), element, values, trace)
