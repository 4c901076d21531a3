"""One message on teletype tape."""

from collections.abc import Mapping
from typing import Any

from attrs import evolve, frozen

from formats.errors import InputError, option
from formats.files import File
from formats.paths import RUN_RECORD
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


def _claims_to_be_bulletin(text: str) -> bool:
    return text.lstrip().startswith(f"{baudot.OPENING}\nFOUS")


def _is_bulletin(text: str) -> bool:
    try:
        return _claims_to_be_bulletin(text) and bool(sam_bulletin.parse(text.encode()))
    except InputError:
        return False


def _settled_code(rows: bytes, name: str) -> str:
    """Return the code, if the tape can hold only one text or only one bulletin. Never guess."""
    readings = baudot.readings(rows, name)
    codes = list(readings.values())
    if len(codes) > 1:
        codes = [code for text, code in readings.items() if _is_bulletin(text)]
    if len(codes) != 1:
        raise InputError(
            "may be in the weather circuits' code, in ITA2 or in American figures, whose signs "
            "differ",
            file=name,
            advice=f"say which with {option('code', 'weather')}, {option('code', 'ita2')} or "
            f"{option('code', 'us')}",
        )
    return codes[0]


def _code_of_run(file: File, rows: bytes) -> str | None:
    """Return "weather" for a run folder's tape that still says what the text beside it says."""
    text = file.location.with_suffix(".txt")
    if not (text.is_file() and text.with_name(RUN_RECORD).is_file()):
        return None
    return "weather" if baudot.parse(rows, str(file)).encode() == whole_record(File(text)) else None


def parse(rows: bytes, name: str, code: str | None = None) -> Message:
    """Return the message. `code` is needed only where the codes would give different texts."""
    baudot.check_tape(rows, name)
    code = _settled_code(rows, name) if code is None else _known(code)
    return Message(baudot.parse(rows, name, code), code)


def read_back(rows: bytes, sent: Message) -> Message:
    """Return what a tape that was just built says, even if it has no ZCZC or NNNN."""
    return Message(baudot.parse(rows, code=sent.code), sent.code)


def decode(file: File, context: Context) -> RecordRows:
    """Return a bulletin's rows if the tape holds one, and otherwise its lines of text."""
    name, rows = str(file), whole_record(file)
    message = parse(rows, name, context.code or _code_of_run(file, rows))
    if _claims_to_be_bulletin(message.text):
        table = sam_bulletin.as_rows(sam_bulletin.parse(message.text.encode(), name), name, context)
        return evolve(table, format="teletype_tape", about=table.about | {"code": message.code})
    records = [{"text": line} for line in message.text.splitlines()]
    return RecordRows("teletype_tape", "A teletype tape", {"code": message.code}, records)


def encode(found: Mapping[str, Any], context: Context) -> bytes:
    if "sent" in found:
        text = sam_bulletin.encode(found, context).decode()
    else:
        text = "".join(each_record(found["records"], lambda record: record["text"] + "\n"))
    return baudot.build(text, found.get("code", "weather"))
