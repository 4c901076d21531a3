"""Messages that follow one another, as on a circuit or in files joined end to end."""

import re

from formats.errors import InputError, invocation
from formats.period.text import tidied

DATES_TITLE = "ANALOG DATES MESSAGE - FOR METEOROLOGIST ONLY"
WEATHER_TITLE = "CURRENT ANALYSIS DTG,"
_OPENING = re.compile(
    f"(?={DATES_TITLE}\n|{WEATHER_TITLE}\n|(?:^|(?<=NNNN))ZCZC\\b)".encode(), re.M
)
# The rows of NNNN and any line end, where only shifts, blanks and line ends lie before a ZCZC.
_END_ON_TAPE = re.compile(rb"\x0c{4}[\x02\x08]*+(?=[\x00\x02\x04\x08\x1f]*+\x11\x0e\x11\x0e)")


def typed_messages(data: bytes) -> list[bytes]:
    text = tidied(data).replace("\ufeff".encode(), b"")
    return [message for message in _OPENING.split(text) if message.strip()]


def punched_messages(rows: bytes) -> list[bytes]:
    ends = [found.end() for found in _END_ON_TAPE.finditer(rows)]
    return [rows[start:end] for start, end in zip([0, *ends], [*ends, len(rows)], strict=True)]


def refuse_several(data: bytes, name: str) -> None:
    if (count := len(typed_messages(data))) > 1:
        raise InputError(
            f"holds {count} messages", file=name, advice=f"{invocation('decode')} reads them all"
        )
