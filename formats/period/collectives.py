"""Collectives of coded reports under their headings, as they came over the wire."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

_HEADING = re.compile(
    r"[A-Z]{2}([A-Z]{2})\d{0,2} ([A-Z]{4}) ([0-3]\d)([0-2]\d)\d\d( [A-Z]{3})?", re.A
)
_FRAMING = re.compile(r"ZCZC.*|NNNN|\d{3,5}|SA|SAO|METAR|SPECI|#.*|\d{4}/\d\d/\d\d \d\d:\d\d")
_CONTROLS = str.maketrans("", "", "\x01\x03\x1e")
_LONGEST_REPORT = 2000


class CodedReport(NamedTuple):
    line: int
    text: str
    heading: re.Match[str] | None  # its groups are the area, the centre, the day and the hour


def entries(
    lines: Sequence[str], opening: re.Pattern[str], runs_on: bool = False
) -> Iterator[CodedReport]:
    """Yield each report. One may run on over indented lines, or over any until its = sign."""
    runs_on = runs_on or any(line.rstrip().endswith("=") for line in lines[:200])
    heading, unfinished = None, None
    for number, line in enumerate(lines, 1):
        pieces = line.translate(_CONTROLS).upper().split("=")
        for place, piece in enumerate(pieces, 1):
            text = " ".join(piece.split())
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
                    None if is_framing else CodedReport(number, text[:_LONGEST_REPORT], heading)
                )
            if unfinished and place < len(pieces):
                yield unfinished
                unfinished = None
    if unfinished:
        yield unfinished


def headings(lines: Sequence[str]) -> list[tuple[int, str]]:
    """Return each heading, with the number of its line."""
    texts = (" ".join(line.translate(_CONTROLS).upper().split()) for line in lines)
    return [(number, text) for number, text in enumerate(texts, 1) if _HEADING.fullmatch(text)]
