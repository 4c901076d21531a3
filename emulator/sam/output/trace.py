"""The parts of a trace that lead from the fields to the bulletin's digits."""

import itertools
from collections.abc import Sequence

import numpy as np

from emulator.core.calendar import as_datetime
from emulator.core.levels import METRES_PER_MB
from emulator.core.polar import KNOT_MS, at_points
from emulator.pages.printing import columns, number, paragraph
from emulator.sam.method.coding import PERIOD_ENDS, three_hourly
from emulator.sam.method.grid import GRID
from emulator.sam.method.trajectories import (
    AdvectionStep,
    geostrophic_ms,
    meshes_in_an_hour,
    midpoints,
)
from emulator.sam.running.forecasting import HourlyForecast
from emulator.sam.running.network import Station
from formats.arrays import Floats, Time
from formats.period.sam_bulletin import Row, deficit_group
from formats.period.wind import wind_group

_WEST_EAST_SOUTH_NORTH = np.array([[-1, 1, 0, 0], [0, 0, -1, 1]])


def _hour(time: Time) -> str:
    return f"{as_datetime(time):%H}Z "


def _figures(values: Sequence[float] | Floats, width: int, places: int) -> str:
    return "".join(" " + number(value, width - 1, places) for value in values)


def _xy(station: Station) -> tuple[Floats, Floats]:
    return GRID.to_xy(station.lat, station.lon)


def _steering(
    forecast: HourlyForecast,
    station: Station,
    steps: list[AdvectionStep],
    shares: tuple[float, float],
    names: tuple[str, str],
) -> list[str]:
    headings = [axis + name for name in (*names, "") for axis in "UV"]
    lines = ["HOUR" + columns((*headings, "X UP", "Y UP"), 8)]
    for time, step in zip(forecast.times[1:], steps, strict=True):
        first, second = map(geostrophic_ms, step.steering_m)
        wind_ms = shares[0] * first + shares[1] * second
        halfway = at_points(np.concatenate([first, second, wind_ms]), *midpoints(wind_ms))
        values = at_points(np.concatenate([halfway, step.upstream]), *_xy(station))
        lines.append(_hour(time) + _figures(values, 8, 2))
    return lines


def _ends(
    forecast: HourlyForecast, station: Station, steps: list[AdvectionStep], headings: Sequence[str]
) -> list[str]:
    lines = ["HOUR" + columns(headings, 10)]
    for time, step in zip(forecast.times[1:], steps, strict=True):
        lines.append(_hour(time) + _figures(at_points(np.stack(step.ends), *_xy(station)), 10, 3))
    return lines


def at_the_start(forecast: HourlyForecast, station: Station) -> list[str]:
    x, y = _xy(station)
    slp_hpa = float(at_points(forecast.initial.slp_hpa, x, y))
    return [
        f"ON THE GRID, X IS {x:.3f} AND Y IS {y:.3f}. EACH VALUE BELOW IS",
        "INTERPOLATED FROM THE FOUR POINTS ROUND IT. IU IS AN HOUR EARLIER",
        "AND UPSTREAM, READ FROM A CUBIC SPLINE. FD IS NOW, AND HERE.",
        "G, M AND PMA DO NOT CHANGE IN TIME, SO THEIR ENDS ARE JUST U AND D.",
        "OTHERWISE U AND V ARE GEOSTROPHIC WINDS ALONG X AND Y, IN M/S.",
        f"X UP = X - S U AND Y UP = Y - S V, WHERE S IS {meshes_in_an_hour(1, station.lat):.5f}",
        f"THE ANALYSED PRESSURE P IS {slp_hpa:.4f} MB. Z0 = {METRES_PER_MB} (P - 1000)",
    ]


def of_equation_1(forecast: HourlyForecast, station: Station) -> list[str]:
    constants, steps = forecast.constants, forecast.pressure_steps
    return [
        "THE WIND THAT CARRIES PRESSURE, HALFWAY ALONG THE TRAJECTORY",
        f"U = {constants.steering:g} U5 - UM, FROM THE SMOOTHED Z5 AND FROM M. SO IS V",
        *_steering(forecast, station, steps, (constants.steering, -1), ("5", "M")),
        "",
        "THE ENDS OF THAT TRAJECTORY, IN METRES",
        f"G = {constants.latitude_term_m:g} SIN(LATITUDE) SQUARED. "
        f"M = {constants.terrain_m_per_mb:g} TIMES THE GROUND'S MB",
        *_ends(forecast, station, steps, ("Z5 IU", "Z5 FD", "G U", "G D", "M U", "M D")),
        "",
        f"Z0 FD = Z0 IU + {constants.coupling:g} (Z5 FD - Z5 IU) + (G D - G U) - (M D - M U)",
    ]


