"""`oldcast decode` and `oldcast encode`."""

from pathlib import Path

from attrs import frozen

from emulator.commands import delivery
from emulator.commands.parameters import named, positional
from emulator.commands.request import Request
from emulator.commands.teletype import send
from emulator.core.kinds import Choice, Location, Switch
from emulator.tools.records.decoding import Decoded, decode_file
from emulator.tools.records.encoding import RECORD, Encoded, encode_file
from emulator.tools.records.given import EncodableInput, RecordInput
from formats.errors import InputError, option
from formats.paths import Data, single
from formats.period.baudot import CODES

_OUT = "A file, a serial port or a pipe."


@frozen(kw_only=True)
class DecodeRequest(Request[Decoded]):
    """Print a period record in plain words and modern units."""

    path: Data = positional(
        RecordInput(),
        "A data bank, a dates message, a daily weather forecast, one of BESK's tapes, a SAM "
        "bulletin or any teletype tape, or airways text. In Python, also its bytes or an open "
        "file.",
    )
    code: str | None = named(
        Choice(CODES), "A teletype tape's alphabet, if its signs leave that in doubt."
    )
    unshift_on_space: bool = named(
        Switch(),
        "Read a teletype tape as a machine that falls back to letters after a space.",
        False,
    )

    def compute(self) -> Decoded:
        return decode_file(single(self.path), self.code, self.unshift_on_space)


@frozen(kw_only=True)
class EncodeRequest(Request[Encoded]):
    """The request of the function, which need write nothing."""

    file: Data = positional(
        EncodableInput(),
        "The JSON, or the printout. In Python, also their bytes, an open file, what `decode` "
        "returned or its summary, or any result.",
    )
    out: Path | None = positional(Location(), f"{_OUT} By default, nothing is written.", None)
    code: str | None = named(Choice(CODES), "The teletype tape's alphabet. By default, weather.")
    pace: bool = delivery.pace()
    wpm: int | None = delivery.wpm()

    def compute(self) -> Encoded:
        source, wpm = single(self.file), self.wpm or (100 if self.pace else None)
        if self.out:
            RECORD.check(self.out, [source.path])
        elif wpm:
            raise InputError(f"{option('pace')} and {option('wpm')} need {option('out')}")
        kind, record = encode_file(source, self.code)
        if self.out:
            with RECORD.open(self.out) as stream:
                send(record, stream, wpm)
        return Encoded(kind, record, self.out)


@frozen(kw_only=True)
class EncodeToFileRequest(EncodeRequest):
    """Make a period record from `decode --json`'s output, or a teletype tape from any printout."""

    out: Path = positional(Location(), _OUT)
