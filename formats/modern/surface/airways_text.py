"""Raw airways text as surface reports, and surface reports as airways text."""

import datetime as dt
import functools
import operator
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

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
from formats.period.airways import SIMULATED_MARK, Collective, Layer, Report, Wind
from formats.period.collectives import CodedReport
from formats.units import fahrenheit

_MOST_REPEATED = 0.1  # of undated reports; a circuit repeats a few, and a second day most
_CANADA_WENT_METRIC = np.datetime64("1977-01-01")
SYMBOLS_UNTIL = np.datetime64("1975-01-01")  # the words came in the middle 1970s; the day is ours
_CALL = re.compile("[A-Z0-9]{3,5}")
_Parsed = list[tuple[CodedReport, Report]]


def entries(lines: Sequence[str]) -> Iterator[CodedReport]:
    return collectives.entries(lines, airways.OPENING)


def is_airways(start: Start) -> bool:
    return any(airways.OPENING.match(entry.text) for entry in entries(start.lines))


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
    parsed = [(entry, airways.parse(entry.text)) for entry in entries(lines)]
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
    read = evolve(read, simulated=lines[0].startswith(SIMULATED_MARK), garbled=len(bad))
    return read.warn_of_garbled(file, bulletins.first_fault(bad, "an airways report"))


def as_positions(reports: Surface) -> bytes:
    """Return a CSV list of the stations of `as_airways`, whose code gives no positions."""
    columns = reports.station, reports.lat, reports.lon, reports.elevation_m
    rows = zip(*(column.tolist() for column in columns), strict=True)
    lines = [",".join(map(str, row)).removesuffix("nan") for row in rows if _CALL.fullmatch(row[0])]
    return "\n".join(["station,lat,lon,elevation", *lines, ""]).encode()


def as_airways(reports: Surface, hour: Time) -> bytes:
    """Return one hour's reports as airways text. What the code cannot hold is sent as missing."""

    def whole(value: float, step: int = 1, below: float = np.inf) -> int | None:
        return step * round(value / step) if value < below else None

    sent = []
    for observed in (reports[row] for row in range(len(reports))):
        if not _CALL.fullmatch(str(observed.station)):
            continue
        letters = "".join(
            kind
            for kind in ("T", "R", "ZR", "L", "S", "F")
            if observed.weather[weather.KINDS.index(kind)] == 1
        )
        direction = whole(float(observed.wind_from_deg), 10)
        speed = whole(float(observed.wind_speed_kt), below=199.5 if direction is not None else 99.5)
        report = Report(
            str(observed.station),
            "SA",
            f"{observed.time.item():%H%M}",
            sky=(Layer(weather.COVERS[int(observed.sky)]),) if observed.sky >= 0 else (),
            weather=None if np.isnan(observed.weather).all() else letters,
            pressure_mb=round(float(observed.slp_hpa), 1) if observed.slp_hpa > 0 else None,
            temperature=whole(float(observed.temperature_f)),
            dew_point=whole(float(observed.dew_point_f)),
            wind=Wind(
                360 if direction == 0 and speed else direction,
                speed,
                whole(float(observed.gust_kt)),
            ),
        )
        sent.append(report)
    heading = f"SAUS KWBC {hour.item():%d%H%M}"
    return airways.build_collective(
        Collective(tuple(sent), heading, bool(hour < SYMBOLS_UNTIL), reports.simulated)
    )
