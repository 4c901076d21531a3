"""SAM's teletype bulletin (Glahn, Lowry and Hollenbaugh 1969, Figure 3)."""

import math
import re
from collections.abc import Mapping
from typing import Any

from attrs import asdict, field, frozen
from construct import Array, GreedyRange, Sequence, Struct

from formats.errors import warn
from formats.files import File
from formats.period import circuit
from formats.period.rows import Context, RecordRows, each_record, whole_record
from formats.period.text import (
    NEWLINE,
    Token,
    between,
    column,
    literal,
    or_solidi,
    parse_lines,
    rounded,
    tidied,
    words,
)
from formats.period.wind import read_wind, wind_fields, wind_group, wind_of

TITLE = "SAM FORECASTS"
PERIODS = 4
_STATIONS = 79
_POPS = "pop_12_hours_pct", "pop_first_half_pct", "pop_second_half_pct"
_DESCRIPTION = "SAM's bulletin: saturation deficit over three hours, and the geostrophic wind"
_WETTEST_M, _DRIEST_M = -99, 999
_DAY_AND_TIME = r"(0[1-9]|[12]\d|3[01])(([01]\d|2[0-3])[0-5]\d|2400)"


def _with_sign(deficit_m: float | None) -> tuple[float, bool] | None:
    """Return a key that keeps -00 apart from 000, which Python holds equal."""
    return None if deficit_m is None else (deficit_m, is_rain(deficit_m))


@frozen
class Period:
    deficit_m: float | None = field(eq=_with_sign)  # negative is rain, and so is -0.0
    wind: tuple[int, int] | None  # degrees true, and knots

    @property
    def rain(self) -> bool | None:
        return None if self.deficit_m is None else is_rain(self.deficit_m)


@frozen
class Row:
    station: str
    periods: tuple[Period, ...]
    pop_pct: tuple[int | None, ...] = (None, None, None)  # for 12 hours, and for each half


@frozen
class Bulletin:
    sent: str  # day, hour and minute
    hours: tuple[int, ...]  # at which the periods end
    rows: tuple[Row, ...]
    remarks: tuple[str, ...] = ()
    ended: bool = True  # by NNNN; the paper's figure stops short of it


def is_rain(deficit_m: float) -> bool:
    return math.copysign(1, deficit_m) < 0


def rounded_deficit_m(deficit_m: float) -> float:
    """Return the whole metres that a group can hold. The sign is kept, so light rain is -0.0."""
    within_range_m = min(max(deficit_m, _WETTEST_M), _DRIEST_M)
    return math.copysign(rounded(abs(within_range_m)), deficit_m)


def deficit_group(deficit_m: float | None) -> str:
    return "///" if deficit_m is None else f"{rounded_deficit_m(deficit_m):03.0f}"


def _matching(pattern: str, width: int) -> Any:
    return column(width, lambda text: text if re.fullmatch(pattern, text) else "?" * 99, str)


def _percent(digits: int) -> Any:
    return or_solidi(digits + 1, digits, between(0, 100), lambda value: f"{value:0{digits}}")


# Such a line is a damaged row, and no remark. A remark's later lines are indented.
_LIKE_A_ROW = (
    r"\S{1,4} +\S*[\d/]|\S{1,4}\n|(?! )(?:.*?[\d/]{3}\b){4}|.*(?:/// //|\d \d{4} .*\d \d{4})"
)
_ROW = Struct(
    "station" / _matching("[A-Z0-9]{3}", 3),
    "periods"
    / Array(
        PERIODS,
        Struct(
            "deficit_m" / or_solidi(4, 3, float, deficit_group),
            "wind" / or_solidi(5, 4, read_wind, wind_group),
        ),
    ),
    "pop_pct" / Sequence(_percent(3), _percent(2), _percent(2)),
    NEWLINE,
)
LAYOUT = Struct(
    literal("ZCZC\nFOUS KWBC "),
    "sent" / _matching(_DAY_AND_TIME, 6),
    literal(f"\n{TITLE}\n"),
    "hours" / Array(PERIODS, column(9, lambda text: int(text[:-1]) % 24, "{:02}Z".format)),
    literal("      POP 12 6 6\n"),
    "rows" / GreedyRange(_ROW),
    "remarks" / GreedyRange(words(rf"(?!NNNN\n|{_LIKE_A_ROW})[ -~]*")),
    "ended"
    / Token("(NNNN\n)?", lambda found: bool(found[1]), lambda ended: "NNNN\n" if ended else ""),
)


