"""An operator's corrections to 500 mb reports, as a table or typed one at a time."""

import math
import re
from typing import NamedTuple

import numpy as np
from attrs import evolve

from formats.errors import InputError, shown
from formats.files import File
from formats.modern.cells import Cells
from formats.modern.gridded.quantities import QUANTITIES
from formats.modern.soundings.reports import FASTEST_WIND_KT
from formats.modern.soundings.tables import ALIASES, WIND_SPEED
from formats.modern.stations import PLACE_ALIASES, station_id
from formats.modern.tables.declared import TIME_ALIASES, first_present
from formats.modern.tables.rows import Columns
from formats.modern.tables.table import CellTable, Form, time_columns, time_text
from formats.modern.tables.table_file import read_table
from formats.period.besk_tape import Correction

COLUMNS = Columns(
    "a table of corrections",
    required=[["station"], ["action", "height_m", "wind_dir_deg"]],
    aliases={**PLACE_ALIASES, **TIME_ALIASES, **ALIASES},
)
TYPED_FORMS = (
    "a height in metres (5470), a wind in knots (270/35), both (5470,270/35), nowind to drop the "
    "wind (alone or after a height), or remove to drop the report"
)
_NO_WIND = "nowind", "no wind"
_NUMBER = re.compile(r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?")
_WIND = re.compile(rf"{_NUMBER.pattern}\s*/\s*{_NUMBER.pattern}")
_DATED = re.compile(r"(?P<station>.*)@(?P<when>[^@=]*)(?P<change>=[^=]*)")
_DATE_ALONE = re.compile(r"\d{1,4}[-/.]\w{1,3}[-/.]\d{1,4}|\d{8}")


class Dated(NamedTuple):
    correction: Correction
    when: str | None  # as 1991-08-17T12 or a date alone; None stands for every time


def _correction(station: str, height: float, direction: float, speed: float) -> Correction:
    """Return the correction, checked, and rounded as the tape holds it."""
    bounds = QUANTITIES["z500"]
    if height < bounds.lowest or height > bounds.highest:
        raise ValueError(
            f"{height:g} is no 500 mb height in metres, which must be from {bounds.lowest:g} to "
            f"{bounds.highest:g}"
        )
    has_wind = not (math.isnan(direction) and math.isnan(speed))
    if has_wind and not (0 <= direction <= 360 and 0 <= speed <= FASTEST_WIND_KT):
        raise ValueError(
            f"a wind needs a direction from 0 to 360 and a speed from 0 to {FASTEST_WIND_KT} knots"
        )
    return Correction(
        station,
        None if math.isnan(height) else round(height, 1),
        (round(direction, 1), round(speed, 2)) if has_wind else None,
    )


def read_correction_table(file: File) -> list[Dated]:
    """Return the table's corrections. A blank beside other values keeps the reported value."""
    table = read_table(file, Form(COLUMNS))
    speed_kt = first_present(table, "wind_speed_kt", WIND_SPEED)
    if speed_kt is None and "wind_dir_deg" in table:
        raise InputError(
            "has wind directions, but no column wind_speed_ms or wind_speed_kt", file=file
        )
    speed_kt = np.full(len(table), np.nan) if speed_kt is None else speed_kt
    values = table.numbers("height_m"), table.numbers("wind_dir_deg"), speed_kt
    corrections, times = [], _times(table)
    stations, actions = table.station_ids().tolist(), table.texts("action").tolist()
    for row, (station, action) in enumerate(zip(stations, actions, strict=True)):
        try:
            if not station:
                raise ValueError("has no station")
            correction = _correction(station, *(float(column[row]) for column in values))
            if action.lower() != "keep":
                corrections.append(Dated(_with_action(correction, action), times[row]))
        except ValueError as error:
            table.fault([row], str(error))
    return corrections


def _with_action(correction: Correction, action: str) -> Correction:
    if action.lower() in ("remove", "delete", "drop"):
        return Correction(correction.station)
    if action.lower() in _NO_WIND:
        if correction.wind:
            raise ValueError("gives a wind, and also drops it")
        return evolve(correction, drops_wind=True)
    if action.lower() not in ("correct", ""):
        raise ValueError(f"action {shown(action)} is not remove, nowind, correct or keep")
    if correction.removes:
        raise ValueError("has no new value; to remove a report, give the action remove")
    return correction


def _times(table: CellTable) -> list[str | None]:
    """Return each row's time, or None where it has none. A date alone stays so."""
    if not (names := time_columns(table.header.names)):
        return [None] * len(table)
    rows = list(zip(*(table.texts(name).tolist() for name in names), strict=True))
    texts = [time_text(names, row) if any(row) else "" for row in rows]
    if not (any_time := max(texts, default="")):
        return [None] * len(table)
    filled = Cells.of(text or any_time for text in texts)  # a blank would be refused
    return [
        None if not text else str(time)[:10] if _DATE_ALONE.fullmatch(text) else str(time)
        for text, time in zip(texts, table.times("the time", filled), strict=True)
    ]


def dated_correction(typed: str) -> Dated:
    """Return the correction that is typed as 02963=5470, or as 02963@2008-12-08T12=5470."""
    if found := _DATED.fullmatch(typed):
        return Dated(typed_correction(found["station"] + found["change"]), found["when"])
    return Dated(typed_correction(typed), None)


def as_typed(correction: Correction, when: str) -> str:
    parts = [] if correction.height_m is None else [f"{correction.height_m:g}"]
    if correction.wind is not None:
        parts.append("{:g}/{:g}".format(*correction.wind))
    if correction.drops_wind:
        parts.append(_NO_WIND[0])
    return f"{correction.station}@{when}={','.join(parts) or 'remove'}"


def typed_correction(typed: str) -> Correction:
    """Return the correction that is typed as 02963=remove or 02963=5470,270/35."""
    station, _, change = typed.rpartition("=")
    if station and change.strip().lower() in ("r", "remove"):
        return Correction(station_id(station))
    parts = [part.strip().lower() for part in change.split(",")]
    heights = [part for part in parts if _NUMBER.fullmatch(part)]
    winds = [part for part in parts if _WIND.fullmatch(part) or part in _NO_WIND]
    if not station or len(heights) > 1 or len(winds) > 1 or len(heights + winds) < len(parts):
        wrong = f"the change {shown(change)} for {shown(station)} is not"
        cause = wrong if station else f"{shown(typed)} is not STATION= followed by"
        raise InputError(f"{cause} {TYPED_FORMS}")
    drops_wind = any(wind in _NO_WIND for wind in winds)
    height = float(heights[0]) if heights else math.nan
    wind = map(float, winds[0].split("/")) if winds and not drops_wind else (math.nan, math.nan)
    try:
        return evolve(_correction(station_id(station), height, *wind), drops_wind=drops_wind)
    except ValueError as error:
        raise InputError(f"{shown(typed)}: {error}") from None
