"""`oldcast replay`."""

import click

from emulator.kit.commands import Command
from emulator.replay.replaying import Replay, replay


@click.command("replay", cls=Command)
@click.argument("folder")
def command(folder: str) -> Replay:
    """Run the run FOLDER again, and compare. Exits 1 on a difference."""
    return replay(folder)
