"""From the hourly fields to the groups of the bulletin's 79 stations (Figure 3)."""

import functools

import numpy as np

from emulator.core.calendar import as_datetime
from emulator.core.polar import at_points
from emulator.sam.constants import Constants
from emulator.sam.method.coding import PERIOD_ENDS, three_hourly
from emulator.sam.method.grid import GRID
from emulator.sam.method.probability import consistent, fitted_pct
from emulator.sam.method.trajectories import geostrophic_ms
from emulator.sam.running.forecasting import HourlyForecast
from emulator.sam.running.network import bulletin_stations, station_xy
from formats.arrays import HOUR, Floats
from formats.period.sam_bulletin import Bulletin, Period, Row, rounded_deficit_m
from formats.period.wind import rounded_wind
from formats.units import KNOT_MS

_HIGHEST_POP_PCT = 99  # the halves have two figures


def station_winds(z1000_m: Floats) -> Floats:
    """Return one chart's geostrophic wind at each station: its true direction, and its knots."""
    u, v = at_points(geostrophic_ms(z1000_m), *station_xy())
    lon = np.array([station.lon for station in bulletin_stations()])
    return np.column_stack(GRID.wind_from_grid(u / KNOT_MS, v / KNOT_MS, lon))


def _sent_groups_m(hourly_m: Floats) -> Floats:
    """Return the four deficits as they are sent, by (period, place); NaN past the run's end."""
    groups_m = np.full((len(PERIOD_ENDS), hourly_m.shape[1]), np.nan)
    for period, end in enumerate(PERIOD_ENDS):
        if end < len(hourly_m):
            by_place = hourly_m[end - 2 : end + 1].round(6).T
            groups_m[period] = [rounded_deficit_m(three_hourly(hours)) for hours in by_place]
    return groups_m


def sent_pop_pct(hourly_m: Floats, constants: Constants) -> Floats:
    """Return the three PoPs in whole per cents, from deficits by (hour, place)."""
    whole_pct = fitted_pct(_sent_groups_m(hourly_m), constants).round()
    return consistent(np.minimum(whole_pct, _HIGHEST_POP_PCT))


@functools.lru_cache(maxsize=2)  # a run folder asks for them many times
def pop_fields_pct(forecast: HourlyForecast) -> Floats:
    """Return the three PoPs on the grid; NaN far from every report, or past the run's end."""
    constants = forecast.constants
    groups_m = _sent_groups_m(forecast.deficit_m.reshape(len(forecast.times), -1))
    pop_pct = consistent(fitted_pct(groups_m, constants)).reshape(-1, *GRID.shape)
    return np.where(forecast.initial.reach <= constants.data_reach, pop_pct, np.nan)


def coded_bulletin(forecast: HourlyForecast) -> Bulletin:
    """Return the bulletin, rounded as it is sent. Its remarks are left to the printer."""
    hourly_m = at_points(forecast.deficit_m, *station_xy())
    groups_m, pop_pct = _sent_groups_m(hourly_m), sent_pop_pct(hourly_m, forecast.constants)
    winds = [station_winds(forecast.z1000_m[end]) for end in PERIOD_ENDS if end <= forecast.hours]
    rows = []
    for index, station in enumerate(bulletin_stations()):
        periods = [Period(None, None)] * len(PERIOD_ENDS)
        if station.call in forecast.stations_without_data:
            rows.append(Row(station.call, tuple(periods)))
            continue
        for period, wind in enumerate(winds):
            sent_wind = rounded_wind(tuple(wind[index].tolist()))
            periods[period] = Period(float(groups_m[period, index]), sent_wind)
        pops = tuple(None if np.isnan(pop) else int(pop) for pop in pop_pct[:, index])
        rows.append(Row(station.call, tuple(periods), pops))
    hours = tuple(as_datetime(forecast.time + end * HOUR).hour for end in PERIOD_ENDS)
    return Bulletin(f"{as_datetime(forecast.time + HOUR):%d%H%M}", hours, tuple(rows))
