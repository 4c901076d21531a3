"""The machine with its tapes, labels, stops, breaks and pace. It knows nothing of a terminal."""

import time
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple, Self

from attrs import define, field

from emulator.besk.machine.assembler import Assembly
from emulator.besk.machine.computer import BREAK, MOST_ORDERS, Machine, check_rate, never_stopped
from emulator.besk.machine.hardware import CHANNEL_WORDS, LAST_ADDRESS
from emulator.besk.machine.sources import Line

WATCH, STOP_KEY = "watch", "stop key"
SLICE = 10_000  # orders, which take us a few thousandths of a second
_LONGEST_SLEEP_S = 0.05  # so that the STOP key is soon heeded


class Place(NamedTuple):
    """Where something lies. A label in an overlay has both addresses, which count half-words."""

    store: int | None = None
    drum: int | None = None  # from the start of the drum
    register: str = ""

    def moved(self, halves: int) -> "Place":
        store, drum = (None if at is None else at + halves for at in (self.store, self.drum))
        return Place(store, drum)


@define(eq=False, kw_only=True)
class Controller:
    """What the console, a run of the analysis and any other operator work the machine through.

    `advance` obeys a slice of orders and returns at once. `run` goes on until the machine waits.
    Both return why it waits: STOP, END_OF_TAPE, BREAK, WATCH or STOP_KEY.
    """

    machine: Machine = field(factory=Machine)
    names: dict[str, Fraction] = field(factory=dict)  # all that the source defines
    labels: dict[str, Place] = field(factory=dict)
    lines: dict[Place, Line] = field(factory=dict)
    stops: dict[str, str] = field(factory=dict)  # what each means, by its label
    breaks: dict[str, Place] = field(factory=dict)  # by the words that named them
    watches: dict[str, Place] = field(factory=dict)
    speed: float | None = None  # as a multiple of BESK's own; None is as fast as possible
    stop_key: bool = False  # pressed, and not yet heeded
    changed: str = ""  # the watch that the last order set off
    # The count of orders and KR when it last waited at a break, which START then passes.
    waited_at: tuple[int, int] | None = None
    tracer: Callable[[int, int], None] | None = None  # is told each order's address and half-word
    _started: tuple[float, int] | None = None  # by our clock in seconds, and by BESK's
    _look_at: set[int] = field(factory=set)  # the addresses at which a slice is interrupted

    @classmethod
    def load(
        cls,
        assembly: Assembly,
        machine: Machine | None = None,
        stops: dict[str, str] | None = None,
        tape: bytes = b"",
    ) -> Self:
        """Run in a program's tape, with any other spliced on, and wait at its first order."""
        machine = machine or Machine()
        machine.start_from_tape(assembly.tape + tape)
        machine.run(breaks={assembly.program.start})
        starts = {block.channel: block.address for block in assembly.program.blocks}

        def place(channel: int | None, address: int) -> Place:
            if channel is None:
                return Place(address)
            return Place(address, channel * CHANNEL_WORDS + address - starts[channel])

        return cls(
            machine=machine,
            names={name: value for name, value in assembly.symbols.items() if name.isidentifier()},
            labels={
                label: place(block.channel, assembly.address(label))
                for label, block in assembly.blocks.items()
            },
            lines={place(*where): line for where, line in assembly.lines.items()},
            stops=stops or {},
        )

    def jump(self, address: int) -> None:
        """Set KR. A break at that address is heeded afresh."""
        self.machine.kr, self.waited_at = address, None

    def press_stop(self) -> None:
        """Have it wait before its next order. A signal's handler or a thread may call this."""
        self.stop_key = True
        self._look_at.update(range(LAST_ADDRESS + 1))

    def throttle(self, speed: float | None) -> None:
        if speed is not None:
            check_rate(speed, "throttle")
        self.speed, self._started = speed, None

    def is_in_store(self, place: Place) -> bool:
        """Return False for the drum, and for an overlay that is not loaded there."""
        if place.store is None:
            return False
        return place.drum is None or self.machine.fetched_from[place.store // 2] == place.drum // 2

    def is_at(self, label: str, address: int) -> bool:
        place = self.labels.get(label, Place())
        return place.store == address and self.is_in_store(place)

    @property
    def stop(self) -> str | None:
        """The label of the order last obeyed, if it is one of `stops`."""
        last = self.machine.last_address
        return next((label for label in self.stops if self.is_at(label, last)), None)

    def source_line(self, address: int) -> Line | None:
        """Return the line that made the half-word at an address, in whichever overlay is there."""
        fetched = self.machine.fetched_from[address // 2]
        drum = None if fetched is None else 2 * fetched + address % 2
        return self.lines.get(Place(address, drum)) or self.lines.get(Place(address))

    def read(self, place: Place) -> int:
        """Return a register or a whole word. An overlay that is not loaded is on the drum."""
        if place.register:
            return int(getattr(self.machine, place.register))
        words, index = self._cell(place)
        return words[index]

    def write(self, place: Place, word: int) -> None:
        if place.register:
            setattr(self.machine, place.register, word)
        else:
            words, index = self._cell(place)
            words[index] = word

    def step(self) -> str | None:
        """Obey one order now, whatever the breaks and the pace."""
        why = self._heed_stop_key() or self._watched_step()
        if why is None:
            self.waited_at = self.machine.orders, self.machine.kr
        self._started = None
        return why

    def advance(self, most_orders: int = SLICE) -> str | None:
        """Obey at most so many orders, and none before its time. Return None if there are more.

        It never sleeps: call it again after `wait_s`. An order that fails raises a MachineError.
        """
        self.changed = ""
        started = self._started or (time.monotonic(), self.machine.microseconds)
        self._started = None  # while the machine waits, it does not fall behind
        why = self._heed_stop_key() or self._slice(most_orders, started)
        if why is None:
            self._started = started
        return why

    @property
    def wait_s(self) -> float:
        """How long it is until the next order is due."""
        if self.speed is None or self._started is None:
            return 0.0
        early_us = self.machine.microseconds - self._due_us(self._started, self.speed)
        return max(0.0, early_us / 1e6 / self.speed)

    def run(self, most_orders: int = MOST_ORDERS, between: Callable[[], None] | None = None) -> str:
        """Press START, and keep the pace until it waits. `between` is called between slices."""
        last = self.machine.orders + most_orders
        while not (why := self.advance(min(SLICE, last - self.machine.orders))):
            if self.machine.orders >= last:
                self._started = None
                raise never_stopped(most_orders)
            if between:
                between()
            if self.speed is not None:
                time.sleep(min(self.wait_s + 0.002, _LONGEST_SLEEP_S))
        return why

    @staticmethod
    def _due_us(started: tuple[float, int], speed: float) -> float:
        return started[1] + (time.monotonic() - started[0]) * speed * 1e6

    def _slice(self, most_orders: int, started: tuple[float, int]) -> str | None:
        machine, last = self.machine, self.machine.orders + most_orders
        self._look_at = {at.store for at in self.breaks.values() if at.store is not None}
        due_us = float("inf") if self.speed is None else self._due_us(started, self.speed)
        # A fast machine looks at the clock less often, or it could not keep its pace.
        at_once = most_orders if self.speed is None else max(1, int(self.speed) // 10)
        while machine.orders < last and machine.microseconds <= due_us:
            if self._heed_stop_key():
                return STOP_KEY
            if machine.kr in self._look_at and self._is_at_new_break():
                self.waited_at = machine.orders, machine.kr
                return BREAK
            if self.watches or self.tracer:
                why = self._watched_step()
            else:
                why = machine.advance(min(at_once, last - machine.orders), self._look_at)
            if why and why != BREAK:  # whether its overlay is loaded is seen on the next round
                return why
        return None

    def _is_at_new_break(self) -> bool:
        return self.waited_at != (self.machine.orders, self.machine.kr) and any(
            place.store == self.machine.kr and self.is_in_store(place)
            for place in self.breaks.values()
        )

    def _heed_stop_key(self) -> str | None:
        if not self.stop_key:
            return None
        self.stop_key = False
        return STOP_KEY

    def _watched_step(self) -> str | None:
        machine, address, count = self.machine, self.machine.kr, self.machine.orders
        half = machine.next_order
        before = [
            (name, place, self.is_in_store(place), self.read(place))
            for name, place in self.watches.items()
        ]
        why, self.changed = machine.advance(1, breaks=()), ""
        if self.tracer and machine.orders > count:
            self.tracer(address, half)
        for name, place, was_in_store, word in before:
            # An overlay that comes or goes has not changed.
            if self.read(place) != word and self.is_in_store(place) == was_in_store:
                self.changed = name
                return why or WATCH
        return why

    def _cell(self, place: Place) -> tuple[list[int], int]:
        if place.store is not None and self.is_in_store(place):
            return self.machine.store, place.store // 2
        assert place.drum is not None
        channel, index = divmod(place.drum // 2, CHANNEL_WORDS)
        return self.machine.drum[channel], index
