"""The daily files behind the tables, and the embedded tables that stand for them."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any, Self, TypeAlias

import numpy as np
from attrs import frozen

from emulator.commands.card import Use
from emulator.core.constants import check_range
from emulator.core.embedded import EMBEDDED
from emulator.core.provenance import note_weather
from emulator.core.reports import open_station_files
from emulator.ho.constants import CLASSIFYING, Constants
from emulator.ho.method.anomalies import less_normal, weekly_means
from emulator.ho.running.network import Station
from formats.arrays import DAY, Floats, Time, Times
from formats.errors import InputError, option, shown, warn
from formats.modern.daily.reports import Daily
from formats.modern.hints import Hints
from formats.modern.records import Reports
from formats.modern.station_lists import StationList, place_of
from formats.paths import Data, Paths

EMBEDDED_TABLES = EMBEDDED / "ho-tables.json"

Years: TypeAlias = str | tuple[int, int]


def parse_years(years: Years, argument: str) -> tuple[int, int]:
    typed = ":".join(map(str, years)) if isinstance(years, tuple | list) else str(years)
    found = re.fullmatch(r"\s*([12]\d{3})\s*(?:[-:,–]\s*([12]\d{3})\s*)?", typed)
    if not found or (found[2] or found[1]) < found[1]:
        raise InputError(
            f"{option(argument)} takes the first and last years, as 1935:1946, not {shown(typed)}"
        )
    return int(found[1]), int(found[2] or found[1])


@frozen
class Fitting:
    """The station for which the tables are counted, and the years."""

    constants: Constants
    principal: str
    fit: tuple[int, int]
    normals: tuple[int, int]

    @classmethod
    def checked(cls, constants: Constants, principal: str, fit: Years, normals: Years) -> Self:
        check_range("near_edge_f", constants.near_edge_f, 0, constants.far_edge_f)
        return cls(constants, principal, parse_years(fit, "fit"), parse_years(normals, "normals"))


@frozen(eq=False)
class Anomalies:
    name: str
    stations: tuple[Station, ...]
    first_day: Time
    daily_f: Floats  # (day, station)
    simulated: bool

    @property
    def last_day(self) -> Time:
        return self.first_day + (len(self.daily_f) - 1) * DAY

    def weekly_f(self, mondays: Times, constants: Constants) -> Floats:
        return weekly_means(self.daily_f, (mondays - self.first_day) // DAY, constants)


def read_anomalies(
    paths: Paths, listed: Data | None, units: str | None, fitting: Fitting
) -> Anomalies:
    files = open_station_files(paths, listed, Daily)
    days = files.read(Daily, Hints(units=units))
    stations, columns = [], []
    for station, own in _by_station(days, files.listed):
        mean_f = (own.tmax_f + own.tmin_f) / 2
        anomalies = less_normal(own.time, mean_f, fitting.normals, fitting.constants)
        if anomalies is None:
            warn(
                f"station {station.id} lacks some month in the normal years, and is left out; see "
                f"{option('normals')}"
            )
            continue
        column = np.full((days.time[-1] - days.time[0]) // DAY + 1, np.nan)
        known = np.isfinite(mean_f)
        column[(own.time[known] - days.time[0]) // DAY] = anomalies[known]
        stations.append(station)
        columns.append(column)
    if not stations:
        raise InputError(
            f"no station has temperatures for every month of {fitting.normals[0]} to "
            f"{fitting.normals[1]}",
            file=files.name,
            advice=f"choose other years with {option('normals')}",
        )
    return Anomalies(
        files.name, tuple(stations), days.time[0], np.column_stack(columns), days.simulated
    )


def _by_station(days: Daily, listed: StationList) -> Iterator[tuple[Station, Daily]]:
    """Yield each station and its days, in the list's order. Two of one name go by their ids."""
    ids, of_row = np.unique(days.station, return_inverse=True)
    places = {station: place_of(station, listed) for station in ids.tolist()}
    names = Counter(place.name for place in places.values() if place)
    order = {station: number for number, station in enumerate(listed)}
    for station in sorted(places, key=lambda station: order.get(station, len(order))):
        own, place = days[np.flatnonzero(of_row == np.searchsorted(ids, station))], places[station]
        name = place.name if place and place.name and names[place.name] == 1 else station
        lat, lon = float(np.fmax.reduce(own.lat)), float(np.fmax.reduce(own.lon))
        yield Station(station, name, lat, lon, place.stands_in_for if place else ""), own


def read_embedded(fitting: Fitting) -> dict[str, Any]:
    stored, constants = json.loads(EMBEDDED_TABLES.read_text(encoding="utf-8")), fitting.constants
    note_weather(EMBEDDED_TABLES, simulated=False)
    same_years = [list(fitting.fit), list(fitting.normals)] == [stored["fit"], stored["normals"]]
    if not same_years or any(entry.name in CLASSIFYING for entry in constants.changed()):
        raise InputError(
            "the embedded tables are already counted; other years or classes need a folder of "
            "daily files"
        )
    return dict(stored)


def uses_of_reports(reports: Reports) -> list[Use]:
    if not isinstance(reports, Daily) or np.isnan(reports.tmax_f + reports.tmin_f).all():
        return []
    unplaced = "" if reports.has_positions else ", with --stations"
    return [Use(f"ho, as one of a folder of stations{unplaced}", supporting=True)]
