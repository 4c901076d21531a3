"""Reading airways (SA) text as surface reports."""

import datetime as dt
import functools
import operator
import re
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from attrs import evolve

from formats.arrays import DAY, HOUR, Floats, Time, Times
from formats.errors import InputError, warn
from formats.files import File
from formats.modern import bulletins, weather
from formats.modern.hints import NO_HINTS, Hints
from formats.modern.surface.reports import Surface
from formats.modern.text import Start, read_lines
from formats.period import airways, collectives
from formats.period.airways import SIMULATED_MARK, Report
from formats.period.collectives import CodedReport
from formats.units import fahrenheit

_MOST_REPEATED = 0.1  # of undated reports; a circuit repeats a few, and a second day most
_CANADA_WENT_METRIC = np.datetime64("1977-01-01")
_Parsed = list[tuple[CodedReport, Report]]


def is_airways(start: Start) -> bool:
    return collectives.has_report(start.lines, airways.OPENING)


def _as_corrected(reports: _Parsed) -> _Parsed:
    """Return the reports, each correction replacing the last of its station and time."""
    kept: list[tuple[CodedReport, Report] | None] = []
    latest: dict[tuple[str, str], int] = {}
    for entry, report in reports:
        if report.is_correction and (report.station, report.clock) in latest:
            kept[latest[report.station, report.clock]] = None
        latest[report.station, report.clock] = len(kept)
        kept.append((entry, report))
    return [pair for pair in kept if pair]


@functools.lru_cache(maxsize=4096)
def _time(
    clock: str, heading: re.Match[str] | None, stamp: dt.datetime | None, near: bulletins.Dating
) -> Time:
    """Return the time by the stamp or the heading, or else in the day from three hours before."""
    if heading and 1 <= (day := int(heading[3])) <= 31:
        start = bulletins.day_near(day, near(stamp, day)) + (int(heading[4]) - 18) * HOUR
    else:
        start = near(stamp, None) - (18 if stamp else 3) * HOUR
    minutes = np.datetime64(0, "m") + np.timedelta64(int(clock[:2]) * 60 + int(clock[2:]), "m")
    return start + (minutes - start) % DAY


def pressures_mb(
    file: File, reports: Sequence[Report], times: Times, hints: Hints = NO_HINTS
) -> Floats:
    mb = np.array([report.pressure_mb for report in reports], np.float64)
    settled = np.array([report.altimeter_inhg is not None for report in reports], bool)
    stations = np.array([report.station for report in reports], np.str_)
    return bulletins.whole_pressures(file, mb, settled, stations, times, hints)


def _of_one_day(reports: _Parsed, file: File) -> _Parsed:
    """Leave out undated reports that contradict each other. Many such mean several days."""
    texts = defaultdict(set)
    for entry, report in reports:
        if not (entry.heading or entry.stamp):
            texts[report.station, report.kind, report.clock].add(entry.text)
    twice = [key for key in texts if len(texts[key]) > 1]
    if not twice:
        return reports
    cause = f"{twice[0][0]} reports twice at {twice[0][2]}"
    if len(twice) > _MOST_REPEATED * len(texts):
        raise InputError(f"{cause}; with no headings, the text can hold only one day", file=file)
    warn(f"{file}: {cause}; such reports are left out")
    return [
        (entry, report)
        for entry, report in reports
        if entry.heading or entry.stamp or (report.station, report.kind, report.clock) not in twice
    ]


def read_airways(file: File, hints: Hints) -> Surface:
    near, lines = bulletins.dating(file, hints, "airways"), read_lines(file)
    entries = collectives.entries(lines, airways.OPENING)
    parsed = [(entry, airways.parse(entry.text)) for entry in entries]
    good = [(entry, report) for entry, report in parsed if report]
    bad = [entry for entry, report in parsed if not report]
    good = _of_one_day(_as_corrected(good), file)
    times = np.array(
        [_time(report.clock, entry.heading, entry.stamp, near) for entry, report in good], "M8[m]"
    )
    canadian = [
        airways.is_canadian(entry.heading[0] if entry.heading else "", report)
        for entry, report in good
    ]
    in_celsius = np.array(canadian, bool) & (times >= _CANADA_WENT_METRIC)
    reports = [report for _, report in good]

    def column(name: str) -> Floats:
        return np.array(list(map(operator.attrgetter(name), reports)), np.float64)

    def degrees_f(name: str) -> Floats:
        return np.where(in_celsius, fahrenheit(column(name)), column(name))

    letters = np.array([report.weather or "" for report in reports], np.str_)
    kinds = weather.as_columns(letters, airways.weather_kinds)
    kinds[[report.weather is None for report in reports]] = np.nan
    stations = np.array([report.station for report in reports], np.str_)
    values = {
        "temperature_f": degrees_f("temperature"),
        "dew_point_f": degrees_f("dew_point"),
        "wind_from_deg": column("wind.from_deg"),
        "wind_speed_kt": column("wind.speed_kt"),
        "gust_kt": column("wind.gust_kt"),
        "slp_hpa": pressures_mb(file, reports, times, hints),
        "weather": kinds,
        "sky": np.array(
            [weather.greatest_cover(layer.cover for layer in report.sky) for report in reports],
            float,
        ),
    }
    read = Surface.checked(file, stations, times, values)
    read = evolve(read, simulated=lines[0].startswith(SIMULATED_MARK))
    return bulletins.with_garbled(read, file, bad, "an airways report")
