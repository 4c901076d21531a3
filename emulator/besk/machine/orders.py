"""The orders: one function an order. `m` is the machine, and w the operand at the address.

A call costs Python as much as a sum, so the commonest orders work on the store directly.
"""

from collections.abc import Callable
from typing import Any

from attrs import frozen

from emulator.besk.machine.hardware import (
    CHANNEL_WORDS,
    ONE,
    STORE_WORDS,
    TWO,
    TWO_IN_EACH_ADDRESS,
    WORD,
    Hardware,
    MachineError,
    signed,
)
from formats.period.besk_orders import ROWS, Row

_ADDRESS_BITS = 0xFFF00FFF00
_MOST_PLACES = 63
_PLACE_US = 7
_FIFTH_HOLE = ROWS.index(Row(is_digit=True, value=0))
# What the reader makes of each row. It passes over those that are None.
_DIGITS = [row.value if row.is_digit else None for row in ROWS]
_NOT_BLANK = [holes or None for holes in range(len(ROWS))]
_HALF, _BELOW_SIGN = ONE // 2, ONE - 1


@frozen
class Decoded:
    """An order, with all that can be worked out before it is obeyed."""

    obey: Callable[[Hardware, "Decoded"], None]
    microseconds: int
    clears: bool
    code: int
    address: int  # within the store
    place: int  # of the word at that address
    side: int  # the bits of that word which it reads or writes. A half-word stays on its own side
    other_side: int
    prints: bool
    stops: bool
    is_marked: bool  # as either of those


def load(m: Hardware, order: Decoded) -> None:
    m.ar = m.store[order.place] & order.side


def add(m: Hardware, order: Decoded) -> None:
    """It spills if the terms have one sign, and their sum the other."""
    ar, w = m.ar, m.store[order.place] & order.side
    m.ar = (ar + w) & WORD
    m.spill = 1 if (w < ONE) == (ar < ONE) != (m.ar < ONE) else 0


def subtract(m: Hardware, order: Decoded) -> None:
    """It spills if the terms differ in sign, and AR's sign changes."""
    ar, w = m.ar, m.store[order.place] & order.side
    m.ar = (ar - w) & WORD
    m.spill = 1 if (w < ONE) != (ar < ONE) != (m.ar < ONE) else 0


def add_size(m: Hardware, order: Decoded) -> None:
    m.accumulate(signed(m.ar) + abs(_operand(m, order)))


def subtract_size(m: Hardware, order: Decoded) -> None:
    m.accumulate(signed(m.ar) - abs(_operand(m, order)))


def load_mr(m: Hardware, order: Decoded) -> None:
    m.ar = m.mr = m.store[order.place] & order.side


def add_mr(m: Hardware, order: Decoded) -> None:
    add(m, order)
    m.mr = m.ar


def subtract_mr(m: Hardware, order: Decoded) -> None:
    subtract(m, order)
    m.mr = m.ar


def add_store(m: Hardware, order: Decoded) -> None:
    add(m, order)
    store(m, order)


def raise_addresses(m: Hardware, order: Decoded) -> None:
    w = m.store[order.place] & order.side
    m.ar = (w + TWO_IN_EACH_ADDRESS) & WORD
    m.spill = 1 if w < ONE <= m.ar else 0
    store(m, order)


def store(m: Hardware, order: Decoded) -> None:
    if order.other_side:
        m.store[order.place] = m.store[order.place] & order.other_side | m.ar & order.side
    else:
        m.store[order.place] = m.ar


def set_address(m: Hardware, order: Decoded) -> None:
    word = m.store[order.place]
    m.store[order.place] = word ^ (word ^ m.ar) & (_ADDRESS_BITS & order.side)


def mask(m: Hardware, order: Decoded) -> None:
    m.ar, m.mr, m.spill = (m.ar + _operand(m, order)) & m.mr, 0, 0


def from_mr(m: Hardware, order: Decoded) -> None:
    m.ar, m.mr, m.spill = m.mr, 0, 0


def quotient(m: Hardware, order: Decoded) -> None:
    m.ar, m.mr, m.spill = _reversed(m.mr), 0, 0


def multiply_long(m: Hardware, order: Decoded) -> None:
    _multiply(m, order, signed(m.ar))


def multiply(m: Hardware, order: Decoded) -> None:
    _multiply(m, order, _HALF)


