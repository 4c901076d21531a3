"""The working for one station: from the fields, hour by hour, to the digits of its row."""

import itertools
from collections.abc import Sequence

import numpy as np

from emulator.core.calendar import as_datetime
from emulator.core.levels import METRES_PER_MB
from emulator.core.places import place_text
from emulator.core.polar import at_points
from emulator.pages.printing import columns, number, numbers, paragraph
from emulator.sam.constants import Constants
from emulator.sam.method.coding import PERIOD_ENDS, three_hourly
from emulator.sam.method.grid import GRID
from emulator.sam.method.probability import fitted_pct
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
from formats.units import KNOT_MS

_WEST_EAST_SOUTH_NORTH = np.array([[-1, 1, 0, 0], [0, 0, -1, 1]])


def trace_lines(forecast: HourlyForecast, station: Station, row: Row) -> list[str]:
    lines = [*_start(forecast, station), *_equations(forecast, station), ""]
    if station.call in forecast.stations_without_data:
        return [*lines, "THE STATION IS FAR FROM EVERY REPORT, AND SO IS SENT SOLIDI"]
    if forecast.hours < PERIOD_ENDS[0]:
        return [*lines, "THE RUN ENDS BEFORE THE FIRST GROUP, AND SO SOLIDI ARE SENT"]
    lines += [*_deficit_groups(forecast, station, row), "", *_wind_groups(forecast, station, row)]
    return [*lines, *_probabilities(row, forecast.constants)]


def _hour(time: Time) -> str:
    return f"{as_datetime(time):%H}Z "


def _figures(values: Sequence[float] | Floats, width: int, places: int) -> str:
    """Return columns of numbers that keep a space between them, however wide they are."""
    return "".join(" " + number(value, width - 1, places) for value in values)


def _start(forecast: HourlyForecast, station: Station) -> list[str]:
    x, y = station.xy
    fields = np.stack([forecast.initial.slp_hpa, forecast.z1000_m[0], forecast.deficit_m[0]])
    slp_hpa, z0_m, sd_m = at_points(fields, x, y)
    place = place_text(station.lat, station.lon)
    return [
        "",
        *paragraph(f"TRACE OF {station.call}, {station.name}, {place}"),
        f"ON THE GRID, X IS {x:.3f} AND Y IS {y:.3f}. EACH VALUE BELOW IS",
        "INTERPOLATED FROM THE FOUR POINTS ROUND IT. IU IS AN HOUR EARLIER",
        "AND UPSTREAM, READ FROM A CUBIC SPLINE. FD IS NOW, AND HERE.",
        "G, M AND PMA DO NOT CHANGE IN TIME, SO THEIR ENDS ARE JUST U AND D.",
        "OTHERWISE U AND V ARE GEOSTROPHIC WINDS ALONG X AND Y, IN M/S.",
        f"X UP = X - S U AND Y UP = Y - S V, WHERE S IS {meshes_in_an_hour(1, station.lat):.5f}",
        f"THE ANALYSED PRESSURE P IS {slp_hpa:.4f} MB. Z0 = {METRES_PER_MB} (P - 1000)",
        f"AT THE START, Z0 IS {number(z0_m, 0, 3)} M AND SD IS {number(sd_m, 0, 3)} M",
    ]


