"""SAM's bulletin, and any teletype tape, in plain words and back again."""

import re
from collections.abc import Mapping
from typing import Any

from emulator.runs.decoding import Codec, Decoded, each_record, whole_record, wind_fields, wind_of
from emulator.sam.output.airways_codec import decode_airways, encode_airways
from emulator.sam.running.network import bulletin_stations, place_names
from formats.errors import warn
from formats.files import File
from formats.period import airways, baudot, sam_bulletin
from formats.period.sam_bulletin import Bulletin, Period, Row

_POPS = "pop_12_hours_pct", "pop_first_half_pct", "pop_second_half_pct"
_TITLE = "SAM's bulletin: saturation deficit over three hours, and the geostrophic wind"


def _period_fields(period: Period, by: str, at: str) -> dict[str, Any]:
    return {
        f"{by}rain": period.rain,
        f"{by}deficit_m": period.deficit_m,
        **wind_fields(period.wind, f"{at}wind"),
    }


def _decoded(bulletin: Bulletin, name: str, kind: str, **more: Any) -> Decoded:
    whole = len(bulletin_stations())
    if len(bulletin.rows) < whole or not bulletin.ended:
        ending = "" if bulletin.ended else ", and no NNNN at its end"
        warn(f"{name}: has {len(bulletin.rows)} of the {whole} stations{ending}; it is not whole")
    records, table_rows = [], []
    for row in bulletin.rows:
        named = {"station": row.station, "place": place_names().get(row.station)}
        record, pops = dict(named), dict(zip(_POPS, row.pop_pct, strict=True))
        for hour, period in zip(bulletin.hours, row.periods, strict=True):
            record |= _period_fields(period, f"by_{hour:02}z_", f"at_{hour:02}z_")
            is_first = hour == bulletin.hours[0]
            line = {**named, "until": f"{hour:02}Z", **_period_fields(period, "", ""), **pops}
            table_rows.append(line if is_first else line | dict.fromkeys(["place", *_POPS]))
        records.append(record | pops)
    about = {
        "sent": f"day {bulletin.sent[:2]}, {bulletin.sent[2:4]}:{bulletin.sent[4:]} UTC",
        "hours": bulletin.hours,
        "ended": bulletin.ended,
        "remarks": bulletin.remarks,
    }
    return Decoded(kind, _TITLE, about | more, records, lambda: table_rows)


def decode_bulletin(file: File, _code: str | None) -> Decoded:
    return _decoded(sam_bulletin.parse(whole_record(file), str(file)), str(file), "sam_bulletin")


def encode_bulletin(found: Mapping[str, Any]) -> bytes:
    # Release 1.0.0 gave the hours only in the records' keys.
    hours = found.get("hours") or [
        int(key[3:5]) for key in found["records"][0] if key.endswith("z_rain")
    ]

    def period(record: Mapping[str, Any], hour: int) -> Period:
        deficit_m = record[f"by_{hour:02}z_deficit_m"]
        if deficit_m == 0:  # JSON has no sure way to write the -00 that means rain
            deficit_m = -0.0 if record.get(f"by_{hour:02}z_rain") else 0.0
        return Period(deficit_m, wind_of(record, f"at_{hour:02}z_wind"))

    def row(record: Mapping[str, Any]) -> Row:
        return Row(
            record["station"],
            tuple(period(record, hour) for hour in hours),
            tuple(map(record.get, _POPS)),
        )

    sent, remarks = re.sub(r"\D", "", found["sent"]), tuple(found.get("remarks", ()))
    return sam_bulletin.build(
        Bulletin(sent, tuple(hours), each_record(found, row), remarks, found.get("ended", True))
    )


def decode_teletype_tape(file: File, code: str | None) -> Decoded:
    rows, name = whole_record(file), str(file)
    baudot.check_tape(rows, name)
    code = code or baudot.evident_code(rows, name)
    text = baudot.parse(rows, name, code)
    if text.lstrip().startswith(f"{baudot.OPENING}\nFOUS"):
        return _decoded(sam_bulletin.parse(text.encode(), name), name, "teletype_tape", code=code)
    records = [{"text": line} for line in text.splitlines()]
    return Decoded("teletype_tape", "A teletype tape", {"code": code}, records)


def encode_teletype_tape(found: Mapping[str, Any]) -> bytes:
    text = (
        encode_bulletin(found).decode()
        if "sent" in found
        else "".join(each_record(found, lambda record: record["text"] + "\n"))
    )
    return baudot.build(text, found.get("code", "weather"))


CODECS = (
    Codec("teletype_tape", baudot.is_tape, decode_teletype_tape, encode_teletype_tape),
    Codec("sam_bulletin", sam_bulletin.is_message, decode_bulletin, encode_bulletin),
    Codec("airways", airways.is_text, decode_airways, encode_airways),
)
