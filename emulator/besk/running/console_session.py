"""A sitting at the console, with its commands from standard input."""

import io
import signal
import sys
from pathlib import Path

import click

from emulator.besk.constants import Constants
from emulator.besk.machine.console import Console
from emulator.besk.machine.program import analysis_program
from emulator.besk.running import inputs
from emulator.besk.running.machine_tapes import input_tapes
from emulator.besk.running.normals import open_normals
from formats.errors import InputError


def load_embedded_case(console: Console) -> None:
    constants = Constants()
    data = inputs.open_reports(None, None, None, constants).tape(None)
    normals = open_normals(None, data.label.area, constants, simulated=False)(data.time)
    console.say("The analysis of 8 December 2008, from the embedded normal.")
    console.load_assembly(analysis_program(data.label.area, constants, passes=1), is_analysis=True)
    console.machine.attach(input_tapes(data, None, normals).in_order(passes=1))


def _obey_typist(console: Console, command: str) -> None:
    """Obey one command, during which Ctrl-C is the console's STOP key."""
    usual = signal.signal(signal.SIGINT, lambda *_: setattr(console, "stop_key", True))
    try:
        console.obey(command)
    except InputError as error:
        click.echo(error, err=True)
    finally:
        signal.signal(signal.SIGINT, usual)


def sit(program: Path | None) -> None:
    """Obey commands to their end. A mistake ends a script, but only costs a typist one line."""
    console, is_typed = Console(click.echo), sys.stdin.isatty()
    if program is None:
        load_embedded_case(console)
    else:
        console.do_load(str(program))
    if isinstance(sys.stdin, io.TextIOWrapper):
        sys.stdin.reconfigure(errors="replace")  # a comment may be in any code page
    prompt = "besk> " if is_typed else ""
    click.echo(prompt, nl=False)
    for number, line in enumerate(sys.stdin, 1):
        command = line.removeprefix("\ufeff").partition(";")[0].strip()
        if command.lower() in ("quit", "exit"):
            return
        if command and is_typed:
            _obey_typist(console, command)
        elif command:
            try:
                console.obey(command)
            except InputError as error:
                raise InputError(f"command {number}: {error}") from None
        click.echo(prompt, nl=False)
