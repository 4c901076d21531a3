"""The operator's desk: a few verbs, typed or from a script."""

import inspect
from collections.abc import Callable

from attrs import define, field

from emulator.besk.machine import saved_machine
from emulator.besk.machine.assembler import Assembly, assemble
from emulator.besk.machine.computer import STOP
from emulator.besk.machine.console_output import ConsoleOutput
from emulator.besk.machine.console_words import (
    DEVICES,
    HEXADECIMAL,
    address_text,
    hexadecimal,
    one_of,
    order_place,
    path_of,
    place_of,
    places_of,
    scaled_word,
    word_text,
    words_of,
)
from emulator.besk.machine.controller import Controller, Place
from emulator.besk.machine.forecast_program import FORECAST_STOPS
from emulator.besk.machine.hardware import REGISTERS, WORD
from emulator.besk.machine.mnemonics import order_text
from emulator.besk.machine.program import stop_meanings, with_labels
from emulator.besk.machine.sources import read_sources, source_files
from formats import limits
from formats.errors import InputError, shown
from formats.files import File
from formats.period import besk_machine_tapes, besk_program
from formats.period.besk_orders import RIGHT_HALF, ROWS, Row

_TAKE_A_PLACE = ("examine", "deposit", "go", "break", "nobreak", "watch", "nowatch")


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
        is_device = len(words) > 1 and words[0].lower() in DEVICES
        if verb in _TAKE_A_PLACE and is_device and words[0] not in self.controller.labels:
            words[:2] = [" ".join(words[:2])]
        method = getattr(self, f"do_{verb}")
        try:
            inspect.signature(method).bind(*words)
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
        loaded = Controller.load(assembly, stops=_stops_of(assembly))
        loaded.throttle(self.controller.speed)
        self._take_over(loaded, f"loaded in {loaded.machine.seconds:.1f} s")

    def do_load(self, path: str, *more: str) -> None:
        """load FILE  Read a source file, a folder of them or a tape into a new machine."""
        file = File(path_of(path, *more))
        content = b"" if file.is_folder else file.read(limits.PERIOD_RECORD_BYTES)
        if (kind := besk_machine_tapes.kind_of(content)) == "program":
            program = besk_program.parse(content, str(file))
            self.load_assembly(with_labels(program) or Assembly(program, {}, {}, {}))
        elif kind:
            raise InputError(
                "holds figures, not a program", file=file, advice="attach puts it in the reader"
            )
        else:
            self.load_assembly(assemble(read_sources(source_files(file.path))))

    def do_attach(self, path: str, *more: str) -> None:
        """attach FILE  Put a tape in the reader, in place of what is there."""
        self.controller.attach(File(path_of(path, *more)).read(limits.PERIOD_RECORD_BYTES))

    def do_tape(self, digits: str, *more: str) -> None:
        """tape DIGITS  Punch these hexadecimal digits, and attach them. Ten make a word."""
        rows = [Row(True, hexadecimal(digit, 0xF)) for digit in "".join([digits, *more])]
        self.controller.attach(bytes(map(ROWS.index, rows)))

    def do_examine(self, place: str = "", scale: str = "") -> None:
        """examine [PLACE [SCALE]]  Show the registers, one of them, a word, or FIRST-LAST.

        A PLACE is a register, a label, or an address in hexadecimal, perhaps with +N half-words.
        `examine drum heights` shows a channel, and `examine height 2^16` a word times its scale.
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
        """deposit PLACE VALUE [SCALE]  Set a register or a word, or put in one order.

        With no scale, the value is hexadecimal: `deposit ar 8000000000`.
        With one, it is decimal: `deposit height 5400 2^16`.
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
            word, most = self._order(value, target) << shift, RIGHT_HALF << shift
        self.controller.write(target, self.controller.read(target) & ~most | word)
        if not target.register:  # since 104 in an order is decimal, and a place is not
            is_channel = target.store is None and "+" not in place
            self.do_examine(f"{place}+0" if is_channel else place, scale)

    def do_step(self, count: str = "1") -> None:
        """step [N]  Obey one order, or N, and show each."""
        if not count.isdecimal() or len(count) > 6:
            raise InputError(f"step takes a count below a million, not {shown(count)}")
        self.controller.tracer = self._trace
        for _ in range(int(count)):
            if why := self.controller.step():
                self.output.report(self.controller, why)
                return

    def do_go(self, place: str = "") -> None:
        """go [PLACE|all]  Press START. With all, press it again at each flagged report."""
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
        """where  Show the line of source that is to be obeyed next."""
        address = self.controller.machine.kr
        line = self.controller.source_line(address)
        source = f"{line}: {line.text.strip()}" if line else "no source"
        self.output.say(f"{address:03X} {source}")

    def do_break(self, place: str = "") -> None:
        """break [PLACE|off]  Wait before the order at that place; list the breaks, or drop them."""
        self._mark("breaks", place, order_place)

    def do_nobreak(self, place: str) -> None:
        """nobreak PLACE  Remove one break."""
        self._unmark("breaks", place, order_place)

    def do_watch(self, place: str = "") -> None:
        """watch [PLACE|off]  Wait when that word or register changes; list these, or drop them."""
        self._mark("watches", place, place_of)

    def do_nowatch(self, place: str) -> None:
        """nowatch PLACE  Remove one watch."""
        self._unmark("watches", place, place_of)

    def do_trace(self, state: str = "on") -> None:
        """trace [on|off]  Have `go` show every order."""
        self.tracing = one_of(state, "on", "off")

    def do_check(self, state: str = "on") -> None:
        """check [on|off]  Set the check-print switch, which shows AR after each .print order."""
        self.controller.machine.checking = one_of(state, "on", "off")

    def do_switch(self, output: str) -> None:
        """switch punch|typewriter  Choose the output. Punched rows are shown in hexadecimal."""
        self.controller.machine.punching = one_of(output, "punch", "typewriter")

    def do_throttle(self, speed: str = "1") -> None:
        """throttle [N|off]  Run at BESK's own speed, at N times that, or as fast as possible."""
        try:
            self.controller.throttle(None if speed.lower() == "off" else float(speed))
        except ValueError:
            raise InputError(f"say off, or a number such as 10, not {shown(speed)}") from None

    def do_save(self, path: str, *more: str) -> None:
        """save FILE  Save the whole machine, with its tape, labels, breaks and watches."""
        saved_machine.save(self.controller, path_of(path, *more))

    def do_restore(self, path: str, *more: str) -> None:
        """restore FILE  Put a saved machine in the place of this one."""
        restored = saved_machine.restore(path_of(path, *more))
        self._take_over(restored, f"restored at {restored.machine.seconds:.3f} s")

    def do_help(self, verb: str = "") -> None:
        """help [VERB]  List the verbs, or explain one. A verb's first letters will do."""
        for name in [_verb(verb)] if verb else VERBS:
            usage, meaning, details = _help(name)
            self.output.say(f"{usage:29}{meaning}")
            if verb and details:
                self.output.say(details)

    def do_quit(self) -> None:
        """quit  Leave the console."""
        self.has_quit = True

    def _take_over(self, controller: Controller, news: str) -> None:
        self.controller = controller
        self.output.pass_over(controller.machine)
        self.output.say(f"{news}; KR {controller.machine.kr:03X}")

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

    def _order(self, text: str, place: Place) -> int:
        line = f"stop {(place.store or 0) + 1}" if text == "stop" else text
        blocks = assemble({"the order": line}, self.controller.names).program.blocks
        if len(blocks[0].words) > 1 or blocks[0].words[0] & RIGHT_HALF:
            raise InputError("that is more than one order; give its address outright")
        return blocks[0].words[0] >> 20


VERBS = tuple(name.removeprefix("do_") for name in vars(Console) if name.startswith("do_"))


def _stops_of(assembly: Assembly) -> dict[str, str]:
    """Return what the stops mean, if the program is an analysis or a forecast, however edited."""
    if "data_label" in assembly.symbols:
        return stop_meanings(assembly)
    return dict(FORECAST_STOPS) if "forecast_label" in assembly.symbols else {}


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
