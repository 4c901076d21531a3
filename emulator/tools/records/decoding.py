"""A file of one period record, or of several messages joined end to end, which are numbered."""

from collections.abc import Mapping
from typing import Any

from emulator.commands.codecs import all_codecs, codec_of
from emulator.runs.decoding import Codec, Decoded, whole_record
from formats.errors import InputError, invocation, option
from formats.files import File
from formats.memory import HeldBytes
from formats.period import baudot, circuit

TAPE, FOLLOWING = "teletype_tape", "following_messages"
_SPLITTERS = {
    TAPE: circuit.punched_messages,
    **dict.fromkeys(("dates_message", "daily_weather", "sam_bulletin"), circuit.typed_messages),
}


def _codec(file: File) -> Codec:
    if (codec := codec_of(file)) is None:
        raise InputError(
            f"{file}: is not one of the period records; {invocation('read')} describes other files"
        )
    return codec


def decode_file(file: File, code: str | None, unshift_on_space: bool) -> Decoded:
    codec = _codec(file)
    if unshift_on_space:
        if codec.format != TAPE:
            raise InputError(
                f"{file}: is no teletype tape, so leave out {option('unshift_on_space')}"
            )
        rows = whole_record(file)
        baudot.check_rows(rows, str(file))  # while they have the numbers that they have on the tape
        file = HeldBytes(file.path, label=str(file), content=baudot.unshifted(rows))
    return decode_messages(file, codec, code)


def decode_messages(file: File, codec: Codec, code: str | None) -> Decoded:
    split = _SPLITTERS.get(codec.format)
    if split is None or len(messages := split(whole_record(file))) < 2:
        return codec.decode(file, code)
    parts = []
    for number, message in enumerate(messages, 1):
        held = HeldBytes(file.path, label=f"{file}: message {number}", content=message)
        parts.append((codec if codec.format == TAPE else _codec(held)).decode(held, code))
    first, *following = parts

    def numbered(tables: list[list[dict[str, Any]]]) -> list[dict[str, Any]]:
        return [{"message": number} | row for number, rows in enumerate(tables, 1) for row in rows]

    return Decoded(
        first.format,
        first.title,
        first.about | {FOLLOWING: [{"format": part.format} | part.about for part in following]},
        numbered([part.records for part in parts]),
        lambda: numbered([part.shown() if part.shown else part.records for part in parts]),
    )


def encode_messages(found: Mapping[str, Any]) -> bytes:
    messages = []
    for number, about in enumerate([found, *found.get(FOLLOWING, ())], 1):
        codec = all_codecs().get(about["format"])
        if codec is None or codec.encode is None:
            raise ValueError(f"message {number} is of no format that can be encoded")
        own = [record for record in found["records"] if record.get("message", 1) == number]
        messages.append(codec.encode({**about, "records": own}))
    return b"".join(messages)
