"""Sending a printout as a teletype would: at its speed, with its line ends, or in its code."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Final

import click
from attrs import frozen

from formats.errors import warn
from formats.period import baudot
from formats.streams import Write, open_device, writer_to
from formats.writing import reporting_failure

# By words a minute: the baud, and the units in a character with its start and stop.
_SPEEDS = {60: (45.45, 7.42), 66: (50, 7.5), 75: (56.9, 7.42), 100: (74.2, 7.42)}
USUAL_WPM: Final = 100
_PIECE_BYTES = 256  # what a loop returns is thrown away after each piece


def as_tape(printout: str, code: str, name: str) -> bytes:
    """Return the printout in five-unit code, between ZCZC and NNNN."""
    lines = [line.rstrip() for line in printout.strip("\n").upper().split("\n")]
    if lines[0] != baudot.OPENING or lines[-1] != baudot.CLOSING:
        lines = [baudot.OPENING, *lines, baudot.CLOSING]
    text, lacking = baudot.in_code("".join(f"{line}\n" for line in lines), code)
    if lacking:
        warn(
            f"{name}: the {code} code has no {' '.join(lacking[:20])}, so each is sent as a "
            "blank, an X or a solidus (/)"
        )
    return baudot.build(text, code)


def send(signal: bytes, write: Write, wpm: int | None) -> None:
    """Write the signal at so many words a minute, or at once."""
    if wpm is None:
        for first in range(0, len(signal), _PIECE_BYTES):
            write(signal[first : first + _PIECE_BYTES])
        return
    start, (baud, units) = time.monotonic(), _SPEEDS[wpm]
    for count, byte in enumerate(signal, 1):
        write(bytes([byte]))
        time.sleep(max(0.0, start + count * units / baud - time.monotonic()))


@contextmanager
def connection(device: Path | None, wpm: int | None, is_five_unit: bool) -> Iterator[Write]:
    """Open the device, or else standard output."""
    if device is None:
        yield writer_to(sys.stdout.buffer)
        return
    baud, _ = _SPEEDS[wpm or USUAL_WPM]
    with reporting_failure(device), open_device(device, baud if is_five_unit else None) as write:
        yield write


@frozen
class Wire:
    wpm: int | None = None  # None for no delay
    crcrlf: bool = False
    code: str | None = None
    device: Path | None = None

    @contextmanager
    def open(self) -> Iterator[Callable[[str], None]]:
        """Yield a function that sends a printout."""
        if self == Wire():
            yield lambda printout: click.echo(printout, nl=False)
            return
        with connection(self.device, self.wpm, bool(self.code)) as write:
            yield lambda printout: send(self._signal(printout), write, self.wpm)

    @property
    def sets_pace(self) -> bool:
        """Whether it has a speed of its own, or a code in which a message must go whole."""
        return bool(self.wpm or self.code)

    def _signal(self, printout: str) -> bytes:
        if self.code:
            return as_tape(printout, self.code, "the printout")
        return printout.replace("\n", "\r\r\n" if self.crcrlf else "\n").encode()
