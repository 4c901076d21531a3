"""One message in the five-unit code."""

from functools import partial

from attrs import evolve

from formats.period import codec, teletype_tape
from formats.period.teletype_tape import Message, read_back

__all__ = ["Message", "build", "parse"]
_codec = codec.Codec(
    "teletype_tape", Message, teletype_tape.parse, teletype_tape.build, read_back=read_back
)
build = _codec.build


def parse(data: bytes, code: str | None = None) -> Message:
    """Return the message. `code` is needed only where the codes would give different texts."""
    return evolve(_codec, parser=partial(teletype_tape.parse, code=code)).parse(data)
