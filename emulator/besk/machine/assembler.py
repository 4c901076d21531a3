"""The assembler: from lines of `label: order address ; comment` to a program and its listing.

docs/programming.md has the language. `layout` places each line. Here every name is worked out
once, after those that it needs, and then the words are made.
"""

import functools
import graphlib
import math
from collections.abc import Mapping
from fractions import Fraction
from numbers import Rational
from pathlib import Path
from typing import TYPE_CHECKING

from attrs import define, field, frozen

from emulator.besk.machine.expressions import evaluate
from emulator.besk.machine.hardware import LAST_ADDRESS, ONE, WORD
from emulator.besk.machine.layout import PADDING, Definition, Item, Layout, Piece
from emulator.besk.machine.mnemonics import (
    CODES,
    STOP_CODE,
    TO_MR,
    code_of,
    highest_address,
    numbers_as_halves,
    stops_unasked,
)
from emulator.besk.machine.sources import Line, lines_of, read_sources, source_files
from emulator.core.kinds import wrong_kind
from formats.errors import InputError, first_few, shown
from formats.files import File
from formats.modern.collector import without_collection
from formats.period import besk_program
from formats.period.besk_orders import RIGHT_HALF, half_word
from formats.period.besk_program import FIRST_FREE, Block, Program

if TYPE_CHECKING:
    import pandas as pd

_IN_BOTH_HALVES = 0x0010000100


@frozen(repr=False, slots=False)
class Assembly:
    """An assembled program, with the values of its names and its listing."""

    program: Program
    symbols: Mapping[str, Fraction]
    blocks: Mapping[str, Block]  # in which each label stands
    listing: Mapping[str, list[str]]  # by source file
    # What made each half-word, by its block's channel and its address.
    lines: Mapping[tuple[int | None, int], Line] = field(factory=dict)

    @functools.cached_property
    def tape(self) -> bytes:
        """The tape that loads the program and starts it."""
        return besk_program.build(self.program)

    def address(self, label: str) -> int:
        """Return a label's address, which counts half-words."""
        if not isinstance(label, str) or label not in self.symbols:
            raise InputError(f"the program has no name {shown(str(label))}")
        return int(self.symbols[label])

    def to_dataframe(self) -> "pd.DataFrame":
        """Return each `name` with its `value`."""
        import pandas as pd

        rows = [(name, float(value)) for name, value in self.symbols.items()]
        return pd.DataFrame(rows, columns=["name", "value"])

    def __repr__(self) -> str:
        return "\n".join(row for rows in self.listing.values() for row in rows)


