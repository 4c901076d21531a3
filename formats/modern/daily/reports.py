"""A station's days, whatever layout they came in."""

from collections.abc import Mapping
from typing import Any, ClassVar, Self

import numpy as np
from attrs import evolve, frozen

from formats.arrays import HOUR, Floats, Texts, Times
from formats.errors import counted, option, warn
from formats.files import File
from formats.modern import weather
from formats.modern.bounds import possible
from formats.modern.records import Reports, positions
from formats.modern.surface.reports import Surface
from formats.units import measurable

FEWEST_HOURS = 18  # of a day, for its extremes and its rain
# GHCN's weather types, by the kinds that they stand for.
WEATHER_TYPES = {
    "S": ("WT18",),
    "T": ("WT03",),
    "ZR": ("WT04", "WT06", "WT15", "WT17"),
    "L": ("WT14",),
    "F": ("WT01", "WT02", "WT21", "WT22"),
}
FASTEST_WINDS = ("FG", "F5", "F2", "F1", "FM")  # gust, five seconds, two minutes, one, a mile


@frozen(eq=False)
class Daily(Reports):
    """Daily reports. `time` is the midnight that starts the station's own date."""

    kind = "daily"
    rounding: ClassVar = {"tmax_f": 0.6, "tmin_f": 0.6, "rain_in": 0.006}

    tmax_f: Floats
    tmin_f: Floats
    rain_in: Floats
    wind_from_deg: Floats
    wind_speed_kt: Floats
    fastest_from_deg: Floats
    fastest_kt: Floats
    weather: Floats  # (day, weather.KINDS)

    @classmethod
    def checked(cls, file: File, station: Texts, time: Times, values: Mapping[str, Floats]) -> Self:
        """Return the reports, from values under GHCN's names, in °F, inches and knots."""
        days = time.astype("M8[D]").astype("M8[m]")
        nothing = np.full(len(days), np.nan)

        def element(name: str, lowest: float, highest: float) -> Floats:
            return possible(values.get(name, nothing), (lowest, highest), name, file)

        tmax = element("TMAX", -130, 140)
        tmin = element("TMIN", -130, 140)
        rain = element("PRCP", 0, 80)
        if (upside_down := tmax < tmin).any():
            warn(
                f"{file}: the maximum is below the minimum on {counted(upside_down.sum(), 'day')}, "
                f"the first {str(days[upside_down][0])[:10]}; both are taken as missing"
            )
            tmax, tmin = np.where(upside_down, np.nan, [tmax, tmin])
        fastest = np.stack([nothing, nothing])
        for kind in FASTEST_WINDS:
            wind = element(f"WD{kind}", 0, 360), element(f"WS{kind}", 0, 250)
            fastest = np.where(np.isnan(fastest[1]), wind, fastest)
        kinds = _weather_types(station, days, values)
        snow = weather.KINDS.index("S")
        kinds[:, snow] = np.fmax(kinds[:, snow], measurable(element("SNOW", 0, 200)))
        kinds[:, 0] = np.where(
            (kinds[:, snow] == 1) & (tmax <= 32) & np.isfinite(rain), 0, measurable(rain)
        )
        place = positions(values.get("lat", nothing), values.get("lon", nothing))
        mean_wind = element("AWDR", 0, 360), element("AWND", 0, 250)
        return cls(
            station, days, *place, tmax, tmin, rain, *mean_wind, fastest[0], fastest[1], kinds
        )

    def one_row_a_day(self) -> "Daily":
        """Return the rows of each station and day as one, since a file may hold one element."""
        repeats = (self.station[1:] == self.station[:-1]) & (self.time[1:] == self.time[:-1])
        if not repeats.any():
            return self
        firsts = np.flatnonzero(np.append(True, ~repeats))
        columns = {name: rows for name, rows in self._columns().items() if rows.dtype.kind == "f"}
        merged: dict[str, Any] = {
            name: np.fmax.reduceat(rows, firsts) for name, rows in columns.items()
        }
        for name in ("tmax_f", "tmin_f", "rain_in"):
            spread = merged[name] - np.fmin.reduceat(columns[name], firsts)
            differs = spread > (0.1 if name == "rain_in" else 1)
            merged[name][differs] = np.nan
            if (at_odds := firsts[differs]).size:
                warn(
                    f"station {self.station[at_odds[0]]} has two values of {name} for "
                    f"{counted(at_odds.size, 'day')}, the first {str(self.time[at_odds[0]])[:10]}; "
                    "it is taken as missing"
                )
        return evolve(self[firsts], **merged)


