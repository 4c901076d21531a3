"""One message on teletype tape."""

from collections.abc import Mapping
from typing import Any

from attrs import evolve, frozen

from formats.errors import InputError, option
from formats.files import File
from formats.period import baudot, sam_bulletin
from formats.period.rows import Context, RecordRows, each_record, whole_record


@frozen
class Message:
    text: str  # from ZCZC to NNNN, with plain line ends
    code: str = "weather"


def _known(code: str) -> str:
    if code not in baudot.CODES:
        codes = ", ".join(baudot.CODES)
        raise InputError(f"teletype_tape: {option('code', code)} is not one of {codes}")
    return code


def build(message: Message) -> bytes:
    return baudot.build(message.text, _known(message.code))


def parse(rows: bytes, name: str, code: str | None = None) -> Message:
    """Return the message. `code` is needed only where the tape's signs do not show it."""
    baudot.check_tape(rows, name)
    code = baudot.evident_code(rows, name) if code is None else _known(code)
    return Message(baudot.parse(rows, name, code), code)


def read_back(rows: bytes, sent: Message) -> Message:
    """Return what a tape that was just built says, even if it has no ZCZC or NNNN."""
    return Message(baudot.parse(rows, code=sent.code), sent.code)


def decode(file: File, context: Context) -> RecordRows:
    """Return a bulletin's rows if the tape holds one, and otherwise its lines of text."""
    name = str(file)
    message = parse(whole_record(file), name, context.code)
    if message.text.lstrip().startswith(f"{baudot.OPENING}\nFOUS"):
        rows = sam_bulletin.as_rows(sam_bulletin.parse(message.text.encode(), name), name, context)
        return evolve(rows, format="teletype_tape", about=rows.about | {"code": message.code})
    records = [{"text": line} for line in message.text.splitlines()]
    return RecordRows("teletype_tape", "A teletype tape", {"code": message.code}, records)


def encode(found: Mapping[str, Any], context: Context) -> bytes:
    if "sent" in found:
        text = sam_bulletin.encode(found, context).decode()
    else:
        text = "".join(each_record(found["records"], lambda record: record["text"] + "\n"))
    return baudot.build(text, found.get("code", "weather"))
