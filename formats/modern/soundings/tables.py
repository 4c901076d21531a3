"""Soundings in tables: our own, Wyoming's and the Mesonet's CSV, and MetPy's and siphon's."""

import math
import re
from typing import Any

import numpy as np

from formats.arrays import Floats
from formats.errors import InputError, shown
from formats.modern.soundings.reports import Soundings
from formats.modern.tables.declared import Column, Rows, TableLayout, first_present
from formats.modern.tables.table import CellTable
from formats.units import (
    KILOMETRES_AN_HOUR,
    KNOTS_PER_MS,
    METRES_A_SECOND,
    METRES_PER_FOOT,
    conversion,
    scaled,
)

ALIASES = {
    "height_m": (
        *("height", "z500", "z500_m", "hght", "gph", "hgt", "height_gpm"),
        *("geopotential_height", "geopotential_height_m"),
    ),
    "wind_dir_deg": (
        *("wind_dir", "wind_direction", "wind_direction_deg", "wind_direction_degree"),
        *("drct", "direction", "wdir"),
    ),
    "wind_speed_ms": ("wind_speed_m_s", "wind_speed_mps", "speed_ms", "speed_m_s", "smps"),
    "wind_speed_kmh": ("wind_speed_km_h", "speed_kmh", "speed_km_h"),
    "wind_speed_kt": (
        *("wind_speed_kts", "wind_speed_knots", "wind_speed_knot"),
        *("sknt", "speed_kt", "speed_kts", "speed_knots"),
    ),
}
WIND_SPEED = (
    Column("wind_speed_kt"),
    Column("wind_speed_ms", METRES_A_SECOND),
    Column("wind_speed_kmh", KILOMETRES_AN_HOUR),
)
_LEVEL = re.compile(
    r"(?:(?:air_)?pressure(?:_level)?|press?|p|plev|lev|level|isobaric)(?:_?(hpa|mb|mbar|pa|kpa))?"
)
_WIND_COLUMNS = {"wind_from_deg": "wind_dir_deg", "wind_speed_kt": "wind_speed_kt or wind_speed_ms"}


def _finish(rows: Rows) -> None:
    table = rows.table
    if "station" not in table and "lat" in table:
        places = zip(rows.values["lat"], table.numbers("lon"), strict=True)
        rows.station = np.array([f"{lat:.2f},{lon:.2f}" for lat, lon in places], np.str_)
    _read_bare_speed(rows)
    if lacking := [column for name, column in _WIND_COLUMNS.items() if name not in rows.values]:
        cause = f"so no winds are read; it has no column {', nor '.join(lacking)}"
        rows.note_unused("wind|speed|spd|sped|dir|^[uv]$", cause)
    if (level_mb := _levels_mb(table)) is None:
        _refuse_several_levels(rows)
        rows.note_unused("pres|lev|isobar", "and every row is taken to be at 500 mb")
        return
    rows.kept = np.abs(level_mb - 500) < 0.01
    if len(table) and not rows.kept.any():
        raise InputError("has a column of levels, and no row at 500 mb", file=table.file)


def _read_bare_speed(rows: Rows) -> None:
    """Read MetPy's and siphon's column `speed` in its declared unit, or else in siphon's."""
    table = rows.table
    if "wind_speed_kt" in rows.values:
        return
    declared = [Column(name) for name in ("speed", "wind_speed") if name in table.units]
    if (speed_kt := first_present(table, "wind_speed_kt", declared)) is not None:
        rows.values["wind_speed_kt"] = speed_kt
    elif "speed" in table:
        is_igra = "lvltyp1" in table
        rows.values["wind_speed_kt"] = table.numbers("speed") * (KNOTS_PER_MS if is_igra else 1)
        reading = "m/s" if is_igra else "knots (siphon is reported to give m/s from version 0.11)"
        rows.notes.append(
            f"its column speed names no unit, and is read as {reading}; to give the unit, name "
            "the column speed_kt or speed_ms"
        )


def _levels_mb(table: CellTable) -> Floats | None:
    """Return each row's pressure, or None. A column `level` may count rows, so is tried last."""
    found = filter(None, map(_LEVEL.fullmatch, table.header.names))
    for name in sorted(found, key=lambda name: "pres" not in name[0]):
        levels = table.numbers(name[0])
        if unit := table.declared_unit(name[0], "hpa") or conversion(name[1] or "", "hpa"):
            return unit(levels)
        return levels / 100 if np.fmax.reduce(levels, initial=0) > 1100 else levels
    return None


def _refuse_several_levels(rows: Rows) -> None:
    first_height: dict[tuple[str, Any], float] = {}
    keys = zip(rows.station.tolist(), rows.time.tolist(), strict=True)
    for row, (key, height) in enumerate(zip(keys, rows.values["height_m"].tolist(), strict=True)):
        # The same report may come twice; another height is another level.
        if key[0] and math.isfinite(height) and first_height.setdefault(key, height) != height:
            rows.table.fault(
                [row],
                f"station {shown(key[0])} has several rows for one time, and no column says "
                "which level each is; name that column pressure_mb",
            )


SOUNDING_TABLE = TableLayout(
    "a table of 500 mb reports",
    Soundings,
    needs="station|lat time|date|year height_m|height_ft|height_dam",
    values={
        "height_m": (
            Column("height_m"),
            Column("height_ft", scaled(METRES_PER_FOOT)),
            Column("height_dam", scaled(10)),
        ),
        "wind_from_deg": Column("wind_dir_deg"),
        "wind_speed_kt": WIND_SPEED,
    },
    aliases=ALIASES,
    finish=_finish,
)
