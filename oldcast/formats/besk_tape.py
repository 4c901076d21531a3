"""One of a BESK run's tapes: data, corrections, forecast, normals or result."""

from formats.lineage import Lineage
from formats.period import besk_tape, codec
from formats.period.besk_tape import Correction, Label, Report, Tape

__all__ = ["Correction", "Label", "Lineage", "Report", "Tape", "build", "parse"]
_codec = codec.Codec("besk_tape", Tape, besk_tape.parse, besk_tape.punch)
parse, build = _codec.parse, _codec.build
