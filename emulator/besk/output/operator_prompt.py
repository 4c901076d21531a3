"""The operator's prompt: a question on the terminal at each report that is flagged."""

import sys
from typing import Any

import click
from attrs import define, frozen

from emulator.besk.method.tolerances import Flag
from emulator.besk.output import printout
from emulator.core.kinds import Kind, wrong_kind
from formats.errors import InputError
from formats.modern.soundings.corrections import TYPED_FORMS, typed_correction


@frozen
class Asking(Kind):
    """From Python this option is a function. At the command line it is a switch for the prompt."""

    typed_as = bool

    def checked(self, value: Any, name: str) -> Any:
        if value is False:
            return None
        if not callable(value):
            raise wrong_kind(name, "a function", value)
        return value

    def from_command_line(self, value: bool) -> Any:
        return _Terminal() if value else None


@define
class _Terminal:
    ended: bool = False

    def __call__(self, flag: Flag) -> str | None:
        if not self.ended:
            click.echo(
                f"\nPART {flag.part}\n{printout.flag_heading()}\n{printout.flag_line(flag)}",
                err=True,
            )
        while not self.ended:
            click.echo(
                "KEEP, REMOVE, A HEIGHT, A WIND (270/35), OR ALL TO KEEP THE REST? [KEEP] ",
                nl=False,
                err=True,
            )
            line = sys.stdin.readline()
            answer = line.strip().lower()
            self.ended = not line or answer in ("a", "all")
            if self.ended or answer in ("", "k", "keep"):
                break
            try:
                typed_correction(f"{flag.station}={answer}")
            except InputError:
                click.echo(f"Answer keep, {TYPED_FORMS}.", err=True)
                continue
            return answer
        return None
