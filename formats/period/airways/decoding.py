"""Airways reports in plain words, and back again."""

import functools
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from attrs import evolve

from formats.errors import InputError, gathering, shown, warn
from formats.files import File
from formats.period import collectives
from formats.period.airways.collective import SIMULATED_MARK, is_canadian
from formats.period.airways.report import (
    OPENING,
    SENT_ORDER,
    Layer,
    Report,
    Wind,
    build,
    has_symbols,
    parse,
    visibility_km,
    weather_kinds,
)
from formats.period.plain_words import (
    WEATHER_WORDS,
    celsius,
    metres_a_second,
    whole_fahrenheit,
    whole_knots,
)
from formats.period.rows import Context, RecordRows, each_record
from formats.units import HPA_PER_INCH

_PRESSURE = "sea_level_pressure_hpa"
_METRES_PER_100_FEET = 30.48
_MILES = ["1/16", "3/16", "1/8", "1/4", "3/8", "1/2", "5/8", "3/4", "11/4", "11/2", "13/4", "21/2"]
_MILES += map(str, range(100))


@functools.cache
def _weather_words(letters: str) -> list[str]:
    return [words for kind, words in WEATHER_WORDS.items() if kind in weather_kinds(letters)]


def _record(report: Report, in_celsius: bool, place: str | None = None) -> dict[str, Any]:
    return {
        "station": report.station,
        "place": place,
        "time": f"{report.clock[:2]}:{report.clock[2:]} UTC",
        "sky": [
            layer.cover
            if layer.base_ft is None
            else f"{layer.cover} at {layer.base_ft / 100 * _METRES_PER_100_FEET:.0f} m"
            for layer in report.sky
        ],
        "visibility_km": visibility_km(report.visibility),
        "weather": list(_weather_words(report.weather or "")),
        _PRESSURE: report.pressure_mb,
        "temperature_c": report.temperature if in_celsius else celsius(report.temperature),
        "dew_point_c": report.dew_point if in_celsius else celsius(report.dew_point),
        "wind_from_deg": report.wind.from_deg,
        "wind_speed_ms": metres_a_second(report.wind.speed_kt),
        "gust_ms": metres_a_second(report.wind.gust_kt),
        "altimeter_hpa": report.altimeter_inhg and round(report.altimeter_inhg * HPA_PER_INCH, 1),
        "remarks": report.remarks,
    }


def _pressures_together(
    file: File, reports: Sequence[Report], context: Context
) -> list[float | None]:
    """Return each report's pressure, in the hundred that the others of its time show."""
    minutes = [60 * int(report.clock[:2]) + int(report.clock[2:]) for report in reports]
    whole = context.pressures_mb(file, reports, np.array(minutes, np.int64).astype("M8[m]"))
    return [report.pressure_mb and mb for report, mb in zip(reports, whole.tolist(), strict=True)]


def decode(file: File, context: Context) -> RecordRows:
    lines, places = context.read_lines(file), context.place_names()
    reports, records, garbled = [], [], []
    for entry in collectives.entries(lines, OPENING):
        if (report := parse(entry.text)) is None:
            garbled.append(entry)
            continue
        reports.append(report)
        heading = entry.heading and entry.heading[0].strip()
        record = _record(report, is_canadian(heading or "", report), places.get(report.station))
        records.append(record | {"heading": heading, "text": entry.text})
    if garbled:
        fault = garbled[0].fault("an airways report")
        if not records:
            raise InputError(fault, file=file)
        warn(f"{file}: {fault}; {len(garbled)} skipped")
    for record, mb in zip(records, _pressures_together(file, reports, context), strict=True):
        record[_PRESSURE] = mb
    about = {"garbled": len(garbled), "simulated": lines[0].startswith(SIMULATED_MARK)}
    return RecordRows(
        "airways",
        "Airways reports",
        about,
        records,
        lambda: [record | {"heading": None, "text": None} for record in records],
    )


def _layer(words: str) -> Layer:
    cover, _, metres = words.removesuffix(" m").partition(" at ")
    return Layer(cover, 100 * round(float(metres) / _METRES_PER_100_FEET) if metres else None)


def _miles(km: float) -> str:
    return min(_MILES, key=lambda sent: abs((visibility_km(sent) or 0) - km))


def _edited(sent: Report, record: Mapping[str, Any], in_celsius: bool) -> Report:
    """Return the report with only its edits coded anew, since plain words say less than code."""
    plain = _record(sent, in_celsius)
    values = plain | dict(record)

    def degrees(value: float | None) -> int | None:
        return round(value) if in_celsius and value is not None else whole_fahrenheit(value)

    km, hpa = values["visibility_km"], values["altimeter_hpa"]
    letters = "".join(kind for kind in SENT_ORDER if WEATHER_WORDS[kind] in values["weather"])
    wind = Wind(
        values["wind_from_deg"] and 10 * round(values["wind_from_deg"] / 10),
        whole_knots(values["wind_speed_ms"]),
        whole_knots(values["gust_ms"]),
    )
    coded: dict[str, tuple[str, Any]] = {
        "station": ("station", values["station"]),
        "time": ("clock", re.sub(r"\D", "", values["time"])),
        "sky": ("sky", tuple(map(_layer, values["sky"]))),
        "visibility_km": ("visibility", None if km is None else _miles(km)),
        "weather": ("weather", letters),
        _PRESSURE: ("pressure_mb", values[_PRESSURE]),
        "temperature_c": ("temperature", degrees(values["temperature_c"])),
        "dew_point_c": ("dew_point", degrees(values["dew_point_c"])),
        "altimeter_hpa": ("altimeter_inhg", hpa and hpa / HPA_PER_INCH),
        "remarks": ("remarks", values["remarks"]),
        **dict.fromkeys(("wind_from_deg", "wind_speed_ms", "gust_ms"), ("wind", wind)),
    }
    return evolve(
        sent, **dict(change for key, change in coded.items() if values[key] != plain[key])
    )


def _as_sent(record: Mapping[str, Any]) -> Report:
    if not (text := record.get("text")):
        return Report(record["station"], "SA", re.sub(r"\D", "", record["time"]))
    if (report := parse(text)) is None:
        raise ValueError(f"{shown(text)} is not an airways report")
    return report


def _pressures_are_as_sent(
    records: Sequence[Mapping[str, Any]], reports: Sequence[Report], context: Context
) -> bool:
    if not all(record.get("text") for record in records):
        return False
    with gathering():  # decode has given the warnings
        sent = _pressures_together(File(Path()), reports, context)
    return sent == [record.get(_PRESSURE) for record in records]


def encode(found: Mapping[str, Any], context: Context) -> bytes:
    records = found["records"]
    reports = each_record(records, _as_sent)
    pressures_stand = _pressures_are_as_sent(records, reports, context)

    def coded(pair: tuple[Mapping[str, Any], Report]) -> tuple[str, str]:
        record, sent = pair
        text, heading = record.get("text") or "", record.get("heading") or ""
        if pressures_stand:  # a hundred that the neighbours gave is no edit
            record = {**record, _PRESSURE: sent.pressure_mb}
        if (report := _edited(sent, record, is_canadian(heading, sent))) != sent or not text:
            text = build(report, has_symbols(text)).decode()
        return heading, text

    lines, last_heading = [SIMULATED_MARK] if found.get("simulated") else [], ""
    for heading, text in each_record(zip(records, reports, strict=True), coded):
        if heading and heading != last_heading:
            lines.append(last_heading := heading)
        lines.append(f"{text}=")
    return "".join(f"{line}\n" for line in lines).encode()
