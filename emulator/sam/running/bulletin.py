"""From the hourly fields to the groups of the bulletin's 79 stations (Figure 3)."""

import numpy as np

from emulator.core.calendar import as_datetime
from emulator.core.polar import KNOT_MS, at_points
from emulator.sam.method.coding import PERIOD_ENDS, three_hourly
from emulator.sam.method.grid import GRID
from emulator.sam.method.trajectories import geostrophic_ms
from emulator.sam.running.forecasting import HourlyForecast
from emulator.sam.running.network import bulletin_stations, station_xy
from formats.arrays import HOUR, Floats
from formats.period.sam_bulletin import Bulletin, Period, Row, deficit_group
from formats.period.wind import read_wind, wind_group


def _station_winds(z1000_m: Floats) -> tuple[Floats, Floats]:
    """Return the geostrophic wind's true direction and its knots, each as (hour, station)."""
    x, y = station_xy()
    u, v = np.stack([at_points(geostrophic_ms(chart), x, y) for chart in z1000_m], axis=1)
    lon = np.array([station.lon for station in bulletin_stations()])
    return GRID.wind_from_grid(u / KNOT_MS, v / KNOT_MS, lon)


def coded_bulletin(forecast: HourlyForecast) -> Bulletin:
    """Return the bulletin, rounded as it is sent. Its remarks are left to the printer."""
    deficits_m = at_points(forecast.deficit_m, *station_xy()).round(6)
    direction, knots = _station_winds(forecast.z1000_m)

    def period(end: int, index: int, call: str) -> Period:
        if end > forecast.hours or call in forecast.stations_without_data:
            return Period(None, None)
        deficit = deficit_group(three_hourly(deficits_m[end - 2 : end + 1, index]))
        wind = wind_group((direction[end, index], knots[end, index]))
        return Period(float(deficit), read_wind(wind))

    rows = tuple(
        Row(station.call, tuple(period(end, index, station.call) for end in PERIOD_ENDS))
        for index, station in enumerate(bulletin_stations())
    )
    hours = tuple(as_datetime(forecast.time + end * HOUR).hour for end in PERIOD_ENDS)
    return Bulletin(f"{as_datetime(forecast.time + HOUR):%d%H%M}", hours, rows)
