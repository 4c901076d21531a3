"""The panel's three switches: speed, output and check print."""

from collections import deque

from emulator.besk.machine.computer import Machine
from emulator.besk.machine.controller import Controller
from formats.errors import InputError

POSITIONS = {
    "speed": ("step", "1", "10", "100", "max"),
    "output": ("typewriter", "by order", "punch"),
    "check_print": ("marked", "off", "every step"),
}
ANALYSIS_SPEED = "10"
FORECAST_SPEED = "100"  # at which an hour of weather takes about two seconds
_CHECK_PRINTS_IN_VIEW = 6


class Switches:
    def __init__(self) -> None:
        self.positions = {"speed": ANALYSIS_SPEED, "output": "typewriter", "check_print": "marked"}
        self.speed_is_chosen = False  # by the visitor, whose choice then stands
        self.device = "typewriter"  # that the program in the machine needs
        self.every_step: deque[int] = deque(maxlen=_CHECK_PRINTS_IN_VIEW)  # AR after each order

    def turn(self, switch: str, position: object) -> None:
        if not isinstance(position, str) or position not in POSITIONS[switch]:
            raise InputError(f"{switch} is one of {', '.join(POSITIONS[switch])}")
        self.positions[switch] = position
        self.speed_is_chosen |= switch == "speed"

    def prepare(self, device: str, speed: str) -> None:
        """Turn the switches for a program that has just been loaded."""
        self.device = device
        if self.positions["output"] != "by order":
            self.positions["output"] = device
        if not self.speed_is_chosen:
            self.positions["speed"] = speed

    def apply(self, controller: Controller) -> None:
        machine = controller.machine
        speed, output = self.positions["speed"], self.positions["output"]
        controller.throttle(float(speed) if speed.isdigit() else None)
        # No order is known to choose a device, so "by order" gives each program its own.
        machine.punching = (self.device if output == "by order" else output) == "punch"
        controller.tracer = None
        if self.positions["check_print"] == "every step":
            controller.tracer = lambda _address, _order: self.every_step.append(machine.ar)

    def check_prints(self, machine: Machine) -> list[int]:
        """Return those to be shown. Marked orders are always noted, since they time the parts."""
        marked = [mark.ar for mark in machine.check_prints[-_CHECK_PRINTS_IN_VIEW:]]
        by_position = {"marked": marked, "off": [], "every step": list(self.every_step)}
        return by_position[self.positions["check_print"]]
