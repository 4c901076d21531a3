"""The operator's desk: a few verbs, typed or from a script."""

import inspect
import re
from collections.abc import Callable
from pathlib import Path
from typing import NoReturn

from attrs import define, field

from emulator.besk.machine.assembler import Assembly, assemble
from emulator.besk.machine.computer import BREAK, END_OF_TAPE, MOST_ORDERS, STOP, Machine
from emulator.besk.machine.expressions import evaluate
from emulator.besk.machine.hardware import LAST_ADDRESS, ONE, WORD, MachineError, signed
from emulator.besk.machine.mnemonics import order_text
from emulator.besk.machine.program import stop_meaning, tape_wanted, with_labels
from formats import limits
from formats.charsets import decode
from formats.errors import InputError, shown
from formats.files import File
from formats.period import besk_machine_tapes, besk_program
from formats.period.besk_orders import RIGHT_HALF
from formats.period.besk_program import Block

_REGISTERS = {"ar": WORD, "mr": WORD, "spill": 1, "kr": LAST_ADDRESS}  # with the most each holds
_HEXADECIMAL = re.compile(r"(0x)?[0-9a-f]+", re.IGNORECASE)
_VERBS = ("load", "attach", "examine", "deposit", "step", "go", "break", "trace", "switch", "help")
_STOP_KEY = "stop key"
_NO_PROGRAM = Assembly(besk_program.Program((), 0), {}, {}, {})


