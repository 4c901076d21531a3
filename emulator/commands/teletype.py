"""Sending a printout as a teletype would: at its speed, with its line ends, or in its code."""

import sys
import time
from contextlib import nullcontext
from pathlib import Path
from typing import IO

import click
from attrs import frozen

from formats.errors import warn
from formats.period import baudot
from formats.writing import open_stream

BAUDS = {60: 45.45, 75: 56.9, 100: 74.2}  # by words a minute
_UNITS_A_CHARACTER = 7.42


def as_tape(printout: str, code: str, name: str) -> bytes:
    """Return the printout in five-unit code, between ZCZC and NNNN."""
    lines = [line.rstrip() for line in printout.strip("\n").upper().split("\n")]
    if lines[0] != baudot.OPENING or lines[-1] != baudot.CLOSING:
        lines = [baudot.OPENING, *lines, baudot.CLOSING]
    text, lacking = baudot.in_code("".join(f"{line}\n" for line in lines), code)
    if lacking:
        warn(
            f"{name}: the {code} code has no {' '.join(lacking[:20])}, so a blank, an X or a "
            f"solidus stands for each"
        )
    return baudot.build(text, code)


def send(signal: bytes, stream: IO[bytes], wpm: int | None) -> None:
    """Write the signal at so many words a minute, or at once."""
    if wpm is None:
        stream.write(signal)
        stream.flush()
        return
    start, seconds_each = time.monotonic(), _UNITS_A_CHARACTER / BAUDS[wpm]
    for count, byte in enumerate(signal, 1):
        stream.write(bytes([byte]))
        stream.flush()
        time.sleep(max(0.0, start + count * seconds_each - time.monotonic()))


@frozen
class Wire:
    wpm: int | None = None  # None for no delay
    crcrlf: bool = False
    code: str | None = None
    device: Path | None = None

    def print(self, printout: str) -> None:
        if self == Wire():
            click.echo(printout, nl=False)
            return
        if self.code:
            signal = as_tape(printout, self.code, "the printout")
        else:
            signal = printout.replace("\n", "\r\r\n" if self.crcrlf else "\n").encode()
        with open_stream(self.device) if self.device else nullcontext(sys.stdout.buffer) as stream:
            send(signal, stream, self.wpm)
