"""METAR text, parsed by the metar package."""

import re
from typing import Any

import numpy as np
from attrs import evolve

from formats.arrays import Time
from formats.files import File
from formats.modern import bulletins, weather
from formats.modern.hints import Hints
from formats.modern.surface.reports import Surface
from formats.modern.text import Start, read_lines
from formats.period import collectives, pressure
from formats.units import TRACE_IN

OPENING = re.compile(
    r"(?:\d{12} )?(?:(?:METAR|SPECI) )?(?:COR )?([A-Z][A-Z0-9]{3}) ([0-3]\d)([0-2]\d)([0-5]\d)Z\b",
    re.A,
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
    return any(OPENING.match(entry.text) for entry in collectives.entries(start.lines, OPENING))


def read_metar(file: File, hints: Hints) -> Surface:
    near = bulletins.near_time(file, hints, "METAR")
    stations, times, rows, codes, skies, altimeters, garbled = [], [], [], [], [], [], []
    for entry in collectives.entries(read_lines(file), OPENING):
        if entry.text.endswith(" NIL"):
            continue
        try:
            station, time, report = _parsed(entry.text, near)
        except ValueError:
            garbled.append(entry)
            continue
        stations.append(station)
        times.append(time)
        rows.append([_value(report, *where) for where in _ELEMENTS.values()])
        altimeters.append(_value(report, "press", "MB"))
        codes.append(" ".join("".join(filter(None, parts)) for parts in report.weather))
        skies.append(weather.greatest_cover(layer[0] for layer in report.sky))
    values = dict(zip(_ELEMENTS, np.array(rows).reshape(-1, len(_ELEMENTS)).T, strict=True))
    values["weather"] = weather.as_columns(np.array(codes, np.str_), weather.from_metar)
    values["sky"] = np.array(skies, float)
    names, dated = np.array(stations, np.str_), np.array(times, "M8[m]")
    mb = np.array(list(map(pressure.by_altimeter, values["slp_hpa"].tolist(), altimeters)), float)
    settled = np.isfinite(altimeters)
    values["slp_hpa"] = bulletins.whole_pressures(file, mb, settled, names, dated, hints)
    reports = Surface.checked(file, names, dated, values)
    fault = bulletins.first_fault(garbled, "a METAR")
    return evolve(reports, garbled=len(garbled)).warn_of_garbled(file, fault)


def _parsed(text: str, near: Time) -> tuple[str, Time, Any]:
    from metar.Metar import Metar, ParserError

    if not (opening := OPENING.match(text)) or opening.end() == len(text):
        raise ValueError(text)
    station, day, hour, minute = opening.groups()
    if text[:12].isdecimal():  # an archive's stamp, which has the year and the month
        near = np.datetime64(f"{text[:4]}-{text[4:6]}-{text[6:8]}T00:00")
    try:
        report = Metar(_plain(text[opening.start(1) :]), month=1, year=2000)  # it has every day
    except ParserError as error:
        raise ValueError(text) from error
    clock = np.timedelta64(60 * int(hour) + int(minute), "m")
    return station, bulletins.day_near(int(day), near) + clock, report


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
