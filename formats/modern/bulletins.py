"""Collectives of coded reports, as they came over the wire: airways, METAR and TEMP."""

import functools
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from formats.arrays import Bools, Floats, Texts, Time, Times
from formats.errors import InputError, counted, option, shown, warn
from formats.files import File
from formats.modern.hints import Hints
from formats.modern.station_lists import place_of
from formats.period import pressure

_HEADING = re.compile(
    r"[A-Z]{2}([A-Z]{2})\d{0,2} ([A-Z]{4}) ([0-3]\d)([0-2]\d)\d\d( [A-Z]{3})?", re.A
)
_FRAMING = re.compile(r"ZCZC.*|NNNN|\d{3,5}|SA|SAO|METAR|SPECI|#.*|\d{4}/\d\d/\d\d \d\d:\d\d")
_CONTROLS = str.maketrans("", "", "\x01\x03\x1e")
_LONGEST_REPORT = 2000


class Entry(NamedTuple):
    line: int
    text: str
    heading: re.Match[str] | None  # its groups are the area, the centre, the day and the hour


def entries(
    lines: Sequence[str], opening: re.Pattern[str], runs_on: bool = False
) -> Iterator[Entry]:
    """Yield each report. One may run on over indented lines, or over any until its = sign."""
    runs_on = runs_on or any(line.rstrip().endswith("=") for line in lines[:200])
    heading, unfinished = None, None
    for number, line in enumerate(lines, 1):
        pieces = line.translate(_CONTROLS).upper().split("=")
        for place, piece in enumerate(pieces, 1):
            text = " ".join(piece.split())
            is_heading = _HEADING.fullmatch(text)
            starts_anew = is_heading or text == "NNNN" or opening.match(text)
            if unfinished and text and not starts_anew and (runs_on or piece[0].isspace()):
                joined = f"{unfinished.text} {text}"[:_LONGEST_REPORT]
                unfinished = unfinished._replace(text=joined)
            elif text:
                if unfinished:
                    yield unfinished
                heading = is_heading or heading
                is_framing = is_heading or _FRAMING.fullmatch(text)
                unfinished = None if is_framing else Entry(number, text[:_LONGEST_REPORT], heading)
            if unfinished and place < len(pieces):
                yield unfinished
                unfinished = None
    if unfinished:
        yield unfinished


def headings(lines: Sequence[str]) -> list[tuple[int, str]]:
    """Return each heading, with the number of its line."""
    texts = (" ".join(line.translate(_CONTROLS).upper().split()) for line in lines)
    return [(number, text) for number, text in enumerate(texts, 1) if _HEADING.fullmatch(text)]


def first_fault(garbled: Sequence[Entry], what: str) -> str:
    if not garbled:
        return ""
    return f"line {garbled[0].line}: not {what}: {shown(garbled[0].text)}"


def whole_pressures(
    file: File, mb: Floats, settled: Bools, station: Texts, time: Times, hints: Hints
) -> Floats:
    """Return three-figure pressures in the hundred shown by their hour, or their station's day."""
    hour = (time + np.timedelta64(30, "m")).astype("M8[h]")
    names, numbers = np.unique(station, return_inverse=True)
    station_day = numbers * 10**6 + time.astype("M8[D]").astype(int)
    listed = (place_of(name, hints.listed) for name in names)
    known = [(place.lat, place.lon) if place else (np.nan, np.nan) for place in listed]
    whole, places = mb, np.reshape(known, (-1, 2))[numbers]
    for keys in (hour, station_day):
        whole = pressure.by_neighbours(whole, settled, keys, places)
    if (moved := np.flatnonzero(np.abs(whole - mb) > 1)).size:
        warn(
            f"{file}: {station[moved[0]]} gives no altimeter, and by its neighbours its pressure "
            f"is {whole[moved[0]]:g} mb; {counted(moved.size, 'such report')} in all"
        )
    return whole


def date_in_name(file: File) -> Time | None:
    for year, month, day in re.findall(
        r"(?<!\d)((?:19|20)\d\d)[-_]?([01]\d)[-_]?([0-3]\d)", file.name
    ):
        with suppress(ValueError):
            return np.datetime64(f"{year}-{month}-{day}T03:00")
    return None


def near_time(file: File, hints: Hints, code: str) -> Time:
    """Return the time that supplies the month and year: the caller's, or the file name's."""
    near = date_in_name(file) if hints.near is None else hints.near
    if near is None:
        raise InputError(
            f"{code} reports give no month or year",
            file=file,
            advice=f"give them with {option('time')}, or put the date in the file's name",
        )
    return near


@functools.lru_cache(maxsize=256)
def day_near(day: int, near: Time) -> Time:
    """Return the midnight nearest to `near` that starts the given day of a month."""
    days = near.astype("M8[D]") + np.array(sorted(range(-31, 32), key=abs), "m8[D]")
    matching = days[(days - days.astype("M8[M]")).astype(int) + 1 == day]
    if not matching.size:
        raise ValueError(f"no month has a day {day}")
    return np.datetime64(matching[0], "m")
