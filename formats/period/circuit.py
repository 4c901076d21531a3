"""Messages that follow one another, as on a circuit or in files joined end to end."""

import re
from itertools import pairwise

from formats.errors import InputError, invocation
from formats.period.text import tidied

DATES_TITLE = "ANALOG DATES MESSAGE - FOR METEOROLOGIST ONLY"
WEATHER_TITLE = "CURRENT ANALYSIS DTG,"
DATES_HEADING = "ABXN KNWC NR01"  # FNWC's footnote to §5.2.1; a day and time follow it
_HEADING = re.compile(f"(?:{DATES_HEADING}.*\n+)?".encode())
_OPENING = re.compile(
    _HEADING.pattern + f"{DATES_TITLE}\n|{WEATHER_TITLE}\n|(?:^|(?<=NNNN))ZCZC\\b".encode(), re.M
)
# The rows of NNNN and any line end, where only shifts, blanks and line ends lie before a ZCZC.
_END_ON_TAPE = re.compile(rb"\x0c{4}[\x02\x08]*+(?=[\x00\x02\x04\x08\x1f]*+\x11\x0e\x11\x0e)")


def typed_messages(data: bytes) -> list[bytes]:
    text = tidied(data).replace("\ufeff".encode(), b"")
    starts = [found.start() for found in _OPENING.finditer(text)]
    messages = (text[start:end] for start, end in pairwise([0, *starts, len(text)]))
    return [message for message in messages if message.strip()]


def split_heading(message: bytes) -> tuple[bytes, bytes]:
    """Return the circuit's heading, which may be empty, and the message under it."""
    body = _HEADING.sub(b"", message, count=1)
    return message.removesuffix(body), body


def punched_messages(rows: bytes) -> list[bytes]:
    ends = [found.end() for found in _END_ON_TAPE.finditer(rows)]
    return [rows[start:end] for start, end in zip([0, *ends], [*ends, len(rows)], strict=True)]


def refuse_several(data: bytes, name: str) -> None:
    if (count := len(typed_messages(data))) > 1:
        raise InputError(
            f"holds {count} messages", file=name, advice=f"{invocation('decode')} reads them all"
        )
