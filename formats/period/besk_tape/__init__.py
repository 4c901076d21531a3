"""The five-hole tapes of a BESK run: data, corrections, forecast, normals and result."""

from formats.period.besk_tape.decoding import decode, encode
from formats.period.besk_tape.reading import TapeContents, parse, read_tapes
from formats.period.besk_tape.records import (
    VERSION,
    Correction,
    Label,
    Report,
    Tape,
    field_names,
    is_tape,
    punch,
    report_rows,
)

__all__ = [
    "VERSION",
    "Correction",
    "Label",
    "Report",
    "Tape",
    "TapeContents",
    "decode",
    "encode",
    "field_names",
    "is_tape",
    "parse",
    "punch",
    "read_tapes",
    "report_rows",
]
