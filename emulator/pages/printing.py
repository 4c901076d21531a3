"""The style of every printout: upper case, short lines, and /// for a missing value."""

import math
import textwrap
import unicodedata
from collections.abc import Iterable

from emulator.core.constants import ConstantTable
from emulator.core.scores import Gain
from emulator.core.stages import function_name
from emulator.pages.printout import Block, text_lines

LINE_LENGTH = 69  # the most that a weather circuit allowed
SIMULATED = "SIMULATED DATA - NOT OBSERVED WEATHER"


def number(value: float | None, width: int, places: int = 0, bare: bool = False) -> str:
    """Return a right-aligned figure. `bare` drops the zero before the point, as in .48."""
    if value is None or not math.isfinite(value):
        return ("/" * min(width, 3) if width else "///").rjust(width)
    # Rounding twice keeps a tie from falling either way with the last bit of a sum.
    text = f"{round(round(float(value), 9), places) + 0.0:.{places}f}"
    if bare and text.lstrip("-").startswith("0."):
        text = text.replace("0.", ".", 1)
    return text.rjust(width)


def numbers(values: Iterable[float | None], width: int, places: int = 0, bare: bool = False) -> str:
    return "".join(number(value, width, places, bare) for value in values)


def columns(headings: Iterable[str], width: int) -> str:
    return "".join(heading.upper().rjust(width) for heading in headings)


def typeable(text: str) -> str:
    """Return a user's text in the capitals that a teleprinter had."""
    plain = unicodedata.normalize("NFKD", text.upper())
    kept = (letter for letter in plain if not unicodedata.combining(letter))
    return "".join(letter if " " <= letter <= "~" else "?" for letter in kept).upper()


def paragraph(text: str, indent: str = "") -> list[str]:
    return textwrap.wrap(
        typeable(text), LINE_LENGTH, subsequent_indent=indent, break_on_hyphens=False
    )


def page(lines: Iterable[Block]) -> str:
    return "".join(line + "\n" for line in text_lines(lines))


def plain_page(lines: Iterable[str]) -> str:
    """Return the lines as a page with no control codes, since they may quote a user's file."""
    return page(line if line.isprintable() else _printable(line) for line in lines)


def _printable(line: str) -> str:
    return "".join(letter if letter.isprintable() else "?" for letter in line)


def changed_constant_cautions(constants: ConstantTable) -> list[str]:
    return [
        f"CONSTANT CHANGED: {entry.name.upper()} = {entry.value:g}, NOT {entry.default:g}"
        for entry in constants.changed()
    ]


def replaced_stage_cautions(constants: ConstantTable) -> list[str]:
    return [
        typeable(f"EXPERIMENT: STAGE {given.stage} REPLACED BY {function_name(given.function)}")
        for given in constants.replacements
    ]


def gain_lines(measure: str, gain: Gain, places: int, over: str = "PERSISTENCE") -> list[str]:
    interval = (
        f"95 PER CENT INTERVAL {number(gain.low, 0, places)} TO {number(gain.high, 0, places)}, "
        "BY BLOCK BOOTSTRAP"
        if math.isfinite(gain.low)
        else "TOO FEW CASES FOR AN INTERVAL"
    )
    value = number(gain.value, 0, places)
    return paragraph(f"GAIN OVER {over}, {measure}: {value} ({interval})")
