"""Strategies for the programs' input. All of it is marked as simulated.

They draw only what a run keeps: no value is finer than its tape, or beyond its reader's bounds.
The defaults fit one another: an archive's last day is the one after the reports'.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from hypothesis import strategies as st
from hypothesis.strategies import SearchStrategy

from emulator.core.calendar import When, parse_time
from emulator.core.polar import BESK_GRIDS
from emulator.tools.strategies.values import check_bounds, choices, or_missing, randoms, winds
from formats.arrays import DAY, HOUR, Floats, Times

_BATCH = 5  # BESK's reports
_SAM_NEEDS = 20  # reports with a pressure and a dew point
_LATTICE = 20 * 20
_STEPS = 997  # across a grid; a prime, so that no station lies a round distance from a point
_MARGIN = 0.02  # of a mesh, which keeps a station on the grid when its position is rounded
_DAYS_KEPT = 12  # at an archive's end, for FNWC's history check
_LARGEST_SPELL_F = 35  # a run would drop a maximum above 140 °F as impossible


def _simulated(rows: Sequence[dict[str, Any]] | pd.DataFrame) -> pd.DataFrame:
    table = pd.DataFrame(rows)
    table.attrs["simulated"] = True
    return table


def _wind_columns(wind: tuple[int, int] | None, direction: str, speed: str) -> dict[str, float]:
    return dict(zip((direction, speed), wind or (np.nan, np.nan), strict=True))


def soundings(
    *, stations: tuple[int, int] = (1, 34), area: str = "atlantic", time: When = "2001-01-15T12"
) -> SearchStrategy[pd.DataFrame]:
    """Draw 500 mb reports for BESK: crowded, at corners, calm, and with a last batch of one."""
    check_bounds("stations", stations, 1, 200)
    areas, when = choices("area", area, BESK_GRIDS), str(parse_time(time, 12))
    counts = range(stations[0], stations[1] + 1)
    ending_alone = [count for count in counts if count % _BATCH == 1]
    steps = st.sampled_from([0, _STEPS]) | st.integers(0, _STEPS)
    places = st.tuples(steps, steps) | st.tuples(st.integers(200, 250), st.integers(400, 450))

    @st.composite
    def tables(draw: st.DrawFn) -> pd.DataFrame:
        grid, rows = BESK_GRIDS[draw(areas)], []
        count = draw(st.integers(*stations) | st.sampled_from(ending_alone or counts))
        chosen = draw(st.lists(places, min_size=count, max_size=count, unique=True))
        for number, (across, up) in enumerate(chosen):
            x = _MARGIN + (grid.columns - 1 - 2 * _MARGIN) * across / _STEPS
            y = _MARGIN + (grid.rows - 1 - 2 * _MARGIN) * up / _STEPS
            # The data tape keeps hundredths of a degree.
            lat, lon = (round(float(degrees), 2) for degrees in grid.to_lat_lon(x, y))
            height_m = round(5950 - 9 * lat) + draw(st.integers(-150, 150))
            wind = draw(or_missing(winds((0, 120))))
            rows.append(
                {"station": f"S{number}", "time": when, "lat": lat, "lon": lon}
                | {"height_m": height_m}
                | _wind_columns(wind, "wind_dir_deg", "wind_speed_kt")
            )
        return _simulated(rows)

    return tables()


def surface_reports(
    *, stations: tuple[int, int] = (20, 40), time: When = "2001-01-15T07"
) -> SearchStrategy[pd.DataFrame]:
    """Draw one hour's reports for SAM, with calms, rain, saturated air and missing values."""
    check_bounds("stations", stations, _SAM_NEEDS, 200)
    when = str(parse_time(time, 7))

    @st.composite
    def tables(draw: st.DrawFn) -> pd.DataFrame:
        middle_mb, east_mb, north_mb = (draw(st.integers(-most, most)) for most in (25, 10, 10))
        rows = []
        for number in range(draw(st.integers(*stations))):
            # Any step that shares no factor with the lattice scatters the stations over it.
            north, east = np.array(divmod(number * 147 % _LATTICE, 20)) / 9.5 - 1
            lat, lon = round(38 + 7 * north, 2), round(-82 + 11 * east, 2)
            temperature_f = round(55 - 10 * north)
            report = {
                "station": f"S{number:02}",
                "valid": when,
                "lat": lat,
                "lon": lon,
                "elevation": 0,
                "tmpf": temperature_f,
                "dwpf": temperature_f - draw(st.integers(0, 15)),
                "mslp": round(1010 + middle_mb + east_mb * east + north_mb * north, 1),
                "wxcodes": draw(st.sampled_from(["", "RA", "", "SN", "FG"])),
            } | _wind_columns(draw(or_missing(winds((0, 50)))), "drct", "sknt")
            if number >= _SAM_NEEDS:
                report |= dict.fromkeys(draw(st.sets(st.sampled_from(["dwpf", "mslp"]))), np.nan)
            rows.append(report)
        return _simulated(rows)

    return tables()


