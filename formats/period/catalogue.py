"""The period records that `decode` reads, and how each is recognised."""

from collections.abc import Callable
from typing import Any, NamedTuple

from formats.files import File
from formats.period import (
    airways,
    bank,
    baudot,
    besk_machine_tapes,
    besk_program,
    besk_tape,
    daily_weather,
    dates_message,
    sam_bulletin,
    teletype_tape,
)
from formats.period.circuit import punched_messages, typed_messages
from formats.period.tape_reader import start_of


class Format(NamedTuple):
    name: str
    recognises: Callable[[bytes], object]  # from the start of a file
    module: Any  # with `decode`, and with `encode` unless its rows leave something out
    split: Callable[[bytes], list[bytes]] | None = None  # messages that are joined end to end


# In the order in which they are tried: any tape of digits may be BESK's with a spoiled label.
FORMATS = (
    Format("besk_machine_tape", besk_program.is_tape, besk_program),
    Format("besk_machine_tape", besk_machine_tapes.kind_of, besk_machine_tapes),
    Format("besk_tape", besk_tape.is_tape, besk_tape),
    Format("teletype_tape", baudot.is_tape, teletype_tape, punched_messages),
    Format("sam_bulletin", sam_bulletin.is_message, sam_bulletin, typed_messages),
    Format("airways", airways.is_text, airways),
    Format("bank", bank.is_bank, bank),
    Format("dates_message", dates_message.is_message, dates_message, typed_messages),
    Format("daily_weather", daily_weather.is_message, daily_weather, typed_messages),
)
ENCODABLE = {kind.name: kind for kind in FORMATS if hasattr(kind.module, "encode")}


def format_of(file: File) -> Format | None:
    head = start_of(file)
    return next((kind for kind in FORMATS if kind.recognises(head)), None)
