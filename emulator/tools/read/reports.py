"""The inventory of station reports."""

import datetime as dt

import numpy as np
from attrs import evolve

from emulator.commands import registry
from emulator.core.calendar import choose_time, iso, midnight, parse_time, span
from emulator.core.places import parse_place
from emulator.core.reports import open_station_files
from emulator.tools.read.result import Inventory, Query, main_uses_first, spacing
from formats.arrays import HOUR
from formats.errors import InputError, counted, first_few, option, shown
from formats.longitude import wrap_longitude
from formats.modern.bulletins import UndatedError
from formats.modern.daily.reports import Daily
from formats.modern.hints import Hints
from formats.modern.records import Reports
from formats.modern.soundings.reports import WINDOW, Soundings
from formats.modern.station_lists import called
from formats.modern.surface.reports import Surface
from formats.paths import Data, Paths

_RECORDS: dict[str, type[Reports]] = {record.kind: record for record in (Soundings, Surface, Daily)}
_ELEMENTS = {
    "sounding": ("height_m", "wind_from_deg", "wind_speed_kt"),
    "surface": (
        "slp_hpa",
        "temperature_f",
        "dew_point_f",
        "wind_from_deg",
        "wind_speed_kt",
        "rain_1h_in",
    ),
    "daily": ("tmax_f", "tmin_f", "rain_in", "wind_speed_kt"),
}
_ANY_JANUARY = np.datetime64("2000-01-16T00:00")


def report_inventory(
    paths: Paths, kind: str, query: Query, listed: Data | None, hints: Hints
) -> Inventory:
    files = open_station_files(paths, listed, _RECORDS[kind])
    near = None if query.time is None else parse_time(query.time, 3)
    hints = evolve(hints, near=near, beats_name=True)
    try:
        reports, undated = files.read(_RECORDS[kind], hints), False
    except UndatedError:
        reports, undated = files.read(_RECORDS[kind], evolve(hints, near=_ANY_JANUARY)), True
    names = np.unique(reports.station).tolist()
    count = f"{counted(len(reports), 'report')} from {counted(len(names), 'station')}"
    values = {}
    if query != Query():
        report = _one_report(reports, files.name, query)
        for name in _ELEMENTS[kind]:
            if np.isfinite(value := getattr(report, name)[0]):
                values[name.replace("height_m", "z500_m")] = float(value)
    cards = registry.programs().values()
    return Inventory(
        kind=kind,
        layout="; ".join(dict.fromkeys(layout.name for _, layout in files.layouts)),
        first=None if undated else reports.time[0],
        last=None if undated else reports.time[-1],
        covers=[f"{count}: {first_few(names, 6)}"],
        missing=_missing(reports, undated),
        programs=main_uses_first(use for card in cards for use in card.uses_of_reports(reports)),
        values=values,
        notes=reports.notes,
        simulated=reports.simulated,
    )


def _missing(reports: Reports, undated: bool) -> list[str]:
    _, missing = spacing(np.unique(reports.hour if isinstance(reports, Surface) else reports.time))
    if undated:
        missing.append(f"the month and year; give them with {option('time')}")
    if reports.garbled:
        missing.append(f"{reports.garbled} garbled reports")
    for name in ("lat", *_ELEMENTS[reports.kind]):
        if gaps := int(np.isnan(getattr(reports, name)).sum()):
            what = f"positions (see {option('stations')})" if name == "lat" else name
            where = "every report" if gaps == len(reports) else counted(gaps, "report")
            missing.append(f"{what}, in {where}")
    return missing


def _one_report(reports: Reports, name: str, query: Query) -> Reports:
    when, at, station = query.time, query.at, query.station
    if station is not None:
        reports = reports[np.isin(reports.station, called(reports, station))]
    elif at is not None:
        lat, lon = parse_place(at)
        distance = np.hypot(
            reports.lat - lat, wrap_longitude(reports.lon - lon) * np.cos(np.radians(lat))
        )
        reports = reports[distance <= np.fmin.reduce(distance, initial=0.5)]
    if not len(reports):
        raise InputError(
            f"has no station {shown(station) if station else 'within half a degree of that place'}",
            file=name,
        )
    if station is None and len(np.unique(reports.station)) > 1:
        raise InputError(
            "holds several stations", file=name, advice=f"choose one with {option('station')}"
        )
    if isinstance(reports, Daily) and isinstance(when, dt.datetime):
        when = when.date()  # a calendar day, which no offset from UTC moves
    time = choose_time(when, 0, reports.time, "time")
    apart = np.abs(
        reports.time - (midnight(np.array([time])) if isinstance(reports, Daily) else time)
    )
    if apart.min() > (WINDOW if isinstance(reports, Soundings) else HOUR / 2):
        raise InputError(
            f"{reports.station[0]} has no report for {iso(time)}; it runs from "
            f"{span(reports.time)}",
            file=name,
        )
    nearest = reports[apart == apart.min()]
    if isinstance(nearest, Surface):  # as SAM would choose
        return nearest.at_hour(nearest.hour[0])
    return nearest
