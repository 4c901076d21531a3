"""The control unit: fetching orders, obeying them, and stopping."""

import reprlib
from collections.abc import Collection
from numbers import Real
from typing import Any, NamedTuple

from attrs import define, field

from emulator.besk.machine.decoding import decode
from emulator.besk.machine.hardware import (
    CHANNEL_WORDS,
    DRUM_CHANNELS,
    LAST_ADDRESS,
    REGISTERS,
    STORE_WORDS,
    WORD,
    Hardware,
    MachineError,
    TapeEnded,
)
from emulator.besk.machine.orders import Decoded
from formats.errors import InputError
from formats.period.besk_orders import LOADER, RIGHT_HALF, ROWS, check_whole

STOP, END_OF_TAPE, BREAK = "stop", "end of tape", "break"
MOST_ORDERS = 10_000_000  # a quarter of an hour of BESK's arithmetic


class CheckPrint(NamedTuple):
    ar: int
    microseconds: int


def never_stopped(orders: int) -> MachineError:
    return MachineError(f"BESK has not stopped after {orders:,} orders")


def check_rate(value: Any, name: str) -> None:
    if isinstance(value, bool) or not isinstance(value, Real) or not 0.001 <= float(value) <= 1e6:
        raise InputError(
            f"`{name}` must be a number from 0.001 to a million, not {reprlib.repr(value)}"
        )


def _check_words(words: object, name: str, count: int) -> None:
    if not isinstance(words, list) or len(words) != count:
        raise InputError(f"`{name}` must be a list of {count} words")
    for place, word in enumerate(words):
        if type(word) is not int or not 0 <= word <= WORD:
            check_whole(f"{name}[{place}]", word, WORD)
            words[place] = int(word)  # NumPy's integers would overflow in a product


# The left and the right order of each word that has been obeyed. They are found by the word's
# value, so nothing goes stale when a program or a user changes the store.
_DECODED: tuple[dict[int, Decoded], ...] = ({}, {})
_MOST_DECODED = 1 << 16
# For each address: its word's place in the store, the orders of its side, and the next address.
_FETCHES = [(at // 2, _DECODED[at % 2], (at + 1) & LAST_ADDRESS) for at in range(LAST_ADDRESS + 1)]


def _decode_new(word: int, address: int) -> Decoded:
    decoded = _DECODED[address % 2]
    if len(decoded) >= _MOST_DECODED:
        decoded.clear()
    order = decoded[word] = decode(word & RIGHT_HALF if address % 2 else word >> 20)
    return order


@define(eq=False, repr=False)
class Machine(Hardware):
    """BESK, with its registers `ar`, `mr`, `spill` and `kr`, its `store` and its `drum`.

    Words are unsigned integers of 40 bits. Addresses count half-words, so the word at address 100
    (hexadecimal) is `store[0x80]`. What has been output is in `typed` and `punched`.
    The devices' times are guesses, which you may change: `drum_ms` for a channel, `typewriter_cps`
    in characters a second, and `reader_rows_s` in rows a second.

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

    def __attrs_post_init__(self) -> None:
        self._check()
        self._check_tape(self.tape)

    @property
    def seconds(self) -> float:
        return self.microseconds / 1e6

    @property
    def next_order(self) -> int:
        """The half-word at KR."""
        return divmod(self.store[self.kr // 2], 1 << 20)[self.kr % 2]

    def attach(self, tape: bytes) -> None:
        """Put a tape in the reader, in place of any that is there. A byte is a row."""
        self._check_tape(tape)
        self.tape, self.rows_read = bytes(tape), 0

    def start_from_tape(self, tape: bytes) -> None:
        """Attach a program's tape, and set KR so that the machine will load it and start it."""
        self.attach(tape)
        self.kr = LOADER

    def step(self) -> str | None:
        """Obey one order. Return 'stop' or 'end of tape' if the machine now waits, or else None."""
        self._check_registers()
        word = self.store[self.kr >> 1]
        if type(word) is not int or not 0 <= word <= WORD:
            self._check()
        return self.advance(1, breaks=())

    def run(self, most_orders: int = MOST_ORDERS, breaks: Collection[int] = ()) -> str:
        """Go on until the machine waits, or comes to one of the addresses `breaks`. Return why.

        An order that cannot be obeyed raises an InputError, as does a program that never stops.
        """
        check_whole("most_orders", most_orders, 10**15, lowest=1)
        if not isinstance(breaks, Collection):
            raise InputError("`breaks` must be a list of addresses, such as [0x100]")
        for address in breaks:
            check_whole("breaks", address, LAST_ADDRESS)
        self._check()
        if why := self.advance(most_orders, set(breaks)):
            return why
        raise never_stopped(most_orders)

    @staticmethod
    def _check_tape(tape: object) -> None:
        if not isinstance(tape, bytes | bytearray):
            raise InputError(f"`tape` must be bytes, one for each row, not {reprlib.repr(tape)}")
        if max(tape, default=0) >= len(ROWS):
            raise InputError("that is not a tape: a row has only five holes")

    def _check_registers(self) -> None:
        for name, most in REGISTERS.items():
            value = getattr(self, name)
            if type(value) is not int or not 0 <= value <= most:
                check_whole(name, value, most)
                setattr(self, name, int(value))

    def _check(self) -> None:
        """Refuse what a caller has set, if no BESK could hold it."""
        self._check_registers()
        for name in ("drum_ms", "typewriter_cps", "reader_rows_s"):
            check_rate(getattr(self, name), name)
        _check_words(self.store, "store", STORE_WORDS)
        if not isinstance(self.drum, list) or len(self.drum) != DRUM_CHANNELS:
            raise InputError(f"`drum` must be a list of {DRUM_CHANNELS} channels")
        for place, words in enumerate(self.drum):
            _check_words(words, f"drum[{place}]", CHANNEL_WORDS)

    def advance(self, most_orders: int, breaks: Collection[int]) -> str | None:
        """As `run`, but with no checks, and return None if the orders are used up."""
        store, address, before = self.store, self.kr & LAST_ADDRESS, self.orders
        for orders in range(before + 1, before + most_orders + 1):
            self.last_address = address
            place, decoded, self.kr = _FETCHES[address]
            try:
                order = decoded[store[place]]
            except KeyError:
                order = _decode_new(store[place], address)
            if order.clears:
                self.ar = self.bit_40 = self.spill = 0
            obey = order.obey  # Python calls a local name sooner than an attribute
            try:
                obey(self, order)
            except TapeEnded:
                self.kr = address
                return END_OF_TAPE
            except MachineError as error:
                self.kr = address
                raise MachineError(f"BESK halted at {address:03X}: {error}") from None
            self.orders = orders
            self.microseconds += order.microseconds
            if order.is_marked:
                if order.prints and self.checking:
                    self.check_prints.append(CheckPrint(self.ar, self.microseconds))
                if order.stops:
                    return STOP
            address = self.kr
            if address in breaks:
                return BREAK
        return None

    def __repr__(self) -> str:
        registers = f"AR {self.ar:010X}  MR {self.mr:010X}  spill {self.spill}  KR {self.kr:03X}"
        return f"<BESK  {registers}  {self.seconds:.6f} s>"
