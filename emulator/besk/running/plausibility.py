"""Checks of one time's soundings taken together, for mistakes that no single report shows."""

import numpy as np

from emulator.core import scores
from emulator.core.polar import EARTH_RADIUS_KM, PolarGrid, coriolis
from formats.arrays import Floats
from formats.longitude import wrap_longitude
from formats.modern.soundings.reports import Soundings
from formats.units import GRAVITY, KNOT_MS

_FEWEST_STATIONS = 10
_FEWEST_PAIRS = 20
_NEIGHBOURS_KM = 800


def doubts(reports: Soundings, grid: PolarGrid) -> list[str]:
    """Return a warning that names the likely cause, if the reports look wrong taken together."""
    reports = reports[np.isfinite(reports.lat + reports.height_m)]
    if _seem_swapped(reports, grid):
        return ["its latitudes and longitudes seem to be swapped"]
    east, north = _geostrophic_fit(reports)
    if _fall_on_grid_mirrored(reports, grid) or (east < -0.3 and north > 0.3):
        return ["its longitudes seem to be positive to the west; they must be positive to the east"]
    if 0.3 < (east + north) / 2 < 0.65:
        return ["its winds are twice as strong as its heights allow; its knots may be labelled m/s"]
    if (east + north) / 2 > 1.6:
        return ["its winds are half as strong as its heights imply; its m/s may be labelled knots"]
    return []


def _count_on_grid(grid: PolarGrid, lat: Floats, lon: Floats) -> int:
    return int(grid.holds(*grid.to_xy(lat, lon)).sum())


def _seem_swapped(reports: Soundings, grid: PolarGrid) -> bool:
    """Return whether, with lat and lon swapped, more lie on the grid and heights fall poleward."""
    if not len(reports) or np.abs(reports.lon).max() > 90:
        return False
    on_grid = _count_on_grid(grid, reports.lat, reports.lon)
    on_grid_swapped = _count_on_grid(grid, reports.lon, reports.lat)
    if not on_grid:
        return on_grid_swapped > len(reports) / 2
    if len(reports) < _FEWEST_STATIONS:
        return False
    as_given = scores.correlation(reports.height_m, np.abs(reports.lat))
    swapped = scores.correlation(reports.height_m, np.abs(reports.lon))
    return bool(on_grid_swapped > on_grid and swapped < -0.4 and swapped < as_given - 0.3)


def _fall_on_grid_mirrored(reports: Soundings, grid: PolarGrid) -> bool:
    mirrored = _count_on_grid(grid, reports.lat, -reports.lon)
    as_given = _count_on_grid(grid, reports.lat, reports.lon)
    return bool((reports.lon >= 0).all()) and mirrored > max(3 * as_given, len(reports) / 2)


def _geostrophic_fit(reports: Soundings) -> tuple[float, float]:
    """Return neighbours' differences of height, divided by those that their winds imply.

    There is an eastward and a northward ratio. Both are near 1 in true reports, and NaN where
    the winds tell too little.
    """
    from scipy.spatial import KDTree

    windy = reports[np.isfinite(reports.wind_speed_kt) & (np.abs(reports.lat) > 25)]
    lat, lon = np.radians(windy.lat), np.radians(windy.lon)
    places = np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
    a, b = KDTree(places).query_pairs(_NEIGHBOURS_KM / EARTH_RADIUS_KM, output_type="ndarray").T
    if len(a) < _FEWEST_PAIRS:
        return np.nan, np.nan
    # The slope of height that goes with each wind, in metres for a radian of the Earth.
    slope = windy.wind_speed_kt * KNOT_MS * coriolis(windy.lat) / GRAVITY * EARTH_RADIUS_KM * 1000
    eastward = -slope * np.cos(np.radians(windy.wind_from_deg))
    northward = slope * np.sin(np.radians(windy.wind_from_deg))
    dx = np.radians(wrap_longitude(windy.lon[b] - windy.lon[a])) * np.cos((lat[a] + lat[b]) / 2)
    rise_east = (eastward[a] + eastward[b]) / 2 * dx
    rise_north = (northward[a] + northward[b]) / 2 * (lat[b] - lat[a])
    implied = np.column_stack([rise_east, rise_north])
    observed = windy.height_m[b] - windy.height_m[a]
    ratios = np.linalg.lstsq(implied, observed, rcond=None)[0]
    if not scores.cosine(implied @ ratios, observed) > 0.6:
        return np.nan, np.nan
    return float(ratios[0]), float(ratios[1])
