"""Soundings that are not tables: Wyoming's text, the Mesonet's JSON, and TEMP part A."""

import json
import re
from collections.abc import Mapping

import numpy as np

from formats.arrays import HOUR
from formats.errors import InputError, shown
from formats.files import File
from formats.modern import bulletins
from formats.modern.hints import Hints
from formats.modern.soundings.reports import Sounding, Soundings
from formats.modern.stations import station_id
from formats.modern.tables import spellings
from formats.modern.text import Start, decoded, read_lines
from formats.period import collectives
from formats.units import KNOTS_PER_MS, conversion

_WYOMING_TITLE = re.compile(  # until July 2026, and since
    r'(?:<H\d>|")?\s*(?:(\w+)\b.{0,80}Observations|Observations for Station (\w+))'
    r" at (\d\d)(?:Z| UTC) (\d\d? \w{3} \d{4})",
    re.I,
)
_WYOMING_PLACE = re.compile(r"\b(lat|lon)g?itude: *(-?\d+\.?\d*)(?![\d,])", re.I)
TEMP_OPENING = re.compile(r"(?:\d{5} +)?TTAA +(\d\d)([0-2]\d)([\d/]) +(\d{5})\b", re.A)
# Each standard level up to 500 mb: how its group begins, and the Id figures that give it a wind.
_TEMP_LEVELS = (("00", "123457890"), ("92", "12345789"), ("85", "1234578"), ("70", "123457"))
_WIND_AT_500 = "12345"
_ANY_PART = re.compile(r"(?:\d{5} +)?(?:TT|PP)(?:AA|BB|CC|DD)\b")
_JSON_FAULTS = ValueError, KeyError, TypeError, AttributeError, OverflowError, RecursionError


def is_wyoming(start: Start) -> bool:
    return start.has_line(_WYOMING_TITLE, within=20)


def read_wyoming(file: File, _hints: Hints) -> Soundings:
    rows: list[Sounding] = []
    columns: dict[str, slice] = {}
    units: dict[str, str] = {}
    for number, line in enumerate(read_lines(file), 1):
        try:
            if title := _WYOMING_TITLE.match(line):
                time = spellings.time(f"{title[4]} {title[3]}:00", None)
                rows.append(Sounding(station_id(title[1] or title[2]), time))
            elif line.split()[:2] == ["PRES", "HGHT"]:
                # Each figure ends where its heading does, and a missing one is blank.
                columns = {
                    name[0].strip(): slice(*name.span()) for name in re.finditer(r" *\w+", line)
                }
            elif line.split()[:1] == ["hPa"]:
                units = dict(zip(columns, line.split(), strict=False))
            elif rows and line.split()[:1] == ["500.0"]:
                rows[-1] = _with_wyoming_level(rows[-1], line, columns, units)
            elif rows:
                for name, degrees in _WYOMING_PLACE.findall(line):
                    rows[-1] = rows[-1]._replace(**{name.lower(): float(degrees)})  # type: ignore[arg-type]
        except (ValueError, KeyError):
            raise InputError(
                f"line {number}: not in Wyoming's columns: {shown(line)}", file=file
            ) from None
    return Soundings.of_rows(file, rows)


def _with_wyoming_level(
    row: Sounding, line: str, columns: Mapping[str, slice], units: Mapping[str, str]
) -> Sounding:
    if line[columns["PRES"]].strip() != "500.0" or line[columns["PRES"]].endswith(" "):
        raise ValueError(line)
    cells = {name: float(line[part].strip() or "nan") for name, part in columns.items()}
    name, usual = ("SKNT", "knot") if "SKNT" in cells else ("SPED", "m/s")
    if (in_knots := conversion(units.get(name, usual), "kt")) is None:
        raise ValueError(line)
    speed_kt = float(in_knots(np.array(cells.get(name, np.nan))))
    return row._replace(
        height_m=cells["HGHT"], wind_from_deg=cells.get("DRCT"), wind_speed_kt=speed_kt
    )


def is_mesonet_json(start: Start) -> bool:
    return bool(re.match(r'\s*\{\s*"profiles"', "".join(start.lines[:3])))


def read_mesonet_json(file: File, _hints: Hints) -> Soundings:
    try:
        rows = [
            Sounding(
                station_id(sounding["station"]),
                spellings.time(sounding["valid"], None),
                *(level.get(name) for name in ("hght", "drct", "sknt")),
            )
            for sounding in json.loads(decoded(file.read()))["profiles"]
            for level in sounding["profile"]
            if level.get("pres") in (500, "500", "500.0")
        ]
        return Soundings.of_rows(file, rows)
    except _JSON_FAULTS as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else str(error)[:100]
        raise InputError(f"not the Mesonet's soundings, or truncated: {cause}", file=file) from None


def is_temp(start: Start) -> bool:
    return start.has_line(re.compile(r"\W*(?:\d{12} )?" + TEMP_OPENING.pattern), within=50)


def read_temp(file: File, hints: Hints) -> Soundings:
    near = bulletins.dating(file, hints, "TEMP")
    rows, garbled = [], []
    for entry in collectives.entries(read_lines(file), _ANY_PART, runs_on=True):
        if (opening := TEMP_OPENING.match(entry.text)) and not entry.text.endswith("NIL"):
            try:
                rows.append(_temp_report(opening, entry, near))
            except (ValueError, IndexError):
                garbled.append(entry)
    return bulletins.with_garbled(Soundings.of_rows(file, rows), file, garbled, "a TEMP report")


def _temp_report(
    opening: re.Match[str], entry: collectives.CodedReport, near: bulletins.Dating
) -> Sounding:
    groups = entry.text[opening.end() :].split()
    in_knots, day = divmod(int(opening[1]), 50)
    time = bulletins.day_near(day, near(entry.stamp, day)) + int(opening[2]) * HOUR
    last_wind = opening[3]
    place = 3 if groups[0].startswith("99") else 0  # the surface's three groups
    for start, with_wind in _TEMP_LEVELS:
        if groups[place].startswith(start):
            place += 3 if last_wind in with_wind else 2
    if not re.fullmatch(r"50(\d{3}|///)", groups[place]):
        raise ValueError(groups[place])
    height_m = None if "/" in groups[place] else 10.0 * int(groups[place][2:])
    if last_wind not in _WIND_AT_500 or "/" in groups[place + 2]:
        return Sounding(opening[4], time, height_m)
    if len(wind := groups[place + 2]) != 5:
        raise ValueError(wind)
    five_degrees, speed = divmod(int(wind[2:]), 500)
    from_deg = 10 * int(wind[:2]) + 5 * five_degrees
    return Sounding(
        opening[4], time, height_m, from_deg, speed if in_knots else speed * KNOTS_PER_MS
    )
