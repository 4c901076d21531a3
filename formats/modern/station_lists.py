"""Lists of stations, for the reports that hold no positions of their own."""

import json
import re
from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
from attrs import evolve, field, frozen

from formats.errors import InputError, counted, shown, warn
from formats.files import File
from formats.modern.records import AnyReports, Reports, positions
from formats.modern.stations import CDO_PREFIX, PLACE_ALIASES, printable, station_id
from formats.modern.tables.declared import PLACE, TIME_ALIASES
from formats.modern.tables.rows import Columns, header_at
from formats.modern.tables.table import Form, time_columns
from formats.modern.tables.table_file import read_table
from formats.modern.text import Start, read_lines
from formats.modern.twins import under_one_name

COLUMNS = Columns(
    "a list of stations",
    required=[["station", "usaf"], ["lat"], ["lon"]],
    aliases={**PLACE_ALIASES, **TIME_ALIASES, "name": ("station_name",)},
)
# ghcnd-stations.txt and igra2-station-list.txt agree as far as the name.
_FIXED = re.compile(
    r"(\w{11}) +(-?\d+\.\d+) +(-?\d+\.\d+) +(-?\d+\.\d+) ?(?:.. (.{0,30}).*)?", re.A
)
_YEARS = re.compile(r"(\d{4}) (\d{4})")


@frozen
class ListedPlace:
    lat: float
    lon: float
    elevation_m: float
    name: str = field(converter=printable)
    stands_in_for: str = field(default="", converter=printable)
    years: tuple[int, int] | None = None  # its first and last, where the list gives them


StationList: TypeAlias = Mapping[str, ListedPlace]


def is_station_list(start: Start) -> bool:
    """Return whether the file lists stations. A table with a column of times holds reports."""
    if _is_fixed(start) or _is_geojson(start):
        return True
    header, missing = header_at(start, COLUMNS)
    return not missing and not time_columns(header.names)


def _is_fixed(start: Start) -> bool:
    return any(_FIXED.fullmatch(line) for line in start.lines[:5])


def _is_geojson(start: Start) -> bool:
    return start.head.lstrip().startswith(b"{") and b'"FeatureCollection"' in start.head[:500]


def read_station_list(file: File) -> StationList:
    start = Start.of(file)
    if _is_geojson(start):
        return _geojson_list(file)
    places, odd_rows, first_fault = _fixed_list(file) if _is_fixed(start) else _table_list(file)
    if odd_rows and not places:
        raise InputError(first_fault, file=file)
    if odd_rows:
        warn(f"{file}: {first_fault}; {counted(odd_rows, 'odd row')} skipped")
    return places


def _table_list(file: File) -> tuple[StationList, int, str]:
    table = read_table(file, Form(COLUMNS, lenient=True))
    ids = table.station_ids().tolist()
    if "usaf" in table:  # isd-history.csv
        ids = [
            f"{usaf:0>6}-{wban:0>5}"
            for usaf, wban in zip(table.texts("usaf"), table.texts("wban"), strict=True)
        ]
    lat, lon, elevation_m = (column.read(table, name) for name, column in PLACE.items())
    columns = *positions(lat, lon), elevation_m, table.texts("name"), table.texts("stands_in_for")
    places = map(ListedPlace, *(column.tolist() for column in columns))
    by_call: dict[str, ListedPlace] = {}
    by_id: dict[str, ListedPlace] = {}
    calls = table.texts("icao").tolist()
    for row, (station, call, place) in enumerate(zip(ids, calls, places, strict=True)):
        if call and not table.garbled[row]:
            by_call[call.upper()] = place
        if not station:
            table.fault([row], "has no station")
        if table.garbled[row]:
            continue
        known = by_id.setdefault(station, place)
        if abs(known.lat - place.lat) + abs(known.lon - place.lon) > 0.5:
            table.fault([row], f"station {shown(station)} is listed again, at another place")
    return by_call | by_id, int(table.garbled.sum()), table.first_fault


def _fixed_list(file: File) -> tuple[StationList, int, str]:
    rows, faults = [], []
    for number, line in enumerate(read_lines(file), 1):
        if found := _FIXED.fullmatch(line):
            rows.append(found)
        elif line.strip():
            faults.append(f"line {number}: not a station and its position: {shown(line.strip())}")
    lat, lon, elevation = np.array([row.group(2, 3, 4) for row in rows], float).reshape(-1, 3).T
    sites = np.column_stack([*positions(lat, lon), np.where(elevation > -998, elevation, np.nan)])
    places = {}
    for row, (north, east, height) in zip(rows, sites.tolist(), strict=True):
        span = _YEARS.fullmatch(row.string[72:81])
        years = (int(span[1]), int(span[2])) if span else None
        places[row[1]] = ListedPlace(north, east, height, row[5] or "", years=years)
    return places, len(faults), faults[0] if faults else ""


def _geojson_list(file: File) -> StationList:
    """Return a network's stations, from the Iowa Mesonet's list."""
    places = {}
    try:
        for feature in json.loads(file.read())["features"]:
            about, (lon, lat, *_) = feature["properties"], feature["geometry"]["coordinates"]
            elevation = np.nan if about.get("elevation") is None else float(about["elevation"])
            place = ListedPlace(float(lat), float(lon), elevation, str(about.get("sname", "")))
            places[station_id(str(feature.get("id") or about["sid"]))] = place
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        raise InputError(
            f"not a list of stations in GeoJSON ({str(error)[:80]})", file=file
        ) from None
    return places


def spellings_of(station: str) -> list[str]:
    """Return the identifiers that a station may go by, such as JFK and KJFK."""
    if station.startswith(CDO_PREFIX):
        return [station, station.removeprefix(CDO_PREFIX)]
    spellings = [station, f"K{station}", f"C{station}", CDO_PREFIX + station]
    return [*spellings, station[1:]] if len(station) == 4 else spellings


def called(reports: Reports, typed: str) -> list[str]:
    """Return the stations that a typed name may mean. Its own spelling comes before any other."""
    wanted, names = station_id(typed), set(reports.station.tolist())
    kept = {name: name for name in names} | dict(reports.renamed)
    if wanted in kept:
        return [kept[wanted]]
    return sorted({kept[name] for name in spellings_of(wanted) if name in kept})


def place_of(station: str, listed: StationList) -> ListedPlace | None:
    return next(
        (listed[spelling] for spelling in spellings_of(station) if spelling in listed), None
    )


def placed(reports: AnyReports, listed: StationList) -> AnyReports:
    """Return the reports with one name for each station, and any missing place from the list."""
    stations, rows = reports.distinct_stations()
    if (names := [printable(name) for name in stations.tolist()]) != stations.tolist():
        return placed(
            type(reports).joined([evolve(reports, station=np.array(names)[rows])]), listed
        )
    places = [place_of(station, listed) for station in stations]
    filled: dict[str, Any] = {}
    for name in ("lat", "lon", "elevation_m"):
        if (own := getattr(reports, name, None)) is not None:
            from_list = np.array([getattr(place, name, np.nan) for place in places])[rows]
            filled[name] = np.where(np.isnan(own), from_list, own)
    return under_one_name(evolve(reports, **filled), stations, rows, listed)
