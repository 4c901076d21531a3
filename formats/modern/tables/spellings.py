"""Numbers and times as people and spreadsheets write them."""

import datetime as dt
import re
from collections.abc import Iterable
from typing import Literal, TypeAlias

DayOrder: TypeAlias = Literal["day first", "month first"]

MISSING_WORDS = {"", "m", "missing", "-", "--", "–", "—"}
MISSING_WORDS |= {"na", "n/a", "#n/a", "n.a.", "nan", "nat", "null", "none"}
_MONTHS = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
_NUMBER = {
    mark: re.compile(
        rf"[-+]?(\d{{1,3}}([{other} '’]\d{{3}})+|\d*)([{mark}]\d*)?(e[-+]?\d{{1,3}})?", re.A | re.I
    )
    for mark, other in (".,", ",.")
}
_PLAIN_MARK = re.compile(
    r"[-+−]?(?:\d*([.,])(?:\d{1,2}|\d{4,})|(?:0|\d{4,})([.,])\d{3}|[\d.,]+[.,]\d{3}([.,])\d+)"
)
_CLOCK = (
    r"(?:(?:t|,? |_)(?P<hour>\d\d?)(?:[:.]?(?P<minute>\d\d)(?:[:.]?(?P<second>\d\d)(?:[.,]\d+)?)?)?"
    r" ?(?P<half>[ap])?(?:\.?m\.?)? ?(?:z|utc|gmt)? ?(?P<offset>[-+]\d\d(?::?\d\d)?)?)?"
)
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
_DATES = [
    re.compile(_WEEKDAY + date + _CLOCK, re.A)
    for date in (
        r"(?P<year>\d{4})[-/.](?P<month>\d\d?|[a-z]{3,9})[-/.](?P<day>\d\d?)",
        r"(?P<day>\d\d?)\. ?(?P<month>\d\d?)\. ?(?P<year>\d{4})",  # points mean day first
        r"(?P<one>\d\d?)[-/](?P<two>\d\d?)[-/](?P<year>\d{4})",
        r"(?P<day>\d\d?)(?:st|nd|rd|th|\.)?[- /]?(?P<month>[a-z]{3,9})\.?,?[- /]?(?P<year>\d{4})",
        r"(?P<month>[a-z]{3,9})\.? (?P<day>\d\d?)(?:st|nd|rd|th)?,? (?P<year>\d{4})",
    )
]
_DATES.append(
    re.compile(r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)" + _CLOCK.replace("|_)", "|_|)"), re.A)
)
# A spreadsheet's count of days. Four digits that could be a year are not taken for one.
SERIAL_DATE = re.compile(r"(?!(?:1[7-9]|20)\d\d$)[1-9]\d{2,4}(?:[.,]\d+)?", re.A)
_DATE_AS_FLOAT = re.compile(r"\d{8}[.,]0+", re.A)  # as pandas writes a column that has gaps
_SERIAL_ORIGIN = dt.datetime(1899, 12, 30)
_SHORT_YEAR = re.compile(r"\d\d?[-/. ](\d\d?|[a-z]{3})[-/. ]\d\d\b.*")


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """Return the decimal marks of the cells that leave no doubt, as 1,5 does and 1,500 does not."""
    found = (_PLAIN_MARK.fullmatch(cell) for cell in cells if len(cell) < 40)
    return {match[1] or match[2] or match[3] for match in found if match}


def number(cell: str, mark: str) -> float:
    text = " ".join(cell.split()).replace("−", "-").replace("–", "-").removesuffix("°")
    if len(text) > 40 or not _NUMBER[mark].fullmatch(text):
        raise ValueError("is not a number")
    try:
        return float(re.sub(rf"[^-+\deE{mark}]", "", text).replace(mark, "."))
    except ValueError:
        raise ValueError("is not a number") from None


def _match(cell: str) -> re.Match[str] | None:
    text = " ".join(cell[:80].lower().split())
    if _DATE_AS_FLOAT.fullmatch(text):
        text = text[:8]
    return next((found for form in _DATES if (found := form.fullmatch(text))), None)


def day_orders(cells: Iterable[str]) -> set[DayOrder]:
    """Return the orders of day and month that dates such as 19/08/1991 prove."""
    orders: set[DayOrder] = set()
    for found in map(_match, cells):
        if found and "one" in found.groupdict():
            one, two = int(found["one"]), int(found["two"])
            if min(one, two) <= 12 < max(one, two):
                orders.add("day first" if one > 12 else "month first")
    return orders


class AmbiguousError(ValueError):
    """Two readings are possible, and nothing in the file chooses."""


def time(cell: str, order: DayOrder | None, as_day: bool = False) -> dt.datetime:
    """Return the time in UTC, to the nearest minute, or `as_day` the date that is written."""
    if SERIAL_DATE.fullmatch(cell):
        days = float(cell.replace(",", "."))
        return _SERIAL_ORIGIN + dt.timedelta(minutes=round((int(days) if as_day else days) * 1440))
    if (found := _match(cell)) is None:
        if _SHORT_YEAR.fullmatch(cell[:80].lower()):
            raise AmbiguousError(
                "has a year of two digits, so its century is ambiguous; write 1991-08-19"
            )
        raise ValueError("is not a date such as 1991-08-19 or 1991-08-19 07:00")
    parts = found.groupdict()
    if "one" in parts:
        if (
            order is None
            and int(parts["one"]) != int(parts["two"])
            and max(int(parts["one"]), int(parts["two"])) <= 12
        ):
            raise AmbiguousError(
                "is ambiguous: day and month could be either way; write year-month-day"
            )
        names = ("day", "month") if order == "day first" else ("month", "day")
        parts |= dict(zip(names, (parts["one"], parts["two"]), strict=True))
    named = [place for place, name in enumerate(_MONTHS, 1) if name.startswith(parts["month"])]
    hour, minute, second = (int(parts[name] or 0) for name in ("hour", "minute", "second"))
    if parts["half"] and hour <= 12:
        hour = hour % 12 + (12 if parts["half"] == "p" else 0)
    offset = (parts["offset"] or "+00").replace(":", "").ljust(5, "0")
    east = int(offset[0] + "1") * (60 * int(offset[1:3]) + int(offset[3:]))
    try:
        if hour * 60 + minute > 24 * 60 or minute > 59 or second > 60:
            raise ValueError
        day = dt.datetime(
            int(parts["year"]), named[0] if named else int(parts["month"]), int(parts["day"])
        )
        clock = dt.timedelta(hours=hour, minutes=minute + (second >= 30) - east)
        return day if as_day else day + clock
    except (ValueError, OverflowError):
        raise ValueError("is no real date and time") from None