@define
class Console:
    """Each verb is a method, whose docstring is its help. `say` prints what it has to show."""

    say: Callable[[str], None]
    machine: Machine = field(factory=Machine)
    assembly: Assembly = _NO_PROGRAM
    is_analysis: bool = False
    breaks: dict[str, int] = field(factory=dict)  # addresses, by the words that named them
    tracing: bool = False
    stop_key: bool = False  # pressed during a command, and heeded between two orders
    shown_to: int = 0  # how many of the typed characters have been shown

    def obey(self, line: str) -> None:
        verb, *words = line.split()
        if verb.lower() not in _VERBS:
            raise InputError(f"{shown(verb)} is not one of {', '.join(_VERBS)} and quit")
        method = getattr(self, f"do_{verb.lower()}")
        try:
            inspect.signature(method).bind(*words)
        except TypeError:
            raise InputError(f"write it as {method.__doc__.split('  ')[0]}") from None
        self.stop_key = False
        try:
            method(*words)
        except OSError as error:
            if error.filename is None:
                raise
            raise InputError(str(error.strerror), file=error.filename) from None
        except MachineError:
            self._show_typing()
            raise

    def load_assembly(self, assembly: Assembly, is_analysis: bool = False) -> None:
        """Run a program's tape into a new machine, and wait at its first order."""
        self.machine, self.assembly, self.is_analysis = Machine(), assembly, is_analysis
        self.breaks, self.shown_to = {}, 0
        self.machine.start_from_tape(besk_program.build(assembly.program))
        self.machine.run(breaks={assembly.program.start})
        self.say(f"loaded in {self.machine.seconds:.1f} s; KR {self.machine.kr:03X}")

    def do_load(self, path: str, *more: str) -> None:
        """load FILE  Assemble a program, or take its tape, and read it into a new machine."""
        file = File(Path(" ".join([path, *more])))
        content = file.read(limits.PERIOD_RECORD_BYTES)
        if (kind := besk_machine_tapes.kind_of(content)) == "program":
            program = besk_program.parse(content, str(file))
            labelled = with_labels(program)
            self.load_assembly(labelled or Assembly(program, {}, {}, {}), labelled is not None)
        elif kind:
            raise InputError(
                "holds figures, not a program", file=file, advice="attach puts it in the reader"
            )
        else:
            self.load_assembly(assemble({str(file): decode(content)}))

    def do_attach(self, path: str, *more: str) -> None:
        """attach FILE  Put a tape in the reader, in place of what is there."""
        self.machine.attach(File(Path(" ".join([path, *more]))).read(limits.PERIOD_RECORD_BYTES))

    def do_examine(self, place: str = "", scale: str = "") -> None:
        """examine [PLACE [SCALE]]  Show the registers, one of them, a word, or FIRST-LAST."""
        if not place:
            self.say(repr(self.machine).strip("<>"))
        elif place.lower() in ("kr", "spill"):
            self.say(f"{place.upper()} {getattr(self.machine, place.lower()):X}")
        elif place.lower() in _REGISTERS:
            self.say(f"{place.upper()} {_shown(getattr(self.machine, place.lower()), scale)}")
        else:
            first, _, last = place.partition("-")
            if self._address(last or first) < self._address(first):
                raise InputError(f"{shown(place)} runs backwards")
            for address in range(self._address(first) & ~1, self._address(last or first) + 1, 2):
                word = self.machine.store[address // 2]
                orders = f"{order_text(word >> 20)}; {order_text(word & RIGHT_HALF)}"
                self.say(f"{address:03X} {_shown(word, scale)}  {place if scale else orders}")

    def do_deposit(self, place: str, first: str, *rest: str) -> None:
        """deposit PLACE VALUE  Set a register or a word, in hexadecimal; or put in one order."""
        value, register = " ".join([first, *rest]), place.lower()
        if register == "kr":
            self.machine.kr = self._address(value)
        elif register in _REGISTERS:
            setattr(self.machine, register, _hexadecimal(value, _REGISTERS[register]))
        else:
            address = self._address(place)
            if not _HEXADECIMAL.fullmatch(value):
                self._put_half(address, self._order(value, address))
            elif address % 2:
                self._put_half(address, _hexadecimal(value, RIGHT_HALF))
            else:
                self.machine.store[address // 2] = _hexadecimal(value, WORD)
            self.do_examine(place)  # since 104 in an order is decimal, and a place is not

    def do_step(self, count: str = "1") -> None:
        """step [N]  Obey one order, or N, and show each."""
        if not count.isdecimal() or len(count) > 6:
            raise InputError(f"step takes a count below a million, not {shown(count)}")
        for _ in range(int(count)):
            if why := self._traced_step() or (_STOP_KEY if self.stop_key else None):
                self._report(why)
                return
        self._show_typing()

    def do_go(self, place: str = "") -> None:
        """go [PLACE|all]  Press START. With all, press it again at each flagged report."""
        if place not in ("", "all"):
            self.machine.kr = self._address(place)
        why = self._run()
        while place == "all" and why == STOP and self._is_flagged():
            why = self._run()
        self._report(why)

    def do_break(self, place: str = "") -> None:
        """break [PLACE|off]  Wait before the order at that place; list the breaks, or drop them."""
        if place == "off":
            self.breaks = {}
        elif place:
            self.breaks[place] = self._address(place)
        self.say(f"breaks: {', '.join(self.breaks) or 'none'}")

    def do_trace(self, state: str = "on") -> None:
        """trace [on|off]  Have `go` show every order."""
        self.tracing = _one_of(state, "on", "off")

    def do_switch(self, output: str) -> None:
        """switch punch|typewriter  Choose the output. Punched rows are shown in hexadecimal."""
        self.machine.punching = _one_of(output, "punch", "typewriter")

    def do_help(self) -> None:
        """help  List the verbs. A PLACE is a label, or an address in hexadecimal."""
        for verb in _VERBS:
            usage, meaning = getattr(self, f"do_{verb}").__doc__.split("  ")
            self.say(f"{usage:26}{meaning}")

    def _address(self, place: str) -> int:
        value = self.assembly.symbols.get(place)
        if value is not None and value.denominator == 1 and 0 <= value <= LAST_ADDRESS:
            return int(value)
        if not _HEXADECIMAL.fullmatch(place):
            raise InputError(f"{shown(place)} is neither a label nor an address in hexadecimal")
        return _hexadecimal(place, LAST_ADDRESS)

    def _put_half(self, address: int, half: int) -> None:
        halves = list(divmod(self.machine.store[address // 2], 1 << 20))
        halves[address % 2] = half
        self.machine.store[address // 2] = halves[0] << 20 | halves[1]

    def _order(self, text: str, address: int) -> int:
        line = f"stop {address + 1}" if text == "stop" else text
        blocks = assemble({"the order": line}, self.assembly.symbols).program.blocks
        if not blocks:
            raise InputError(f"{shown(text)} is not an order")
        if len(blocks[0].words) > 1 or blocks[0].words[0] & RIGHT_HALF:
            raise InputError("that is more than one order; give its address outright")
        return blocks[0].words[0] >> 20

    def _run(self) -> str:
        """Go on until the machine waits or is made to, and return why."""
        step = self._traced_step if self.tracing else self.machine.step
        breaks = set(self.breaks.values())
        for _ in range(MOST_ORDERS):
            if why := step():
                return why
            if self.machine.kr in breaks and self._is_at_break():
                return BREAK
            if self.stop_key:
                return _STOP_KEY
        raise MachineError(f"BESK has not stopped after {MOST_ORDERS:,} orders")

    def _traced_step(self) -> str | None:
        address = self.machine.kr
        half = divmod(self.machine.store[address // 2], 1 << 20)[address % 2]
        why = self.machine.step()
        registers = f"AR {self.machine.ar:010X}  MR {self.machine.mr:010X}"
        self.say(f"{address:03X} {half:05X}  {order_text(half):26}{registers}")
        return why

    def _is_in_store(self, block: Block | None) -> bool:
        """Return False for an overlay in whose place another now lies."""
        if block is None or block.channel is None:
            return True
        stored = self.machine.store[block.address // 2 :]
        return sum(map(int.__eq__, stored, block.words)) > len(block.words) / 2

    def _is_at_break(self) -> bool:
        return any(
            address == self.machine.kr and self._is_in_store(self.assembly.blocks.get(place))
            for place, address in self.breaks.items()
        )

    def _is_flagged(self) -> bool:
        return self.is_analysis and self.machine.last_address == self.assembly.address("flagged")

    def _show_typing(self) -> None:
        if typed := self.machine.typed[self.shown_to :]:
            self.say(typed.removesuffix("\n"))
        if self.machine.punched:
            self.say(f"punched: {self.machine.punched.hex(' ').upper()}")
        self.shown_to, self.machine.punched = len(self.machine.typed), bytearray()

    def _report(self, why: str) -> None:
        self._show_typing()
        wanted = "another"
        if self.is_analysis and self.machine.kr == self.assembly.address("read_label"):
            wanted = tape_wanted(self.assembly, self.machine.store)
        words = {
            STOP: f"stop at {self.machine.last_address:03X}",
            BREAK: f"break at {self.machine.kr:03X}",
            _STOP_KEY: f"stopped by hand at {self.machine.kr:03X}",
            END_OF_TAPE: f"the tape has run out; attach {wanted}",
        }[why]
        if why == STOP and self.is_analysis:
            words += f": {stop_meaning(self.assembly, self.machine.last_address)}"
        self.say(f"{words}; {self.machine.seconds:.3f} s")


def _hexadecimal(text: str, most: int) -> int:
    if not _HEXADECIMAL.fullmatch(text) or int(text, 16) > most:
        raise InputError(f"{shown(text)} is not a hexadecimal number from 0 to {most:X}")
    return int(text, 16)


def _one_of(word: str, yes: str, no: str) -> bool:
    if word not in (yes, no):
        raise InputError(f"say {yes} or {no}, not {shown(word)}")
    return word == yes


def _shown(word: int, scale: str) -> str:
    """Return a word in hexadecimal, and as a fraction times the scale."""

    def no_names(name: str) -> NoReturn:
        raise ValueError(f"a scale is a number such as 2^16, not {name}")

    try:
        value = signed(word) / ONE * float(evaluate(scale or "1", no_names))
    except (ValueError, OverflowError) as error:
        raise InputError(str(error)) from None
    return f"{word:010X} {value:15.4f}" if scale else f"{word:010X} {value:15.12f}"