def _season(times: Times) -> Floats:
    """Return -1 in the middle of January, and 1 in the middle of July."""
    return np.asarray(-np.cos(2 * np.pi * ((times - np.datetime64("2000-01-15")) / DAY) / 365.25))


@st.composite
def _station_days(draw: st.DrawFn, number: int, days: Times) -> pd.DataFrame:
    random = draw(randoms())
    spells_f = random.normal(0, draw(st.integers(1, 10)), len(days)).repeat(5)[: len(days)]
    spells_f = spells_f.clip(-_LARGEST_SPELL_F, _LARGEST_SPELL_F)
    mean_f = np.round(55 + draw(st.integers(-25, 15)) + 20 * _season(days) + spells_f)
    rains = random.rand(len(days)) < draw(st.sampled_from([0, 0.3, 1]))
    columns = {
        "station": f"S{number}",
        "date": days,
        "lat": 32 + 3 * (number % 5),
        "lon": -80 - 8 * (number // 5) - number % 5,
        "tmax_f": mean_f + 9,
        "tmin_f": mean_f - 9,
        "prcp_in": np.where(rains, random.randint(1, 200, len(days)) / 100, 0),
    }
    gaps = draw(st.lists(st.tuples(st.integers(0, len(days)), st.integers(1, 7)), max_size=3))
    lost = [day for start, length in gaps for day in range(start, start + length)]
    return pd.DataFrame(columns).drop(index=lost, errors="ignore")


def daily_records(
    *, stations: tuple[int, int] = (1, 5), years: tuple[int, int] = (1998, 2001)
) -> SearchStrategy[pd.DataFrame]:
    """Draw the days of stations S0, S1 and so on through these years, with frosts and gaps."""
    check_bounds("stations", stations, 1, 25)
    check_bounds("years", years, 1800, 2200)
    days = np.arange(f"{years[0]}", f"{years[1] + 1}", dtype="M8[D]")

    @st.composite
    def tables(draw: st.DrawFn) -> pd.DataFrame:
        count = draw(st.integers(*stations))
        by_station = [draw(_station_days(number, days)) for number in range(count)]
        return _simulated(pd.concat(by_station, ignore_index=True))

    return tables()


@st.composite
def _waves(draw: st.DrawFn, times: Times, lat: Floats, lon: Floats) -> Floats:
    """Draw a few travelling waves, as (time, lat, lon) in metres. They vanish at the pole."""
    days = ((times - times[-1]) / DAY)[:, None, None]
    envelope = np.sin(2 * np.radians(lat))[:, None] ** 2
    random, total = draw(randoms()), np.zeros((len(times), len(lat), len(lon)))
    for number in draw(st.lists(st.integers(1, 7), min_size=2, max_size=4, unique=True)):
        phase = number * np.radians(lon) - random.uniform(0.2, 0.8) * days + random.uniform(0, 7)
        total += draw(st.integers(20, 70)) * envelope * np.sin(phase)
    return total


def archives(
    *, days: tuple[int, int] = (800, 1100), last: When = "2001-01-16T12", hours: int = 24
) -> SearchStrategy[xr.Dataset]:
    """Draw a hemisphere's `z500` and `slp` every 5°, stored either way round and with gaps."""
    check_bounds("days", days, 2, 4000)
    steps, end = choices("hours", hours, (6, 12, 24)), parse_time(last, 12)

    @st.composite
    def datasets(draw: st.DrawFn) -> xr.Dataset:
        times = end - np.arange(0, 24 * draw(st.integers(*days)) + 1, draw(steps))[::-1] * HOUR
        if (older := np.flatnonzero(times < end - _DAYS_KEPT * DAY)).size:
            times = np.delete(times, draw(st.lists(st.sampled_from(older.tolist()), max_size=3)))
        lat = np.arange(0.0, 91, 5)[:: draw(st.sampled_from([1, -1]))]
        lon = np.arange(0.0, 360, 5) - draw(st.sampled_from([0, 180]))
        aloft_m, below_m = draw(_waves(times, lat, lon)), draw(_waves(times, lat, lon))
        z500 = 5950 - 9 * lat[:, None] + 60 * _season(times)[:, None, None] + aloft_m
        axes = "time", "lat", "lon"
        return xr.Dataset(
            {
                "z500": (axes, z500, {"units": "m"}),
                "slp": (axes, 1013 + (aloft_m + below_m) / 20, {"units": "hPa"}),
            },
            {"time": times.astype("M8[ns]"), "lat": lat, "lon": lon},
            {"simulated": "true"},
        )

    return datasets()