def is_remark(line: str) -> bool:
    return not re.match(rf"NNNN\n|{_LIKE_A_ROW}", f"{line}\n")


def build(bulletin: Bulletin) -> bytes:
    return bytes(LAYOUT.build(asdict(bulletin)))


def parse(data: bytes, name: str = "bulletin") -> Bulletin:
    circuit.refuse_several(data, name)
    found = parse_lines(LAYOUT, data, name, "a SAM bulletin")
    rows = (
        Row(
            row.station,
            tuple(Period(part.deficit_m, part.wind) for part in row.periods),
            tuple(row.pop_pct),
        )
        for row in found.rows
    )
    return Bulletin(found.sent, tuple(found.hours), tuple(rows), tuple(found.remarks), found.ended)


def is_message(head: bytes) -> bool:
    text = tidied(head)
    return text.startswith(b"ZCZC") and TITLE.encode() in text


def _period_fields(period: Period, by: str, at: str) -> dict[str, Any]:
    return {
        f"{by}rain": period.rain,
        f"{by}deficit_m": period.deficit_m,
        **wind_fields(period.wind, f"{at}wind"),
    }


def row_fields(row: Row, hours: tuple[int, ...]) -> dict[str, Any]:
    """Return a station's groups as numbers, named for their hours."""
    fields: dict[str, Any] = {}
    for hour, period in zip(hours, row.periods, strict=True):
        fields |= _period_fields(period, f"by_{hour:02}z_", f"at_{hour:02}z_")
    return fields | dict(zip(_POPS, row.pop_pct, strict=True))


def as_rows(bulletin: Bulletin, name: str, context: Context) -> RecordRows:
    """Return a row for each station. The printed table has one for each of its periods."""
    if len(bulletin.rows) < _STATIONS or not bulletin.ended:
        ending = "" if bulletin.ended else ", and no NNNN at its end"
        warn(
            f"{name}: has {len(bulletin.rows)} of the {_STATIONS} stations{ending}; it is not whole"
        )
    records, table_rows, places = [], [], context.place_names()
    for row in bulletin.rows:
        named = {"station": row.station, "place": places.get(row.station)}
        pops = dict(zip(_POPS, row.pop_pct, strict=True))
        for hour, period in zip(bulletin.hours, row.periods, strict=True):
            is_first = hour == bulletin.hours[0]
            line = {**named, "until": f"{hour:02}Z", **_period_fields(period, "", ""), **pops}
            table_rows.append(line if is_first else line | dict.fromkeys(["place", *_POPS]))
        records.append(named | row_fields(row, bulletin.hours))
    about = {
        "sent": f"day {bulletin.sent[:2]}, {bulletin.sent[2:4]}:{bulletin.sent[4:]} UTC",
        "hours": bulletin.hours,
        "ended": bulletin.ended,
        "remarks": bulletin.remarks,
    }
    return RecordRows("sam_bulletin", _DESCRIPTION, about, records, lambda: table_rows)


def decode(file: File, context: Context) -> RecordRows:
    return as_rows(parse(whole_record(file), str(file)), str(file), context)


def encode(found: Mapping[str, Any], _context: Context) -> bytes:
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
    return build(
        Bulletin(
            sent,
            tuple(hours),
            each_record(found["records"], row),
            remarks,
            found.get("ended", True),
        )
    )
