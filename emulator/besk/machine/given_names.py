"""The numbers that a run gives to a program, as a file of its source."""

from collections.abc import Iterable
from typing import NamedTuple

from emulator.besk.machine.assembler import Assembly
from formats.errors import InputError, option, setting

GIVEN_FILE = "given.besk"
_HEADING = """\
; GIVEN NAMES. The run that wrote this file took these numbers from its options.
;
; A run with --program must agree with them. It takes a constant from here, unless --set names it.

"""


class GivenName(NamedTuple):
    name: str
    value: float
    meaning: str
    constant: str = ""  # of the run, whose value it is
    option: tuple[str, object] | None = None  # from which it follows, with that option's value
    hexadecimal: bool = False
    is_free: bool = False  # whether a program may give it any value

    @property
    def line(self) -> str:
        value = f"0x{int(self.value):X}" if self.hexadecimal else repr(self.value)
        return f"{f'{self.name} = {value}':36}; {self.meaning}\n"


def given_source(given: Iterable[GivenName]) -> str:
    return _HEADING + "".join(each.line for each in given)


def check_given(assembly: Assembly, given: Iterable[GivenName], changed: Iterable[str]) -> None:
    """Refuse a run that would be described by other numbers than its program works with."""
    changed = set(changed)
    for each in given:
        value = assembly.symbols.get(each.name)
        if value is None and each.constant in changed:
            cause = f"the program has no name {each.name}"
        elif value is None or each.is_free or float(value) == each.value:
            continue
        else:
            cause = f"the program has {each.name} = {float(value):.12g}"
        if each.constant:
            raise InputError(f"{setting(each.constant, each.value)} cannot be used: {cause}")
        if each.option:
            raise InputError(
                f"{option(*each.option)} cannot be used: {cause}",
                advice=f"give the {option(each.option[0])} that the program was written for",
            )
        raise InputError(f"{cause}, but it must be {each.value:.12g}: {each.meaning}")
