"""LEGACY"""

from emulator.runs.record import read_record as read_manifest
from formats.paths import RUN_RECORD as NAME

__all__ = ["NAME", "read_manifest"]
