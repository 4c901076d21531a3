"""METAR text, parsed by the metar package."""

import functools
import re
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from formats.arrays import Texts, Time, Times
from formats.files import File
from formats.modern import bulletins, weather
from formats.modern.hints import Hints
from formats.modern.surface.reports import Surface
from formats.modern.tables.declared import Rows, TableLayout, Values
from formats.modern.text import Start, read_lines
from formats.period import collectives, pressure
from formats.units import TRACE_IN

OPENING = re.compile(
    r"(?:(?:METAR|SPECI) )?(?:COR )?([A-Z][A-Z0-9]{3}) ([0-3]\d)([0-2]\d)([0-5]\d)Z\b", re.A
)
# Each of our names, with the package's and the unit to ask it for.
_ELEMENTS: dict[str, tuple[str, ...]] = {
    "temperature_f": ("temp", "F"),
    "dew_point_f": ("dewpt", "F"),
    "wind_from_deg": ("wind_dir",),
    "wind_speed_kt": ("wind_speed", "KT"),
    "gust_kt": ("wind_gust", "KT"),
    "slp_hpa": ("press_sea_level", "MB"),
    "rain_1h_in": ("precip_1hr", "IN"),
    "rain_6h_in": ("precip_6hr", "IN"),
}


def is_metar(start: Start) -> bool:
    return collectives.has_report(start.lines, OPENING)


class _Metar(NamedTuple):
    station: str
    time: Time
    elements: list[float]  # those of _ELEMENTS
    altimeter_mb: float
    weather: str
    sky: float


def read_metar(file: File, hints: Hints) -> Surface:
    near = bulletins.dating(file, hints, "METAR")
    metars, garbled = [], []
    for entry in collectives.entries(read_lines(file), OPENING):
        if entry.text.endswith(" NIL"):
            continue
        if metar := _parsed(entry.text, functools.partial(near, entry.stamp)):
            metars.append(metar)
        else:
            garbled.append(entry)
    reports = Surface.checked(file, *_as_columns(file, metars, hints))
    return bulletins.with_garbled(reports, file, garbled, "a METAR")


def _finish_table(rows: Rows) -> None:
    """Read each row's METAR. The row's time, which may be local, gives the month and year."""
    table = rows.table
    metars = [
        None if np.isnat(time) else _parsed(" ".join(text.upper().split()).rstrip("="), time)
        for text, time in zip(table.cells("metar").tolist(), rows.time, strict=True)
    ]
    good = np.array([metar is not None for metar in metars], bool)
    table.fault(~good, "has no METAR that can be read")
    readable = list(filter(None, metars))
    station, rows.time[good], values = _as_columns(table.file, readable, rows.hints)
    if "station" not in table:
        rows.station = np.full(len(table), "", station.dtype)
        rows.station[good] = station
    for name, column in values.items():
        rows.values[name] = np.full((len(table), *column.shape[1:]), np.nan)
        rows.values[name][good] = column


METAR_TABLE = TableLayout(
    "a table of METAR reports",
    Surface,
    needs="time|date metar",
    values={},
    aliases={"metar": ("raw_text",), "time": ("observation_time",)},
    finish=_finish_table,
    local_times=True,
    separators=",\t",
)


def _as_columns(file: File, metars: list[_Metar], hints: Hints) -> tuple[Texts, Times, Values]:
    names = np.array([metar.station for metar in metars], np.str_)
    times = np.array([metar.time for metar in metars], "M8[m]")
    elements = np.array([metar.elements for metar in metars]).reshape(-1, len(_ELEMENTS))
    values = dict(zip(_ELEMENTS, elements.T, strict=True))
    codes = np.array([metar.weather for metar in metars], np.str_)
    values["weather"] = weather.as_columns(codes, weather.from_metar)
    values["sky"] = np.array([metar.sky for metar in metars], float)
    altimeters = [metar.altimeter_mb for metar in metars]
    mb = np.array(list(map(pressure.by_altimeter, values["slp_hpa"].tolist(), altimeters)), float)
    settled = np.isfinite(altimeters)
    values["slp_hpa"] = bulletins.whole_pressures(file, mb, settled, names, times, hints)
    return names, times, values


def _parsed(text: str, near: Time | Callable[[int], Time]) -> _Metar | None:
    """Return the report, or None if it is garbled. `near` may depend on its day of the month."""
    from metar.Metar import Metar, ParserError

    if not (opening := OPENING.match(text)) or opening.end() == len(text):
        return None
    station, day, hour, minute = opening[1], *map(int, opening.groups()[1:])
    if not 1 <= day <= 31:
        return None
    try:
        report = Metar(_plain(text[opening.start(1) :]), month=1, year=2000)  # it has every day
    except (ParserError, ValueError):
        return None
    midnight = bulletins.day_near(day, near(day) if callable(near) else near)
    return _Metar(
        station,
        midnight + np.timedelta64(60 * hour + minute, "m"),
        [_value(report, *where) for where in _ELEMENTS.values()],
        _value(report, "press", "MB"),
        " ".join("".join(filter(None, parts)) for parts in report.weather),
        weather.greatest_cover(layer[0] for layer in report.sky),
    )


def _plain(text: str) -> str:
    """Return the report without the M of each missing group, or the rest of a table's row."""
    body, mark, remarks = re.split(r"[,;](?! )", text)[0].partition(" RMK")
    body = re.sub(r" M+(?= |$)", "", body)
    return re.sub(r"(?<= )M(?=/)|(?<=/)M(?= |$)", "MM", body) + mark + remarks


def _value(report: Any, name: str, *unit: str) -> float:
    measure = getattr(report, name)
    if measure is None:
        return np.nan
    value = float(measure.value(*unit))
    # A rain group is sent only if something fell, so one of zeros means a trace.
    return TRACE_IN if name.startswith("precip") and value == 0 else value
