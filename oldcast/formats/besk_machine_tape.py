"""A decimal tape of input for the emulated BESK."""

from formats.period import besk_machine_tapes, codec
from formats.period.besk_machine_tapes import MachineTape

__all__ = ["MachineTape", "build", "parse"]
_codec = codec.Codec(
    "besk_machine_tape",
    MachineTape,
    besk_machine_tapes.parse,
    besk_machine_tapes.build,
    five_holes=True,
)
parse, build = _codec.parse, _codec.build
