"""The classes of result that belong to no one program, for type annotations."""

from emulator.runs.hindcasts import Hindcast
from emulator.runs.operating.result import Operation
from emulator.runs.output import Listing, Output
from emulator.runs.result import Result
from emulator.tools.check import Check
from emulator.tools.compare.comparison import Comparison
from emulator.tools.compare.replaying import Replay
from emulator.tools.day.result import Day
from emulator.tools.play import Schedule
from emulator.tools.read.result import Inventory
from emulator.tools.records.decoding import Decoded
from emulator.tools.records.encoding import Encoded
from emulator.tools.scoreboard.board import Board

__all__ = [
    "Board",
    "Check",
    "Comparison",
    "Day",
    "Decoded",
    "Encoded",
    "Hindcast",
    "Inventory",
    "Listing",
    "Operation",
    "Output",
    "Replay",
    "Result",
    "Schedule",
]
