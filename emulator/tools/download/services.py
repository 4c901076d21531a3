"""NOAA's and the Mesonet's services, and the requests that get a period's data from each."""

import hashlib
import itertools
import re
from collections.abc import Mapping, Sequence
from typing import Any
from urllib.parse import urlencode

import numpy as np

from emulator.core.calendar import (
    When,
    anniversaries,
    as_datetime,
    iso,
    iso_date,
    midnight,
    parse_period,
    years_of,
)
from emulator.runs.day_part import REANALYSIS_BEGINS, REANALYSIS_ENDS
from emulator.tools.download.files import Download, now
from formats.arrays import DAY, HOUR, Time, Times
from formats.errors import InputError, option, shown

NCEP_RECORD = np.array([REANALYSIS_BEGINS, REANALYSIS_ENDS + 18 * HOUR], "M8[m]")
SEASON_DAYS = 41, 49  # before and after a date: FNWC's window, with its history and its sequel
_NCEP_SUBSETS = "https://psl.noaa.gov/thredds/ncss/grid/Datasets/ncep.reanalysis/pressure"
_PSL_FILES = "https://downloads.psl.noaa.gov"
_NCEI = "https://www.ncei.noaa.gov"
_MESONET = "https://mesonet.agron.iastate.edu"
_NORTHERN_HEMISPHERE = {"north": 90, "south": 0, "west": 0, "east": 357.5}
_NCEP_CHART_BYTES = 37 * 144 * 4  # floats, north of the equator
_IGRA_DATA = f"{_NCEI}/pub/data/igra/data"
_IGRA_BYTES_A_YEAR = (1960, 2020), (200_000, 2_100_000)  # deflated, as soundings gained levels
_ASOS_BYTES_A_DAY = 15_000_000  # of every station, today
_ASOS_COLUMNS = "tmpf dwpf drct sknt gust mslp p01i wxcodes skyc1 skyc2 skyc3"
_ASOS_STATIONS_AT_ONCE = 100
_STATES = (
    "AK AL AR AZ CA CO CT DE FL GA HI IA ID IL IN KS KY LA MA MD ME MI MN MO MS MT NC ND "
    "NE NH NJ NM NV NY OH OK OR PA RI SC SD TN TX UT VA VT WA WI WV WY"
)
_SOUNDINGS_MOVED = np.datetime64("1957-06-01")  # from 03 and 15Z to 00 and 12Z
# IGRA is brought up to date about weekly, and the Mesonet fills in its soundings later still.
SOUNDINGS_SETTLE_DAYS = 30
_MINUTE = np.timedelta64(1, "m")


def _with_query(address: str, query: Mapping[str, Any]) -> str:
    return f"{address}?{urlencode(query, doseq=True, safe=':')}"


def network_list(network: str) -> Download:
    url = _with_query(f"{_MESONET}/geojson/network.py", {"network": network})
    return Download(f"{network.lower()}-stations.json", url, "stations", 500_000)


STATION_LISTS = {
    "igra": Download(
        "igra2-station-list.txt",
        f"{_NCEI}/pub/data/igra/igra2-station-list.txt",
        "stations",
        300_000,
    ),
    "ghcn": Download(
        "ghcnd-stations.txt", f"{_NCEI}/pub/data/ghcn/daily/ghcnd-stations.txt", "stations"
    ),
    "raob": network_list("RAOB"),
}


def period(source: str, first: When | None, last: When | None) -> tuple[Time, Time]:
    """Return the start and end of the period to fetch. A year alone means the whole of it."""
    if first is None:
        raise InputError(
            f"fetch {source} needs {option('first')}, and {option('last')} for more than a day"
        )
    last = first if last is None else last
    if re.fullmatch(r"\d{4}", str(first)):
        first = f"{first}-01-01"
    if re.fullmatch(r"\d{4}", str(last)):
        last = f"{last}-12-31"
    return parse_period(first, last, NCEP_RECORD)


def at_hours(start: Time, end: Time, hours: Sequence[int]) -> Times:
    days = np.arange(midnight(start), end + _MINUTE, DAY)
    times = (days[:, None] + np.unique(hours) * HOUR).ravel()
    return np.compress((times >= start) & (times <= end), times)


