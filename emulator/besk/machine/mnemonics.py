"""Our names for the orders, and the disassembler, which turns a program back into them."""

import functools
import itertools
import re
from collections.abc import Iterable, Iterator

from emulator.besk.machine.hardware import CHANNEL_WORDS, LAST_ADDRESS, ONE, WORD, signed
from emulator.besk.machine.sources import Line
from formats.period.besk_orders import RIGHT_HALF, parse_order
from formats.period.besk_program import Program

CODES = {
    "load": 0x70,
    "load_minus": 0x6B,
    "load_size": 0x6D,
    "load_minus_size": 0x6F,
    "load_mr": 0x68,
    "add": 0x30,
    "subtract": 0x2B,
    "add_size": 0x2D,
    "subtract_size": 0x2F,
    "add_mr": 0x28,
    "subtract_mr": 0x29,
    "add_store": 0x26,
    "raise": 0x66,
    "store": 0x31,
    "set_address": 0x07,
    "mask": 0x20,
    "from_mr": 0x01,
    "quotient": 0x13,
    "multiply": 0x63,
    "multiply_long": 0x22,
    "divide": 0x32,
    "shift_right": 0x04,
    "shift_zeros": 0x44,
    "shift_left": 0x05,
    "shift_long": 0x45,
    "normalise": 0x15,
    "normalise_long": 0x55,
    "jump": 0x0C,
    "jump_spill": 0x0A,
    "jump_plus": 0x0E,
    "jump_minus": 0x4E,
    "read": 0x39,
    "read_digit": 0x79,
    "read_row": 0x74,
    "type_digit": 0x1C,
    "type_sign": 0x1D,
    "from_drum": 0x3B,
    "to_drum": 0x3F,
    "plot": 0x18,
}
STOP_CODE = 0x2C  # a jump, with the whole-word bit; it stops if its address is odd
TO_MR = 0x00608  # adds the permanent zero at 006, and so only copies AR to MR
_ENDINGS = {"half": -0x20, "whole": 0x20, "clear": 0x40, "print": 0x80}
_WORDS_VALUE = re.compile(r"; [0-9A-F]{3}: (-?[01]\.\d{12})\s*$")
_AS_ORDER = re.compile(r"\s*([a-z_.]+) 0x([0-9A-F]{3})\s*(;.*)?")
_OPERATION = 0x1F  # the bits of a code that choose the order
# With these endings the code would be another order's, or none.
_BARRED = {
    "clear": ("add_store", "shift_right", "shift_left", "normalise", "jump_plus", "read"),
    "half": ("read_row",),
}


def _operations(*names: str) -> list[int]:
    return [CODES[name] & _OPERATION for name in names]


_HIGHEST = {
    **dict.fromkeys(_operations("from_mr", "quotient", "normalise", "type_digit", "plot"), 0),
    **dict.fromkeys(_operations("shift_right", "shift_left"), 63),
    **dict.fromkeys(_operations("type_sign"), 15),
    **dict.fromkeys(_operations("from_drum", "to_drum"), LAST_ADDRESS + 1 - 2 * CHANNEL_WORDS),
}
_READING = {
    *_operations("add", "subtract", "add_size", "subtract_size", "add_mr", "subtract_mr"),
    *_operations("mask", "multiply", "multiply_long", "divide"),
}


def highest_address(code: int) -> int:
    """Return the most that the machine would not cut short: 0 if the order has no use for one."""
    return _HIGHEST.get(code & _OPERATION, LAST_ADDRESS)


def only_reads(code: int) -> bool:
    """Return whether the order reads the word at its address, and leaves it as it is."""
    return code & _OPERATION in _READING


def stops_unasked(address: int, code: int) -> bool:
    return bool(address % 2 and code & _ENDINGS["whole"] and code & ~_ENDINGS["print"] != STOP_CODE)


def code_of(mnemonic: str) -> int | None:
    """Return the two digits for a name such as load or load.half, or None if it has none."""
    name, *endings = mnemonic.split(".")
    if name not in CODES:
        return None
    code = CODES[name]
    for ending in endings:
        change = _ENDINGS.get(ending, 0)
        if (
            not change
            or bool(code & abs(change)) != (change < 0)
            or name in _BARRED.get(ending, ())
        ):
            return None
        code += change
    return code


@functools.cache
def _names() -> dict[int, str]:
    """Return the name of each code that has the fewest endings."""
    names: dict[int, str] = {}
    for count in range(len(_ENDINGS)):
        for name, endings in itertools.product(CODES, itertools.combinations(_ENDINGS, count)):
            mnemonic = ".".join([name, *endings])
            if (code := code_of(mnemonic)) is not None:
                names.setdefault(code, mnemonic)
    return names


def order_text(half_word: int) -> str:
    order = parse_order(half_word)
    if half_word == TO_MR:
        return "to_mr"
    name = "stop" if order.code == STOP_CODE and order.stops else _names().get(order.code)
    highest = highest_address(order.code)
    if not name or order.address > highest or stops_unasked(order.address, order.code):
        return f"half 0x{half_word:05X}"
    return f"{name} 0x{order.address:03X}" if highest else name


def disassemble(program: Program) -> Iterator[str]:
    """Yield source that assembles to the same tape. A tape does not say which words are numbers."""
    for block in program.blocks:
        if block.channel is None:
            yield f"origin 0x{block.address:03X}"
        else:
            yield f"overlay channel_{block.channel:03X}, 0x{block.address:03X}"
        for place, word in enumerate(block.words):
            as_number = f"{block.address + 2 * place:03X}: {signed(word) / ONE:.12f}"
            yield f"    {order_text(word >> 20):32}; {as_number}"
            yield f"    {order_text(word & RIGHT_HALF)}"
    yield f"start 0x{program.start:03X}"


def numbers_as_halves(lines: Iterable[Line]) -> Iterator[Line]:
    """Yield the lines, with `half` for a number that a disassembly shows as an impossible order.

    The 1.x releases wrote them so. The word's value, in the comment, tells them from mistakes.
    """
    halves: list[int] = []
    for line in lines:
        if value := _WORDS_VALUE.search(line.text):
            halves = [*divmod(round(float(value[1]) * ONE) & WORD, 1 << 20)]
        half = halves.pop(0) if halves else None
        if half is not None and (written := _AS_ORDER.fullmatch(line.text)):
            order, text = parse_order(half), order_text(half)
            codes = {"stop": STOP_CODE, "read_row.half": 0x54}
            code = codes.get(written[1], code_of(written[1]))
            if text.startswith("half") and (int(written[2], 16), code) == (
                order.address,
                order.code,
            ):
                yield line._replace(text=f"    {text:32}{written[3] or ''}")
                continue
        yield line
