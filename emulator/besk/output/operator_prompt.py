"""The operator's prompt: a question on the terminal at each report that is flagged."""

import sys
from typing import Any

import click
from attrs import define, frozen

from emulator.besk.output.flag_words import FlagWords
from emulator.besk.running.flagged_report import FlaggedReport
from emulator.core.kinds import Kind, wrong_kind
from emulator.pages.printing import plain_page
from formats.errors import InputError

_QUESTION = (
    "keep, remove, nowind, a height (5470), a wind (270/35), or all to keep the rest? [keep] "
)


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

    def __call__(self, flag: FlaggedReport) -> str | None:
        if self.ended:
            return None
        words = FlagWords.of(flag)
        lines = ["", words.station, words.trouble]
        lines += [f"  Reported: {words.reported}", f"  Expected: {words.expected}"]
        if words.restart:
            lines.append(words.restart)
        click.echo(plain_page(lines), nl=False, err=True)
        while answer := self._read_change():
            try:
                correction = flag.correction(answer)
            except InputError as error:
                click.echo(error, err=True)
                continue
            if flag.restarts_machine(correction):
                click.echo("The machine starts again.", err=True)
            return answer
        return None

    def _read_change(self) -> str | None:
        click.echo(_QUESTION, nl=False, err=True)
        line = sys.stdin.readline()
        answer = line.strip().lower()
        self.ended = not line or answer in ("a", "all")
        return None if self.ended or answer in ("", "k", "keep") else answer
