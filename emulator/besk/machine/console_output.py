"""What the console shows of the machine's devices, its orders and its stops."""

from collections.abc import Callable

from attrs import define
from construct import ConstructError

from emulator.besk.machine.computer import BREAK, END_OF_TAPE, STOP, Machine
from emulator.besk.machine.controller import STOP_KEY, WATCH, Controller
from emulator.besk.machine.mnemonics import order_text
from formats.period.besk_machine_tapes import LABEL
from formats.period.besk_program import HEX_WORD


@define
class ConsoleOutput:
    """The typewriter's characters appear as they are typed, and our own words on lines between."""

    write: Callable[[str], None]
    _typed: int = 0  # how much of each kind has been shown
    _punched: int = 0
    _checks: int = 0
    _open_line: str = ""  # the device whose line has not been ended

    def say(self, line: str) -> None:
        self.end_line()
        self.write(line + "\n")

    def end_line(self) -> None:
        if self._open_line:
            self.write("\n")
        self._open_line = ""

    def pass_over(self, machine: Machine) -> None:
        """Take all that a machine has output so far as shown."""
        self._typed, self._punched = len(machine.paper), len(machine.punched)
        self._checks = len(machine.check_prints)

    def show_devices(self, machine: Machine) -> None:
        if typed := machine.paper[self._typed :].decode():
            self.write(typed)
            self._open_line = "" if typed.endswith("\n") else "typewriter"
        if rows := machine.punched[self._punched :]:
            opening = "" if self._open_line == "punch" else "punched:"
            self.write(f"{opening} {rows.hex(' ').upper()}")
            self._open_line = "punch"
        for noted in machine.check_prints[self._checks :]:
            self.say(f"check print: AR {noted.ar:010X}; {noted.microseconds / 1e6:.3f} s")
        self.pass_over(machine)

    def show_order(self, machine: Machine, address: int, half: int) -> None:
        registers = f"AR {machine.ar:010X}  MR {machine.mr:010X}"
        self.say(f"{address:03X} {half:05X}  {order_text(half):26}{registers}")
        self.show_devices(machine)

    def report(self, controller: Controller, why: str) -> None:
        """Say why the machine waits."""
        machine = controller.machine
        self.show_devices(machine)
        words = {
            STOP: f"stop at {machine.last_address:03X}",
            BREAK: f"break at {machine.kr:03X}",
            WATCH: f"the order at {machine.last_address:03X} changed {controller.changed}",
            STOP_KEY: f"stopped by hand at {machine.kr:03X}",
            END_OF_TAPE: f"the tape has run out; attach {_tape_wanted(controller)}",
        }[why]
        if why == STOP and controller.stop:
            words += f": {controller.stops[controller.stop]}"
        if why == STOP and controller.changed:
            words += f"; it changed {controller.changed}"
        self.say(f"{words}; {machine.seconds:.3f} s")


def _tape_wanted(controller: Controller) -> str:
    """Return the name of the tape whose label the analysis is about to read."""
    if not controller.stops or not controller.is_at("read_label", controller.machine.kr):
        return "another"
    try:
        label = LABEL.parse(HEX_WORD.build(controller.read(controller.labels["u"])))
    except (ConstructError, KeyError):  # the operator has changed the word, or the program
        return "another"
    return f"the {label.kind} tape"
