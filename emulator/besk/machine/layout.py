"""The assembler's first step: what each line says, and where in its block it goes.

No size depends on a value, so one reading places everything, before any name is worked out.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

from attrs import define, field

from emulator.besk.machine.expressions import MOST_CHARACTERS, NAME, names_in
from emulator.besk.machine.hardware import CHANNEL_WORDS, DRUM_CHANNELS
from emulator.besk.machine.mnemonics import CODES, code_of, highest_address, only_reads
from emulator.besk.machine.sources import Line
from formats.errors import shown
from formats.period.besk_program import FIRST_FREE

_DEFINITION = re.compile(rf"({NAME})(?:=|\s+=\s)(.*)")  # but `load =0.5` is an order
_STATEMENT = re.compile(rf"(?:({NAME}):)?\s*(\S*)\s*(.*)")
_OVERLAY = re.compile(rf"({NAME})\s*,(.*)")
_ZERO = re.compile(r"(0x)?0+")
_CONSTANT_SIGNS = ("=", "#", "@")
PADDING = "a jump to the next place"


@define
class Item:
    """One row of the listing. It has a verb if it fills the store."""

    line: Line
    offset: int  # from the start of its block
    listed: str
    verb: str = ""
    operand: str = ""


@define
class Piece:
    """A block whose address and words are yet to be worked out."""

    origin: str  # the name of its address
    line: Line
    channel: int | None = None
    size: int = 0  # in half-words
    items: list[Item] = field(factory=list)
    labels: list[str] = field(factory=list)


class Definition(NamedTuple):
    """A name stands for an expression, or else for a place in a block."""

    line: Line
    expression: str = ""
    origin: str = ""
    offset: int = 0

    def needs(self) -> list[str]:
        return [self.origin] if self.origin else names_in(self.expression)


@define
class Layout:
    """Blocks' addresses and literals get names with a semicolon, which no source can write."""

    taken: set[str]  # names that were given beforehand
    line: Line = Line("", 0, "")  # the one in hand
    definitions: dict[str, Definition] = field(factory=dict)
    pieces: list[Piece] = field(factory=list)
    listing: dict[str, list[Item]] = field(factory=dict)
    start: Definition | None = None  # as a `start` line gives it
    first_order: Definition | None = None
    _labels: list[str] = field(factory=list)  # that wait for something to name
    _literals: dict[str, Line] = field(factory=dict)  # that wait for a place, by their names
    _pools: int = 0
    _next_channel: int = 0

    def read(self, lines: Iterable[Line]) -> None:
        for line in lines:
            self.line = line
            with line.blamed():
                if not self.pieces:
                    self._begin_block(str(FIRST_FREE))
                self._read_statement(line.text.partition(";")[0].strip())
        if self.pieces:
            self._end_block()

    def _read_statement(self, statement: str) -> None:
        if len(statement) > MOST_CHARACTERS:
            raise ValueError(f"a line has at most {MOST_CHARACTERS} characters before its comment")
        if defined := _DEFINITION.fullmatch(statement):
            if defined[1] in ("word", "origin", "start"):
                raise ValueError(f"{defined[1]} is not a name to define; leave out the =")
            self._define(defined[1], self._expression(defined[2].strip()))
            statement = ""
        parts = _STATEMENT.fullmatch(statement)
        assert parts
        label, verb, operand = parts.groups()
        if operand and verb in ("literals", "odd", "to_mr", "return"):
            raise ValueError(f"{verb} takes nothing after it")
        if verb in ("origin", "overlay"):
            self._end_block()
            (self._begin_block if verb == "origin" else self._begin_overlay)(operand)
        if label:
            self._define(label, Definition(self.line))
            self._labels.append(label)
        if verb in ("", "origin", "overlay", "start", "literals", "odd"):
            self._direct(verb, operand)
        else:
            self._fill(verb, operand)

    def _direct(self, verb: str, operand: str) -> None:
        """Obey a line that makes no word of its own."""
        if verb == "start":
            if self.start:
                raise ValueError(f"{self.start.line} has already said where to start")
            self.start = self._expression(operand)
        elif verb:
            if verb == "literals":
                self._put_literals()
            self._align(1 if verb == "odd" else 0)
            self._place_labels()
        self._put(self.line, f"{'':16}{self.line.text}")

    def _fill(self, verb: str, operand: str) -> None:
        if verb == "word":
            operand = operand or "0"
            names_in(operand[1:] if operand.startswith(_CONSTANT_SIGNS) else operand)
        elif verb in ("half", "call") or (verb == "stop" and operand):
            names_in(operand)
        elif verb not in ("to_mr", "return", "stop"):
            operand = self._address(verb, operand)
        if verb in ("word", "call", "return") or (verb == "stop" and not operand):
            self._align(0)
        self._place_labels()
        if not self.first_order and verb != "word" and self.pieces[-1].channel is None:
            self.first_order = self._here(self.line)
        self._put(self.line, self.line.text, verb, operand)

    def _address(self, verb: str, operand: str) -> str:
        """Return an order's address, as an expression or as the name of a literal."""
        if (code := code_of(verb)) is None:
            hint = "orders are in lower case, and a label ends with a colon"
            name, dot, endings = verb.partition(".")
            if code_of(name) is not None:
                hint = f"{name} cannot end in {dot}{endings}"
            raise ValueError(f"there is no order called {shown(verb)}; {hint}")
        if not highest_address(code) and _ZERO.fullmatch(operand):
            operand = ""  # as in `quotient 0x000`, which makes the same order
        if bool(operand) != bool(highest_address(code)):
            raise ValueError(f"{verb} {'takes nothing' if operand else 'needs a value'} after it")
        if not operand.startswith(_CONSTANT_SIGNS):
            names_in(operand or "0")
            return operand or "0"
        if not only_reads(code):
            raise ValueError(f"{verb} cannot take a constant such as {shown(operand)}")
        names_in(operand[1:])
        literal = f"{operand};{self._pools}"
        self._literals.setdefault(literal, self.line)
        return literal

    def _expression(self, text: str) -> Definition:
        names_in(text)
        return Definition(self.line, text)

    def _here(self, line: Line) -> Definition:
        return Definition(line, origin=self.pieces[-1].origin, offset=self.pieces[-1].size)

    def _define(self, name: str, definition: Definition) -> None:
        if name in self.definitions or name in self.taken or name in CODES:
            raise ValueError(f"the name {name} is already in use")
        self.definitions[name] = definition

    def _place_labels(self) -> None:
        for label in self._labels:
            self.definitions[label] = self._here(self.definitions[label].line)
        self.pieces[-1].labels += self._labels
        self._labels = []

    def _put(self, line: Line, listed: str, verb: str = "", operand: str = "") -> None:
        piece = self.pieces[-1]
        item = Item(line, piece.size, listed, verb, operand)
        self.listing.setdefault(self.line.file, []).append(item)
        if verb:
            piece.items.append(item)
            piece.size += 2 if verb in ("word", "call") else 1

    def _align(self, parity: int) -> None:
        if self.pieces[-1].size % 2 != parity:
            self._put(self.line, "", PADDING)

    def _put_literals(self) -> None:
        for literal, line in self._literals.items():
            self._align(0)
            self.definitions[literal] = self._here(line)
            constant = literal.partition(";")[0]
            self._put(line, f"{'':16}{constant}", "word", constant)
        self._literals, self._pools = {}, self._pools + 1

    def _begin_block(self, address: str, channel: int | None = None) -> None:
        origin = f";{len(self.pieces)}"
        self.definitions[origin] = self._expression(address)
        self.pieces.append(Piece(origin, self.line, channel))

    def _begin_overlay(self, operand: str) -> None:
        if not (parts := _OVERLAY.fullmatch(operand)):
            raise ValueError("write it as overlay NAME, ADDRESS")
        self._define(parts[1], Definition(self.line, str(self._next_channel)))
        self._begin_block(parts[2], self._next_channel)

    def _end_block(self) -> None:
        self._put_literals()
        self._place_labels()
        piece = self.pieces[-1]
        if piece.channel is not None:
            self._next_channel += 2 * -(-piece.size // (2 * CHANNEL_WORDS))
            if not piece.size:
                raise piece.line.error("the overlay is empty")
            if self._next_channel > 2 * DRUM_CHANNELS:
                raise piece.line.error("the drum is full")
