"""Hourly surface reports, whatever layout they came in."""

from collections.abc import Mapping
from typing import Any, ClassVar, Self

import numpy as np
from attrs import evolve, frozen

from formats.arrays import HOUR, Floats, Texts, Times
from formats.errors import InputError
from formats.files import File
from formats.modern import weather
from formats.modern.bounds import other_unit_fitting, possible
from formats.modern.gridded.quantities import QUANTITIES
from formats.modern.records import Reports, positions
from formats.units import measurable

_MINUTE = np.timedelta64(1, "m")
_ENOUGH_TO_JUDGE_UNITS = 2
_POSSIBLE = {
    "elevation_m": (-500, 9000),
    "temperature_f": (-130, 140),
    "dew_point_f": (-130, 100),
    "wind_from_deg": (0, 360),
    "wind_speed_kt": (0, 250),
    "gust_kt": (0, 250),
    "slp_hpa": (QUANTITIES["slp"].lowest, QUANTITIES["slp"].highest),
    "rain_1h_in": (0, 20),
    "rain_6h_in": (0, 60),
}


@frozen(eq=False)
class Surface(Reports):
    kind = "surface"
    rounding: ClassVar = {
        "slp_hpa": 0.15,
        "temperature_f": 0.95,
        "dew_point_f": 0.95,
        "wind_from_deg": 5,
        "wind_speed_kt": 0.95,
    }

    elevation_m: Floats
    temperature_f: Floats
    dew_point_f: Floats
    wind_from_deg: Floats  # NaN with a speed is a variable wind
    wind_speed_kt: Floats
    gust_kt: Floats
    slp_hpa: Floats
    rain_1h_in: Floats  # since the last routine report
    rain_6h_in: Floats
    weather: Floats  # (report, weather.KINDS)
    sky: Floats  # the greatest cover, as a place in weather.COVERS

    @classmethod
    def checked(cls, file: File, station: Texts, time: Times, values: Mapping[str, Floats]) -> Self:
        nothing = np.full(len(time), np.nan)
        slp, others = values.get("slp_hpa", nothing), ("Pa", "kPa", "inches of mercury")
        unit = other_unit_fitting(slp, _POSSIBLE["slp_hpa"], "hPa", others)
        if unit and len(time) >= _ENOUGH_TO_JUDGE_UNITS:
            raise InputError(
                f"its sea-level pressures are in {unit}, where mb are needed", file=file
            )
        elements: dict[str, Any] = {
            name: possible(values.get(name, nothing), bounds, name, file)
            for name, bounds in _POSSIBLE.items()
        }
        lat, lon = positions(values.get("lat", nothing), values.get("lon", nothing))
        observed = values.get("weather", weather.unknown(len(time)))
        return cls(
            station, time, lat, lon, weather=observed, sky=values.get("sky", nothing), **elements
        )

    @property
    def hour(self) -> Times:
        return nearest_hours(self.time)

    @property
    def precipitating(self) -> Floats:
        """Return 1, 0 or NaN for each report, by its weather or else by the last hour's amount."""
        now = weather.falling(self.weather)
        return np.where(np.isnan(now), measurable(self.rain_1h_in), now)

    def at_hour(self, hour: np.datetime64) -> "Surface":
        """Return each station's report nearest the hour. Values break a tie, not row order."""
        near = self[self.hour == hour]
        values = np.nan_to_num(near.weather).sum(axis=1), near.dew_point_f, near.slp_hpa
        # Under one of a station's two names there may be only remarks, so the fuller comes first.
        is_twin = np.isin(near.station, list(self.renamed.values()))
        gaps = is_twin * np.isnan([near.dew_point_f, near.slp_hpa]).sum(axis=0)
        order = np.lexsort((*values, near.time, np.abs(near.time - hour), gaps, near.station))
        return near[order[np.unique(near.station[order], return_index=True)[1]]]

    def hourly_rain(self) -> tuple[Times, Floats]:
        """Return the hours at which one station's amounts ended, and the amounts.

        A special report repeats the total since the last routine one, so each hour takes its
        largest amount and not the sum.
        """
        measured = self[np.isfinite(self.rain_1h_in)]
        if not len(measured):
            return measured.time, measured.rain_1h_in
        minutes = measured.time.astype(np.int64) % 60
        routine = 59 - int(np.bincount(minutes, minlength=60)[::-1].argmax())
        wait = (routine - minutes) % 60
        wait[wait > 57] -= 60  # a routine report may be a minute or two late
        ends = evolve(measured, time=measured.time + wait * _MINUTE).hour
        hours, places = np.unique(ends, return_inverse=True)
        amounts = np.zeros(len(hours))
        np.maximum.at(amounts, places, measured.rain_1h_in)
        return hours, amounts


def hours_between(start: np.datetime64, end: np.datetime64) -> Times:
    """Return the whole hours after `start`, up to and including `end`."""
    return np.arange(start + HOUR, end + HOUR, HOUR)


def nearest_hours(times: Times) -> Times:
    """Return each time's nearest hour. Half past counts toward the hour ahead."""
    return (times + 30 * _MINUTE).astype("M8[h]").astype("M8[m]")
