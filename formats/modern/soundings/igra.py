"""IGRA version 2 station files, of which only the 500 mb level is kept."""

import datetime as dt
import re

from formats.errors import InputError, shown, warn
from formats.files import File
from formats.modern.hints import Hints
from formats.modern.soundings.reports import Sounding, Soundings
from formats.modern.text import Start, line_blocks
from formats.units import KNOTS_PER_MS

HEADER = re.compile(r"#\w{11} \d{4} \d\d \d\d \d\d \d{4} ", re.A)
LEVEL_500 = " 50000"
PRESSURE = slice(9, 15)
LEVEL_COUNT = slice(32, 36)
_MISSING = (-9999, -8888)  # never observed; removed by quality control
_HEIGHT, _DIRECTION, _SPEED = slice(16, 21), slice(40, 45), slice(46, 51)
_LAT, _LON = slice(55, 62), slice(63, 71)


def is_igra(start: Start) -> bool:
    return start.has_line(HEADER) and not is_derived(start)


def is_derived(start: Start) -> bool:
    """Return whether these are derived parameters, whose header starts alike but is longer."""
    return any(HEADER.match(line) and len(line.rstrip()) > 120 for line in start.lines[:5])


def nominal_time(header: str) -> dt.datetime | None:
    """Return the sounding's time, or None with no hour. The balloon may have left a day before."""
    day = dt.datetime(int(header[13:17]), int(header[18:20]), int(header[21:23]))
    hour, released, minute = int(header[24:26]), int(header[27:29]), int(header[29:31])
    if hour == 99:
        hour = released + 1 if 30 <= minute < 60 else released
    return day + dt.timedelta(hours=hour) if hour <= 24 else None


def _number(text: str, scale: float = 1) -> float | None:
    return None if int(text) in _MISSING else int(text) / scale


def _from_header(header: str) -> Sounding:
    lat, lon = _number(header[_LAT], 1e4), _number(header[_LON], 1e4)
    return Sounding(header[1:12], nominal_time(header), lat=lat, lon=lon)


def _with_level(sounding: Sounding, line: str) -> Sounding:
    if len(line) < _SPEED.stop or line[0] not in "123":
        raise ValueError(line)
    speed_ms = _number(line[_SPEED], 10)
    return sounding._replace(
        height_m=_number(line[_HEIGHT]),
        wind_from_deg=_number(line[_DIRECTION]),
        wind_speed_kt=None if speed_ms is None else speed_ms * KNOTS_PER_MS,
    )


def read_igra(file: File, _hints: Hints) -> Soundings:
    """Return the 500 mb reports. For speed, other levels are parsed only if they are cut short."""
    rows: list[Sounding] = []
    due = short = 0  # the line on which the next header is due
    last_line = 0
    for first, lines in line_blocks(file):
        wanted = [
            (number, line)
            for number, line in enumerate(lines, first)
            if LEVEL_500 in line or len(line) != 52
        ]
        for number, line in wanted:
            try:
                if line.startswith("#"):
                    short += number < due
                    due = number + 1 + int(line[LEVEL_COUNT])
                    rows.append(_from_header(line))
                elif line[PRESSURE] == LEVEL_500:
                    rows[-1] = _with_level(rows[-1], line)
                elif line.strip() and (len(line) < _SPEED.stop or line[0] not in "123"):
                    raise ValueError(line)
            except (ValueError, IndexError, OverflowError):
                raise InputError(
                    f"line {number}: not in IGRA's columns: {shown(line)}", file=file
                ) from None
        last_line = first + len(lines) - (1 if lines[-1] else 2)
    if short := short + (last_line + 1 < due):
        warn(
            f"{file}: {short} soundings have fewer levels than their headers say; the file "
            "may be truncated"
        )
    timed = [row for row in rows if row.time is not None]
    if len(timed) < len(rows):
        warn(f"{file}: {len(rows) - len(timed)} soundings have no hour, and are left out")
    return Soundings.of_rows(file, timed)
