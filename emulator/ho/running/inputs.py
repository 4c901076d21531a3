"""The daily files behind the tables, and the embedded tables that stand for them."""

import itertools
import json
import re
from collections import Counter
from typing import TYPE_CHECKING, Any, Self, TypeAlias

import numpy as np
from attrs import evolve, frozen

from emulator.commands.card import Use
from emulator.core.calendar import years_of
from emulator.core.constants import Settings, check_range
from emulator.core.embedded import EMBEDDED
from emulator.core.provenance import note_weather
from emulator.ho.constants import CLASSIFYING, FEWEST_YEARS, Constants
from emulator.ho.method.anomalies import less_normal, weekly_means
from emulator.ho.method.weeks import days_of_winter
from emulator.ho.running.network import Station, find_station
from formats.arrays import DAY, Bools, Floats, Ints, Time, Times
from formats.errors import InputError, option, shown, warn
from formats.modern.daily.reports import Daily
from formats.modern.hints import Hints
from formats.modern.records import Reports
from formats.paths import Data, Paths

if TYPE_CHECKING:
    from emulator.core.reports import StationFiles

EMBEDDED_TABLES = EMBEDDED / "ho-tables.json"
_FEWEST_DAYS_IN_YEAR = 183

Years: TypeAlias = str | tuple[int, int]


def parse_years(years: Years, argument: str) -> tuple[int, int]:
    typed = ":".join(map(str, years)) if isinstance(years, tuple | list) else str(years)
    found = re.fullmatch(r"\s*([12]\d{3})\s*(?:[-:,–]\s*([12]\d{3})\s*)?", typed)
    if not found or (found[2] or found[1]) < found[1]:
        wanted = "the earlier year first" if found else "the first and last years"
        raise InputError(f"{option(argument)} takes {wanted}, as 1935:1946, not {shown(typed)}")
    return int(found[1]), int(found[2] or found[1])


@frozen
class Fitting:
    """The station for which the tables are counted, and the years."""

    constants: Constants
    principal: str
    fit: tuple[int, int]
    normals: tuple[int, int]

    @classmethod
    def checked(cls, settings: Settings | None, principal: str, fit: Years, normals: Years) -> Self:
        constants = Constants.with_settings(settings)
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
        """Return the anomalies from normals without that winter; `self` if they have none of it."""
        own = days_of_winter(winter)
        counted = self.in_normals & ((self.days < own[0]) | (self.days > own[-1]))
        if np.array_equal(counted, self.in_normals):
            return self
        daily_f = less_normal(self.days, self.mean_f, counted, constants)
        return evolve(self, daily_f=daily_f, in_normals=counted)


def read_anomalies(
    paths: Paths, listed: Data | None, units: str | None, fitting: Fitting
) -> Anomalies:
    from emulator.core.reports import open_station_files  # the embedded run needs no readers

    files = open_station_files(paths, listed, Daily)
    reports = files.read(Daily, Hints(units=units))
    days = np.arange(reports.time[0], reports.time[-1] + DAY, DAY)
    stations, mean_f = _by_station(reports, days, files)
    years = years_of(days)
    in_normals = (years >= fitting.normals[0]) & (years <= fitting.normals[1])
    daily_f = less_normal(days, mean_f, in_normals, fitting.constants)
    normal_years = np.array(
        [_count_years(years[in_normals & np.isfinite(own)]) for own in mean_f.T]
    )
    has_normal = np.isfinite(daily_f).any(axis=0) & (normal_years >= FEWEST_YEARS)
    _report_lacking_normals(stations, has_normal, fitting, files.name)
    mean_f = mean_f.compress(has_normal, axis=1)
    return Anomalies(
        name=files.name,
        stations=tuple(itertools.compress(stations, has_normal)),
        days=days,
        mean_f=mean_f,
        daily_f=daily_f.compress(has_normal, axis=1),
        in_normals=in_normals & np.isfinite(mean_f).any(axis=1),
        fewest_normal_years=int(normal_years[has_normal].min()),
        simulated=reports.simulated,
    )


