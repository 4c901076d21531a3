"""The working for one grid point, from the reports to the height that is typed."""

import itertools

import numpy as np

from emulator.besk.method.estimates import with_slopes
from emulator.besk.method.parts import Batch, Pass
from emulator.besk.method.stations import knots_per_slope
from emulator.besk.output.printout import station_name
from emulator.besk.running.analysing import MapAnalysis
from emulator.core.places import place_text
from emulator.core.polar import at_points
from emulator.pages.printing import columns, number, numbers, paragraph

_STUB = "STATION".ljust(11)
_ESTIMATES = [
    "(4)  Z1 = ZPG + ZOS - ZPS. WHERE NO WIND IS USED IT IS ZH (11)",
    "(5)  Z2 = ZOS + LI X THE WIND'S SLOPE I + LJ X ITS SLOPE J",
    "(6)  Z3 = ZOS + LI X THE PRELIMINARY SLOPE I + LJ X ITS SLOPE J",
]
_WEIGHTS = {
    "mu_1": ("(8)  MU1", "30/(R**4 + 150) - 0.04"),
    "mu_2": ("(9)  MU2 = MU3", "27/(R**8 + 70)"),
    "mu_h": ("(12) MUH", "2.25/(R**8 + 5) + 10/(R**4 + 20) - 0.01"),
}
_UPDATE = [
    "(15) NEW SUM = SUM + (MU1 + MU2 + MU3)/RHO, OR SUM + MUH/RHO",
    "     NEW ZG = (SUM X ZG + (MU1 Z1 + MU2 Z2 + MU3 Z3)/RHO)/NEW SUM,",
    "     OR (SUM X ZG + MUH ZH/RHO)/NEW SUM",
]


def trace(analysis: MapAnalysis, column: int, row: int) -> list[str]:
    place = place_text(*map(float, analysis.grid.to_lat_lon(column, row)))
    lines = ["", f"TRACE OF GRID POINT {column},{row} ({place})"]
    lines += paragraph(
        "HEIGHTS ARE IN METRES, DISTANCES IN MESHES, AND SLOPES IN METRES PER MESH. ZOS IS THE "
        "OBSERVED HEIGHT. ZPG IS THE PRELIMINARY HEIGHT AT THE GRID POINT, AND ZPS THAT AT THE "
        "STATION, INTERPOLATED. LI AND LJ LEAD FROM THE STATION TO THE POINT, AND R IS THEIR "
        "LENGTH. EVERY WEIGHT IS DIVIDED BY THE DENSITY RHO: THE NUMBER OF STATIONS WITHIN "
        f"{analysis.constants.density_radius:g} MESHES OF THE STATION, ITSELF INCLUDED."
    )
    if analysis.tape.late:
        lines += paragraph("A LATE REPORT COUNTS IN NO DENSITY BUT ITS OWN.")
    lines += ["", *_ESTIMATES]
    for stage, (weight, formula) in _WEIGHTS.items():
        is_replaced = analysis.constants.replacement(stage) is not None
        lines.append(f"{weight} = {'YOUR OWN FUNCTION OF R**2' if is_replaced else formula}")
    lines += [*_UPDATE, "", *_preliminary_lines(analysis, column, row)]
    lines += _wind_lines(analysis, row * analysis.grid.columns + column)
    for in_pass, done in enumerate(analysis.passes, 1):
        again = f", ON THE RESULT OF PASS {in_pass - 1}" if in_pass > 1 else ""
        lines += ["", f"PASS {in_pass}{again}", *_pass_lines(done, column, row)]
    height_m = analysis.z500_m[row, column]
    return [*lines, f"RESULT {number(height_m, 0, 3)}, TYPED AS {number(height_m, 0)}"]


def _preliminary_lines(analysis: MapAnalysis, column: int, row: int) -> list[str]:
    normals, at = analysis.normals, (row, column)
    normal = f"NORMAL   ZN {number(normals.height_m[at], 0, 3)}"
    if analysis.forecast_m is None:
        return [normal, "WITH NO FORECAST, ZPG = ZN, AND IT HAS THE WEIGHT OF BOTH"]
    return [
        f"{normal}, MUN {normals.normal_weight[at]:.4f}",
        f"FORECAST ZF {number(analysis.forecast_m[at], 0, 3)}, "
        f"MUF {normals.forecast_weight[at]:.4f}",
        "(1)  ZPG = (MUF ZF + MUN ZN)/SUM, WHERE SUM = MUF + MUN",
    ]


