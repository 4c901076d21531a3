"""A program's tape for the emulated BESK."""

from formats.period import besk_program, codec
from formats.period.besk_program import Block, Program

__all__ = ["Block", "Program", "build", "parse"]
_codec = codec.Codec(
    "besk_program", Program, besk_program.parse, besk_program.build, five_holes=True
)
parse, build = _codec.parse, _codec.build
