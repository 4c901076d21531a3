"""A sitting at the console, with its commands from standard input."""

import cmd
import functools
import io
import signal
import sys
from pathlib import Path

import click

from emulator.besk.constants import CYCLE_HOURS, Constants
from emulator.besk.machine.console import VERBS, Console
from emulator.besk.machine.console_output import ConsoleOutput
from emulator.besk.machine.forecast_program import forecast_program
from emulator.besk.machine.program import analysis_program
from emulator.besk.running import inputs
from emulator.besk.running.forecasting import open_start
from emulator.besk.running.machine_tapes import chart_rows, input_tapes
from emulator.besk.running.normals import open_normals
from formats.errors import InputError


def load_embedded_case(console: Console) -> None:
    constants = Constants()
    data = inputs.open_reports(None, None, None, constants).tape(None)
    normals = open_normals(None, data.label.area, constants, simulated=False)(data.time)
    console.output.say("The analysis of 8 December 2008, from the embedded normal.")
    console.load_assembly(analysis_program(data.label.area, constants, passes=1))
    console.controller.machine.attach(input_tapes(data, None, normals).in_order(passes=1))


def load_embedded_forecast(console: Console) -> None:
    start, _ = open_start(None, None, None, None)
    console.output.say("A forecast of 12 hours, from the simulated hemisphere.")
    console.load_assembly(forecast_program(start.area, Constants(), CYCLE_HOURS).assembly)
    console.controller.machine.attach(chart_rows(start))
    console.controller.machine.punching = True


class _Keyboard(cmd.Cmd):
    """Line editing, history and Tab. A mistake only costs a typist one line."""

    prompt = "besk> "

    def __init__(self, console: Console) -> None:
        super().__init__()
        self.console = console

    def completenames(self, text: str, *_: object) -> list[str]:
        return [verb for verb in VERBS if verb.startswith(text)]

    complete_help = completenames

    def completedefault(self, *arguments: str) -> list[str]:
        return [name for name in self.console.controller.names if name.startswith(arguments[0])]

    def onecmd(self, line: str) -> bool:
        """Obey one command, during which Ctrl-C is the console's STOP key."""
        if line == "EOF":
            click.echo()
            return True
        usual = signal.signal(signal.SIGINT, lambda *_: self.console.controller.press_stop())
        try:
            self.console.obey(line)
        except InputError as error:
            click.echo(error, err=True)
        finally:
            signal.signal(signal.SIGINT, usual)
        return self.console.has_quit

    def listen(self) -> None:
        while True:
            try:
                return self.cmdloop()
            except KeyboardInterrupt:  # at the prompt it drops the line, as in a shell
                click.echo()


def sit(program: Path | None, forecast: bool) -> None:
    """Obey commands to their end. A mistake ends a script."""
    console = Console(ConsoleOutput(functools.partial(click.echo, nl=False)))
    if forecast:
        load_embedded_forecast(console)
    elif program is None:
        load_embedded_case(console)
    else:
        console.do_load(str(program))
    if isinstance(sys.stdin, io.TextIOWrapper):
        sys.stdin.reconfigure(errors="replace")  # a comment may be in any code page
    if sys.stdin.isatty():
        _Keyboard(console).listen()
        return
    for number, line in enumerate(sys.stdin, 1):
        try:
            console.obey(line)
        except InputError as error:
            raise InputError(f"command {number}: {error}") from None
        if console.has_quit:
            return
