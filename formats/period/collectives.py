"""Collectives of coded reports under their headings, as they came over the wire."""

import datetime as dt
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from formats.errors import shown

_HEADING = re.compile(
    r"[A-Z]{2}([A-Z]{2})\d{0,2} ([A-Z]{4}) ([0-3]\d)([0-2]\d)\d\d( [A-Z]{3})?", re.A
)
_FRAMING = re.compile(r"ZCZC.*|NNNN|\d{3,5}|SA|SAO|METAR|SPECI|#.*")
# An archive's date, above a report or before it: 2022/01/14 06:53, or 202201140653.
_STAMP = re.compile(
    r"(?=\d{4}[-/]|\d{12})((?:19|20)\d\d)[-/]?(\d\d)[-/]?(\d\d)"
    r"(?:[ T]?(\d\d):?(\d\d)(?::\d\d)?(?:Z| UTC|\+00:00)?)?(?:[ ,;]+|$)",
    re.A,
)
_CONTROLS = str.maketrans("", "", "\x01\x03\x1e")
_LONGEST_REPORT = 2000


class CodedReport(NamedTuple):
    line: int
    text: str
    heading: re.Match[str] | None  # its groups are the area, the centre, the day and the hour
    stamp: dt.datetime | None  # the last date that an archive wrote before it

    def fault(self, what: str) -> str:
        """Return the message for a report that cannot be read as `what`."""
        return f"line {self.line}: not {what}: {shown(self.text)}"


def _stamped(found: re.Match[str]) -> dt.datetime | None:
    """Return a stamp's time. Reports mostly come before their stamp, so a day alone is at 18."""
    year, month, day, hour, minute = found.groups()
    try:
        return dt.datetime(int(year), int(month), int(day), int(hour or 18), int(minute or 0))
    except ValueError:
        return None


def entries(
    lines: Sequence[str], opening: re.Pattern[str], runs_on: bool = False
) -> Iterator[CodedReport]:
    """Yield each report. One may run on over indented lines, or over any until its = sign."""
    runs_on = runs_on or any(line.rstrip().endswith("=") for line in lines[:200])
    heading, unfinished, stamp = None, None, None
    for number, line in enumerate(lines, 1):
        pieces = line.translate(_CONTROLS).upper().split("=")
        for place, piece in enumerate(pieces, 1):
            text = " ".join(piece.split())
            if (dated := _STAMP.match(text)) and (time := _stamped(dated)):
                if unfinished:
                    yield unfinished
                unfinished, stamp, text = None, time, text[dated.end() :]
            is_heading = _HEADING.fullmatch(text)
            starts_anew = is_heading or text == "NNNN" or opening.match(text)
            if unfinished and text and not starts_anew and (runs_on or piece[0].isspace()):
                joined = f"{unfinished.text} {text}"[:_LONGEST_REPORT]
                unfinished = unfinished._replace(text=joined)
            elif text:
                if unfinished:
                    yield unfinished
                heading = is_heading or heading
                is_framing = is_heading or _FRAMING.fullmatch(text)
                unfinished = (
                    None
                    if is_framing
                    else CodedReport(number, text[:_LONGEST_REPORT], heading, stamp)
                )
            if unfinished and place < len(pieces):
                yield unfinished
                unfinished = None
    if unfinished:
        yield unfinished


def has_report(lines: Sequence[str], opening: re.Pattern[str]) -> bool:
    return any(opening.match(entry.text) for entry in entries(lines, opening))


def headings(lines: Sequence[str]) -> list[tuple[int, str]]:
    """Return each heading, with the number of its line."""
    texts = (" ".join(line.translate(_CONTROLS).upper().split()) for line in lines)
    return [(number, text) for number, text in enumerate(texts, 1) if _HEADING.fullmatch(text)]
