"""FNWC's Analog Dates Message (McConathy and Thormeyer 1974, Figure 2)."""

import datetime as dt
import re
from collections.abc import Mapping
from typing import Any

from attrs import asdict, frozen
from construct import Array, GreedyRange, Struct, ValidationError

from formats.errors import warn
from formats.files import File
from formats.period import circuit
from formats.period.rows import Context, RecordRows, each_record, whole_record
from formats.period.text import (
    NEWLINE,
    REMARKS,
    Token,
    between,
    column,
    literal,
    or_solidi,
    parse_lines,
    tidied,
)

TITLE = circuit.DATES_TITLE
AREAS = ("HEMIS", "N. AMER.", "PACIFIC", "WESTPAC", "ELANT/MED")
_AREA_KEYS = (
    "hemisphere",
    "north_america",
    "pacific",
    "west_pacific",
    "atlantic_and_mediterranean",
)
_USUAL_ROWS = 40
_DAY_AND_TIME = r"(?:0[1-9]|[12]\d|3[01])(?:[01]\d|2[0-3])[0-5]\d"


@frozen
class DateRow:
    dtg: str  # YYMMDDHH; the message has no century
    correlations: tuple[float | None, ...]  # one for each of AREAS
    accepted: bool


@frozen
class DatesMessage:
    dtg: str
    rows: tuple[DateRow, ...]
    composite: tuple[float | None, ...]
    remarks: tuple[str, ...] = ()
    sent: str | None = None  # DDHHMM, in the circuit's heading; None if it has no heading


def _date_time_group(text: str) -> str:
    dt.datetime(2000 + int(text[:2]), int(text[2:4]), int(text[4:6]), int(text[6:]))
    if len(text) != 8 or not text.isdecimal():
        raise ValueError(text)
    return text


def _four_places(value: float) -> str:
    return f"{round(value, 4) + 0.0:.4f}".replace("0.", ".", 1)


def _heading(sent: str | None) -> str:
    if sent is None:
        return ""
    if not re.fullmatch(_DAY_AND_TIME, str(sent), re.A):
        raise ValidationError(f"sent is {sent!r}, which is not a day and time as DDHHMM")
    return f"{circuit.DATES_HEADING} {sent}\n"


_HEADING = Token(
    f"(?:{circuit.DATES_HEADING} ({_DAY_AND_TIME})\n+)?", lambda found: found[1], _heading
)
_DTG = column(8, _date_time_group, str)
_CORRELATIONS = Array(len(AREAS), or_solidi(10, 5, between(-1, 1, float), _four_places))
_ROW = Struct(
    "dtg" / _DTG,
    literal("  "),
    "correlations" / _CORRELATIONS,
    "accepted" / column(6, {"YES": True, "NO": False}.__getitem__, ("NO", "YES").__getitem__),
    NEWLINE,
)
LAYOUT = Struct(
    "sent" / _HEADING,
    literal(f"{TITLE}\n\n"),
    literal("1: ANALOGS LISTED BELOW MATCH CURRENT DTG OF "),
    "dtg" / _DTG,
    literal("\n\n2: QUALITY OF BEST ANALOGS VS. INITIAL MATCH---\n"),
    literal("   (AVERAGE OF SL 500 AND SR 1000, RANGE CAN BE FROM -1.000 TO\n"),
    literal("   +1.000). LAST COLUMN INDICATES THOSE DATES ACCEPTED (YES) FOR\n"),
    literal("   COMPOSITE ANALOG.\n\n"),
    literal("BEST DATES     HEMIS  N. AMER.   PACIFIC   WESTPAC ELANT/MED  ACCP\n"),
    literal("YYMMDDHH     360 DEG  40W-130W 130W-160E  160E-60E   60E-40W  COMP\n"),
    "rows" / GreedyRange(_ROW),
    literal("\n(D 500 + D 1000)/2\nCOMPOSITE "),
    "composite" / _CORRELATIONS,
    NEWLINE,
    "remarks" / REMARKS,
)


def build(message: DatesMessage) -> bytes:
    return bytes(LAYOUT.build(asdict(message)))


def parse(data: bytes, name: str = "message") -> DatesMessage:
    circuit.refuse_several(data, name)
    found = parse_lines(LAYOUT, data, name, "an Analog Dates Message")
    rows = (DateRow(row.dtg, tuple(row.correlations), row.accepted) for row in found.rows)
    return DatesMessage(
        found.dtg, tuple(rows), tuple(found.composite), tuple(found.remarks), found.sent
    )


def is_message(head: bytes) -> bool:
    return tidied(head).startswith((TITLE.encode(), circuit.DATES_HEADING.encode()))


def warn_if_cut_short(message: DatesMessage, name: str) -> None:
    """Warn of an unusual count of dates, unless a remark gives its cause."""
    count, remarks = len(message.rows), " ".join(message.remarks)
    if count != _USUAL_ROWS and not re.search("BEST_DATES|SUCCESSIVE SCREENS", remarks):
        warn(f"{name}: lists {count} dates, where a whole message has {_USUAL_ROWS}")


def decode(file: File, _context: Context) -> RecordRows:
    def dated(group: str) -> str:
        return f"'{group[:2]}-{group[2:4]}-{group[4:6]} {group[6:]}:00 UTC"

    message = parse(whole_record(file), str(file))
    warn_if_cut_short(message, str(file))
    records = [
        {
            "date": dated(row.dtg),
            "dtg": row.dtg,
            "accepted": row.accepted,
            **dict(zip(_AREA_KEYS, row.correlations, strict=True)),
        }
        for row in message.rows
    ]
    about = {
        "base_date": dated(message.dtg),
        "composite": message.composite,
        "remarks": message.remarks,
        "sent": message.sent,
    }
    title = "FNWC's Analog Dates Message: each date's correlation with the base, by area"
    return RecordRows("dates_message", title, about, records)


def encode(decoded: Mapping[str, Any], _context: Context) -> bytes:
    def group(date: str) -> str:
        return re.sub(r"\D", "", date)[:8]

    def row(record: Mapping[str, Any]) -> DateRow:
        dtg = record.get("dtg") or group(record["date"])
        return DateRow(dtg, tuple(record[area] for area in _AREA_KEYS), record["accepted"])

    rows, remarks = each_record(decoded["records"], row), tuple(decoded.get("remarks", ()))
    dtg, composite = group(decoded["base_date"]), tuple(decoded["composite"])
    return build(DatesMessage(dtg, rows, composite, remarks, decoded.get("sent")))
