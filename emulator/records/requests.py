"""`oldcast decode` and `oldcast encode`."""

from pathlib import Path

from attrs import frozen

from emulator.kit import delivery
from emulator.kit.decoding import Decoded
from emulator.kit.kinds import Choice, Input, Location, Switch
from emulator.kit.output import Listing
from emulator.kit.parameters import named, positional
from emulator.kit.request import Request
from emulator.kit.teletype import Wire
from emulator.records.encoding import check_output, encode_file
from emulator.records.messages import decode_file
from formats.paths import Data, single
from formats.period.baudot import CODES
from formats.writing import is_stream


@frozen(kw_only=True)
class DecodeRequest(Request[Decoded]):
    """Print a period record in plain words and modern units."""

    path: Data = positional(
        Input(),
        "A data bank, a dates message, a daily weather forecast, one of BESK's tapes, a SAM "
        "bulletin or any teletype tape, or airways text.",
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
class EncodeRequest(Request[Listing]):
    """Make a period record from `decode --json`'s output, or a teletype tape from any printout."""

    file: Data = positional(Input(), "The JSON, or the printout.")
    out: Path = positional(Location(), "A file, a serial port or a pipe.")
    code: str | None = named(Choice(CODES), "The teletype tape's alphabet. By default, weather.")
    pace: bool = delivery.pace()
    wpm: int | None = delivery.wpm()

    def compute(self) -> Listing:
        source = single(self.file)
        check_output(self.out, source)
        kind, record = encode_file(source, self.code)
        Wire(self.wpm or (100 if self.pace else None), device=self.out).send(record)
        line = f"{self.out}: {kind.replace('_', ' ')}, {len(record)} bytes"
        return Listing(
            [] if is_stream(self.out) else [line], {"format": kind, "bytes": len(record)}
        )
