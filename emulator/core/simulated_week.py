"""A week of reports from the simulated hemisphere, as real stations would have sent them.

Each is the embedded archive's value at the station, with a seeded error. The archive has heights
and pressure alone, so the moisture and the rain are invented from those.
"""

import functools
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from emulator.core import provenance
from emulator.core.archive import open_archive
from emulator.core.embedded import REAL_SOUNDINGS, paper
from emulator.core.levels import height_from_pressure
from emulator.core.polar import EARTH_RADIUS_KM, coriolis
from formats.arrays import DAY, HOUR, Bools, Floats, Time, Times
from formats.memory import HeldTable
from formats.units import GRAVITY

FIRST = np.datetime64("2073-03-24T00:00")
LAST = FIRST + 7 * DAY
STORM = np.datetime64("2073-03-27T07:00")  # the morning of a deep low over the Ohio valley

_STEP = 12 * HOUR  # between the archive's charts
_SEED = 1955
# The standard deviations of the reports' errors.
_HEIGHT_ERROR_M, _WIND_ERROR_MS, _PRESSURE_ERROR_MB, _DEW_POINT_ERROR_F = 10, 2, 0.3, 1
_SOUTHERNMOST_SOUNDING = 20  # nearer the equator, the wind is not geostrophic
_SLOPE_DEG = 2.5  # a slope is measured this far to either side: half of the archive's mesh


class BadReport(NamedTuple):
    station: str
    time: str
    column: str
    added: float


BAD_REPORTS = (
    BadReport("06260", "2073-03-25T12", "height_m", 200),
    BadReport("72520", "2073-03-28T12", "height_m", -300),
    BadReport("PIT", "2073-03-29T07", "mslp", 20),
)


def soundings() -> HeldTable:
    """Return the 500 mb reports of 00Z and 12Z, which any command takes in place of a file."""
    return _as_file("soundings", _soundings())


def hourly_reports(first: Time = FIRST, last: Time = LAST) -> HeldTable:
    """Return the surface reports of the eastern states, for the week or for some of its hours."""
    table = _hourly_reports()
    return _as_file("hourly reports", table[table.time.between(first, last)])


def surface_weather(times: Times, lat: Floats, lon: Floats) -> tuple[Floats, Floats, Bools]:
    """Return the pressure in mb, the dew point in °F and whether it rains, by (time, place).

    The air is the moister the lower its pressure and the faster that falls.
    """
    earlier = times.astype("M8[12h]").astype("M8[m]")
    charts = np.arange(earlier[0], earlier[-1] + 2 * _STEP, _STEP)
    before, share = np.searchsorted(charts, earlier), ((times - earlier) / _STEP)[:, None]
    slp, z500 = (_read(quantity, charts, lat, lon) for quantity in ("slp", "z500"))
    pressure, thickness = (
        field[before] + np.diff(field, axis=0)[before] * share
        for field in (slp, z500 - height_from_pressure(slp))
    )
    deficit = 70 + 14 * np.diff(slp, axis=0)[before] + 3 * (pressure - 1005)
    # SAM's equation 3, solved for the dew point that gives this saturation deficit.
    log_water = (-301 + np.sqrt(301**2 + 80 * (thickness - deficit.clip(-10, 300) - 5295))) / 40
    return pressure, (log_water - 0.1133 + np.log(3.78)) / 0.0393, deficit < 0


@functools.cache
def _soundings() -> Any:
    stations, times = _balloon_stations(), np.arange(FIRST, LAST, _STEP)
    lat, lon = stations.lat.to_numpy(), stations.lon.to_numpy()
    north, east = _SLOPE_DEG * np.array([[0, 1, -1, 0, 0], [0, 0, 0, 1, -1]])[..., None]
    around = _read("z500", times, lat + north, lon + east)
    height_m, north_m, south_m, east_m, west_m = around.swapaxes(0, 1)
    ms_per_m = GRAVITY / coriolis(lat) / (np.radians(2 * _SLOPE_DEG) * EARTH_RADIUS_KM * 1000)
    errors = _errors(3, *height_m.shape)
    u = ms_per_m * (south_m - north_m) + _WIND_ERROR_MS * errors[0]
    v = ms_per_m * (east_m - west_m) / np.cos(np.radians(lat)) + _WIND_ERROR_MS * errors[1]
    return _table(
        stations,
        times,
        height_m=(height_m + _HEIGHT_ERROR_M * errors[2]).round(),
        wind_dir_deg=(np.degrees(np.arctan2(u, v)) + 180).round(-1),
        wind_speed_ms=np.hypot(u, v).round(),
    )


@functools.cache
def _hourly_reports() -> Any:
    stations, times = _surface_stations(), np.arange(FIRST, LAST + HOUR, HOUR)
    lat, lon = stations.lat.to_numpy(), stations.lon.to_numpy()
    pressure, dew_point, rains = surface_weather(times, lat, lon)
    errors = _errors(2, *pressure.shape)
    return _table(
        stations,
        times,
        elevation=np.zeros_like(pressure),
        dwpf=(dew_point + _DEW_POINT_ERROR_F * errors[0]).round() + 0.0,  # never minus zero
        mslp=(pressure + _PRESSURE_ERROR_MB * errors[1]).round(1),
        wxcodes=np.where(rains, "RA", ""),
    )


def _balloon_stations() -> Any:
    import pandas as pd

    real = pd.read_csv(REAL_SOUNDINGS, dtype={"station": str})[["station", "lat", "lon"]]
    return real[real.lat >= _SOUTHERNMOST_SOUNDING].drop_duplicates("station")


def _surface_stations() -> Any:
    """Return the cities of SAM's bulletin, and the balloon stations between and around them."""
    import pandas as pd

    cities = pd.DataFrame(paper("sam")["appendix_b"]).rename(columns={"call": "station"})
    others = _balloon_stations().query("lat < 56 and -105 < lon < -55")
    apart = others[["lat", "lon"]].to_numpy()[:, None] - cities[["lat", "lon"]].to_numpy()
    is_elsewhere = (np.abs(apart).max(axis=2) > 0.5).all(axis=1)
    return pd.concat([cities[others.columns], others[is_elsewhere]])


def _read(quantity: str, times: Times, lat: Floats, lon: Floats) -> Floats:
    with provenance.recording():  # a run reads the reports, and not the archive behind them
        return open_archive(None).read(quantity, times, lat, lon)


def _errors(*shape: int) -> Floats:
    # NumPy promises never to change this generator's numbers, as it may its newer ones'.
    return np.random.RandomState(_SEED).standard_normal(shape)


def _table(stations: Any, times: Times, **columns: ArrayLike) -> Any:
    """Return a row for each time and station, with the bad reports spoiled."""
    table = stations.iloc[np.tile(np.arange(len(stations)), len(times))].reset_index(drop=True)
    table.insert(1, "time", times.repeat(len(stations)))
    table = table.assign(**{name: np.ravel(values) for name, values in columns.items()})
    for station, time, column, added in BAD_REPORTS:
        if column in table:
            row = (table.station == station) & (table.time == np.datetime64(time))
            table.loc[row, column] = (table.loc[row, column] + added).round(1)
    return table


def _as_file(name: str, table: Any) -> HeldTable:
    # Its path tells it from any other part of the week.
    hours = f"<simulated, {table.time.min()} to {table.time.max()}>"
    path = Path(hours, f"simulated-{name.replace(' ', '-')}.csv")
    return HeldTable(path, label=f"the simulated {name}", frame=table.copy(), simulated=True)