def of_equation_2(forecast: HourlyForecast, station: Station) -> list[str]:
    constants, steps = forecast.constants, forecast.moisture_steps
    shares = constants.moisture_500, constants.moisture_1000
    return [
        "THE WIND THAT CARRIES MOISTURE, HALFWAY ALONG THE TRAJECTORY",
        f"U = {shares[0]:g} U5 + {shares[1]:g} U0, FROM Z5 AND FROM THE SMOOTHED Z0. SO IS V",
        *_steering(forecast, station, steps, shares, ("5", "0")),
        "",
        "THE ENDS OF THAT TRAJECTORY, IN METRES",
        f"THE THICKNESS H5 = Z5 - Z0. PMA = {constants.pma_share:g} TIMES THE GROUND'S HEIGHT",
        *_ends(forecast, station, steps, ("H5 IU", "H5 FD", "PMA U", "PMA D")),
        "",
        f"SD FD = SD IU - {constants.thickness_factor:g} (H5 IU - H5 FD) + (PMA U - PMA D)",
    ]


def _deficit_groups(forecast: HourlyForecast, station: Station, row: Row) -> list[str]:
    hourly_m = at_points(forecast.deficit_m, *_xy(station)).round(6) + 0.0
    lines = [
        *paragraph(
            "THE SD GROUPS. IF ANY OF THE THREE HOURS IS NEGATIVE, THE NEGATIVE ONES ARE ADDED, "
            "DOWN TO -99. OTHERWISE IT IS THEIR MEAN"
        ),
        "HOUR" + columns(("2 H BEFORE", "1 H BEFORE", "SD FD", "TOGETHER", "SENT"), 12),
    ]
    for end, period in zip(PERIOD_ENDS, row.periods, strict=True):
        if end <= forecast.hours:
            hours_m = hourly_m[end - 2 : end + 1]
            # `number` would drop the sign of -0.000, which means rain.
            figures = [f"{value:.3f}" for value in (*hours_m, three_hourly(hours_m))]
            sent = deficit_group(period.deficit_m)
            lines.append(_hour(forecast.times[end]) + columns((*figures, sent), 12))
    return lines


def _wind_groups(forecast: HourlyForecast, station: Station, row: Row) -> list[str]:
    x, y = map(float, _xy(station))
    corners = list(itertools.product((int(x), int(x) + 1), (int(y), int(y) + 1)))
    factor = GRID.geostrophic_factor(GRID.lat_lon[0])
    points = ["   X   Y" + columns(("WEIGHT", "K"), 10)]
    for i, j in corners:
        weight = (1 - abs(x - i)) * (1 - abs(y - j))
        points.append(f"{i:4}{j:4}{_figures((weight, factor[j, i]), 10, 6)}")
    heights = ["HOUR  X  Y" + columns(("WEST", "EAST", "SOUTH", "NORTH"), 10) + columns("UV", 9)]
    winds = ["HOUR" + columns(("U", "V", "KNOTS", "FROM", "SENT"), 10)]
    for end, period in zip(PERIOD_ENDS, row.periods, strict=True):
        if end > forecast.hours:
            break
        hour, z1000_m = _hour(forecast.times[end]), forecast.z1000_m[end]
        wind_ms = geostrophic_ms(z1000_m)
        for i, j in corners:
            beside_m = z1000_m[j + _WEST_EAST_SOUTH_NORTH[1], i + _WEST_EAST_SOUTH_NORTH[0]]
            figures = _figures(beside_m, 10, 4) + _figures(wind_ms[:, j, i], 9, 4)
            heights.append(f"{hour}{i:3}{j:3}{figures}")
        u, v = at_points(wind_ms, *_xy(station))
        from_deg, speed_ms = GRID.wind_from_grid(u, v, np.array(station.lon))
        figures = _figures((u, v, float(speed_ms) / KNOT_MS, float(from_deg)), 10, 4)
        winds.append(f"{hour}{figures}{wind_group(period.wind):>10}")
    return [
        "THE WIND GROUPS COME FROM FOUR POINTS. K IS THE WIND FOR A SLOPE OF",
        f"1 M A MESH: (GRAVITY / CORIOLIS) (MAP FACTOR / {GRID.mesh_km * 1000:g} M)",
        *points,
        "",
        "Z0 A MESH TO EACH SIDE OF THOSE POINTS, ALONG THE GRID",
        "U = K (SOUTH - NORTH) / 2 AND V = K (EAST - WEST) / 2",
        *heights,
        "",
        f"THEIR WEIGHTED SUM. A KNOT IS {KNOT_MS:.6f} M/S. THE WIND IS FROM",
        f"ATAN2(-U, -V) + T DEGREES. THE GRID'S TURN T IS {station.lon - GRID.down_lon:.3f}",
        "TENS OF DEGREES ARE SENT, THEN KNOTS. FROM 100 KT, ADD 50 TO THE TENS",
        *winds,
    ]


def of_groups(forecast: HourlyForecast, station: Station, row: Row) -> list[str]:
    """Return the way from the hourly fields to the deficits and winds of a station's row."""
    if station.call in forecast.stations_without_data:
        return ["", "THE STATION IS FAR FROM EVERY REPORT, AND SO IS SENT SOLIDI"]
    if forecast.hours < PERIOD_ENDS[0]:
        return ["", "THE RUN ENDS BEFORE THE FIRST GROUP, AND SO SOLIDI ARE SENT"]
    return ["", *_deficit_groups(forecast, station, row), "", *_wind_groups(forecast, station, row)]
