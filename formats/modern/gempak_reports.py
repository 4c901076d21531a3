"""GEMPAK's surface reports and soundings."""

import datetime as dt
import functools
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from attrs import evolve

from formats.arrays import DAY, Bools, Floats, Texts, Time, Times
from formats.errors import counted
from formats.files import File, damage_named, stamp
from formats.modern import weather
from formats.modern.collector import without_collection
from formats.modern.gempak import in_its_century, kind_of
from formats.modern.gempak_stations import soundings_at, surface_reports, times_listed
from formats.modern.hints import Hints
from formats.modern.soundings.reports import Sounding, Soundings
from formats.modern.surface.reports import Surface
from formats.modern.tables.declared import Values
from formats.units import (
    AS_GIVEN,
    METRES_A_SECOND,
    Unit,
    fahrenheit,
    from_kelvins,
    millimetres,
)

_MISSING = -9999
# Places in weather.COVERS. GEMPAK's codes 6 to 8 are thin layers; 9 eighths is a hidden sky.
_COVER_OF_CODE = np.array([np.nan, 0, 1, 2, 3, 4, 1, 2, 3, np.nan])
_COVER_OF_EIGHTHS = np.array([0, 1, 1, 1, 1, 2, 2, 2, 3, 4, np.nan])


_Parameters: TypeAlias = Mapping[str, Mapping[str, Unit]]
_WIND: _Parameters = {
    "wind_from_deg": {"drct": AS_GIVEN},
    "wind_speed_kt": {"sknt": AS_GIVEN, "sped": METRES_A_SECOND},
}
_SURFACE: _Parameters = {
    **_WIND,
    "temperature_f": {"tmpf": AS_GIVEN, "tmpc": fahrenheit, "tmpk": from_kelvins},
    "dew_point_f": {"dwpf": AS_GIVEN, "dwpc": fahrenheit, "dwpk": from_kelvins},
    "gust_kt": {"gust": AS_GIVEN, "gums": METRES_A_SECOND},
    "slp_hpa": {"pmsl": AS_GIVEN},
    "rain_1h_in": {"p01i": AS_GIVEN, "p01m": millimetres},
    "rain_6h_in": {"p06i": AS_GIVEN, "p06m": millimetres},
}
_WEATHER: Mapping[str, Callable[[int], set[str]]] = {
    "wnum": weather.from_gempak,
    "wwmo": lambda ww: weather.BY_OBSERVER.get(ww, set()),
}


def _column(rows: Sequence[Mapping[str, Any]], name: str) -> Floats:
    """Return one parameter, rounded from single precision to the decimals that were reported."""
    values = np.array([row.get(name, _MISSING) for row in rows], np.float64).round(3)
    return np.where(values == _MISSING, np.nan, values)


def _values(rows: Sequence[Mapping[str, Any]], parameters: _Parameters) -> Values:
    values = {}
    for ours, choices in parameters.items():
        if theirs := next((name for name in choices if rows and name in rows[0]), None):
            values[ours] = choices[theirs](_column(rows, theirs))
    return values


def is_of_other_days(file: File, period: tuple[Time, Time]) -> bool:
    """Return whether this is a GEMPAK file of reports, of which none is near the period."""
    if (kind := kind_of(file.head())) not in ("surface", "sounding"):
        return False
    with damage_named(file, "GEMPAK"):
        times = [in_its_century(time) for time in times_listed(file.on_disk(), kind)]
    # A report is filed under a main hour, which is not always its own.
    return bool(times) and not any(period[0] - DAY <= time <= period[1] + DAY for time in times)


def read_surface(file: File, _hints: Hints) -> Surface:
    names, time, values, unplaced, has_values = _surface_columns(file, stamp(file.location))
    surface = Surface.checked(file, names, time, values)
    if count := len(np.unique(surface.station[unplaced])):
        note = (
            f"has {counted(count, 'station')} at 0N 0E, where GEMPAK puts those that it does not "
            "know; their positions and temperatures are left out"
        )
        surface = evolve(surface, notes=(note,))
    return surface[np.flatnonzero(has_values)]


