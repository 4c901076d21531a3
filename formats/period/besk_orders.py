"""BESK's orders, and the rows of its five-hole tape, bit by bit."""

import functools
import reprlib
from numbers import Integral
from typing import Any

from attrs import asdict, frozen
from construct import BitsInteger, BitStruct, Flag, Nibble, Padding

from formats.errors import InputError

LOADER = 0x007  # the permanent order here reads two more from the tape, which are then obeyed
RIGHT_HALF = (1 << 20) - 1
LEFT_HALF = RIGHT_HALF << 20
# These are SMIL's, since BESK's own are lost.
_SIGNS = {0: " ", 1: "\n", 2: ".", 3: "\t", 4: "-", 5: "+", 6: "_", 8: "i"}

ORDER = BitStruct(
    Padding(4),
    "address" / BitsInteger(12),
    "prints" / Flag,  # 80: a check print, if the console asks
    "clears" / Flag,  # 40
    "whole" / Flag,  # 20: the operand is a whole word
    "operation" / BitsInteger(5),
)
ROW = BitStruct(Padding(3), "is_digit" / Flag, "value" / Nibble)


def check_whole(name: str, value: Any, highest: int, lowest: int = 0) -> None:
    is_whole = isinstance(value, Integral) and not isinstance(value, bool)
    if not is_whole or not lowest <= value <= highest:
        allowed = f"a whole number from {lowest} to {highest:,}"
        raise InputError(f"`{name}` must be {allowed}, not {reprlib.repr(value)}")


def _check_flags(**flags: object) -> None:
    for name, flag in flags.items():
        if flag not in (True, False):
            raise InputError(f"`{name}` takes True or False")


@frozen
class Order:
    """Five hexadecimal digits: three of address, and two of code."""

    address: int
    prints: bool
    clears: bool
    whole: bool
    operation: int

    @property
    def stops(self) -> bool:
        return self.address % 2 == 1 and self.whole

    @property
    def side(self) -> int:
        """The bits of a word that it reads or writes."""
        if self.address % 2:
            return RIGHT_HALF
        return LEFT_HALF | RIGHT_HALF if self.whole else LEFT_HALF

    @property
    def code(self) -> int:
        return 0x80 * self.prints + 0x40 * self.clears + 0x20 * self.whole + self.operation


@frozen
class Row:
    """A digit has the fifth hole. Any other row is a sign for the typewriter."""

    is_digit: bool
    value: int

    @property
    def character(self) -> str:
        return f"{self.value:X}" if self.is_digit else _SIGNS.get(self.value, "?")


@functools.cache
def _parse_code(code: int) -> tuple[bool, bool, bool, int]:
    found = ORDER.parse(code.to_bytes(3))
    return found.prints, found.clears, found.whole, found.operation


def parse_order(half: int) -> Order:
    address, code = divmod(half, 0x100)  # a program makes thousands of addresses, and few codes
    return Order(address, *_parse_code(code))


def half_word(address: int, code: int) -> int:
    return address << 8 | code


# By the holes, as a number.
ROWS = tuple(Row(found.is_digit, found.value) for found in ROW[32].parse(bytes(range(32))))


def parse(data: bytes, name: str) -> Order:
    """Return the order whose twenty bits lie in three bytes, of which the first is the highest."""
    if len(data) != ORDER.sizeof():
        raise InputError(f"an order is 3 bytes, not {len(data)}", file=name)
    if int.from_bytes(data) > RIGHT_HALF:
        raise InputError(f"byte 1: {data.hex()} is more than an order's 20 bits", file=name)
    return parse_order(int.from_bytes(data))


def build(order: Order) -> bytes:
    check_whole("address", order.address, 0xFFF)
    check_whole("operation", order.operation, 0x1F)
    _check_flags(prints=order.prints, clears=order.clears, whole=order.whole)
    return bytes(ORDER.build(asdict(order)))


def parse_rows(data: bytes, _name: str) -> tuple[Row, ...]:
    return tuple(ROWS[holes] for holes in data)


def build_rows(rows: tuple[Row, ...]) -> bytes:
    for row in rows:
        if not isinstance(row, Row):
            raise InputError(f"a tape is built of Rows, not of {type(row).__name__}")
        check_whole("value", row.value, 0xF)
        _check_flags(is_digit=row.is_digit)
    return b"".join(ROW.build(asdict(row)) for row in rows)
