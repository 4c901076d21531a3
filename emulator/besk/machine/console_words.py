"""The words, paths, places and numbers in a console's commands."""

import os
import re
import shlex
from fractions import Fraction
from pathlib import Path
from typing import NoReturn

from emulator.besk.machine.assembler import assemble
from emulator.besk.machine.controller import Controller, Place
from emulator.besk.machine.expressions import evaluate
from emulator.besk.machine.hardware import (
    CHANNEL_WORDS,
    DRUM_CHANNELS,
    LAST_ADDRESS,
    ONE,
    REGISTERS,
    WORD,
    signed,
)
from formats.errors import InputError, shown
from formats.period.besk_orders import RIGHT_HALF

HEXADECIMAL = re.compile(r"(0x)?[0-9a-f]+", re.IGNORECASE)
_CHANNEL = 2 * CHANNEL_WORDS  # half-words


def words_of(line: str) -> list[str]:
    lexer = shlex.shlex(line.removeprefix("\ufeff"), posix=True)
    lexer.whitespace_split, lexer.commenters = True, ";"
    lexer.escape = ""  # Windows has backslashes in its paths
    try:
        words = list(lexer)
    except ValueError:
        raise InputError("a quotation mark is not closed") from None
    if any(character < " " for character in "".join(words)):
        raise InputError("the command has a control character")
    return words


def with_device_joined(controller: Controller, words: list[str]) -> list[str]:
    """Return the words, with a place such as `drum heights` as one."""
    if words[1:] and words[0].lower() in ("drum", "store") and words[0] not in controller.labels:
        return [" ".join(words[:2]), *words[2:]]
    return words


def path_of(*words: str) -> Path:
    # Path.expanduser would raise for a file with a name such as ~old.
    return Path(os.path.expanduser(" ".join(words)))  # noqa: PTH111


def one_of(word: str, yes: str, no: str) -> bool:
    if word.lower() not in (yes, no):
        raise InputError(f"say {yes} or {no}, not {shown(word)}")
    return word.lower() == yes


def hexadecimal(text: str, most: int) -> int:
    if not HEXADECIMAL.fullmatch(text) or int(text, 16) > most:
        raise InputError(f"{shown(text)} is not a hexadecimal number from 0 to {most:X}")
    return int(text, 16)


def number(text: str) -> Fraction:
    def no_names(_name: str) -> NoReturn:
        raise ValueError(f"{shown(text)} is not a number such as 5400 or 2^16")

    try:
        return evaluate(text, no_names)
    except ValueError as error:
        raise InputError(str(error)) from None


def _scale(text: str) -> Fraction:
    if not Fraction(1, 2**80) <= abs(scale := number(text)) <= 2**80:
        raise InputError(f"a scale lies between 2^-80 and 2^80, and {shown(text)} does not")
    return scale


def scaled_word(value: str, scale: str) -> int:
    count = round(number(value) / _scale(scale) * ONE)
    if not -ONE <= count < ONE:
        raise InputError(f"{shown(value)} does not fit a word at the scale {scale}")
    return count & WORD


def word_text(word: int, scale: str) -> str:
    """Return a word in hexadecimal, and as a fraction times the scale."""
    value = float(signed(word) * _scale(scale or "1") / ONE)
    return f"{word:010X} {value:15.4f}" if scale else f"{word:010X} {value:15.12f}"


def order_half_word(controller: Controller, text: str, place: Place) -> int:
    """Return one order, assembled for this place."""
    line = f"stop {(place.store or 0) + 1}" if text == "stop" else text
    words = assemble({"the order": line}, controller.names).program.blocks[0].words
    if len(words) > 1 or words[0] & RIGHT_HALF:
        raise InputError(
            "that makes more than one order",
            advice="deposit any constant by itself, and give the order its address",
        )
    return words[0] >> 20


def place_of(controller: Controller, text: str) -> Place:
    """Return the place for words such as ar, 1A0, height, height+2 or drum heights+3E."""
    if text.lower() in REGISTERS:
        return Place(register=text.lower())
    device, _, rest = text.rpartition(" ")
    name, plus, beyond = rest.partition("+")
    offset = hexadecimal(beyond, LAST_ADDRESS) if plus else 0
    if device.lower() == "drum":
        channel = _named_number(controller, name, 2 * DRUM_CHANNELS - 2)
        if name in controller.labels or channel % 2:
            raise InputError(f"{shown(name)} is not a drum channel: their numbers are even")
        place = Place(drum=channel * CHANNEL_WORDS)
    elif device and device.lower() != "store":
        raise InputError(f"{shown(text)} is not a place", advice="see `help examine`")
    elif not device and name in controller.labels:
        place = controller.labels[name]
    elif not device and name in controller.names:
        raise InputError(
            f"{name} is not a label, but a number",
            advice=f"say `drum {name}` for that channel, or `store {name}` for that address",
        )
    else:
        place = Place(_named_number(controller, name, LAST_ADDRESS))
    place = place.moved(offset)
    if (place.store or 0) > LAST_ADDRESS or (place.drum or 0) >= DRUM_CHANNELS * _CHANNEL:
        raise InputError(f"{shown(text)} lies beyond the last word")
    return place


def order_place(controller: Controller, text: str) -> Place:
    """Return the place of an order, which can only be in the store."""
    is_number = text in controller.names and text not in controller.labels
    place = place_of(controller, f"store {text}" if is_number else text)
    if place.store is None:
        raise InputError(f"{shown(text)} is not in the store, so no order is obeyed there")
    return place


def places_of(controller: Controller, text: str) -> list[Place]:
    """Return each word from FIRST-LAST, as it lies now. A channel's name stands for all of it."""
    device, space, rest = text.rpartition(" ")
    first_text, dash, last_text = rest.partition("-")
    last_text = last_text if dash else first_text
    first, last = (place_of(controller, device + space + end) for end in (first_text, last_text))
    if first.store is not None and last.store is not None and controller.is_in_store(first):
        if not controller.is_in_store(last):
            raise InputError(f"{last_text} is in an overlay that is not loaded")
        places = [Place(address) for address in range(first.store & ~1, last.store + 1, 2)]
    elif first.drum is not None and last.drum is not None:
        end = last.drum + (_CHANNEL if last.store is None and "+" not in last_text else 1)
        places = [Place(drum=address) for address in range(first.drum & ~1, end, 2)]
    else:
        raise InputError(f"the ends of {shown(text)} are not both in the store or on the drum")
    if not places:
        raise InputError(f"{shown(text)} runs backwards")
    return places


def address_text(place: Place) -> str:
    if place.drum is None:
        return f"{place.store:03X}"
    return f"drum {2 * (place.drum // _CHANNEL):03X}+{place.drum % _CHANNEL:02X}"


def _named_number(controller: Controller, name: str, most: int) -> int:
    if (value := controller.names.get(name)) is not None:
        if value.denominator != 1 or not 0 <= value <= most:
            raise InputError(f"{name} is not a whole number from 0 to {most:X}")
        return int(value)
    if not HEXADECIMAL.fullmatch(name):
        raise InputError(f"{shown(name)} is neither a label nor an address in hexadecimal")
    return hexadecimal(name, most)