# gempakio takes a second, and a script may run many hours of a file.
@functools.lru_cache(maxsize=2)
@without_collection()
def _surface_columns(file: File, _stamp: object) -> tuple[Texts, Times, Values, Bools, Bools]:
    """Return the reports' stations, times and values, which are unplaced, and which have values."""
    with damage_named(file, "GEMPAK"):
        reports = [report for report in surface_reports(file.on_disk()) if report["values"]]
        rows = [report["values"] for report in reports]
        properties = [report["properties"] for report in reports]
        values = _values(rows, _SURFACE)
        to_time = functools.cache(in_its_century)
        time = np.array([to_time(place["date_time"]) for place in properties], "M8[m]")
        if rows and "p03i" in rows[0] and "rain_6h_in" not in values:
            # The airways code has one group of rain, which at the main hours covers six.
            main_hour = time.astype("M8[6h]") == time
            values["rain_6h_in"] = np.where(main_hour, _column(rows, "p03i"), np.nan)
        if name := next((name for name in _WEATHER if rows and name in rows[0]), None):
            numbers = np.nan_to_num(_column(rows, name)).astype(np.int64)  # a gap is fine weather
            values["weather"] = weather.as_columns(numbers, _WEATHER[name])
        values["sky"] = _sky(rows)
        has_values = np.any(
            [np.isfinite(values[name]) for name in _SURFACE if name in values], axis=0
        )
        values["lat"] = _column(properties, "latitude")
        values["lon"] = _column(properties, "longitude")
        values["elevation_m"] = _column(properties, "elevation")
        unplaced = _leave_out_unplaced(values)
        names = [
            place["station_id"] or _wmo_number(place["station_number"]) for place in properties
        ]
    return np.array(names, np.str_), time, values, unplaced, has_values


def _leave_out_unplaced(values: Values) -> Bools:
    """Blank the positions and temperatures at 0N 0E, and return which reports are there.

    That is where GEMPAK puts a station that its table lacks. Not knowing the country, it then
    often took °F for °C, and converted them again.
    """
    unplaced: Bools = (values["lat"] == 0) & (values["lon"] == 0)
    for name in values.keys() & {"lat", "lon", "elevation_m", "temperature_f", "dew_point_f"}:
        values[name] = np.where(unplaced, np.nan, values[name])
    return unplaced


def _sky(rows: Sequence[Mapping[str, Any]]) -> Floats:
    """Return the greatest cover, from the layers' last figures or else the eighths of cloud."""
    layers = np.nan_to_num([_column(rows, f"chc{layer}") for layer in (1, 2, 3)]) % 10
    by_layers = np.fmax.reduce(_COVER_OF_CODE[layers.astype(int)])
    eighths = np.nan_to_num(_column(rows, "cfrt"), nan=10).clip(0, 10).astype(int)
    return np.asarray(np.where(np.isnan(by_layers), _COVER_OF_EIGHTHS[eighths], by_layers))


def _wmo_number(number: int) -> str:
    """Return the WMO number, or "" for none. Some tables add a sixth figure of 0, dropped here."""
    if number <= 0 or number in (99999, 999999):
        return ""
    return f"{number // 10 if number > 99999 and number % 10 == 0 else number:05}"


def read_soundings(file: File, _hints: Hints) -> Soundings:
    return Soundings.of_rows(file, _soundings(file, stamp(file.location)))


@functools.lru_cache(maxsize=2)
@without_collection()
def _soundings(file: File, _stamp: object) -> list[Sounding]:
    with damage_named(file, "GEMPAK"):
        rows = []
        for sounding, level in soundings_at(file.on_disk(), 500):
            found = _values(level, {"height_m": {"hght": AS_GIVEN}, **_WIND})
            is_placed = sounding["SLAT"] != 0 or sounding["SLON"] != 0
            rows.append(
                Sounding(
                    _wmo_number(sounding["STNM"]) or sounding["STID"],
                    in_its_century(dt.datetime.combine(sounding["DATE"], sounding["TIME"])),
                    lat=sounding["SLAT"] if is_placed else None,
                    lon=sounding["SLON"] if is_placed else None,
                    **{name: float(column[0]) for name, column in found.items()},
                )
            )
    return rows
