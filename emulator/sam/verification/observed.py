"""What was observed: the pressure and the rain against which a forecast is scored."""

import numpy as np

from emulator.core.embedded import paper
from emulator.sam.constants import Constants
from emulator.sam.method.analysis import distance_to_nearest, successive_corrections
from emulator.sam.method.grid import GRID
from emulator.sam.running.initial import xy
from emulator.sam.running.network import station_called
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


def in_appendix_a(reports: Surface, constants: Constants) -> Bools:
    """Return which reports are of Appendix A's stations, known by call sign or else by place."""
    chosen, (x, y) = np.zeros(len(reports), bool), xy(reports)
    for station in map(station_called, paper("sam")["appendix_a"]):
        here = GRID.to_xy(station.lat, station.lon)
        distance = np.hypot(x - here[0], y - here[1])
        distance[np.isin(reports.station, (station.call, f"K{station.call}"))] = -1
        chosen[distance.argmin()] |= distance.min() * GRID.mesh_km < constants.same_station_km
    return chosen
