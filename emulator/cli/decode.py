"""`oldcast decode`."""

import click

from emulator.kit.commands import Command
from emulator.kit.decoding import Decoded
from emulator.records.decoding import decode
from formats.period.baudot import CODES


@click.command("decode", cls=Command)
@click.argument("file")
@click.option(
    "--code", type=click.Choice(CODES), help="A teletype tape's alphabet, if that is in doubt."
)
def command(file: str, code: str | None) -> Decoded:
    """Print a period record in plain words and modern units.

    FILE is a data bank, a dates message, a daily weather forecast, one of BESK's tapes, a SAM
    bulletin or any teletype tape, or airways text.
    """
    return decode(file, code=code)