@define
class _Encoder:
    """Works out a layout's names, and then its words."""

    values: dict[str, Fraction]
    lines: dict[tuple[int | None, int], Line] = field(factory=dict)

    def resolve(self, definitions: Mapping[str, Definition]) -> None:
        needs = {name: definition.needs() for name, definition in definitions.items()}
        try:
            in_order = list(graphlib.TopologicalSorter(needs).static_order())
        except graphlib.CycleError as error:
            circle = set(error.args[1])
            names = [name for name in definitions if name in circle]  # in the source's order
            written = first_few([name for name in names if ";" not in name], 5)
            raise definitions[names[0]].line.error(
                f"a name depends on itself, in the circle of {written}"
            ) from None
        for name in filter(definitions.__contains__, in_order):
            with definitions[name].line.blamed():
                self.values[name] = self.defined(definitions[name])
                if name.startswith(";"):  # a block's address, which its labels are about to use
                    address = self.whole(definitions[name].expression, FIRST_FREE, LAST_ADDRESS)
                    if address % 2:
                        raise ValueError("a block must begin at an even address")

    def defined(self, definition: Definition) -> Fraction:
        if definition.origin:
            return self.values[definition.origin] + definition.offset
        return self.value(definition.expression)

    def value_of(self, name: str) -> Fraction:
        if name not in self.values:
            raise ValueError(f"{name} is not defined")
        return self.values[name]

    def value(self, text: str) -> Fraction:
        return self.values[text] if text in self.values else evaluate(text, self.value_of)

    def whole(self, text: str, lowest: int, highest: int) -> int:
        value = self.value(text)
        if value.denominator != 1 or not lowest <= value <= highest:
            raise ValueError(
                f"{shown(text)} must be a whole number from {lowest} to {highest} (0x{highest:X})"
            )
        return int(value)

    def constant(self, text: str) -> int:
        """Return the word for =fraction, #integer or @address."""
        if text.startswith("#"):
            return self.whole(text[1:], -ONE, WORD) & WORD
        if text.startswith("@"):
            return self.whole(text[1:], -0x800, 0x7FF) * _IN_BOTH_HALVES & WORD
        count = round(self.value(text.removeprefix("=")) * ONE)
        if not -ONE <= count < ONE:
            raise ValueError(
                f"{shown(text)} does not lie between -1 and 1; scale it, or use # for integers"
            )
        return count & WORD

    def order(self, mnemonic: str, operand: str) -> int:
        code = STOP_CODE if mnemonic == "stop" else code_of(mnemonic)
        assert code is not None
        if ";" in operand and self.values[operand] > LAST_ADDRESS:
            raise ValueError("the store of 512 words is full, and has no room for this constant")
        address = self.whole(operand, 0, highest_address(code))
        if mnemonic == "stop" and address % 2 == 0:
            raise ValueError("a stop needs an odd address")
        if stops_unasked(address, code):
            raise ValueError(
                f"{mnemonic} takes a whole word, so the odd address {address:03X} would stop BESK; "
                "a constant is written as #5 or =0.5"
            )
        return half_word(address, code)

    def halves(self, item: Item, here: int) -> list[int]:
        """Return the half-words that a line makes."""
        if item.verb == "word":
            return [*divmod(self.constant(item.operand), 1 << 20)]
        if item.verb == "half":
            return [self.whole(item.operand, 0, RIGHT_HALF)]
        if item.verb == "to_mr":
            return [TO_MR]
        if item.verb == "call":  # AR takes this very word, whose left address tells where it lies
            return [half_word(here, CODES["load"]), self.order("jump", item.operand)]
        if item.verb == "return":
            return [half_word(0, CODES["jump"])]
        if item.verb == PADDING:
            return [half_word((here + 1) & LAST_ADDRESS, CODES["jump"])]
        if item.verb == "stop" and not item.operand:
            return [half_word(here + 1, STOP_CODE)]
        return [self.order(item.verb, item.operand)]

    def claim(self, channel: int | None, address: int, line: Line) -> None:
        if (earlier := self.lines.get((channel, address))) is not None:
            other = f"line {earlier.number}" if earlier.file == line.file else earlier
            raise ValueError(f"{other} and line {line.number} both fill {address:03X}")
        self.lines[channel, address] = line

    def block(self, piece: Piece) -> Block:
        """Return a piece's words, and put their digits in its rows of the listing."""
        address, halves = int(self.values[piece.origin]), []
        for item in piece.items:
            here = address + item.offset
            with item.line.blamed():
                if here > LAST_ADDRESS:
                    raise ValueError("the store of 512 words is full")
                made = self.halves(item, here)
                for place in range(here, here + len(made)):
                    self.claim(piece.channel, place, item.line)
            halves += made
            digits = "".join(f"{half:05X}" for half in made)
            item.listed = f"{here:03X} {digits:10}  {item.listed}"
        pairs = zip(halves[::2], [*halves[1::2], 0], strict=False)
        return Block(address, tuple(left << 20 | right for left, right in pairs), piece.channel)

    def start(self, start: Definition, by_label: Mapping[str, Block]) -> int:
        with start.line.blamed():
            address = self.defined(start)
            labelled = [by_label[name] for name in start.needs() if name in by_label]
            on_drum = any(block.channel is not None for block in labelled)
            if on_drum or address.denominator != 1 or (None, int(address)) not in self.lines:
                raise ValueError(
                    "the start must be a place in the store that is filled, not in an overlay"
                )
        return int(address)


def _is_number(value: object) -> bool:
    return isinstance(value, Rational) or (isinstance(value, float) and math.isfinite(value))


@without_collection()
def assemble(
    source: str | Mapping[str, str], given: Mapping[str, float | Fraction] | None = None
) -> "Assembly":
    """Assemble order code for BESK. A mistake raises an InputError that names its line.

    Parameters
    ----------
    source
        The program's text, or several texts by their files' names.
    given
        Numbers by name, which are defined beforehand.

    Returns
    -------
    Its `tape`, its `listing`, its `symbols`, and `address(label)`. It prints as its listing.

    Examples
    --------
    >>> machine = oldcast.besk.Machine()
    >>> machine.start_from_tape(oldcast.besk.assemble("load #20 \\n add #22 \\n stop").tape)
    >>> machine.run(), machine.ar
    ('stop', 42)
    """
    sources = {"source": source} if isinstance(source, str) else source
    if not isinstance(sources, Mapping) or not all(isinstance(t, str) for t in sources.values()):
        raise wrong_kind("source", "a text, or a dictionary of texts by name", source)
    given = {} if given is None else given
    if not isinstance(given, Mapping) or not all(
        isinstance(name, str) and name.isidentifier() and _is_number(value)
        for name, value in given.items()
    ):
        raise wrong_kind("given", "a dictionary of numbers by name", given)

    layout = Layout(set(given))
    layout.read(numbers_as_halves(lines_of(sources)))
    encoder = _Encoder({name: Fraction(value) for name, value in given.items()})
    encoder.resolve(layout.definitions)
    made = [(piece, encoder.block(piece)) for piece in layout.pieces if piece.size]
    by_label = {label: block for piece, block in made for label in piece.labels}
    if not (start := layout.start or layout.first_order):
        raise InputError("has no order to start from", file=first_few([*map(str, sources)], 3))
    # An overlay passes through the store on its way to the drum, so those go first.
    blocks = sorted((block for _, block in made), key=lambda block: block.channel is None)
    return Assembly(
        Program(tuple(blocks), encoder.start(start, by_label)),
        {name: value for name, value in encoder.values.items() if ";" not in name},
        by_label,
        {file: [item.listed.rstrip() for item in layout.listing.get(file, ())] for file in sources},
        encoder.lines,
    )


def program_tape(source: File | Path) -> bytes:
    """Return the tape of a file, or of a folder's files."""
    return assemble(
        read_sources(source_files(source) if isinstance(source, Path) else [source])
    ).tape
