"""What the page and the picture call each forecast."""

from collections.abc import Mapping, Sequence

from emulator.commands.card import Card


def labels_of(names: Sequence[str], cards: Mapping[str, Card]) -> dict[str, str]:
    """Return the labels by name. A hindcast of ours has its program's, and any other of its own."""
    labels = {name: name for name in names}
    for name, card in cards.items():
        is_plain = name == card.name and card.short_title not in names
        labels[name] = card.short_title if is_plain else f"{card.short_title} ({name})"
    return labels