def _equations(forecast: HourlyForecast, station: Station) -> list[str]:
    constants = forecast.constants
    pressure, moisture = forecast.pressure_steps, forecast.moisture_steps
    shares = constants.moisture_500, constants.moisture_1000
    hours, (x, y) = [_hour(time) for time in forecast.times[1:]], station.xy

    def winds(steps: list[AdvectionStep], shares: Sequence[float], names: str) -> list[str]:
        headings = [axis + name for name in (*names, "") for axis in "UV"]
        lines = ["HOUR" + columns((*headings, "X UP", "Y UP"), 8)]
        for hour, step in zip(hours, steps, strict=True):
            first, second = map(geostrophic_ms, step.steering_m)
            wind_ms = shares[0] * first + shares[1] * second
            halfway = at_points(np.concatenate([first, second, wind_ms]), *midpoints(wind_ms))
            values = at_points(np.concatenate([halfway, step.upstream]), x, y)
            lines.append(hour + _figures(values, 8, 2))
        return lines

    def ends(steps: list[AdvectionStep], headings: Sequence[str]) -> list[str]:
        lines = ["HOUR" + columns(headings, 10)]
        for hour, step in zip(hours, steps, strict=True):
            lines.append(hour + _figures(at_points(np.stack(step.ends), x, y), 10, 3))
        return lines

    def terms(steps: list[AdvectionStep], headings: Sequence[str]) -> list[str]:
        lines = ["HOUR  AN HOUR UPSTREAM" + columns(headings, 9)]
        for hour, step in zip(hours, steps, strict=True):
            lat, lon = GRID.to_lat_lon(*at_points(step.upstream, x, y))
            values = at_points(np.stack([step.carried, *step.terms, step.result]), x, y)
            lines.append(f"{hour}  {place_text(float(lat), float(lon)):16}{numbers(values, 9, 3)}")
        return lines

    return [
        "",
        "EQUATION 1, IN METRES",
        "THE WIND THAT CARRIES PRESSURE, HALFWAY ALONG THE TRAJECTORY",
        f"U = {constants.steering:g} U5 - UM, FROM THE SMOOTHED Z5 AND FROM M. SO IS V",
        *winds(pressure, (constants.steering, -1), "5M"),
        "",
        "THE ENDS OF THAT TRAJECTORY, IN METRES",
        f"G = {constants.latitude_term_m:g} SIN(LATITUDE) SQUARED. "
        f"M = {constants.terrain_m_per_mb:g} TIMES THE GROUND'S MB",
        *ends(pressure, ("Z5 IU", "Z5 FD", "G U", "G D", "M U", "M D")),
        "",
        f"Z0 FD = Z0 IU + {constants.coupling:g} (Z5 FD - Z5 IU) + (G D - G U) - (M D - M U)",
        *terms(pressure, ("Z0 IU", "Z5 TERM", "G TERM", "M TERM", "Z0 FD")),
        "",
        "EQUATION 2, IN METRES. A NEGATIVE SD IS RAIN, AND IS THEN RESET",
        "THE WIND THAT CARRIES MOISTURE, HALFWAY ALONG THE TRAJECTORY",
        f"U = {shares[0]:g} U5 + {shares[1]:g} U0, FROM Z5 AND FROM THE SMOOTHED Z0. SO IS V",
        *winds(moisture, shares, "50"),
        "",
        "THE ENDS OF THAT TRAJECTORY, IN METRES",
        f"THE THICKNESS H5 = Z5 - Z0. PMA = {constants.pma_share:g} TIMES THE GROUND'S HEIGHT",
        *ends(moisture, ("H5 IU", "H5 FD", "PMA U", "PMA D")),
        "",
        f"SD FD = SD IU - {constants.thickness_factor:g} (H5 IU - H5 FD) + (PMA U - PMA D)",
        *terms(moisture, ("SD IU", "H5 TERM", "PMA TERM", "SD FD")),
    ]


def _deficit_groups(forecast: HourlyForecast, station: Station, row: Row) -> list[str]:
    hourly_m = at_points(forecast.deficit_m, *station.xy).round(6) + 0.0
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
    x, y = map(float, station.xy)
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
        u, v = at_points(wind_ms, *station.xy)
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


def _probabilities(row: Row, constants: Constants) -> list[str]:
    if all(pop is None for pop in row.pop_pct):
        return []
    groups_m = np.array([period.deficit_m for period in row.periods], float)
    terms = {
        "12 HOURS": (groups_m.mean(), constants.pop_both_a, constants.pop_both_b),
        "FIRST 6": (groups_m[:2].mean(), constants.pop_first_a, constants.pop_first_b),
        "SECOND 6": (groups_m.mean(), constants.pop_second_a, constants.pop_second_b),
    }
    lines = [
        "",
        "POP, INFERRED, IS 100 / (1 + EXP(A + B X / 100)). X IS THE MEAN OF",
        "THE FOUR SD GROUPS, OR FOR THE FIRST 6 HOURS OF THE FIRST TWO",
        "PERIOD".ljust(13) + columns(("X", "A", "B", "POP", "SENT"), 9),
    ]
    for name, pop, sent in zip(terms, fitted_pct(groups_m, constants), row.pop_pct, strict=True):
        lines.append(f"{name:13}{numbers((*terms[name], pop), 9, 3)}{number(sent, 9)}")
    return [
        *lines,
        "EACH IS ROUNDED, TO 99 AT MOST. THE 12 HOURS ARE THEN BROUGHT TO AT",
        "LEAST EITHER HALF, AND AT MOST THEIR SUM",
    ]
