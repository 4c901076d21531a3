"""The daily files behind the tables, and the embedded tables that stand for them."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any, Self, TypeAlias

import numpy as np
from attrs import evolve, frozen

from emulator.commands.card import Use
from emulator.core.calendar import years_of
from emulator.core.constants import check_range
from emulator.core.embedded import EMBEDDED
from emulator.core.provenance import note_weather
from emulator.core.reports import open_station_files
from emulator.ho.constants import CLASSIFYING, FEWEST_YEARS, Constants
from emulator.ho.method.anomalies import less_normal, weekly_means
from emulator.ho.method.weeks import days_of_winter
from emulator.ho.running.network import Station, find_station
from formats.arrays import DAY, Bools, Floats, Ints, Time, Times
from formats.errors import InputError, option, shown, warn
from formats.modern.daily.reports import Daily
from formats.modern.hints import Hints
from formats.modern.records import Reports
from formats.modern.station_lists import StationList, place_of
from formats.paths import Data, Paths

EMBEDDED_TABLES = EMBEDDED / "ho-tables.json"
_FEWEST_DAYS_IN_YEAR = 183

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


@frozen
class YearSpan:
    """The years that were really counted, which may be fewer than those asked for."""

    first: int
    last: int
    last_day: Time


@frozen(eq=False, kw_only=True)
class Anomalies:
    name: str
    stations: tuple[Station, ...]
    days: Times
    mean_f: Floats  # (day, station)
    daily_f: Floats  # the same, less the normal
    in_normals: Bools  # the days from which the normals are made
    fewest_normal_years: int  # of any station
    simulated: bool

    @property
    def normals(self) -> YearSpan:
        days = self.days[self.in_normals]
        first, last = years_of(days[[0, -1]]).tolist()
        return YearSpan(first, last, days[-1])

    def weekly_f(self, mondays: Times, constants: Constants) -> Floats:
        return weekly_means(self.daily_f, (mondays - self.days[0]) // DAY, constants)

    def without_winter(self, winter: int, constants: Constants) -> Self:
        """Return the anomalies from normals that leave that winter out; itself if they do."""
        own = days_of_winter(winter)
        counted = self.in_normals & ((self.days < own[0]) | (self.days > own[-1]))
        if np.array_equal(counted, self.in_normals):
            return self
        daily_f = np.full_like(self.mean_f, np.nan)
        for station, mean_f in enumerate(self.mean_f.T):
            if (column := less_normal(self.days, mean_f, counted, constants)) is not None:
                daily_f[:, station] = column
        return evolve(self, daily_f=daily_f, in_normals=counted)


def read_anomalies(
    paths: Paths, listed: Data | None, units: str | None, fitting: Fitting
) -> Anomalies:
    files = open_station_files(paths, listed, Daily)
    reports = files.read(Daily, Hints(units=units))
    days = np.arange(reports.time[0], reports.time[-1] + DAY, DAY)
    years = years_of(days)
    in_normals = (years >= fitting.normals[0]) & (years <= fitting.normals[1])
    stations, means_f, anomalies_f, normal_years = [], {}, {}, {}
    for station, own in _by_station(reports, files.listed):
        if station.lat < 0:
            raise InputError(
                f"station {station.id} is south of the equator, and Ho's method is for the "
                "northern winter",
                file=files.name,
            )
        stations.append(station)
        mean_f, own_f = np.full(len(days), np.nan), (own.tmax_f + own.tmin_f) / 2
        known = np.isfinite(own_f)
        mean_f[(own.time[known] - days[0]) // DAY] = own_f[known]
        count = _count_years(years[in_normals & np.isfinite(mean_f)])
        column = less_normal(days, mean_f, in_normals, fitting.constants)
        if column is not None and count >= FEWEST_YEARS:
            means_f[station], anomalies_f[station], normal_years[station] = mean_f, column, count
    _report_lacking_normals(stations, list(means_f), fitting, files.name)
    mean_f = np.column_stack(list(means_f.values()))
    return Anomalies(
        name=files.name,
        stations=tuple(means_f),
        days=days,
        mean_f=mean_f,
        daily_f=np.column_stack(list(anomalies_f.values())),
        in_normals=in_normals & np.isfinite(mean_f).any(axis=1),
        fewest_normal_years=min(normal_years.values()),
        simulated=reports.simulated,
    )


def _count_years(year_of_each_day: Ints) -> int:
    """Return how many years have most of their days."""
    return int((np.bincount(year_of_each_day) >= _FEWEST_DAYS_IN_YEAR).sum())


def _report_lacking_normals(
    stations: list[Station], kept: list[Station], fitting: Fitting, file: str
) -> None:
    """Refuse if the principal has no normal, and name any other station that has none."""
    needed = "the {} years, with every month, that a normal needs in {} to {}".format(
        FEWEST_YEARS, *fitting.normals
    )
    advice = f"choose other years with {option('normals')}"
    if not kept:
        raise InputError(f"no station has {needed}", file=file, advice=advice)
    if (principal := stations[find_station(stations, fitting.principal)]) not in kept:
        raise InputError(f"{principal.name} lacks {needed}", file=file, advice=advice)
    for station in stations:
        if station not in kept:
            warn(f"station {station.id} is left out: it lacks {needed}")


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
