"""The programs: each folder of `emulator` whose `card.py` holds a CARD."""

import functools
import importlib
from pathlib import Path

import emulator
from emulator.commands.card import Card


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
