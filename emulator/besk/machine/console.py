"""The operator's desk: a few verbs, typed or from a script."""

import inspect
from collections.abc import Callable

from attrs import define, field

from emulator.besk.machine import saved_machine
from emulator.besk.machine.assembler import Assembly
from emulator.besk.machine.computer import STOP
from emulator.besk.machine.console_output import ConsoleOutput
from emulator.besk.machine.console_program import known_stops, open_program
from emulator.besk.machine.console_words import (
    HEXADECIMAL,
    address_text,
    hexadecimal,
    one_of,
    order_half_word,
    order_place,
    path_of,
    place_of,
    places_of,
    scaled_word,
    with_device_joined,
    word_text,
    words_of,
)
from emulator.besk.machine.controller import Controller, Place
from emulator.besk.machine.hardware import REGISTERS, WORD
from emulator.besk.machine.mnemonics import order_text
from formats.errors import InputError, shown
from formats.files import File
from formats.period.besk_orders import RIGHT_HALF, ROWS, Row
from formats.period.rows import whole_record


@define
class Console:
    """Each verb is a method, whose docstring is its help: usage, two spaces, and meaning."""

    output: ConsoleOutput
    controller: Controller = field(factory=Controller)
    tracing: bool = False
    has_quit: bool = False

    def obey(self, line: str) -> None:
        if not (words := words_of(line)):
            return
        verb, words = _verb(words[0]), words[1:]
        method = getattr(self, f"do_{verb}")
        signature = inspect.signature(method)
        if "place" in signature.parameters:
            words = with_device_joined(self.controller, words)
        try:
            signature.bind(*words)
        except TypeError:
            raise InputError(f"write it as {_help(verb)[0]}") from None
        self.controller.stop_key = False
        try:
            method(*words)
        except OSError as error:
            if error.filename is None:
                raise
            raise InputError(str(error.strerror), file=error.filename) from None
        finally:
            self._show_devices()
            self.output.end_line()

    def load_assembly(self, assembly: Assembly) -> None:
        """Run a program's tape into a new machine, and wait at its first order."""
        loaded = Controller.load(assembly, stops=known_stops(assembly))
        loaded.throttle(self.controller.speed)
        self._take_over(loaded, f"loaded in {loaded.machine.seconds:.1f} s of BESK's time")

    def do_load(self, path: str, *more: str) -> None:
        """load FILE  Load a source file or folder, or a program tape, into a new machine."""
        self.load_assembly(open_program(File(path_of(path, *more))))

    def do_attach(self, path: str, *more: str) -> None:
        """attach FILE  Put a tape in the reader, replacing any that is there."""
        self.controller.machine.attach(whole_record(File(path_of(path, *more))))

    def do_tape(self, digits: str, *more: str) -> None:
        """tape DIGITS  Put a tape of these hexadecimal digits in the reader. Ten make a word."""
        rows = [Row(True, hexadecimal(digit, 0xF)) for digit in "".join([digits, *more])]
        self.controller.machine.attach(bytes(map(ROWS.index, rows)))

    def do_examine(self, place: str = "", scale: str = "") -> None:
        """examine [PLACE [SCALE]]  Show a register or a word. With no PLACE, show the registers.

        A PLACE is a register, a label, or an address in hexadecimal. The registers are
        ar (accumulator), mr (multiplier), kr (the next order's address) and spill (overflow).
        `examine height+2` looks two half-words further on, and `examine 100-10E` shows a range.
        `examine drum heights` shows a channel (track) of the drum, BESK's backing store.
        A word holds a fraction from -1 to 1. `examine height 2^16` shows it multiplied by 2^16.
        """
        controller, say = self.controller, self.output.say
        if not place:
            say(repr(controller.machine).strip("<>"))
        elif (register := place.lower()) in REGISTERS:
            value = controller.read(Place(register=register))
            text = word_text(value, scale) if REGISTERS[register] == WORD else f"{value:X}"
            say(f"{place.upper()} {text}")
        else:
            places = places_of(controller, place)
            if places[0].store is None and " " not in place:
                say(f"{place} is in an overlay that is not loaded. On the drum it is:")
            for each in places:
                word = controller.read(each)
                orders = f"{order_text(word >> 20)}; {order_text(word & RIGHT_HALF)}"
                say(f"{address_text(each)} {word_text(word, scale)}  {place if scale else orders}")

    def do_deposit(self, place: str, first: str, *rest: str) -> None:
        """deposit PLACE VALUE [SCALE]  Set a register, a word or one order (instruction).

        With no scale, the value is hexadecimal: `deposit ar 8000000000`.
        With a scale, it is decimal, and is divided by the scale: `deposit height 5400 2^16`.
        An order is written as in the source: `deposit 100 load 0x104`.
        """
        target, value = place_of(self.controller, place), " ".join([first, *rest])
        scale = rest[0] if len(rest) == 1 and not first[:1].isalpha() else ""
        address = (target.drum if target.store is None else target.store) or 0
        most = REGISTERS.get(target.register, RIGHT_HALF if address % 2 else WORD)
        if target.register == "kr":
            self._jump(value)
            return
        if scale and most != WORD:
            raise InputError(f"a scaled number needs a whole word, which {place} is not")
        if scale:
            word = scaled_word(first, scale)
        elif target.register or HEXADECIMAL.fullmatch(value) or not first[:1].isalpha():
            word = hexadecimal(value, most)
        else:
            shift = 0 if address % 2 else 20
            word = order_half_word(self.controller, value, target) << shift
            most = RIGHT_HALF << shift
        self.controller.write(target, self.controller.read(target) & ~most | word)
        if not target.register:  # since 104 in an order is decimal, and a place is not
            is_channel = target.store is None and "+" not in place
            self.do_examine(f"{place}+0" if is_channel else place, scale)

    def do_step(self, count: str = "1") -> None:
        """step [N]  Run one order, or N orders, and show each."""
        if not count.isdecimal() or len(count) > 6:
            raise InputError(f"step takes a count below a million, not {shown(count)}")
        self.controller.tracer = self._trace
        for _ in range(int(count)):
            if why := self.controller.step():
                self.output.report(self.controller, why)
                return

    def do_go(self, place: str = "") -> None:
        """go [PLACE|all]  Run until the machine stops. With a PLACE, start there.

        The analysis stops at each report that it doubts. `go all` runs on past those stops.
        """
        controller = self.controller
        if place not in ("", "all"):
            self._jump(place)
        controller.tracer = self._trace if self.tracing else None
        why = controller.run(between=self._show_devices)
        while place == "all" and why == STOP and controller.stop == "flagged":
            self._show_devices()
            why = controller.run(between=self._show_devices)
        self.output.report(controller, why)

    def do_where(self) -> None:
        """where  Show the source line of the next order."""
        address = self.controller.machine.kr
        line = self.controller.source_line(address)
        source = f"{line}: {line.text.strip()}" if line else "no source"
        self.output.say(f"{address:03X} {source}")

    def do_break(self, place: str = "") -> None:
        """break [PLACE|off]  Set a breakpoint: pause before the order at PLACE.

        `break` alone lists the breakpoints, and `break off` removes them all.
        """
        self._mark("breaks", place, order_place)

    def do_nobreak(self, place: str) -> None:
        """nobreak PLACE  Remove one breakpoint."""
        self._unmark("breaks", place, order_place)

    def do_watch(self, place: str = "") -> None:
        """watch [PLACE|off]  Pause when the word or register at PLACE changes.

        `watch` alone lists the watches, and `watch off` removes them all.
        """
        self._mark("watches", place, place_of)

    def do_nowatch(self, place: str) -> None:
        """nowatch PLACE  Remove one watch."""
        self._unmark("watches", place, place_of)

    def do_trace(self, state: str = "on") -> None:
        """trace [on|off]  Make `go` show every order as it runs."""
        self.tracing = one_of(state, "on", "off")

    def do_check(self, state: str = "on") -> None:
        """check [on|off]  Show the accumulator, AR, after each order whose name ends in .print."""
        self.controller.machine.checking = one_of(state, "on", "off")

    def do_switch(self, output: str) -> None:
        """switch punch|typewriter  Choose the output. Punched rows are shown in hexadecimal."""
        self.controller.machine.punching = one_of(output, "punch", "typewriter")

    def do_throttle(self, speed: str = "1") -> None:
        """throttle [N|off]  Run at N times BESK's own speed (by default 1). Off is full speed."""
        try:
            self.controller.throttle(None if speed.lower() == "off" else float(speed))
        except ValueError:
            raise InputError(f"say off, or a number such as 10, not {shown(speed)}") from None

    def do_save(self, path: str, *more: str) -> None:
        """save FILE  Save the whole machine, with its tape, labels, breaks and watches."""
        saved_machine.save(self.controller, path_of(path, *more))

    def do_restore(self, path: str, *more: str) -> None:
        """restore FILE  Replace this machine with a saved one."""
        restored = saved_machine.restore(path_of(path, *more))
        self._take_over(restored, f"restored at {restored.machine.seconds:.3f} s")

    def do_help(self, verb: str = "") -> None:
        """help [COMMAND]  List the commands, or explain one. You may shorten their names."""
        for name in [_verb(verb)] if verb else VERBS:
            usage, meaning, details = _help(name)
            self.output.say(f"{usage:29}{meaning}")
            if verb and details:
                self.output.say(details)
        if not verb:
            self.output.say("`help examine` explains PLACE and SCALE.")

    def do_quit(self) -> None:
        """quit  Leave the console."""
        self.has_quit = True

    def _take_over(self, controller: Controller, news: str) -> None:
        self.controller = controller
        self.output.pass_over(controller.machine)
        self.output.say(f"{news}; the next order is at KR {controller.machine.kr:03X}")

    def _show_devices(self) -> None:
        self.output.show_devices(self.controller.machine)

    def _trace(self, address: int, half: int) -> None:
        self.output.show_order(self.controller.machine, address, half)

    def _jump(self, text: str) -> None:
        place = order_place(self.controller, text)
        if place.store is None or not self.controller.is_in_store(place):
            raise InputError(f"{text} is in an overlay that is not loaded")
        self.controller.jump(place.store)

    def _mark(self, kind: str, text: str, find: Callable[[Controller, str], Place]) -> None:
        marks = getattr(self.controller, kind)
        if text == "off":
            marks.clear()
        elif text:
            marks[text] = find(self.controller, text)
        self.output.say(f"{kind}: {', '.join(marks) or 'none'}")

    def _unmark(self, kind: str, text: str, find: Callable[[Controller, str], Place]) -> None:
        marks, place = getattr(self.controller, kind), find(self.controller, text)
        if place not in marks.values():
            raise InputError(f"{text} is not among the {kind}: {', '.join(marks) or 'none'}")
        setattr(self.controller, kind, {name: at for name, at in marks.items() if at != place})
        self._mark(kind, "", find)


VERBS = tuple(name.removeprefix("do_") for name in vars(Console) if name.startswith("do_"))


def _verb(word: str) -> str:
    start = "quit" if word.lower() == "exit" else word.lower()
    verbs = [verb for verb in VERBS if verb.startswith(start)]
    if not verbs:
        raise InputError(f"{shown(word)} is not one of {', '.join(VERBS)}")
    if len(verbs) > 1:
        raise InputError(f"{shown(word)} could be {' or '.join(verbs)}")
    return verbs[0]


def _help(verb: str) -> tuple[str, str, str]:
    """Return a verb's usage, its meaning, and any details."""
    first, _, details = (inspect.getdoc(getattr(Console, f"do_{verb}")) or "").partition("\n\n")
    usage, _, meaning = first.partition("  ")
    return usage, meaning, details
