"""The Navy's data bank and messages in plain words, and the messages back again."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from emulator.core.calendar import iso
from emulator.core.progress import track
from emulator.fnwc.constants import WEATHER_DAYS
from emulator.fnwc.running.dates import read_dates_message
from emulator.runs.decoding import (
    WEATHER_WORDS,
    Codec,
    Decoded,
    celsius,
    each_record,
    metres_a_second,
    whole_fahrenheit,
    whole_knots,
    whole_record,
    wind_fields,
    wind_of,
)
from formats.errors import warn
from formats.files import File
from formats.modern.gridded.quantities import QUANTITIES
from formats.period import bank, daily_weather, dates_message

_AREAS = ("hemisphere", "north_america", "pacific", "west_pacific", "atlantic_and_mediterranean")


def decode_bank(file: File, _code: str | None) -> Decoded:
    opened = bank.open_bank(file.on_disk(), str(file))
    if not (whole := opened.whole_entries()).all():
        raise opened.damage(int(whole.argmin()))
    if opened.torn_bytes:
        warn(f"{file}: its last record is unfinished, and is left out")
    records = []
    for entries in track(list(opened.in_pieces()), "decoding"):
        charts = [
            opened.read(quantity, entries).reshape(len(entries), -1) for quantity in bank.FIELDS
        ]
        for row, (time, sources) in enumerate(
            zip(opened.times[entries], opened.sources(entries), strict=True)
        ):
            for quantity, values, source in zip(bank.FIELDS, charts, sources, strict=True):
                span = [round(float(way.reduce(values[row])), 1) for way in (np.fmin, np.fmax)]
                unit = QUANTITIES[quantity].unit.lower()
                about_chart = {"time": iso(time), "field": QUANTITIES[quantity].words}
                records.append(about_chart | {f"range_{unit}": span, "source": source})
    about = {
        "version": bank.VERSION,
        "simulated": opened.simulated,
        "uncovered_points": int((~opened.covered).sum()),
    }
    return Decoded("bank", "A data bank of analyses on the Navy's 63 by 63 grid", about, records)


def decode_dates_message(file: File, _code: str | None) -> Decoded:
    def dated(group: str) -> str:
        return f"'{group[:2]}-{group[2:4]}-{group[4:6]} {group[6:]}:00 UTC"

    message = read_dates_message(file)
    records = [
        {
            "date": dated(row.dtg),
            "dtg": row.dtg,
            "accepted": row.accepted,
            **dict(zip(_AREAS, row.correlations, strict=True)),
        }
        for row in message.rows
    ]
    about = {
        "base_date": dated(message.dtg),
        "composite": message.composite,
        "remarks": message.remarks,
    }
    title = "FNWC's Analog Dates Message: each date's correlation with the base, by area"
    return Decoded("dates_message", title, about, records)


def decode_daily_weather(file: File, _code: str | None) -> Decoded:
    message = daily_weather.parse(whole_record(file), str(file))
    if len(message.days) != WEATHER_DAYS:
        warn(f"{file}: has {len(message.days)} of its {WEATHER_DAYS} days; it may be cut off")
    records = [
        {
            "date": day.date,
            "wind_quadrant": day.quadrant,
            "wind_speed_ms": metres_a_second(day.speed_kt),
            **wind_fields(day.maximum_wind, "strongest_wind"),
            "maximum_c": [celsius(degrees_f) for degrees_f in reversed(day.maximum_f or ())],
            "mean_c": celsius(day.mean_f),
            "minimum_c": [celsius(degrees_f) for degrees_f in reversed(day.minimum_f or ())],
        }
        | {
            _chance_key(kind): pct
            for kind, pct in zip(daily_weather.WEATHER_ORDER, day.weather_pct, strict=True)
        }
        for day in message.days
    ]
    about = {
        "station": message.station,
        "date": message.date,
        "analogs": message.analogs,
        "remarks": message.remarks,
    }
    return Decoded("daily_weather", "FNWC's forecast of daily weather", about, records)


def _chance_key(kind: str) -> str:
    return f"{WEATHER_WORDS[kind].replace(' ', '_')}_pct"


def encode_dates_message(decoded: Mapping[str, Any]) -> bytes:
    def group(date: str) -> str:
        return re.sub(r"\D", "", date)[:8]

    def row(record: Mapping[str, Any]) -> dates_message.DateRow:
        dtg = record.get("dtg") or group(record["date"])
        return dates_message.DateRow(
            dtg, tuple(record[area] for area in _AREAS), record["accepted"]
        )

    rows, remarks = each_record(decoded, row), tuple(decoded.get("remarks", ()))
    return dates_message.build(
        dates_message.DatesMessage(
            group(decoded["base_date"]), rows, tuple(decoded["composite"]), remarks
        )
    )


def encode_daily_weather(decoded: Mapping[str, Any]) -> bytes:
    def top_first(degrees_c: Sequence[float]) -> Any:
        return tuple(map(whole_fahrenheit, reversed(degrees_c))) or None

    def day(record: Mapping[str, Any]) -> daily_weather.Day:
        return daily_weather.Day(
            date=record["date"],
            quadrant=record["wind_quadrant"],
            speed_kt=whole_knots(record["wind_speed_ms"]),
            maximum_wind=wind_of(record, "strongest_wind"),
            maximum_f=top_first(record["maximum_c"]),
            mean_f=whole_fahrenheit(record["mean_c"]),
            minimum_f=top_first(record["minimum_c"]),
            weather_pct=tuple(record[_chance_key(kind)] for kind in daily_weather.WEATHER_ORDER),
        )

    days, remarks = each_record(decoded, day), tuple(decoded.get("remarks", ()))
    return daily_weather.build(
        daily_weather.DailyWeather(
            decoded["date"], tuple(decoded["analogs"]), decoded["station"], days, remarks
        )
    )


CODECS = (
    Codec("bank", bank.is_bank, decode_bank),
    Codec("dates_message", dates_message.is_message, decode_dates_message, encode_dates_message),
    Codec("daily_weather", daily_weather.is_message, decode_daily_weather, encode_daily_weather),
)
