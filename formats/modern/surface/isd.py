"""NCEI's Integrated Surface Database, as "global hourly" CSV and in its own fixed columns.

A cell of the CSV is a group of fields with commas between. A fixed line is put into that form.
"""

import functools
import re

import numpy as np

from formats.arrays import Bools, Floats
from formats.modern import weather
from formats.modern.cells import Cells
from formats.modern.surface.reports import Surface
from formats.modern.tables.declared import VARIABLE_WIND, Column, Rows, TableLayout, Values
from formats.modern.tables.rows import Header
from formats.modern.tables.table import CellTable, plain_text
from formats.units import AS_GIVEN, METRES_A_SECOND, TRACE_IN, fahrenheit, millimetres

_SUSPECT = ("2", "3", "6", "7")
_WITH_WEATHER = ("FM-15", "FM-16", "SAO", "SAOSP", "SY-MT")  # these list any weather that there is
_LINE = re.compile(r"\d{4}\w{6}\d{17}.[-+]\d{5}[-+]\d{6}", re.A)
# The fields of the groups that a line may add, as patterns.
_ADDED = {
    **{f"aa{number}": r"(\d\d)(\d{4})(\w)(\w)" for number in (1, 2, 3, 4)},
    **{f"{kind}{number}": r"(\d\d)(\w)" for kind in ("mw", "aw") for number in (1, 2, 3)},
    **{f"au{number}": r"(\d)(\d)(\d\d)(\d)(\d)(\d)(\w)" for number in (1, 2, 3)},
    "oc1": r"(\d{4})(\w)",
}
_ADDED_PATTERNS = [re.compile(name.upper() + fields, re.A) for name, fields in _ADDED.items()]
_NAMES = ["station", "time", "lat", "lon", "elevation", "report_type", "wnd", "tmp", "dew", "slp"]
# The figures of an AU group, as METAR's letters.
_AU_DESCRIPTORS = {"4": "DR", "5": "BL", "7": "TS", "8": "FZ"}
_AU_PRECIPITATION = {"01": "DZ", "02": "RA", "03": "SN", "04": "SG", "06": "PL", "09": "UP"}
_AU_OBSCURATIONS = {"1": "BR", "2": "FG"}


def _as_row(line: str) -> str:
    """Return a fixed line as cells between bars. A malformed one stays a single cell."""
    if len(line) < 105 or not _LINE.match(line):
        return re.sub('[|"]', " ", line)
    added = re.split("REM|EQD|QNN", line[105:])[0]
    groups = (pattern.search(added) for pattern in _ADDED_PATTERNS)
    cells = [
        f"{line[4:10]}-{line[10:15]}",
        f"{line[15:19]}-{line[19:21]}-{line[21:23]} {line[23:25]}:{line[25:27]}",
        f"{line[28:31]}.{line[31:34]}",
        f"{line[34:38]}.{line[38:41]}",
        line[46:51],
        line[41:46],
        f"{line[60:63]},{line[63]},{line[64]},{line[65:69]},{line[69]}",
        f"{line[87:92]},{line[92]}",
        f"{line[93:98]},{line[98]}",
        f"{line[99:104]},{line[104]}",
        *(",".join(group.groups()) if group else "" for group in groups),
    ]
    return "|".join(cells)


def _fields(table: CellTable, name: str, count: int) -> list[Cells]:
    """Return a column of groups as `count` columns of fields."""
    cells = table.cells(name)
    is_wrong = cells.converted(lambda cell: cell and cell.count(",") != count - 1, bool)
    table.fault(is_wrong, f"{name} does not have {count} fields")
    groups = [cell.split(",") for cell in cells.texts]
    return [
        Cells([group[place] if len(group) == count else "" for group in groups], cells.codes)
        for place in range(count)
    ]


def _is_one_of(cells: Cells, *codes: str) -> Bools:
    return cells.converted(codes.__contains__, bool)


def _tenths(table: CellTable, name: str, figures: Cells, quality: Cells) -> Floats:
    """Return the figures over ten, with NaN if suspect or all nines (999.9 mb is 09999)."""
    cells = figures.edited(lambda cell: "" if cell.lstrip("+") in ("9999", "99999") else cell)
    return np.where(_is_one_of(quality, *_SUSPECT), np.nan, table.numbers(name, cells=cells) / 10)


