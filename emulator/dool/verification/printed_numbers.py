"""The numbers that van den Dool (1989) prints, each beside ours."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from emulator.core.embedded import paper
from emulator.core.polar import EARTH_RADIUS_KM
from emulator.core.printed_numbers import Recomputed, emulated
from emulator.dool.constants import Constants
from emulator.dool.method.candidates import in_season, in_time, season_of
from emulator.dool.method.grid import circles
from emulator.dool.method.scoring import anomaly_correlation, centred_differences
from emulator.dool.method.search import best_analogues
from formats.arrays import Floats, Time

BASE = np.datetime64("1966-01-30T00:00")  # of Table 1


def best_listed(rows: Sequence[Sequence[Any]], constants: Constants) -> tuple[Time, float]:
    """Return the date and Q that the search would choose from one of Table 1's lists."""
    dates, q_m = np.array([row[0] for row in rows], "M8[m]"), np.array([row[1] for row in rows])
    allowed = in_time(dates, BASE, constants.neighbour_days, research=True)
    allowed &= in_season(season_of(dates), season_of(np.array([BASE])), constants.window_days)
    best = best_analogues(np.where(allowed, q_m, np.nan), 1)[0]
    return dates[best], float(q_m[best])


def triangle(forecast_m: float, observed_m: float, apart_m: float) -> tuple[Floats, Floats]:
    """Return two anomalies, of two points each, that have these sizes and lie so far apart."""
    along = (forecast_m**2 + observed_m**2 - apart_m**2) / (2 * observed_m)
    return np.array([along, math.sqrt(forecast_m**2 - along**2)]), np.array([observed_m, 0.0])


def recomputed() -> Iterator[Recomputed]:
    printed, constants = paper("dool"), Constants()
    text, second, third = printed["text"], printed["table_2"], printed["table_3"]
    charts = np.arange("1963-01-01", "1978-01-01", 12, dtype="M8[h]").astype("M8[m]")
    searched = in_season(season_of(charts), season_of(np.array([BASE])), constants.window_days)
    yield emulated("Section 2, candidates", text["candidates"], searched.sum(), -2)
    for radius, rows in printed["table_1_listed"].items():
        ours = best_listed(rows, constants)[1]
        yield emulated(
            f"Table 1, best Q for r = {radius}", printed["table_1"][radius]["q_m"], ours, 1
        )
    yield Recomputed(
        "Section 2, grid unit in km", text["grid_km"], math.radians(4) * EARTH_RADIUS_KM
    )
    for radius, points in text["circle_points"].items():
        circle = circles(np.zeros(1, np.int64), float(radius))
        yield emulated(f"Points within a radius of {radius}", points, circle.size)
    pair_m = text["deviation_m"] * 2**0.5
    yield Recomputed(
        "Section 3a, two random charts", text["random_pair_m"], pair_m, 0, 0.5 * 2**0.5
    )
    days = np.arange("1966-01-27", "1966-02-06", dtype="M8[D]")
    yield Recomputed("Section 3c, bases", text["bases"], 2 * len(days) * text["years"])
    yield Recomputed(
        "Section 3c, forecasts", text["forecasts"], text["bases"] * constants.analogues
    )
    gain = third["forecast_ac"] - third["persistence_ac"]
    yield Recomputed("Section 3d, gain in anomaly correlation", text["map_ac_gain"], gain, 2)
    differences = centred_differences(np.zeros((5, 5)))
    yield emulated("Section 3e, centred differences", text["centred_differences"], differences.size)
    error_m = printed["table_5"]["forecast_rms_m"][0] * 2**0.5
    yield Recomputed("Section 3e, uncorrelated errors", text["uncorrelated_gradient_m"], error_m, 1)
    yield Recomputed("Section 4b, pairs", text["pairs"], math.comb(constants.analogues, 2))
    yield Recomputed(
        "Appendix B, barotropic error at 12 h", text["interpolated_error_m"], (30 + 64) / 2
    )
    for column, name in enumerate(("all", "ana1", "ana5")):
        sides = [
            second[row][column] for row in ("magnitude_m", "climatology_rms_m", "forecast_rms_m")
        ]
        ours = anomaly_correlation(*triangle(*sides), np.zeros(2))
        yield emulated(f"Table 2, forecast AC of {name}", second["forecast_ac"][column], ours, 2)
    for row, values in printed["table_4"].items():
        yield Recomputed(f"Table 4 against Table 3, {_label(row)}", values[-1], third[row], 2)
    for row, values in printed["table_6"].items():
        yield Recomputed(f"Table 6 against Table 2, {_label(row)}", values[0], second[row][-1], 2)


def _label(row: str) -> str:
    return row.removesuffix("_m").replace("_", " ")
