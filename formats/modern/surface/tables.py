"""Surface reports in tables: the Iowa Environmental Mesonet's, GHCN-Hourly and ISD-Lite."""

import functools
import re
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from attrs import evolve

from formats.arrays import Times
from formats.errors import InputError, shown
from formats.modern import weather
from formats.modern.surface.reports import Surface
from formats.modern.tables.declared import TRACE_WORDS, VARIABLE_WIND, Column, Rows, TableLayout
from formats.modern.tables.rows import Header
from formats.modern.tables.table import CellTable, plain_text
from formats.units import (
    AS_GIVEN,
    METRES_A_SECOND,
    MILES_AN_HOUR,
    TRACE_IN,
    Unit,
    fahrenheit,
    millimetres,
    tenths,
)

_ICAO = re.compile("[A-HK-PR-WYZ][A-Z]{3}")
# The mainland, Alaska, Hawaii, the Pacific and Caribbean territories, and American Samoa.
_US_ICAO = re.compile("K|P[AFOP]|PH|P[BGJMW]|T[IJ]|NS(TU|AS|FQ)")


def read_weather(
    rows: Rows, columns: Sequence[str], read: Callable[[str, str], set[str] | None] | None = None
) -> None:
    """Read the weather from those columns that the table has, and note any that is unreadable."""
    sources = []
    for name in filter(rows.table.__contains__, columns):
        cells = rows.table.cells(name).edited(plain_text)
        kinds = functools.partial(read, name) if read else weather.from_metar
        sources.append(weather.as_columns(cells.texts, kinds)[cells.codes])
        if (unread := np.isnan(sources[-1][:, 0])).any():
            rows.notes.append(
                f"its column {name} holds {shown(cells[int(unread.argmax())])}, which is no "
                "weather code; the weather of such reports is taken as unknown"
            )
    if sources:
        rows.values["weather"] = weather.combined(sources)


def read_sky(rows: Rows, columns: Sequence[str]) -> None:
    """Read the greatest cover. A table may give each layer's column the same name."""
    for place, name in enumerate(rows.table.header.names):
        if name in columns:
            cells = rows.table.cells_at(place)
            covers = cells.converted(lambda cell: weather.greatest_cover([cell]), float)
            rows.values["sky"] = np.fmax(rows.values.get("sky", np.nan), covers)


def _finish_mesonet(rows: Rows) -> None:
    _require_utc(rows.table, rows.time)
    read_weather(rows, ["wxcodes"])
    read_sky(rows, ["skyc1", "skyc2", "skyc3", "skyc4"])


def _require_utc(table: CellTable, times: Times) -> None:
    """Refuse local times, which show only in the service's notes or in the METAR text."""
    zone = re.search(r"Time Zone\s*->\s*([\w/+-]+)", table.preamble)
    metars = table.cells("metar").take(slice(50)).tolist()
    groups = (re.search(r" \d\d(\d\d)\d\dZ ", text) for text in metars)
    hours = times[:50].astype("M8[h]").astype(np.int64) % 24
    agree = [int(group[1]) == hour for group, hour in zip(groups, hours, strict=True) if group]
    if (zone and not zone[1].endswith(("UTC", "GMT"))) or sum(agree) < len(agree) / 2:
        raise InputError(
            "its times are local, not UTC", file=table.file, advice="download it again with tz=UTC"
        )


def _without_unmeasured_rain(reports: Surface) -> Surface:
    """Take out the zeros that the Mesonet writes, in any weather, for stations outside the US."""
    amounts = reports.rain_1h_in
    never_wet = np.setdiff1d(reports.station[amounts == 0], reports.station[amounts > 0]).tolist()
    abroad = [name for name in never_wet if _ICAO.fullmatch(name) and not _US_ICAO.match(name)]
    return evolve(reports, rain_1h_in=np.where(np.isin(reports.station, abroad), np.nan, amounts))


MESONET = TableLayout(
    "a table of surface reports, in the Iowa Mesonet's columns",
    Surface,
    needs="station time mslp|tmpf|tmpc|dwpf|dwpc|p01i|p01m|p06i|wxcodes",
    values={
        "temperature_f": (Column("tmpf", missing=(-99,)), Column("tmpc", fahrenheit, (-99,))),
        "dew_point_f": (Column("dwpf", missing=(-99,)), Column("dwpc", fahrenheit, (-99,))),
        "wind_from_deg": Column("drct", words=VARIABLE_WIND),
        "wind_speed_kt": (Column("sknt"), Column("sped", MILES_AN_HOUR)),
        "gust_kt": (Column("gust"), Column("gust_mph", MILES_AN_HOUR)),
        "slp_hpa": Column("mslp"),
        "rain_1h_in": (
            Column("p01i", words=TRACE_WORDS),
            Column("p01m", millimetres, words=TRACE_WORDS | {"0.0001": TRACE_IN}),
        ),
        "rain_6h_in": Column("p06i", words=TRACE_WORDS),
    },
    aliases={"wxcodes": ("presentwx",)},
    finish=_finish_mesonet,
    separators=",\t",
    review=_without_unmeasured_rain,
    misnamed={
        "temperature_f": ("^(air_)?temp", "tmpf or tmpc"),
        "dew_point_f": ("dew|dwpt|^td$", "dwpf or dwpc"),
        "wind_from_deg": ("dir", "drct"),
        "wind_speed_kt": ("speed|spd", "sknt"),
        "slp_hpa": ("pres(?!ent)|slp|msl", "mslp"),
        "rain_1h_in": ("rain|precip|prcp", "p01i or p01m"),
    },
)


