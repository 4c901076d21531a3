"""LEGACY"""

from emulator.runs.record import FIELDS, PRINTOUT, REPORT

__all__ = ["FIELDS", "PRINTOUT", "REPORT"]