def divide(m: Hardware, order: Decoded) -> None:
    """The division does not restore, so the quotient's last bit is always 1."""
    dividend, w = signed(m.ar), _operand(m, order)
    if abs(dividend) >= abs(w):
        raise MachineError("overflow: a quotient does not lie between -1 and 1")
    q = 2 * (dividend * ONE // (2 * abs(w))) + 1
    if w < 0:
        q = -q
    m.ar, m.mr, m.spill = (dividend * ONE - q * w) & WORD, _reversed(q & WORD), 0


def shift_right(m: Hardware, order: Decoded) -> None:
    _shift_right(m, signed(m.ar), order.address & _MOST_PLACES)


def shift_zeros(m: Hardware, order: Decoded) -> None:
    _shift_right(m, m.ar, order.address & _MOST_PLACES)


def shift_left(m: Hardware, order: Decoded) -> None:
    _shift_left(m, 0, order.address & _MOST_PLACES)


def shift_long(m: Hardware, order: Decoded) -> None:
    _shift_left(m, m.bit_40, order.address & _MOST_PLACES)
    m.bit_40 = 0


def normalise(m: Hardware, order: Decoded) -> None:
    _normalise(m, 0)


def normalise_long(m: Hardware, order: Decoded) -> None:
    _normalise(m, m.bit_40)
    m.bit_40 = 0


def jump(m: Hardware, order: Decoded) -> None:
    m.kr = order.address


def jump_spill(m: Hardware, order: Decoded) -> None:
    if m.spill:
        m.kr = order.address


def jump_plus(m: Hardware, order: Decoded) -> None:
    if m.ar < ONE:
        m.kr = order.address


def jump_minus(m: Hardware, order: Decoded) -> None:
    if m.ar >= ONE:
        m.kr = order.address


def read(m: Hardware, order: Decoded) -> None:
    m.ar, m.spill = m.read_rows(10, _DIGITS), 0
    store(m, order)


def read_digit(m: Hardware, order: Decoded) -> None:
    m.ar = m.read_rows(1, _DIGITS)
    store(m, order)


def read_row(m: Hardware, order: Decoded) -> None:
    m.ar = m.read_rows(1, _NOT_BLANK)
    store(m, order)


def type_digit(m: Hardware, order: Decoded) -> None:
    m.output(_FIFTH_HOLE | m.ar & 0xF)


def type_sign(m: Hardware, order: Decoded) -> None:
    m.output(order.address & 0xF)


def from_drum(m: Hardware, order: Decoded) -> None:
    channel = m.select_channel()
    first = channel * CHANNEL_WORDS
    _copy_round(m.drum[channel], m.store, order.place)
    _copy_round(list(range(first, first + CHANNEL_WORDS)), m.fetched_from, order.place)
    m.ar = m.drum[channel][-1]


def to_drum(m: Hardware, order: Decoded) -> None:
    channel = m.select_channel()
    words = m.store[order.place : order.place + CHANNEL_WORDS]
    m.drum[channel] = words + m.store[: CHANNEL_WORDS - len(words)]
    m.ar = m.drum[channel][-1]
    m.channels_written.add(channel)


def plot(m: Hardware, order: Decoded) -> None:
    m.plotted.append(m.ar)


def unassigned(m: Hardware, order: Decoded) -> None:
    raise MachineError(f"there is no order {order.code:02X}")


def _operand(m: Hardware, order: Decoded) -> int:
    return signed(m.store[order.place] & order.side)


def _reversed(word: int) -> int:
    return int(f"{word:040b}"[::-1], 2)


def _multiply(m: Hardware, order: Decoded, addend: int) -> None:
    w, mr = m.store[order.place] & order.side, m.mr
    product = (w if w < ONE else w - TWO) * (mr if mr < ONE else mr - TWO) + addend
    m.ar, m.mr, m.spill = (product >> 39) & WORD, product & _BELOW_SIGN, 0


def _shift_right(m: Hardware, value: int, places: int) -> None:
    m.ar, m.bit_40, m.spill = (value >> places) & WORD, (2 * value >> places) & 1, 0
    m.microseconds += places * _PLACE_US


def _shift_left(m: Hardware, entering: int, places: int) -> None:
    shifted = (2 * signed(m.ar) + entering) << places >> 1
    m.ar, m.spill = shifted & WORD, (shifted >> 40 ^ shifted >> 39) & 1
    m.microseconds += places * _PLACE_US


def _normalise(m: Hardware, entering: int) -> None:
    places = 0
    while m.ar >> 38 in (0b00, 0b11) and places < _MOST_PLACES:
        _shift_left(m, entering, 1)
        places, entering = places + 1, 0
    m.mr, m.spill = places << 8, 0


def _copy_round(words: list[int], cells: list[Any], place: int) -> None:
    """What passes the end of the store goes on at its start."""
    within, beyond = words[: STORE_WORDS - place], words[STORE_WORDS - place :]
    cells[place : place + len(within)] = within
    cells[: len(beyond)] = beyond
