"""`oldcast PROGRAM explain`."""

import textwrap

import click

from emulator.kit.card import Program
from emulator.kit.commands import Command
from emulator.kit.output import Listing, Output

_LEGEND = "printed: in the paper.  inferred: follows from it.  ours: the paper is silent."


def program_group(card: Program) -> click.Group:
    """A program's command, with the `explain` that every program has."""
    group = click.Group(card.name, help=f"{card.title}, {card.paper.year}.")

    @group.command(cls=Command)
    def explain() -> Output:
        """List each constant and rule, marked as printed, inferred or ours."""
        constants = card.constants()
        lines = [_LEGEND, "Change a constant for one run with --set NAME=VALUE."]
        for entry in constants.entries():
            value = "" if entry.value is None else f" = {entry.value:g}"
            text = f"{entry.meaning} ({entry.source})"
            allowed = "  from {:g} to {:g}".format(*entry.within) if entry.within else ""
            lines += ["", f"{entry.name}{value}  [{entry.mark}]{allowed}"]
            lines += textwrap.wrap(text, 79, initial_indent="    ", subsequent_indent="    ")
        listed = [
            {name: getattr(entry, name) for name in ("name", "value", "mark", "meaning", "source")}
            | {"range": entry.within}
            for entry in constants.entries()
        ]
        return Listing(lines, {"constants": listed})

    return group
