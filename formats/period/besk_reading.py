"""Names that have moved to `formats.period.besk_tape`."""

from formats.period.besk_tape import TapeContents as Reading
from formats.period.besk_tape import read_tapes

__all__ = ["Reading", "read_tapes"]
