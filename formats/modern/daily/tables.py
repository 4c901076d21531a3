"""Daily weather in tables with a row for each day. Values go by GHCN's names for its elements."""

import re
from collections.abc import Mapping

import numpy as np
from attrs import evolve

from formats.arrays import Bools, Floats
from formats.modern.daily.ghcn import ELEMENT
from formats.modern.daily.reports import Daily
from formats.modern.daily.units import SYSTEMS, evident_system, in_our_units, without_codes
from formats.modern.stations import station_id
from formats.modern.tables.declared import Column, Rows, TableLayout, Values, our_unit
from formats.modern.tables.rows import Header
from formats.modern.tables.table import CellTable
from formats.modern.text import Start
from formats.units import (
    KILOMETRES_AN_HOUR,
    METRES_A_SECOND,
    TRACE_IN,
    Unit,
    fahrenheit,
    millimetres,
    tenths,
)

# GHCN's columns, and anyone's own table: each name may end in its unit.
_WITH_UNIT = re.compile(r"(tmax|tmin)_(?:deg_?)?([fc])|(prcp|snow)_(in|mm)")
_SYSTEM_OF = {"f": "F", "in": "F", "c": "C", "mm": "C"}
_SHOW_THE_UNITS = ("TMAX", "TMIN", "PRCP")
_OTHER_NAMES = {
    f"t{end}{unit}": [
        f"{name}{unit}"
        for word in ("t", "temp", "temperature")
        for name in (f"{word}_{end}", f"{end}_{word}")
    ]
    for end in ("max", "min")
    for unit in ("", "_f", "_c")
}
# Hourly tables use these words too, so they do not make a table daily.
_RAIN = re.compile("^precip(itation)?")


def _typed_values(table: CellTable, name: str) -> tuple[Floats, Bools]:
    """Return a column, with NaN where quality control failed, and which values are traces."""
    falls = name.startswith(("prcp", "precip", "snow"))
    values = table.numbers(name, {"t": -np.inf, "trace": -np.inf} if falls else None)
    trace = values == -np.inf
    if f"{name}_attributes" in table:
        flags = table.cells(f"{name}_attributes")  # of measurement, quality and source
        trace |= flags.converted(lambda cell: cell.split(",")[0].strip() == "T", bool)
        failed = flags.converted(lambda cell: f"{cell},".split(",")[1].strip(), bool)
        values = np.where(failed, np.nan, values)
    return np.where(values == -np.inf, 0, values), trace


def _finish_by_day(rows: Rows) -> None:
    table, stated, typed, traces, declared = rows.table, {}, {}, {}, {}
    has_prcp = any(name.startswith("prcp") for name in table.header.names)
    for name in table.header.names:
        usual = name if has_prcp else _RAIN.sub("prcp", name)
        suffix = _WITH_UNIT.fullmatch(usual)
        if suffix or ELEMENT.fullmatch(usual.upper()):
            element = usual[:4].upper()
            typed[element], traces[element] = _typed_values(table, name)
            if our_unit(element) and (unit := table.declared_unit(name, our_unit(element))):
                declared[element] = unit
                if system := _system_with(element, unit):
                    stated[element] = system
            elif suffix:
                stated[element] = _SYSTEM_OF[suffix[2] or suffix[4]]
    the_rest = {element: typed[element] for element in typed if element not in declared}
    system = _system_of_the_rest(rows, stated, the_rest) if any(map(our_unit, the_rest)) else "F"
    for element, values in typed.items():
        if element in declared:
            ours = without_codes(element, values, declared[element](values))
        else:
            ours = in_our_units(element, values, stated.get(element, system))
        is_trace = traces[element] & (values == 0) & (element in ("PRCP", "SNOW"))
        rows.values[element] = np.where(is_trace, TRACE_IN, ours)


def _system_with(element: str, unit: Unit) -> str | None:
    """Return the system, F or C, in which a temperature or rain has this unit, if either."""
    one = np.ones(1)
    systems = ("F", "C") if element in _SHOW_THE_UNITS else ()
    return next((s for s in systems if np.allclose(unit(one), in_our_units(element, one, s))), None)


def _system_of_the_rest(rows: Rows, stated: Mapping[str, str], typed: Values) -> str:
    """Return the units of columns that name none: the caller's, other columns', or inferred."""
    if rows.hints.units in SYSTEMS:
        return rows.hints.units
    if stated:
        return next(iter(stated.values()))
    nothing = np.full(len(rows.table), np.nan)
    evidence = {element: typed.get(element, nothing) for element in _SHOW_THE_UNITS}
    system = evident_system(rows.table.file, evidence)
    rows.notes.append(f"it names no units; its values can only be in {SYSTEMS[system]}")
    return system


BY_DAY = TableLayout(
    "a table of daily weather, in GHCN-Daily's columns",
    Daily,
    needs="date|time|day tmax|tmin|prcp|tmax_f|tmin_f|tmax_c|tmin_c|prcp_in|prcp_mm",
    values={},
    aliases=_OTHER_NAMES,
    finish=_finish_by_day,
    misnamed={
        "TMAX": ("max|high", "tmax_f or tmax_c"),
        "TMIN": ("min(?!ute)|^low", "tmin_f or tmin_c"),
        "PRCP": ("rain|precip|prcp", "prcp_in or prcp_mm"),
    },
)


