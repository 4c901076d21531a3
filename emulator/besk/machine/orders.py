"""The order table: one function an order. `m` is the machine, and w the operand at the address."""

from collections.abc import Callable
from typing import NamedTuple

from emulator.besk.machine.hardware import (
    CHANNEL_WORDS,
    LAST_ADDRESS,
    ONE,
    STORE_WORDS,
    TWO_IN_EACH_ADDRESS,
    WORD,
    Hardware,
    MachineError,
    signed,
)
from formats.period.besk_orders import Order, Row

_ADDRESS_BITS = 0xFFF00FFF00
_MOST_PLACES = 63
_PLACE_US = 7


def add(m: Hardware, order: Order) -> None:
    m.accumulate(signed(m.ar) + m.operand(order))


def subtract(m: Hardware, order: Order) -> None:
    m.accumulate(signed(m.ar) - m.operand(order))


def add_size(m: Hardware, order: Order) -> None:
    m.accumulate(signed(m.ar) + abs(m.operand(order)))


def subtract_size(m: Hardware, order: Order) -> None:
    m.accumulate(signed(m.ar) - abs(m.operand(order)))


def add_mr(m: Hardware, order: Order) -> None:
    add(m, order)
    m.mr = m.ar


def subtract_mr(m: Hardware, order: Order) -> None:
    subtract(m, order)
    m.mr = m.ar


def add_store(m: Hardware, order: Order) -> None:
    add(m, order)
    m.write(order, m.ar)


def raise_addresses(m: Hardware, order: Order) -> None:
    m.accumulate(m.operand(order) + TWO_IN_EACH_ADDRESS)
    m.write(order, m.ar)


def store(m: Hardware, order: Order) -> None:
    m.write(order, m.ar)


def set_address(m: Hardware, order: Order) -> None:
    m.write(order, m.ar, _ADDRESS_BITS)


def mask(m: Hardware, order: Order) -> None:
    m.ar, m.mr, m.spill = (m.ar + m.operand(order)) & m.mr, 0, 0


def from_mr(m: Hardware, order: Order) -> None:
    m.ar, m.mr, m.spill = m.mr, 0, 0


def quotient(m: Hardware, order: Order) -> None:
    m.ar, m.mr, m.spill = _reversed(m.mr), 0, 0


def multiply_long(m: Hardware, order: Order) -> None:
    _keep_product(m, m.operand(order) * signed(m.mr) + signed(m.ar))


