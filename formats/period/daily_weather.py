"""FNWC's fifteen-day forecast of daily weather (McConathy and Thormeyer 1974, Figure 4)."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from attrs import asdict, frozen
from construct import GreedyRange, Struct

from formats.errors import warn
from formats.files import File
from formats.period import circuit
from formats.period.plain_words import (
    WEATHER_WORDS,
    celsius,
    metres_a_second,
    whole_fahrenheit,
    whole_knots,
)
from formats.period.rows import Context, RecordRows, each_record, whole_record
from formats.period.text import (
    NEWLINE,
    REMARKS,
    Token,
    between,
    literal,
    or_solidi,
    parse_lines,
    tidied,
    words,
)
from formats.period.wind import read_wind, wind_fields, wind_group, wind_of

TITLE = circuit.WEATHER_TITLE
WEATHER_ORDER = ("T", "R", "S", "ZR", "L", "F")
_DAYS = 15
_CHANCE_KEYS = [f"{WEATHER_WORDS[kind].replace(' ', '_')}_pct" for kind in WEATHER_ORDER]
_MONTH = "(?:JAN|FEB|MAR|APR|MAY|JUN|JUL|AUG|SEP|OCT|NOV|DEC)"
_DATE = rf"[ 1-3]\d {_MONTH} \d{{4}}"
_WEATHER_COLUMN, _LINE_LENGTH = 36, 69
_RUN_ON = "\n" + " " * _WEATHER_COLUMN


@frozen
class Day:
    """One day's forecast, with None for what the station's record lacks."""

    date: str  # as 20 DEC
    quadrant: str | None
    speed_kt: int | None
    maximum_wind: tuple[int, int] | None  # degrees and knots
    maximum_f: tuple[int, int] | None  # a range, its top first
    mean_f: int | None
    minimum_f: tuple[int, int] | None
    weather_pct: tuple[int | None, ...]  # in WEATHER_ORDER


@frozen
class DailyWeather:
    date: str  # as 20 DEC 1971
    analogs: tuple[str, ...]
    station: str
    days: tuple[Day, ...]
    remarks: tuple[str, ...] = ()


_RANGE = or_solidi(
    8, 5, lambda text: tuple(map(int, text.split("/", 1))), lambda pair: "{}/{}".format(*pair, 0)
)


def _read_weather(found: re.Match[str]) -> tuple[int | None, ...]:
    given = dict(re.findall(r"(\w+) ([\d/]+)", found[0]))
    groups = (given.get(kind, "0") for kind in WEATHER_ORDER)
    return tuple(None if group == "//" else between(0, 100)(group) for group in groups)


def _write_weather(chances: Sequence[int | None]) -> str:
    """Return the weather groups: each kind whose chance is above zero or is unknown."""
    text = ""
    for kind, pct in zip(WEATHER_ORDER, chances, strict=True):
        group = "" if pct == 0 else f" {kind} {'//' if pct is None else pct}"
        if len((text + group).split("\n")[-1].lstrip()) >= _LINE_LENGTH - _WEATHER_COLUMN:
            text += _RUN_ON
        text += group
    return text


_DAY = Struct(
    "date" / Token(rf"[ 1-3]\d {_MONTH}", lambda found: found[0].strip(), "{:>6}".format),
    "quadrant" / or_solidi(2, 1, {point: point for point in "NESW"}.__getitem__, str),
    "speed_kt" / or_solidi(3, 2, between(0, 999), str),
    "maximum_wind" / or_solidi(5, 4, read_wind, wind_group),
    "maximum_f" / _RANGE,
    "mean_f" / or_solidi(4, 2, int, str),
    "minimum_f" / _RANGE,
    "weather_pct"
    / Token(
        rf"(?:(?:{_RUN_ON})? (?:{'|'.join(WEATHER_ORDER)}) (?:\d{{1,3}}|//))*",
        _read_weather,
        _write_weather,
    ),
    NEWLINE,
)
_DATE_LINE = Token(f"({_DATE})\n", lambda found: found[1].strip(), "{:>11}\n".format)
LAYOUT = Struct(
    literal(f"{TITLE}\n"),
    "date" / _DATE_LINE,
    literal("\nSELECTED ANALOG DTGS,\n"),
    "analogs" / GreedyRange(_DATE_LINE),
    literal("\n15 DAY ANALOG FCST OF DAILY AVERAGE WEATHER FOR "),
    "station" / words(),
    literal("COMMENCING 0000 LST "),
    "commencing" / Token(r"(\d\d? \w{3} \d{4})\.\n", lambda found: found[1], "{}.\n".format),
    literal("\n  . SIG WIND BY QUADRANT AND AVG SPEED (KTS)\n"),
    literal(" .. MAXIMUM WIND DIRECTION AND SPEED\n"),
    literal("  * MAXIMUM TEMPERATURE RANGE (F)\n"),
    literal(" ** MEAN TEMPERATURE (F)\n"),
    literal("*** MINIMUM TEMPERATURE RANGE (F)\n"),
    literal("... SIGNIFICANT WEATHER (PERCENT PROBABILITY / DAY)\n\n"),
    literal("  DATE    WIND        TEMPERATURES   SIG WX\n"),
    literal("         .    ..     *    **    ***  ...\n"),
    "days" / GreedyRange(_DAY),
    "remarks" / REMARKS,
)


def build(message: DailyWeather) -> bytes:
    return bytes(LAYOUT.build({**asdict(message), "commencing": message.date}))


def parse(data: bytes, name: str = "forecast") -> DailyWeather:
    circuit.refuse_several(data, name)
    found = parse_lines(LAYOUT, data, name, "a forecast of daily weather")
    days = (
        Day(**{key: value for key, value in day.items() if not key.startswith("_")})
        for day in found.days
    )
    return DailyWeather(
        found.date, tuple(found.analogs), found.station, tuple(days), tuple(found.remarks)
    )


def is_message(head: bytes) -> bool:
    return tidied(head).startswith(TITLE.encode())


def decode(file: File, _context: Context) -> RecordRows:
    message = parse(whole_record(file), str(file))
    if len(message.days) != _DAYS:
        warn(f"{file}: has {len(message.days)} of its {_DAYS} days; it may be cut off")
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
        | dict(zip(_CHANCE_KEYS, day.weather_pct, strict=True))
        for day in message.days
    ]
    about = {
        "station": message.station,
        "date": message.date,
        "analogs": message.analogs,
        "remarks": message.remarks,
    }
    return RecordRows("daily_weather", "FNWC's forecast of daily weather", about, records)


def encode(decoded: Mapping[str, Any], _context: Context) -> bytes:
    def top_first(degrees_c: Sequence[float]) -> Any:
        return tuple(map(whole_fahrenheit, reversed(degrees_c))) or None

    def day(record: Mapping[str, Any]) -> Day:
        return Day(
            date=record["date"],
            quadrant=record["wind_quadrant"],
            speed_kt=whole_knots(record["wind_speed_ms"]),
            maximum_wind=wind_of(record, "strongest_wind"),
            maximum_f=top_first(record["maximum_c"]),
            mean_f=whole_fahrenheit(record["mean_c"]),
            minimum_f=top_first(record["minimum_c"]),
            weather_pct=tuple(record[key] for key in _CHANCE_KEYS),
        )

    days, remarks = each_record(decoded["records"], day), tuple(decoded.get("remarks", ()))
    return build(
        DailyWeather(decoded["date"], tuple(decoded["analogs"]), decoded["station"], days, remarks)
    )