def _by_year(start: Time, end: Time) -> list[tuple[Time, Time]]:
    years = np.arange(
        start.astype("M8[Y]"), end.astype("M8[Y]") + np.timedelta64(2, "Y"), np.timedelta64(1, "Y")
    )
    return [
        (max(start, opens), min(end, closes - _MINUTE))
        for opens, closes in itertools.pairwise(years.astype("M8[m]"))
    ]


def _period_label(start: Time, end: Time) -> str:
    """Return the shortest label, for a file's name, that tells this period from any other."""
    opens, closes = (iso(time).replace(":", "") for time in (start, end))
    if opens.endswith("-01-01T0000") and closes == f"{opens[:4]}-12-31T2359":
        return opens[:4]
    return "_".join(dict.fromkeys((opens.removesuffix("T0000"), closes.removesuffix("T2359"))))


def seasons(start: Time, end: Time, date: Time) -> list[tuple[Time, Time]]:
    """Return the start and end of the season round the date, in each year of a period."""
    first, last = years_of(np.array([start, end]))
    centres = midnight(anniversaries(date, np.arange(first, last + 1)))
    before, after = SEASON_DAYS
    return [(centre - before * DAY, centre + (after + 1) * DAY - _MINUTE) for centre in centres]


def ncep(
    periods: Sequence[tuple[Time, Time]], levels: Sequence[int], hours: Sequence[int]
) -> list[Download]:
    """Return a download for each level and year, since the service keeps a file for each year."""
    hours = sorted(set(hours))
    if hours not in ([0], [6], [12], [18], [0, 12], [6, 18]):
        hours = [0, 6, 12, 18]
    label = "" if len(hours) == 4 else "." + "-".join(f"{hour:02}Z" for hour in hours)
    downloads = []
    for start, end in periods:
        start, end = max(start, NCEP_RECORD[0]), min(end, NCEP_RECORD[1] + 6 * HOUR - _MINUTE)
        for opens, closes in _by_year(start, end) if start <= end else ():
            if not (times := at_hours(opens, closes, hours)).size:
                continue
            for level in levels:
                query = {"var": "hgt", **_NORTHERN_HEMISPHERE, "vertCoord": level}
                query |= {"time_start": f"{iso(times[0])}:00Z", "time_end": f"{iso(times[-1])}:00Z"}
                query |= {"timeStride": 4 // len(hours)} if label else {}
                url = _with_query(
                    f"{_NCEP_SUBSETS}/hgt.{iso(opens)[:4]}.nc", query | {"accept": "netcdf3"}
                )
                name = f"hgt{level}.{_period_label(opens, closes)}{label}.nc"
                size = len(times) * _NCEP_CHART_BYTES
                due = times[times < NCEP_RECORD[1] - DAY]  # the record's last hour is unconfirmed
                downloads.append(Download(name, url, "grid", size, chart_times=tuple(due)))
    if not downloads:
        record = " to ".join(map(iso_date, NCEP_RECORD))
        raise InputError(
            f"the NCEP/NCAR reanalysis runs from {record}", advice="for later dates, fetch gfs"
        )
    return downloads


def normals() -> list[Download]:
    name = "hgt.mon.ltm.1991-2020.nc"
    url = f"{_PSL_FILES}/Datasets/ncep.reanalysis/Monthlies/pressure/{name}"
    return [Download(name, url, "grid", 9_300_000)]


def _checked(names: Sequence[str], pattern: str, example: str) -> list[str]:
    listed = sorted({name.strip().upper() for typed in names for name in typed.split(",")})
    for name in listed:
        if not re.fullmatch(pattern, name, re.A):
            raise InputError(f"{shown(name)} is not a name such as {example}")
    return listed


def igra(stations: Sequence[str]) -> list[Download]:
    names = (f"{station}-data.txt.zip" for station in _checked(stations, r"\w{11}", "USM00072558"))
    return [Download(name, f"{_IGRA_DATA}/data-por/{name}", "sounding") for name in names]


def igra_year_to_date(station: str, since: Time) -> list[str]:
    """Return the addresses at which a short file may hold the station's soundings since a time.

    Its name gives its first year, which stays last year's until some months into this one.
    """
    this_year = as_datetime(now()).year
    return [
        f"{_IGRA_DATA}/data-y2d/{station}-data-beg{year}.txt.zip"
        for year in (this_year, this_year - 1)
        if year <= as_datetime(since).year
    ]


def igra_period(station: str, first_year: int, start: Time, end: Time) -> Download:
    """Return the download of a period. Its file's earlier years are read too, and count."""
    (whole,) = igra([station])
    since = start - DAY  # a balloon of 23Z belongs to the next day's chart
    url, *others = *igra_year_to_date(whole.name[:11], since), whole.url
    this_year = as_datetime(now()).year
    last_year = min(as_datetime(end).year, this_year)
    if as_datetime(since).year >= this_year:  # only then is a short file sure to hold the period
        first_year = this_year - 1
    years = np.arange(min(first_year, last_year), last_year + 1)
    name = f"{whole.name[:11]}-500.{_period_label(start, end)}.txt"
    return Download(
        name,
        url,
        "sounding",
        int(np.interp(years, *_IGRA_BYTES_A_YEAR).sum()),
        ends=end,
        settles_days=SOUNDINGS_SETTLE_DAYS,
        may_be_absent=True,
        only_500_mb=(start, end),
        fallback_urls=tuple(others),
    )


def raob(start: Time, end: Time) -> list[Download]:
    """Return a download for each time's soundings, and the station list for their positions."""
    early, late = (at_hours(start, min(end, now()), hours) for hours in ((3, 15), (0, 12)))
    times = np.concatenate([early[early < _SOUNDINGS_MOVED], late[late >= _SOUNDINGS_MOVED]])
    if not times.size:
        raise InputError(f"no soundings have been due from {iso(start)} to {iso(end)}")
    downloads = [STATION_LISTS["raob"]]
    for time in times:
        url = _with_query(f"{_MESONET}/json/raob.py", {"ts": f"{iso(time)}:00Z", "pressure": 500})
        downloads.append(
            Download(
                f"raob.{iso(time)[:13]}.json",
                url,
                "sounding",
                30_000,
                ends=time,
                settles_days=SOUNDINGS_SETTLE_DAYS,
                may_be_absent=True,
            )
        )
    return downloads


def ghcn(stations: Sequence[str]) -> list[Download]:
    if not stations:
        raise InputError(f"fetch ghcn needs a {option('station')}, such as USW00023234")
    names = (f"{station}.dly" for station in _checked(stations, r"\w{11}", "USW00023234"))
    return [Download(name, f"{_NCEI}/pub/data/ghcn/daily/all/{name}", "daily") for name in names]


def networks_in_doubt(networks: Sequence[str]) -> list[str]:
    """Return the names to check, since the service takes an unknown one to mean every station."""
    listed = _checked(networks, r"\w{0,28}(ASOS|AWOS)", "NY_ASOS, CA_ON_ASOS or GB__ASOS")
    return sorted(set(listed) - {f"{state}_ASOS" for state in _STATES.split()})


def asos(
    start: Time, end: Time, stations: Sequence[str], networks: Sequence[str]
) -> list[Download]:
    """Return a download a day for all stations, or a download a year for named ones."""
    if start > now():
        raise InputError(f"{iso(start)} has not come yet")
    calls = _checked(stations, r"\w{3,4}", "JFK")
    groups = [
        {"station": calls[place : place + _ASOS_STATIONS_AT_ONCE]}
        for place in range(0, len(calls), _ASOS_STATIONS_AT_ONCE)
    ]
    groups += [{"network": [network]} for network in _checked(networks, r"\w{3,32}", "NY_ASOS")]
    days = [
        (opens, min(end, opens + DAY - _MINUTE))
        for opens in np.arange(start, min(end, now()) + _MINUTE, DAY)
    ]
    downloads = []
    for group in groups or [{}]:
        names = next(iter(group.values()), ["all"])
        label = (
            "-".join(names)
            if len(names) < 5
            else hashlib.sha256(" ".join(names).encode()).hexdigest()[:10]
        )
        for opens, closes in _by_year(start, end) if group else days:
            query = {
                **group,
                "sts": f"{iso(opens)}:00Z",
                "ets": f"{iso(closes + _MINUTE)}:00Z",
                "tz": "UTC",
                "data": _ASOS_COLUMNS.split(),
                "report_type": ["3", "4"],
                "format": "onlycomma",
                "latlon": "yes",
                "elev": "yes",
            }
            url = _with_query(f"{_MESONET}/cgi-bin/request/asos.py", query)
            size = None if group else int((closes - opens) / DAY * _ASOS_BYTES_A_DAY)
            name = f"asos.{label}.{_period_label(opens, closes)}.csv"
            downloads.append(
                Download(
                    name, url, "surface", size, ends=closes, settles_days=1, may_be_absent=True
                )
            )
    return downloads
