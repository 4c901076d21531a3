"""A sixth program in one folder: tomorrow's 500 mb height at a place is today's, plus a drift."""

from emulator.commands.card import Card
from emulator.core.papers import Paper

CARD = Card(
    name="toy",
    title="Persistence",
    headline="tomorrow as today",
    paper=Paper(("Nobody, A.",), 1900, "On Persistence", "Unpublished"),
    parts={
        "constants": "commands:Constants",
        "commands": "commands:COMMANDS",
        "uses_of_grids": "commands:uses_of_grids",
    },
)