def _finish_gsod(rows: Rows) -> None:
    """Read FRSHTT, which has a figure each for fog, rain, snow, hail, thunder and tornado."""
    if "frshtt" in rows.table:
        figures = rows.table.numbers("frshtt")
        for element, place in (("WT01", 10**5), ("WT18", 10**3), ("WT03", 10)):
            rows.values[element] = figures // place % 10


GSOD = TableLayout(
    "Global Summary of the Day (GSOD)",
    Daily,
    needs="station date max min frshtt|wdsp|prcp_attributes",
    values={
        "TMAX": Column("max", missing=(9999.9,)),
        "TMIN": Column("min", missing=(9999.9,)),
        # H and I mark a zero that stands for an amount which was never reported.
        "PRCP": Column("prcp", missing=(99.99,), flag="prcp_attributes", failed="[HI]"),
        "AWND": Column("wdsp", missing=(999.9,)),
        "WSFG": Column("gust", missing=(999.9,)),
        "WSF2": Column("mxspd", missing=(999.9,)),
    },
    finish=_finish_gsod,
    separators=",",
)
KNMI = TableLayout(
    "KNMI's daily values",
    Daily,
    needs="station yyyymmdd tx|tn|fg|ddvec",
    values={
        "TMAX": Column("tx", tenths(fahrenheit)),
        "TMIN": Column("tn", tenths(fahrenheit)),
        "PRCP": Column("rh", tenths(millimetres), words={"-1": TRACE_IN}),
        "AWND": Column("fg", tenths(METRES_A_SECOND)),
        "AWDR": Column("ddvec", missing=(0,)),
        "WSFG": Column("fxx", tenths(METRES_A_SECOND)),
    },
    separators=",",
)
DWD = TableLayout(
    "DWD's daily values",
    Daily,
    needs="station date txk|tnk|rsk|rs",
    values={
        "TMAX": Column("txk", fahrenheit, (-999,)),
        "TMIN": Column("tnk", fahrenheit, (-999,)),
        "PRCP": (Column("rsk", millimetres, (-999,)), Column("rs", millimetres, (-999,))),
        "AWND": Column("fm", METRES_A_SECOND, (-999,)),
        "WSFG": Column("fx", METRES_A_SECOND, (-999,)),
    },
    aliases={"station": ("stations_id",), "date": ("mess_datum",)},
    separators=";,",
)


def _finish_ecad(rows: Rows) -> None:
    """Take the station from the heading or the file's name, where no column gives it."""
    table = rows.table
    named = re.search(r"STAID:? *0*(\d+)", f"{table.preamble}\n{table.file.name}", re.I)
    if named and "station" not in table:
        rows.station = np.full(len(table), station_id(named[1]))


ECAD = TableLayout(
    "ECA&D's daily values",
    Daily,
    needs="date q_tx|q_tn|q_rr",
    values={
        "TMAX": Column("tx", tenths(fahrenheit), flag="q_tx", failed="[19]"),
        "TMIN": Column("tn", tenths(fahrenheit), flag="q_tn", failed="[19]"),
        "PRCP": Column("rr", tenths(millimetres), flag="q_rr", failed="[19]"),
    },
    aliases={"station": ("staid",)},
    finish=_finish_ecad,
    separators=",",
)
METEOSTAT = TableLayout(
    "Meteostat's daily values",
    Daily,
    needs="date|time|year tmax|tmin wspd wpgt|tsun|pres",
    values={  # its `snow` is the depth lying, and says nothing of the day's weather
        "TMAX": Column("tmax", fahrenheit),
        "TMIN": Column("tmin", fahrenheit),
        "PRCP": Column("prcp", millimetres),
        "AWND": Column("wspd", KILOMETRES_AN_HOUR),
        "AWDR": Column("wdir"),
        "WSFG": Column("wpgt", KILOMETRES_AN_HOUR),
    },
    separators=",",
)
# A date, and ten numbers of which the ninth is a pressure.
_BULK_LINE = re.compile(r"\d+[-/.]\d+[-/.]\d+(,-?[\d.]*){8},((9|10)\d\d(\.\d+)?)?,[\d.]*,?", re.A)
_BULK_NAMES = "date tavg tmin tmax prcp snow wdir wspd wpgt pres tsun"


def _is_bulk(start: Start) -> bool:
    """Return whether the first line is Meteostat's, as downloaded or as a spreadsheet saves it."""
    line = re.sub(r'[" ]', "", start.lines[0])
    if ";" in line or "\t" in line:
        line = re.sub("[;\t]", ",", line.replace(",", "."))
    return bool(_BULK_LINE.fullmatch(line))


METEOSTAT_BULK = evolve(
    METEOSTAT,
    name="Meteostat's daily values, with no header",
    header=Header(-1, ",", _BULK_NAMES.split()),
    recognise=_is_bulk,
)
