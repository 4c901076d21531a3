"""SAM's teletype bulletin (Glahn, Lowry and Hollenbaugh 1969, Figure 3)."""

import math
import re
from typing import Any

from attrs import asdict, field, frozen
from construct import Array, GreedyRange, Struct

from formats.period import circuit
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
from formats.period.wind import read_wind, wind_group

TITLE = "SAM FORECASTS"
PERIODS = 4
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


def deficit_group(deficit_m: float | None) -> str:
    if deficit_m is None:
        return "///"
    if is_rain(deficit_m):
        return f"-{rounded(-max(deficit_m, _WETTEST_M)):02}"
    return f"{rounded(min(deficit_m, _DRIEST_M)):03}"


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
    "twelve_hours" / _percent(3),
    "halves" / Array(2, _percent(2)),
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
    fields = asdict(bulletin)
    for row in fields["rows"]:
        row["twelve_hours"], *row["halves"] = row["pop_pct"]
    return bytes(LAYOUT.build(fields))


def parse(data: bytes, name: str = "bulletin") -> Bulletin:
    circuit.refuse_several(data, name)
    found = parse_lines(LAYOUT, data, name, "a SAM bulletin")
    rows = (
        Row(
            row.station,
            tuple(Period(part.deficit_m, part.wind) for part in row.periods),
            (row.twelve_hours, *row.halves),
        )
        for row in found.rows
    )
    return Bulletin(found.sent, tuple(found.hours), tuple(rows), tuple(found.remarks), found.ended)


def is_message(head: bytes) -> bool:
    text = tidied(head)
    return text.startswith(b"ZCZC") and TITLE.encode() in text
