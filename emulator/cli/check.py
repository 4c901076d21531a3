"""`oldcast check`."""

import click

from emulator.fidelity import Check, check
from emulator.kit.commands import Command


@click.command("check", cls=Command)
def command() -> Check:
    """Recompute the papers' printed numbers. Exits 1 if one differs with no stated reason."""
    return check()
