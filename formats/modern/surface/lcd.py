"""NCEI's Local Climatological Data, versions 1 and 2. Its times are local standard time."""

import re

import numpy as np

from formats.arrays import Ints
from formats.errors import InputError, warn
from formats.modern.cells import Cells
from formats.modern.surface.reports import Surface
from formats.modern.surface.tables import read_weather
from formats.modern.tables.declared import TRACE_WORDS, VARIABLE_WIND, Column, Rows, TableLayout
from formats.modern.tables.table import CellTable
from formats.units import (
    AS_GIVEN,
    HPA_PER_INCH,
    METRES_A_SECOND,
    MILES_AN_HOUR,
    Unit,
    fahrenheit,
    millimetres,
    scaled,
)

# Each column, with its unit in the standard system and in the metric.
_ELEMENTS: dict[str, tuple[str, Unit, Unit]] = {
    "temperature_f": ("hourlydrybulbtemperature", AS_GIVEN, fahrenheit),
    "dew_point_f": ("hourlydewpointtemperature", AS_GIVEN, fahrenheit),
    "wind_from_deg": ("hourlywinddirection", AS_GIVEN, AS_GIVEN),
    "wind_speed_kt": ("hourlywindspeed", MILES_AN_HOUR, METRES_A_SECOND),
    "gust_kt": ("hourlywindgustspeed", MILES_AN_HOUR, METRES_A_SECOND),
    "slp_hpa": ("hourlysealevelpressure", scaled(HPA_PER_INCH), AS_GIVEN),
    "rain_1h_in": ("hourlyprecipitation", AS_GIVEN, millimetres),
}
_PRESSURES = "hourlysealevelpressure", "hourlystationpressure", "hourlyaltimetersetting"
_WORDS = {"wind_from_deg": VARIABLE_WIND, "rain_1h_in": TRACE_WORDS}
_METAR_TIME = re.compile(r" \d\d([0-2]\d)([0-5]\d)Z ")


def _cells(table: CellTable, name: str) -> Cells:
    """Return a column's cells, blank where they are marked suspect (s) or missing (*)."""
    return table.cells(name).edited(lambda cell: "" if cell.endswith(("s", "S", "*")) else cell)


def _is_metric(rows: Rows) -> bool:
    """Return whether the pressures are in hPa; with none, whether the station is version 2's."""
    for name in _PRESSURES:
        pressures = rows.table.numbers(name, cells=_cells(rows.table, name))
        if np.isfinite(pressures).any():
            return bool(np.nanmedian(pressures) > 100)
    metric = not np.char.isdigit(rows.station).all()
    rows.notes.append(f"it names no units; they are taken as {'metric' if metric else 'standard'}")
    return metric


def _minutes_behind_utc(rows: Rows, own: Ints, remarks: Cells) -> int:
    """Return one station's lag, from the times in its METARs or else from its longitude."""
    table, station = rows.table, rows.station[own[0]]
    local = rows.time.astype(np.int64)
    lags = [
        (60 * int(clock[1]) + int(clock[2]) - local[row] + 720) % 1440 - 720
        for row in own[:500]
        if (clock := _METAR_TIME.search(remarks[row]))
    ]
    if lags:
        return 15 * round(float(np.median(lags)) / 15)
    if re.search(r":\d\d(Z|[-+]\d\d:?\d\d)$", table.cells("date")[own[0]]):
        return 0  # its times gave their own offset
    lon = np.fmax.reduce(table.numbers("lon")[own])
    if not abs(lon) <= 180:
        raise InputError(
            f"its times are local, and station {station} has neither a METAR nor a longitude to "
            "give its time zone",
            file=table.file,
        )
    hours = -round(float(lon) / 15)
    warn(
        f"{table.file}: its times are local standard time; by its longitude, station {station} "
        f"is taken to keep UTC{-hours:+}"
    )
    return 60 * hours


def _finish(rows: Rows) -> None:
    table = rows.table
    rows.kept = ~np.isin(table.texts("report_type"), ("SOD", "SOM"))  # a day's and a month's sums
    metric = _is_metric(rows)
    for name, (column, standard_unit, metric_unit) in _ELEMENTS.items():
        declared = Column(
            column, metric_unit if metric else standard_unit, words=_WORDS.get(name, {})
        )
        rows.values[name] = declared.read(table, name, _cells(table, column))
    read_weather(rows, ["hourlypresentweathertype"])
    remarks = table.cells("rem")
    for station in np.unique(rows.station[~table.garbled]):
        own = np.flatnonzero((rows.station == station) & ~table.garbled)
        rows.time[own] += np.timedelta64(_minutes_behind_utc(rows, own, remarks), "m")


LCD = TableLayout(
    "Local Climatological Data (LCD)",
    Surface,
    needs="station date hourlydrybulbtemperature|hourlysealevelpressure",
    values={},
    finish=_finish,
    local_times=True,
    separators=",",
)