def _count_years(year_of_each_day: Ints) -> int:
    """Return how many years have most of their days."""
    return int((np.bincount(year_of_each_day) >= _FEWEST_DAYS_IN_YEAR).sum())


def _report_lacking_normals(
    stations: list[Station], has_normal: Bools, fitting: Fitting, file: str
) -> None:
    """Refuse if the principal has no normal, and name any other station that has none."""
    needed = "the {} years, with every month, that a normal needs in {} to {}".format(
        FEWEST_YEARS, *fitting.normals
    )
    advice = f"choose other years with {option('normals')}"
    if not has_normal.any():
        raise InputError(f"no station has {needed}", file=file, advice=advice)
    if not has_normal[principal := find_station(stations, fitting.principal)]:
        raise InputError(f"{stations[principal].name} lacks {needed}", file=file, advice=advice)
    for station in itertools.compress(stations, ~has_normal):
        warn(f"station {station.id} is left out: it lacks {needed}")


def _by_station(reports: Daily, days: Times, files: "StationFiles") -> tuple[list[Station], Floats]:
    """Return the stations in their list's order, and their mean temperatures by (day, station).

    Two stations that have the same name are called by their ids.
    """
    from formats.modern.station_lists import place_of

    ids, id_of_row = reports.distinct_stations()
    places = {station: place_of(station, files.listed) for station in ids.tolist()}
    names = Counter(place.name for place in places.values() if place)
    order = {station: number for number, station in enumerate(files.listed)}
    reported_f = (reports.tmax_f + reports.tmin_f) / 2
    stations, mean_f = [], np.full((len(days), len(ids)), np.nan)
    for column, station in enumerate(sorted(places, key=lambda id_: order.get(id_, len(order)))):
        rows, place = np.flatnonzero(id_of_row == np.searchsorted(ids, station)), places[station]
        name = place.name if place and place.name and names[place.name] == 1 else station
        lat, lon = (
            float(np.fmax.reduce(reports.lat[rows])),
            float(np.fmax.reduce(reports.lon[rows])),
        )
        if lat < 0:
            raise InputError(
                f"station {station} is south of the equator, and Ho's method is for the "
                "northern winter",
                file=files.name,
            )
        stations.append(Station(station, name, lat, lon, place.stands_in_for if place else ""))
        rows = rows[np.isfinite(reported_f[rows])]
        mean_f[(reports.time[rows] - days[0]) // DAY, column] = reported_f[rows]
    return stations, mean_f


def refuse_file_options(**given: object) -> None:
    """Refuse any option that describes daily files, in a run that has none."""
    for name, value in given.items():
        if value is not None:
            raise InputError(
                f"{option(name)} describes daily files, and none were given",
                advice="give the files, or leave it out to use the embedded tables",
            )


def read_embedded(fitting: Fitting) -> dict[str, Any]:
    stored, constants = json.loads(EMBEDDED_TABLES.read_text(encoding="utf-8")), fitting.constants
    note_weather(EMBEDDED_TABLES, simulated=False)
    same_years = [list(fitting.fit), list(fitting.normals)] == [stored["fit"], stored["normals"]]
    if not same_years or any(entry.name in CLASSIFYING for entry in constants.changed()):
        raise InputError(
            f"the embedded tables are already counted, from {stored['fit'][0]} to "
            f"{stored['fit'][1]}; other years or classes need a folder of daily files"
        )
    return dict(stored)


def uses_of_reports(reports: Reports) -> list[Use]:
    if not isinstance(reports, Daily) or np.isnan(reports.tmax_f + reports.tmin_f).all():
        return []
    unplaced = "" if reports.has_positions else ", with --stations"
    return [Use(f"ho, as one of a folder of stations{unplaced}", supporting=True)]
