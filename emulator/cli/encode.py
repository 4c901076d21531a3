"""`oldcast encode`."""

from pathlib import Path

import click

from emulator.kit.commands import Command
from emulator.kit.output import Listing, Output
from emulator.kit.parameters import OUTPUT
from emulator.kit.teletype import Wire, pace_options
from emulator.records.encoding import check_output, encoded
from formats.paths import single
from formats.period.baudot import CODES
from formats.writing import is_stream


@click.command("encode", cls=Command, params=pace_options())
@click.argument("file")
@click.argument("out", type=OUTPUT)
@click.option(
    "--code", type=click.Choice(CODES), help="The teletype tape's alphabet. [default: weather]"
)
def command(file: str, out: Path, code: str | None, pace: bool, wpm: int | None) -> Output:
    """Make a period record from `decode --json`'s output, or a teletype tape from any printout.

    OUT is a file, a serial port or a pipe.
    """
    check_output(out, source := single(file))
    kind, record = encoded(source, code)
    Wire(wpm or (100 if pace else None), device=out).send(record)
    lines = [] if is_stream(out) else [f"{out}: {kind.replace('_', ' ')}, {len(record)} bytes"]
    return Listing(lines, {"format": kind, "bytes": len(record)})
