"""The teletype bulletin of a forecast (Figure 3), and the working for one station."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from emulator.core.calendar import as_datetime
from emulator.core.places import place_text
from emulator.core.polar import at_points
from emulator.kit.printing import SIMULATED, columns, number, numbers, paragraph, typeable
from emulator.sam.method.coding import PERIOD_ENDS, three_hourly
from emulator.sam.method.grid import GRID
from emulator.sam.method.trajectories import Step
from emulator.sam.running.network import Station, bulletin_stations, station_xy
from formats.arrays import HOUR
from formats.period import baudot
from formats.period.sam_bulletin import Bulletin, Period, Row, deficit_group, is_remark
from formats.period.wind import read_wind, wind_group

if TYPE_CHECKING:
    from emulator.sam.output.result import Forecast

PERFECT_PROG = "PERFECT PROG - THE 500 MB HEIGHTS ARE ANALYSES AND NOT FORECASTS"


def remarks(forecast: Forecast) -> list[str]:
    """In the few signs that a weather teletype had."""
    said = {
        SIMULATED: forecast.simulated,
        PERFECT_PROG: forecast.perfect_prog,
        "EXPERIMENT - CONSTANTS CHANGED": bool(forecast.constants.changed()),
    }
    own = [remark for remark, holds in said.items() if holds]
    travelled = [caution for caution in forecast.earlier.cautions if caution not in own]
    lines = []
    for remark in (*own, *travelled, *forecast.step_lines()):
        signs = baudot.in_code(typeable(remark).replace(" = ", " IS "), "weather")[0]
        lines += paragraph(" ".join(signs.split()), "  ")
    # Only a line that cannot pass for a damaged row may stand in the bulletin.
    return [line for line in lines if is_remark(line)]


def bulletin(forecast: Forecast) -> Bulletin:
    deficits = at_points(forecast.deficit_m, *station_xy()).round(6)
    direction, knots = forecast.station_winds()
    without_data = forecast.stations_without_data()

    def period(end: int, station: int) -> Period:
        if end > forecast.hours or bulletin_stations()[station].call in without_data:
            return Period(None, None)
        deficit = deficit_group(three_hourly(deficits[end - 2 : end + 1, station]))
        return Period(
            float(deficit), read_wind(wind_group((direction[end, station], knots[end, station])))
        )

    rows = (
        Row(station.call, tuple(period(end, place) for end in PERIOD_ENDS))
        for place, station in enumerate(bulletin_stations())
    )
    hours = tuple(as_datetime(forecast.time + end * HOUR).hour for end in PERIOD_ENDS)
    return Bulletin(
        f"{as_datetime(forecast.time + HOUR):%d%H%M}", hours, tuple(rows), tuple(remarks(forecast))
    )


def trace(forecast: Forecast, station: Station) -> list[str]:
    x, y = GRID.to_xy(station.lat, station.lon)

    def table(steps: list[Step], headings: tuple[str, ...]) -> list[str]:
        lines = ["HOUR  AN HOUR UPSTREAM" + columns(headings, 9)]
        for time, step in zip(forecast.times[1:], steps, strict=True):
            lat, lon = GRID.to_lat_lon(*at_points(step.upstream, x, y))
            values = at_points(np.stack([step.carried, *step.terms, step.result]), x, y)
            lines.append(
                f"{as_datetime(time):%H}Z   "
                f"{place_text(float(lat), float(lon)):16}{numbers(values, 9, 1)}"
            )
        return lines

    first = (
        number(float(at_points(field[0], x, y)), 0, 1)
        for field in (forecast.z1000_m, forecast.deficit_m)
    )
    return [
        "",
        *paragraph(
            f"TRACE OF {station.call}, {station.name}, {place_text(station.lat, station.lon)}"
        ),
        "AT THE START, Z0 IS {} M AND SD IS {} M".format(*first),
        "",
        "EQUATION 1, IN METRES",
        *table(forecast.pressure_steps, ("Z0 UP", "Z5 TERM", "G TERM", "M TERM", "Z0")),
        "",
        "EQUATION 2, IN METRES. A NEGATIVE SD IS RAIN, AND IS THEN RESET",
        *table(forecast.moisture_steps, ("SD UP", "H5 TERM", "PMA TERM", "SD")),
    ]
