"""Finding the tools, and the programs: each folder of `emulator` whose `card.py` has a CARD."""

import functools
import importlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import emulator
from emulator.commands.card import Card

# The module of each tool's function, and its line in --help, which so imports none of them.
TOOLS = {
    "demo": ("day.commands", "Run all five on their embedded cases. Start here."),
    "day": ("day.commands", "Run all that can run on a date, and score them."),
    "read": ("read.commands", "Say what a file holds, and which programs can run on it."),
    "fetch": ("download.commands", "Download what the programs need."),
    "cases": ("download.commands", "List the papers' own runs, or fetch and run one."),
    "score": ("scoreboard.commands", "Compare hindcasts, ours or yours, on one board."),
    "replay": ("compare.commands", "Run a run folder again, and compare."),
    "compare": ("compare.commands", "Say how a run differs from another, or from your own result."),
    "play": ("play", "Send an operation's products by their clock."),
    "decode": ("records.commands", "Print a period record in plain words."),
    "encode": ("records.commands", "Make a period record from decode's JSON, or punch a printout."),
    "check": ("check", "Recompute the papers' printed numbers."),
}


@functools.cache
def programs() -> dict[str, Card]:
    """Return the cards by name, the oldest program first."""
    cards: list[Card] = []
    for root in emulator.__path__:
        for path in Path(root).glob("*/card.py"):
            module = importlib.import_module(f"emulator.{path.parent.name}.card")
            if hasattr(module, "CARD"):
                cards.append(module.CARD)
    cards.sort(key=lambda card: (card.paper.year, card.name))
    return {card.name: card for card in cards}


def tool(name: str) -> Callable[..., Any]:
    module = importlib.import_module(f"emulator.tools.{TOOLS[name][0]}")
    function: Callable[..., Any] = getattr(module, name)
    return function