def multiply(m: Hardware, order: Order) -> None:
    _keep_product(m, m.operand(order) * signed(m.mr) + ONE // 2)


def divide(m: Hardware, order: Order) -> None:
    """The division does not restore, so the quotient's last bit is always 1."""
    dividend, w = signed(m.ar), m.operand(order)
    if abs(dividend) >= abs(w):
        raise MachineError("overflow: a quotient does not lie between -1 and 1")
    q = 2 * (dividend * ONE // (2 * abs(w))) + 1
    if w < 0:
        q = -q
    m.ar, m.mr, m.spill = (dividend * ONE - q * w) & WORD, _reversed(q & WORD), 0


def shift_right(m: Hardware, order: Order) -> None:
    _shift_right(m, signed(m.ar), order.address & _MOST_PLACES)


def shift_zeros(m: Hardware, order: Order) -> None:
    _shift_right(m, m.ar, order.address & _MOST_PLACES)


def shift_left(m: Hardware, order: Order) -> None:
    _shift_left(m, 0, order.address & _MOST_PLACES)


def shift_long(m: Hardware, order: Order) -> None:
    _shift_left(m, m.bit_40, order.address & _MOST_PLACES)
    m.bit_40 = 0


def normalise(m: Hardware, order: Order) -> None:
    _normalise(m, 0)


def normalise_long(m: Hardware, order: Order) -> None:
    _normalise(m, m.bit_40)
    m.bit_40 = 0


def jump(m: Hardware, order: Order) -> None:
    m.kr = order.address & LAST_ADDRESS


def jump_spill(m: Hardware, order: Order) -> None:
    if m.spill:
        jump(m, order)


def jump_plus(m: Hardware, order: Order) -> None:
    if m.ar < ONE:
        jump(m, order)


def jump_minus(m: Hardware, order: Order) -> None:
    if m.ar >= ONE:
        jump(m, order)


def read(m: Hardware, order: Order) -> None:
    digits = m.read_rows(10, digits_only=True)
    m.accumulate(signed(int("".join(f"{digit:X}" for digit in digits), 16)))
    m.write(order, m.ar)


def read_digit(m: Hardware, order: Order) -> None:
    m.ar = m.read_rows(1, digits_only=True)[0]
    m.write(order, m.ar)


def read_row(m: Hardware, order: Order) -> None:
    m.ar = m.read_rows(1, digits_only=False)[0]
    m.write(order, m.ar)


def type_digit(m: Hardware, order: Order) -> None:
    m.output(Row(is_digit=True, value=m.ar & 0xF))


def type_sign(m: Hardware, order: Order) -> None:
    m.output(Row(is_digit=False, value=order.address & 0xF))


def from_drum(m: Hardware, order: Order) -> None:
    for place, word in zip(_channel_places(order), m.drum[m.select_channel()], strict=True):
        m.store[place] = m.ar = word


def to_drum(m: Hardware, order: Order) -> None:
    channel = m.select_channel()
    m.drum[channel] = [m.store[place] for place in _channel_places(order)]
    m.ar = m.drum[channel][-1]
    m.channels_written.add(channel)


def plot(m: Hardware, order: Order) -> None:
    m.plotted.append(m.ar)


def unassigned(m: Hardware, order: Order) -> None:
    raise MachineError(f"there is no order {order.code:02X}")


def _reversed(word: int) -> int:
    return int(f"{word:040b}"[::-1], 2)


def _keep_product(m: Hardware, product: int) -> None:
    m.ar, m.mr, m.spill = (product >> 39) & WORD, product & (ONE - 1), 0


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


def _channel_places(order: Order) -> list[int]:
    return [(order.address // 2 + step) % STORE_WORDS for step in range(CHANNEL_WORDS)]


class Action(NamedTuple):
    obey: Callable[[Hardware, Order], None]
    microseconds: int = 56  # to which a shift adds its places, and a device its own time
    clears: bool = False  # whether AR, bit 40 and spill are cleared first


# By the low five bits. Adding 40 to any of these clears AR first, but for the exceptions below.
_ACTIONS = {
    0x10: Action(add),
    0x0B: Action(subtract),
    0x0D: Action(add_size),
    0x0F: Action(subtract_size),
    0x08: Action(add_mr),
    0x09: Action(subtract_mr),
    0x06: Action(add_store),
    0x11: Action(store),
    0x07: Action(set_address),
    0x00: Action(mask, 364),
    0x01: Action(from_mr, 350),
    0x13: Action(quotient, 350),
    0x02: Action(multiply_long, 364),
    0x03: Action(multiply, 364),
    0x12: Action(divide, 364),
    0x04: Action(shift_right, 84),
    0x05: Action(shift_left, 84),
    0x15: Action(normalise, 84),
    0x0C: Action(jump),
    0x0A: Action(jump_spill),
    0x0E: Action(jump_plus),
    0x19: Action(read),
    0x1C: Action(type_digit),
    0x1D: Action(type_sign),
    0x1B: Action(from_drum),
    0x1F: Action(to_drum),
    0x18: Action(plot),
}
_EXCEPTIONS = {
    0x46: Action(raise_addresses),
    0x44: Action(shift_zeros, 84),
    0x45: Action(shift_long, 84),
    0x55: Action(normalise_long, 84),
    0x4E: Action(jump_minus),
    0x59: Action(read_digit, clears=True),
}


def action_of(order: Order) -> Action:
    if order.code & 0x7F == 0x74:  # without its 20, this is no order
        return Action(read_row, clears=True)
    if order.clears and 0x40 + order.operation in _EXCEPTIONS:
        return _EXCEPTIONS[0x40 + order.operation]
    if order.operation not in _ACTIONS:
        return Action(unassigned)
    return _ACTIONS[order.operation]._replace(clears=order.clears)
