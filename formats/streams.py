"""Pipes, devices and serial ports, which are written to directly."""

import os
import re
import stat
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, TypeAlias

from formats.errors import import_extra

if sys.platform != "win32":
    import termios

Write: TypeAlias = Callable[[bytes], None]


def is_stream(path: Path) -> bool:
    """Return whether the path is a pipe, a device, or an open file of ours such as /dev/stdout."""
    if _windows_port(path) or re.match(r"/dev/(std|fd/)|/proc/\w+/fd/", str(path.absolute())):
        return True
    return path.exists() and not stat.S_ISREG(path.stat().st_mode) and not path.is_dir()


def _windows_port(path: Path) -> str | None:
    named = re.fullmatch(r"(?:\\\\\.\\)?(COM\d+)[:\\]?", str(path), re.IGNORECASE)
    return named[1] if named and sys.platform == "win32" else None


def open_stream(path: Path) -> IO[bytes]:
    # A serial port with no carrier would wait to be opened. A pipe must wait for its reader.
    no_wait = getattr(os, "O_NONBLOCK", 0) if path.is_char_device() else 0
    flags = os.O_WRONLY | os.O_APPEND | getattr(os, "O_NOCTTY", 0) | getattr(os, "O_BINARY", 0)
    descriptor = os.open(path, flags | no_wait)
    if no_wait:
        os.set_blocking(descriptor, True)
    return os.fdopen(descriptor, "ab")


def writer_to(stream: IO[bytes]) -> Write:
    def write(signal: bytes) -> None:
        stream.write(signal)
        stream.flush()

    return write


@contextmanager
def open_device(path: Path, five_unit_baud: float | None) -> Iterator[Write]:
    """Open a pipe or a device. A serial port is set for five-unit code if a speed is given.

    A current loop returns each character, so a port's echo is turned off, and is left off.
    """
    with ExitStack() as held:
        if five_unit_baud and (name := _windows_port(path)):
            yield held.enter_context(_teleprinter(name, five_unit_baud))
            return
        stream = held.enter_context(open_stream(path))  # held, since closing a port hangs it up
        if sys.platform == "win32" or not _is_port(stream):
            yield writer_to(stream)
            return
        try:
            if five_unit_baud:
                yield held.enter_context(_teleprinter(str(path), five_unit_baud))
            else:
                yield _text_port(stream)
            termios.tcdrain(stream)
        except termios.error as error:
            raise OSError(*error.args) from error


@contextmanager
def _teleprinter(name: str, baud: float) -> Iterator[Write]:
    serial = import_extra("serial", "pyserial", "five-unit code on a serial port")
    try:
        port = serial.Serial(name, round(baud), bytesize=5, stopbits=1.5)
    except (ValueError, NotImplementedError) as error:
        raise OSError(f"the port does not take {round(baud)} baud") from error

    def write(signal: bytes) -> None:
        port.write(signal)
        port.reset_input_buffer()

    with port:
        yield write


if sys.platform != "win32":

    def _is_port(stream: IO[bytes]) -> bool:
        try:
            os.tcgetpgrp(stream.fileno())  # which only the user's own terminal answers
        except OSError:
            return stream.isatty()
        return False

    def _text_port(stream: IO[bytes]) -> Write:
        """Keep the user's speed and word length, which pyserial would overwrite."""
        settings = termios.tcgetattr(stream)
        settings[1] &= ~termios.OPOST
        settings[3] &= ~(termios.ECHO | termios.ECHONL | termios.ICANON | termios.ISIG)
        termios.tcsetattr(stream, termios.TCSANOW, settings)

        def write(signal: bytes) -> None:
            writer_to(stream)(signal)
            termios.tcflush(stream, termios.TCIFLUSH)

        return write