def _rain_in(table: CellTable) -> Values:
    rain = {"01": np.full(len(table), np.nan), "06": np.full(len(table), np.nan)}
    for name in ("aa1", "aa2", "aa3", "aa4"):
        hours, depth, condition, quality = _fields(table, name, 4)
        inches = millimetres(_tenths(table, name, depth, quality))
        inches[_is_one_of(condition, "2")] = TRACE_IN
        inches[_is_one_of(condition, "1")] = np.nan  # "measurement impossible or inaccurate"
        for period, amounts in rain.items():
            np.copyto(amounts, inches, where=_is_one_of(hours, period))
    return {"rain_1h_in": rain["01"], "rain_6h_in": rain["06"]}


def _present_weather(name: str, cell: str) -> set[str] | None:
    fields = cell.split(",")
    if not cell or fields[-1] in _SUSPECT:
        return set()
    if name.startswith("au") and len(fields) == 7:
        nearby, descriptor, falling, obscuring = fields[:4]
        letters = _AU_DESCRIPTORS.get(descriptor, "") + _AU_PRECIPITATION.get(falling, "")
        letters += _AU_OBSCURATIONS.get(obscuring, "")
        return set() if nearby == "4" else weather.from_metar(letters)
    numbers = weather.BY_OBSERVER if name.startswith("mw") else weather.BY_MACHINE
    return numbers.get(int(fields[0]), set()) if fields[0].isdecimal() else None


def _weather(table: CellTable) -> Floats:
    sources, is_told = [], np.isin(table.texts("report_type"), _WITH_WEATHER)
    for name in (name for name in _ADDED if name[:2] in ("mw", "aw", "au")):
        cells, read = (
            table.cells(name).edited(plain_text),
            functools.partial(_present_weather, name),
        )
        sources.append(weather.as_columns(cells.texts, read)[cells.codes])
        is_told |= cells.converted(bool, bool)
    kinds = weather.combined(sources)
    kinds[~is_told] = np.nan
    return kinds


def _history_id(station: str) -> str:
    """Return a station as isd-history.csv names it. A spreadsheet takes off any leading zero."""
    station = station.zfill(11) if station.isdecimal() else station
    return f"{station[:6]}-{station[6:]}" if len(station) == 11 else station


def _finish(rows: Rows) -> None:
    table, values = rows.table, rows.values
    rows.kept = ~np.isin(table.texts("report_type"), ("SOD", "SOM"))  # a day's and a month's sums
    rows.station = Cells.of(rows.station.tolist()).converted(_history_id, np.str_)
    direction, direction_quality, kind, speed, speed_quality = _fields(table, "wnd", 5)
    from_deg = table.numbers("wnd", VARIABLE_WIND, direction)
    values["wind_from_deg"] = np.where(_is_one_of(direction_quality, *_SUSPECT), np.nan, from_deg)
    speed_kt = METRES_A_SECOND(_tenths(table, "wnd", speed, speed_quality))
    values["wind_speed_kt"] = np.where(_is_one_of(kind, "C"), 0, speed_kt)
    for name, group, unit in (
        ("temperature_f", "tmp", fahrenheit),
        ("dew_point_f", "dew", fahrenheit),
        ("slp_hpa", "slp", AS_GIVEN),
        ("gust_kt", "oc1", METRES_A_SECOND),
    ):
        values[name] = unit(_tenths(table, group, *_fields(table, group, 2)))
    values |= _rain_in(table) | {"weather": _weather(table)}


_ELEVATION = {"elevation_m": Column("elevation", missing=(9999,))}
ISD_CSV = TableLayout(
    "ISD, as CSV",
    Surface,
    "station date wnd tmp slp",
    _ELEVATION,
    finish=_finish,
    separators=",;\t|",  # however it was saved, the commas in its groups are no decimal marks
)
ISD = TableLayout(
    "ISD",
    Surface,
    needs="",
    values=_ELEVATION,
    finish=_finish,
    header=Header(-1, "|", [*_NAMES, *_ADDED]),
    recognise=lambda start: start.has_line(_LINE),
    translate=_as_row,
    separators="|",
)
