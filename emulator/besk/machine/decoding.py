"""Which order each code stands for, and how long it takes."""

import functools
from collections.abc import Callable
from typing import NamedTuple

from emulator.besk.machine import orders
from emulator.besk.machine.hardware import LAST_ADDRESS, WORD, Hardware
from emulator.besk.machine.orders import Decoded
from formats.period.besk_orders import parse_order


class Action(NamedTuple):
    obey: Callable[[Hardware, Decoded], None]
    microseconds: int = 56  # to which a shift adds its places, and a device its own time
    clears: bool = False  # whether AR, bit 40 and spill are cleared first


# By the low five bits. Adding 40 to any of these clears AR first, but for those listed below.
_ACTIONS = {
    0x10: Action(orders.add),
    0x0B: Action(orders.subtract),
    0x0D: Action(orders.add_size),
    0x0F: Action(orders.subtract_size),
    0x08: Action(orders.add_mr),
    0x09: Action(orders.subtract_mr),
    0x06: Action(orders.add_store),
    0x11: Action(orders.store),
    0x07: Action(orders.set_address),
    0x00: Action(orders.mask, 364),
    0x01: Action(orders.from_mr, 350),
    0x13: Action(orders.quotient, 350),
    0x02: Action(orders.multiply_long, 364),
    0x03: Action(orders.multiply, 364),
    0x12: Action(orders.divide, 364),
    0x04: Action(orders.shift_right, 84),
    0x05: Action(orders.shift_left, 84),
    0x15: Action(orders.normalise, 84),
    0x0C: Action(orders.jump),
    0x0A: Action(orders.jump_spill),
    0x0E: Action(orders.jump_plus),
    0x19: Action(orders.read),
    0x1C: Action(orders.type_digit),
    0x1D: Action(orders.type_sign),
    0x1B: Action(orders.from_drum),
    0x1F: Action(orders.to_drum),
    0x18: Action(orders.plot),
}
_EXCEPTIONS = {
    0x50: Action(orders.load, clears=True),
    0x48: Action(orders.load_mr, clears=True),
    0x46: Action(orders.raise_addresses),
    0x44: Action(orders.shift_zeros, 84),
    0x45: Action(orders.shift_long, 84),
    0x55: Action(orders.normalise_long, 84),
    0x4E: Action(orders.jump_minus),
    0x59: Action(orders.read_digit, clears=True),
}


@functools.lru_cache(maxsize=1 << 15)
def decode(half_word: int) -> Decoded:
    order = parse_order(half_word)
    if order.code & 0x7F == 0x74:  # without its 20, this is no order
        action = Action(orders.read_row, clears=True)
    elif order.clears and 0x40 + order.operation in _EXCEPTIONS:
        action = _EXCEPTIONS[0x40 + order.operation]
    elif order.operation in _ACTIONS:
        action = _ACTIONS[order.operation]._replace(clears=order.clears)
    else:
        action = Action(orders.unassigned)
    address = order.address & LAST_ADDRESS
    return Decoded(
        *action,
        code=order.code,
        address=address,
        place=address // 2,
        side=order.side,
        other_side=WORD ^ order.side,
        prints=order.prints,
        stops=order.stops,
        is_marked=order.prints or order.stops,
    )