def _weather_types(station: Texts, days: Times, elements: Mapping[str, Floats]) -> Floats:
    """Return the weather as (day, KINDS). A blank means none only in a year that lists some."""
    kinds = weather.unknown(len(days))
    noted = {name: values == 1 for name, values in elements.items() if name.startswith("WT")}
    if not noted:
        return kinds
    years = np.unique(station, return_inverse=True)[1] * 10_000 + days.astype("M8[Y]").astype(int)
    # A layout that writes a zero for none has said so itself.
    said = [np.isfinite(elements[name]) for name in noted]
    observing = np.isin(years, years[np.any(said, axis=0)])
    for kind, types in WEATHER_TYPES.items():
        if reported := [noted[name] for name in types if name in noted]:
            kinds[observing, weather.KINDS.index(kind)] = np.any(reported, axis=0)[observing]
    return kinds


def from_hourly(reports: Surface) -> Daily:
    """Return one station's days, midnight to midnight in the time zone of its longitude."""
    lat = float(np.fmax.reduce(reports.lat, initial=np.nan))
    lon = float(np.fmax.reduce(reports.lon, initial=np.nan))
    if np.isnan(lon) and len(reports):
        warn(
            f"station {reports.station[0]} has no position, so its days start at midnight UTC; "
            f"give its position with {option('stations')}"
        )
    offset = round(float(np.nan_to_num(lon)) / 15) * HOUR
    days, day = np.unique((reports.time + offset).astype("M8[D]"), return_inverse=True)

    def largest(values: Floats) -> Floats:
        found = np.full((len(days), *values.shape[1:]), np.nan)
        np.fmax.at(found, day, values)
        return found

    def if_enough(values: Floats, of: Floats) -> Floats:
        hours = np.unique(reports.time[np.isfinite(of)].astype("M8[h]"))
        counts = np.bincount(
            np.searchsorted(days, (hours + offset).astype("M8[D]")), minlength=len(days)
        )
        return np.where(counts >= FEWEST_HOURS, values, np.nan)

    def mean(values: Floats) -> Floats:
        count = np.bincount(day, np.isfinite(values), len(days))
        return np.bincount(day, np.nan_to_num(values), len(days)) / np.where(count, count, np.nan)

    ends, amounts = reports.hourly_rain()
    fell_on = np.searchsorted(days, (ends + offset - HOUR).astype("M8[D]")).clip(0, len(days) - 1)
    rain = if_enough(
        np.bincount(fell_on, amounts.round(2), len(days)).astype(float), reports.rain_1h_in
    )
    kinds = largest(reports.weather)
    kinds = np.where(
        kinds == 1, 1, kinds + if_enough(np.zeros(len(days)), reports.weather[:, 0])[:, None]
    )
    only_snow = (kinds[:, weather.KINDS.index("S")] == 1) & (kinds[:, 0] == 0)
    kinds[:, 0] = np.where(np.isnan(rain) | only_snow, kinds[:, 0], measurable(rain))

    speed, angle = reports.wind_speed_kt, np.radians(reports.wind_from_deg)
    prevailing = (
        np.degrees(np.arctan2(mean(speed * np.sin(angle)), mean(speed * np.cos(angle)))) % 360
    )
    peaks = np.fmax(speed, reports.gust_kt)
    fastest = largest(peaks)
    temperature = reports.temperature_f
    return Daily(
        np.repeat(reports.station[:1], len(days)),
        days.astype("M8[m]"),
        np.full(len(days), lat),
        np.full(len(days), lon),
        if_enough(largest(temperature), temperature),
        if_enough(-largest(-temperature), temperature),
        rain,
        if_enough(prevailing, speed),
        if_enough(mean(speed), speed),
        if_enough(largest(np.where(peaks == fastest[day], reports.wind_from_deg, np.nan)), speed),
        if_enough(fastest, speed),
        kinds,
        simulated=reports.simulated,
    )
