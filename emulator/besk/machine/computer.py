"""The control unit: fetching orders, obeying them, and stopping."""

import functools
from collections.abc import Collection
from typing import NamedTuple

from attrs import define, field

from emulator.besk.machine.hardware import LAST_ADDRESS, Hardware, MachineError, TapeEnded
from emulator.besk.machine.orders import Action, action_of
from formats.errors import InputError
from formats.period.besk_orders import LOADER, RIGHT_HALF, ROWS, Order, parse_order

STOP, END_OF_TAPE, BREAK = "stop", "end of tape", "break"
MOST_ORDERS = 10_000_000  # a quarter of an hour of BESK's arithmetic


class CheckPrint(NamedTuple):
    ar: int
    microseconds: int


@functools.lru_cache(maxsize=1 << 15)
def _decoded(half_word: int) -> tuple[Order, Action]:
    order = parse_order(half_word)
    return order, action_of(order)


@define(eq=False, repr=False)
class Machine(Hardware):
    """BESK, with its registers `ar`, `mr`, `spill` and `kr`, its `store` and its `drum`.

    Words are unsigned integers of 40 bits. Addresses count half-words, so the word at address 100
    (hexadecimal) is `store[0x80]`. What has been output is in `typed` and `punched`.

    Examples
    --------
    >>> machine = oldcast.besk.Machine()
    >>> machine.store[0x80] = 0x1027010230  # load the word at 102, and add it again
    >>> machine.store[0x81] = 21
    >>> machine.kr = 0x100
    >>> machine.step(), machine.step(), machine.ar, machine.seconds
    (None, None, 42, 0.000112)
    """

    orders: int = 0  # how many have been obeyed
    last_address: int = 0  # of the last one
    checking: bool = False  # the check-print switch, which notes AR after each marked order
    check_prints: list[CheckPrint] = field(factory=list)

    @property
    def seconds(self) -> float:
        return self.microseconds / 1e6

    def attach(self, tape: bytes) -> None:
        """Put a tape in the reader, in place of any that is there. A byte is a row."""
        if max(tape, default=0) >= len(ROWS):
            raise InputError("that is not a tape: a row has only five holes")
        self.tape, self.rows_read = bytes(tape), 0

    def start_from_tape(self, tape: bytes) -> None:
        """Attach a program's tape, and set KR so that the machine will load it and start it."""
        self.attach(tape)
        self.kr = LOADER

    def step(self) -> str | None:
        """Obey one order. Return 'stop' or 'end of tape' if the machine now waits, or else None."""
        return self._obey(1, breaks=())

    def run(self, most_orders: int = MOST_ORDERS, breaks: Collection[int] = ()) -> str:
        """Go on until the machine waits, or comes to one of the addresses `breaks`. Return why.

        An order that cannot be obeyed raises an InputError, as does a program that never stops.
        """
        if why := self._obey(most_orders, breaks):
            return why
        raise MachineError(f"BESK has not stopped after {most_orders:,} orders")

    def _obey(self, most_orders: int, breaks: Collection[int]) -> str | None:
        for _ in range(most_orders):
            address = self.last_address = self.kr & LAST_ADDRESS
            word = self.store[address >> 1]
            order, (obey, microseconds, clears) = _decoded(
                word & RIGHT_HALF if address & 1 else word >> 20
            )
            self.kr = (address + 1) & LAST_ADDRESS
            if clears:
                self.ar = self.bit_40 = self.spill = 0
            try:
                obey(self, order)
            except TapeEnded:
                self.kr = address
                return END_OF_TAPE
            except MachineError as error:
                self.kr = address
                raise MachineError(f"BESK halted at {address:03X}: {error}") from None
            self.orders += 1
            self.microseconds += microseconds
            if order.prints and self.checking:
                self.check_prints.append(CheckPrint(self.ar, self.microseconds))
            if order.stops:
                return STOP
            if self.kr in breaks:
                return BREAK
        return None

    def __repr__(self) -> str:
        registers = f"AR {self.ar:010X}  MR {self.mr:010X}  spill {self.spill}  KR {self.kr:03X}"
        return f"<BESK  {registers}  {self.seconds:.6f} s>"
