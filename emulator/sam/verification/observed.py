"""What was observed: the pressure and the rain against which a forecast is scored."""

from collections.abc import Iterable

import numpy as np

from emulator.core.embedded import paper
from emulator.sam.constants import Constants
from emulator.sam.method.analysis import distance_to_nearest, successive_corrections
from emulator.sam.method.grid import GRID
from emulator.sam.running.initial import xy
from emulator.sam.running.network import Station, bulletin_stations, station_called
from emulator.sam.running.plausibility import believable_pressures
from formats.arrays import HOUR, Bools, Floats, Time
from formats.modern.surface.reports import Surface, hours_between
from formats.modern.weather import falling
from formats.units import measurable


def observed_pressure(reports: Surface, constants: Constants) -> Floats | None:
    """Return the analysis of one hour's pressures: NaN far from them, and None if too few."""
    pressures = believable_pressures(reports, constants)
    if np.isfinite(pressures).sum() < constants.fewest_reports:
        return None
    distance = distance_to_nearest(*xy(reports[np.isfinite(pressures)]), *GRID.xy)
    analysed = successive_corrections(*xy(reports), pressures, constants)
    return np.where(distance <= constants.verified_reach, analysed, np.nan)


def observed_rain(record: Surface, start: Time) -> float:
    """Return 1 if a station had rain in the six hours after `start`, 0 if none, NaN if unknown."""
    hours, reported = hours_between(start, start + 6 * HOUR), record.hour
    totals = record.rain_6h_in[(reported == hours[-1]) & np.isfinite(record.rain_6h_in)]
    if totals.size:
        return float(measurable(totals).max())
    if np.isfinite(record.rain_1h_in).any():
        ends, amounts = record.hourly_rain()
        hourly = measurable(amounts[np.isin(ends, hours)])
        if hourly.any() or len(hourly) == len(hours):
            return float(hourly.max())
    is_falling = falling(record.weather)
    seen = (reported > start) & (reported <= hours[-1]) & np.isfinite(is_falling)
    if is_falling[seen].any():
        return 1.0
    return 0.0 if len(np.unique(reported[seen])) >= len(hours) / 2 else np.nan


def _distances_km(stations: Iterable[Station], reports: Surface) -> Floats:
    """Return distances by (station, report); -1 where the report has the station's call sign."""
    (x, y), rows = xy(reports), []
    for station in stations:
        station_x, station_y = station.xy
        calls = [prefix + call for call in station.calls for prefix in ("", "K")]
        distances_km = np.hypot(x - station_x, y - station_y) * GRID.mesh_km
        rows.append(np.where(np.isin(reports.station, calls), -1, distances_km))
    return np.array(rows)


def in_appendix_a(reports: Surface, constants: Constants) -> Bools:
    """Return which reports are of Appendix A's stations, known by call sign or else by place."""
    chosen = np.zeros(len(reports), bool)
    for distances_km in _distances_km(map(station_called, paper("sam")["appendix_a"]), reports):
        chosen[distances_km.argmin()] |= distances_km.min() < constants.same_station_km
    return chosen


def with_late_cities(start: Surface, later: Surface, constants: Constants) -> Surface:
    """Return the starting reports, and a later one for each city that was closed for the night."""
    late = later[~np.isin(later.station, start.station)]
    if not len(late):
        return start
    present, found = reports_of_cities(start, constants), reports_of_cities(late, constants)
    wanted = np.array([report for city, report in found.items() if city not in present], int)
    reports = Surface.joined([start, late[wanted]])
    return reports[np.argsort(reports.station)]


def reports_of_cities(reports: Surface, constants: Constants) -> dict[int, int]:
    """Return the index of each city's report, by the city's row. No report serves two cities."""
    distances_km = _distances_km(bulletin_stations(), reports)
    return {
        city: report
        for city, report in enumerate(distances_km.argmin(axis=1).tolist())
        if distances_km[city, report] < constants.same_station_km
        and distances_km[:, report].argmin() == city
    }