def _entries(done: Pass, point: int) -> list[tuple[Batch, int]]:
    """Return the batch, and the entry in its estimates, of each station that reaches the point."""
    return [
        (batch, entry)
        for batch in done.batches
        for entry in np.flatnonzero(batch.estimates.point == point).tolist()
    ]


def _wind_lines(analysis: MapAnalysis, point: int) -> list[str]:
    grid, reports, rows = analysis.grid, analysis.tape.reports(), []
    for batch in analysis.passes[0].batches:
        found, stations = batch.estimates, batch.stations
        used = found.station[(found.point == point) & found.uses_wind]
        for index, report in enumerate(itertools.islice(reports, len(stations))):
            if index in used and report.wind:
                rows.append(
                    station_name(report.station)
                    + numbers((report.lat, report.lon), 8, 2)
                    + number(report.wind[0], 7, 1)
                    + number(report.wind[1], 7, 2)
                    + number(stations.knots_per_slope[index], 9, 5)
                    + numbers((stations.slope_x[index], stations.slope_y[index]), 9, 3)
                )
    factor = 2 * knots_per_slope(grid, 90.0)  # at the pole, K's divisor is 2
    reach = f"WITHIN {analysis.constants.wind_radius:g} MESHES"
    if not rows:
        return ["", f"NO WIND IS REPORTED {reach}"]
    return [
        "",
        f"THE WINDS {reach}, AS GEOSTROPHIC SLOPES",
        f"K = {factor:.6f}/(SIN LAT X (1 + SIN LAT)), KNOTS PER UNIT SLOPE",
        f"A = FROM - LON - {-grid.down_lon:g}, THE DIRECTION ON THE GRID, IN DEGREES",
        "SLOPE I = -KT X COS A/K, AND SLOPE J = KT X SIN A/K",
        _STUB + "     LAT     LON   FROM     KT        K  SLOPE I  SLOPE J",
        *rows,
    ]


def _pass_lines(done: Pass, column: int, row: int) -> list[str]:
    guess_m, weight = done.preliminary.height_m, done.preliminary.weight[row, column]
    z_pg, slope_i, slope_j = with_slopes(guess_m)[:, row, column]
    lines = [
        f"ZPG {number(z_pg, 0, 3)}, PRELIMINARY SLOPE I {number(slope_i, 0, 3)}, "
        f"SLOPE J {number(slope_j, 0, 3)}"
    ]
    entries = _entries(done, row * guess_m.shape[1] + column)
    if not entries:
        return [*lines, "NO STATION IS WITHIN REACH, SO ZG = ZPG"]
    lines.append(_STUB + columns(("ZOS", "ZPS", "LI", "LJ", "R"), 10) + "   RHO")
    for batch, entry in entries:
        station = batch.stations[batch.estimates.station[entry]]
        z_ps = at_points(guess_m, station.x, station.y)
        distances = column - station.x, row - station.y, np.sqrt(batch.estimates.r2[entry])
        lines.append(
            station_name(str(station.station))
            + numbers((float(station.height_m), float(z_ps)), 10, 3)
            + numbers(map(float, distances), 10, 5)
            + number(float(station.density), 6)
        )
    return [
        *lines,
        "",
        _STUB + columns(("Z1,ZH", "Z2", "Z3", "MU1,H", "MU2,3"), 8) + "      SUM       ZG",
        "PRELIMINARY".ljust(51) + number(weight, 9, 5) + number(z_pg, 9, 3),
        *(_estimate_line(batch, entry) for batch, entry in entries),
    ]


def _estimate_line(batch: Batch, entry: int) -> str:
    found = batch.estimates
    uses_wind = found.uses_wind[entry]
    return (
        station_name(batch.stations.station[found.station[entry]])
        + number(found.z1[entry], 8, 2)
        + (numbers((found.z2[entry], found.z3[entry]), 8, 2) if uses_wind else " " * 16)
        + number((found.mu1 if uses_wind else found.muh)[entry], 8, 5, bare=True)
        + (number(found.mu2[entry], 8, 5, bare=True) if uses_wind else " " * 8)
        + number(batch.weight[entry], 9, 5)
        + number(batch.height_m[entry], 9, 3)
    )