def _ghcn(name: str, unit: Unit = AS_GIVEN, **more: Any) -> Column:
    """Return a column that drops values flagged as suspect (2, 3, 6, 7) or failed (a letter).

    The few letters that an older source used for an accepted value are let through.
    """
    accepted = "AIMPRC" if name.endswith("temperature") else "AIMPR"
    failed = rf"[2367]|(?![{accepted}]$).*[A-Za-z].*"
    return Column(name, unit, flag=f"{name}_quality_code", failed=failed, **more)


def _ghcn_weather(column: str, cell: str) -> set[str] | None:
    """Return the kinds in a cell such as RA:61. WMO's number decides: RA:21 is rain now over."""
    numbers = {"mw": weather.BY_OBSERVER, "aw": weather.BY_MACHINE}.get(column[8:10])
    number = re.fullmatch(r"(?:.*:)?(\d\d?)", cell)
    if numbers is not None and number:
        return numbers.get(int(number[1]), set())
    return None if cell.isdecimal() else weather.from_metar(cell)


def _finish_ghcn_hourly(rows: Rows) -> None:
    table = rows.table
    for name, column in (("rain_1h_in", "precipitation"), ("rain_6h_in", "precipitation_6_hour")):
        codes = table.texts(f"{column}_measurement_code")
        if name in rows.values:
            is_trace = np.isin(codes, ("T", "2")) | (np.char.find(codes, "Trace") >= 0)
            rows.values[name][is_trace] = TRACE_IN
    columns = [name for name in table.header.names if re.fullmatch(r"pres_wx_[a-z]{2}\d", name)]
    read_weather(rows, columns, _ghcn_weather)


GHCN_HOURLY = TableLayout(
    "GHCN-Hourly",
    Surface,
    needs="station year|date sea_level_pressure dew_point_temperature",
    values={
        "temperature_f": _ghcn("temperature", fahrenheit),
        "dew_point_f": _ghcn("dew_point_temperature", fahrenheit),
        "wind_from_deg": _ghcn("wind_direction", words=VARIABLE_WIND),
        "wind_speed_kt": _ghcn("wind_speed", METRES_A_SECOND),
        "gust_kt": _ghcn("wind_gust", METRES_A_SECOND),
        "slp_hpa": _ghcn("sea_level_pressure"),
        "rain_1h_in": _ghcn("precipitation", millimetres),
        "rain_6h_in": _ghcn("precipitation_6_hour", millimetres),
    },
    finish=_finish_ghcn_hourly,
    separators="|,",
)


def _finish_isd_lite(rows: Rows) -> None:
    """Take the station from the file's name, since the rows do not give it."""
    if named := re.search(r"[0-9A-Z]\d{5}-\d{5}", rows.table.file.name.upper()):
        rows.station = np.full(len(rows.table), named[0])


_ISD_LITE_LINE = re.compile(r"\s*\d{4}( +\d\d?){3}( +-?\d+){8}\s*$", re.A)
_ISD_LITE_NAMES = (
    "year month day hour temperature dew_point pressure direction speed sky rain rain_6"
)
ISD_LITE = TableLayout(
    "ISD-Lite",
    Surface,
    needs="",
    values={
        "temperature_f": Column("temperature", tenths(fahrenheit)),
        "dew_point_f": Column("dew_point", tenths(fahrenheit)),
        "wind_from_deg": Column("direction", words=VARIABLE_WIND),
        "wind_speed_kt": Column("speed", tenths(METRES_A_SECOND)),
        "slp_hpa": Column("pressure", tenths(AS_GIVEN)),
        "rain_1h_in": Column("rain", tenths(millimetres), words={"-1": TRACE_IN}),
        "rain_6h_in": Column("rain_6", tenths(millimetres), words={"-1": TRACE_IN}),
    },
    finish=_finish_isd_lite,
    separators=" ",
    header=Header(-1, " ", _ISD_LITE_NAMES.split()),
    recognise=lambda start: start.has_line(_ISD_LITE_LINE),
)
