"""What was observed: the pressure and the rain against which a forecast is scored."""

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
    hours = hours_between(start, start + 6 * HOUR)
    totals = record.rain_6h_in[(record.hour == hours[-1]) & np.isfinite(record.rain_6h_in)]
    if totals.size:
        return float(measurable(totals).max())
    ends, amounts = record.hourly_rain()
    hourly = measurable(amounts[np.isin(ends, hours)])
    if hourly.any() or len(hourly) == len(hours):
        return float(hourly.max())
    seen = record[np.isin(record.hour, hours) & np.isfinite(falling(record.weather))]
    if falling(seen.weather).any():
        return 1.0
    return 0.0 if len(np.unique(seen.hour)) >= len(hours) / 2 else np.nan


def _distances_km(station: Station, reports: Surface) -> Floats:
    """Return how far each report is from a station; negative if it has the station's call sign."""
    (x, y), here = xy(reports), station.xy
    calls = [prefix + call for call in station.calls for prefix in ("", "K")]
    distances_km = np.hypot(x - here[0], y - here[1]) * GRID.mesh_km
    return np.where(np.isin(reports.station, calls), -1, distances_km)


def in_appendix_a(reports: Surface, constants: Constants) -> Bools:
    """Return which reports are of Appendix A's stations, known by call sign or else by place."""
    chosen = np.zeros(len(reports), bool)
    for station in map(station_called, paper("sam")["appendix_a"]):
        distances_km = _distances_km(station, reports)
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
    """Return the number of each city's report, by its row of the bulletin. None serves two."""
    distances_km = np.array([_distances_km(city, reports) for city in bulletin_stations()])
    return {
        city: report
        for city, report in enumerate(distances_km.argmin(axis=1).tolist())
        if distances_km[city, report] < constants.same_station_km
        and distances_km[:, report].argmin() == city
    }
