"""Finding the tools, and the programs: each folder of `emulator` whose `card.py` has a CARD."""

import functools
import importlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import emulator
from emulator.commands.card import Card

# Each tool's module, and its line in --help. They are here so that --help imports no tool.
TOOLS = {
    "demo": ("day.commands", "Run all five programs on built-in examples. Start here."),
    "day": ("day.commands", "Run the programs on one date's weather, and score them."),
    "read": ("read.commands", "Describe a data file, and list the programs that can use it."),
    "fetch": ("download.commands", "Download weather data for the programs."),
    "cases": ("download.commands", "List the papers' own cases, or download and run one."),
    "score": ("scoreboard.commands", "Score files of past forecasts (hindcasts) against analyses."),
    "replay": ("compare.commands", "Repeat a saved run, and check that it gives the same result."),
    "compare": ("compare.commands", "Compare a saved run with another, or with your own result."),
    "play": ("play", "Print saved messages at the times when they were sent."),
    "decode": ("records.commands", "Translate a historical tape or message into plain words."),
    "encode": ("records.commands", "Make a historical tape or message from JSON or a printout."),
    "check": ("check", "Recompute the numbers printed in the papers, and compare."),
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
