"""The assembler: from lines of `label: order address ; comment` to a program and its listing.

docs/machine.md has the language.
"""

import re
from collections.abc import Mapping
from fractions import Fraction

from attrs import define, field, frozen

from emulator.besk.machine.expressions import evaluate
from emulator.besk.machine.hardware import CHANNEL_WORDS, DRUM_CHANNELS, LAST_ADDRESS, ONE, WORD
from emulator.besk.machine.mnemonics import CODES, STOP_CODE, TO_MR, code_of
from formats.errors import InputError
from formats.period.besk_orders import half_word
from formats.period.besk_program import FIRST_FREE, Block, Program

_DEFINITION = re.compile(r"([A-Za-z_]\w*)(?:=|\s+=\s)(.*)")  # but `load =0.5` is an order
_STATEMENT = re.compile(r"(?:([A-Za-z_]\w*):)?\s*(\S*)\s*(.*)")
_IN_BOTH_HALVES = 0x0010000100
_MOST_PASSES = 10


@frozen
class Assembly:
    program: Program
    symbols: Mapping[str, Fraction]
    blocks: Mapping[str, Block]  # in which each label stands
    listing: Mapping[str, list[str]]  # by source file

    def address(self, label: str) -> int:
        return int(self.symbols[label])


@define
class _Piece:
    """A block that is being filled."""

    address: int
    channel: int | None = None
    halves: list[int] = field(factory=list)
    labels: list[str] = field(factory=list)

    def block(self) -> Block:
        halves = [*self.halves, 0]
        pairs = zip(halves[::2], halves[1::2], strict=False)
        return Block(self.address, tuple(left << 20 | right for left, right in pairs), self.channel)


@define
class _SourcePass:
    """One reading of the source. A name that is yet to come has its value from the pass before."""

    earlier: Mapping[str, Fraction]
    symbols: dict[str, Fraction]
    pieces: list[_Piece] = field(factory=lambda: [_Piece(FIRST_FREE)])
    literals: list[str] = field(factory=list)  # that wait for a place
    pools: int = 0
    next_channel: int = 0
    start: int | None = None
    listed: list[str] = field(factory=list)
    problems: list[str] = field(factory=list)
    place: str = ""  # the file and the line

    @property
    def here(self) -> int:
        return self.pieces[-1].address + len(self.pieces[-1].halves)

    def complain(self, problem: str) -> None:
        """Note a problem and go on: it may be gone in the next pass, when more names are known."""
        self.problems.append(f"{self.place}: {problem}")

    def define(self, name: str, value: Fraction | int) -> None:
        if name in self.symbols or name in CODES:
            self.complain(f"the name {name} is already in use")
        self.symbols.setdefault(name, Fraction(value))

    def value_of(self, name: str) -> Fraction:
        if name not in self.symbols and name not in self.earlier:
            raise ValueError(f"{name} is not defined")
        return self.symbols[name] if name in self.symbols else self.earlier[name]

    def value(self, text: str) -> Fraction:
        try:
            return evaluate(text, self.value_of)
        except ValueError as error:
            self.complain(str(error))
            return Fraction(0)

    def whole(self, text: str, lowest: int, highest: int) -> int:
        value = self.value(text)
        if value.denominator != 1 or not lowest <= value <= highest:
            self.complain(f"{text} must be a whole number from {lowest} to {highest}")
            return lowest
        return int(value)

    def constant(self, text: str) -> int:
        """Return the word for =fraction, #integer or @address."""
        if text.startswith("#"):
            return self.whole(text[1:], -ONE, WORD) & WORD
        if text.startswith("@"):
            return self.whole(text[1:], -0x800, 0x7FF) * _IN_BOTH_HALVES & WORD
        count = round(self.value(text.removeprefix("=")) * ONE)
        if not -ONE <= count < ONE:
            self.complain(f"{text} does not lie between -1 and 1; scale it")
        return count & WORD

    def address(self, text: str) -> int:
        if not text.startswith(("=", "#", "@")):
            return self.whole(text or "0", 0, 0xFFF)
        if text not in self.literals:
            self.literals.append(text)
        return int(self.earlier.get(f"{self.pools} {text}", 0)) & 0xFFF

    def put(self, halves: list[int], text: str) -> None:
        digits = "".join(f"{half:05X}" for half in halves[:2])
        self.listed.append(f"{self.here:03X} {digits:10}  {text}".rstrip())
        self.pieces[-1].halves += halves
        if self.here > LAST_ADDRESS + 1:
            self.complain("the store of 512 words is full")

    def align(self, parity: int) -> None:
        if self.here % 2 != parity:
            self.put([half_word((self.here + 1) & 0xFFF, CODES["jump"])], "")

    def put_literals(self) -> None:
        for text in self.literals:
            self.align(0)
            self.define(f"{self.pools} {text}", self.here)
            self.put([*divmod(self.constant(text), 1 << 20)], f"{'':16}{text}")
        self.literals, self.pools = [], self.pools + 1

    def end_block(self) -> None:
        self.put_literals()
        if self.pieces[-1].channel is not None:
            self.next_channel += 2 * -(-len(self.pieces[-1].halves) // (2 * CHANNEL_WORDS))
        if self.next_channel > 2 * DRUM_CHANNELS:
            self.complain("the drum is full")

    def begin_block(self, address_text: str, overlay: str | None) -> None:
        self.end_block()
        address = self.whole(address_text, FIRST_FREE, LAST_ADDRESS)
        if address % 2:
            self.complain("a block must begin at an even address")
        self.pieces.append(_Piece(address, None if overlay is None else self.next_channel))
        if overlay is not None:
            self.define(overlay, self.next_channel)

    def directive(self, name: str, operand: str) -> bool:
        """Obey a line that makes no word of its own, and return whether it was one."""
        if name == "origin":
            self.begin_block(operand, None)
        elif name == "overlay":
            overlay, _, address = operand.partition(",")
            self.begin_block(address, overlay.strip())
        elif name == "start":
            self.start = self.whole(operand, 0, LAST_ADDRESS)
        elif name == "literals":
            self.put_literals()
            self.align(0)
        elif name == "odd":
            self.align(1)
        return name in ("origin", "overlay", "start", "literals", "odd", "")

    def halves(self, name: str, operand: str) -> list[int]:
        """Return the half-words that a line makes."""
        if name == "word":
            return [*divmod(self.constant(operand or "0"), 1 << 20)]
        if name == "half":
            return [self.whole(operand, 0, 0xFFFFF)]
        if name == "to_mr":
            return [TO_MR]
        if name == "call":  # AR takes this very word, whose left address tells where it lies
            here = self.here & 0xFFF
            return [half_word(here, CODES["load"]), half_word(self.address(operand), CODES["jump"])]
        if name == "return":
            return [half_word(0, CODES["jump"])]
        if name == "stop":
            address = self.address(operand) if operand else (self.here + 1) & 0xFFF
            if address % 2 == 0:
                self.complain("a stop needs an odd address")
            return [half_word(address, STOP_CODE)]
        if (code := code_of(name)) is None:
            self.complain(f"there is no order called {name!r}")
        return [half_word(self.address(operand), code or 0)]

    def read(self, line: str) -> None:
        statement = line.partition(";")[0].strip()
        if defined := _DEFINITION.fullmatch(statement):
            self.define(defined[1], self.value(defined[2]))
            statement = ""
        parts = _STATEMENT.fullmatch(statement)
        assert parts
        label, name, operand = parts.groups()
        is_directive = self.directive(name, operand)
        if name in ("word", "call", "return") or (name == "stop" and not operand):
            self.align(0)
        if label:
            self.define(label, self.here)
            self.pieces[-1].labels.append(label)
        if is_directive:
            self.listed.append(f"{'':16}{line}".rstrip())
            return
        if self.start is None and name != "word" and self.pieces[-1].channel is None:
            self.start = self.here
        self.put(self.halves(name, operand), line)


def assemble(
    sources: Mapping[str, str], given: Mapping[str, float | Fraction] | None = None
) -> Assembly:
    """Return the program in some texts, by their files' names. `given` defines names beforehand."""
    symbols: Mapping[str, Fraction] = {}
    for _ in range(_MOST_PASSES):
        done = _SourcePass(
            symbols, {name: Fraction(value) for name, value in (given or {}).items()}
        )
        listing: dict[str, list[str]] = {}
        for name, text in sources.items():
            done.listed = listing[name] = []
            for number, line in enumerate(text.splitlines(), 1):
                done.place = f"{name}, line {number}"
                done.read(line)
        done.end_block()
        if done.symbols == symbols:
            break
        symbols = done.symbols
    else:
        done.complain("some name depends on itself")
    if done.start is None:
        done.problems.append(f"{', '.join(sources)}: has no order to start from")
    if done.problems:
        raise InputError(done.problems[0])
    pieces = [piece for piece in done.pieces if piece.halves]
    blocks = [piece.block() for piece in pieces]
    by_label = {
        label: block for piece, block in zip(pieces, blocks, strict=True) for label in piece.labels
    }
    # An overlay passes through the store on its way to the drum, so those go first.
    blocks.sort(key=lambda block: block.channel is None)
    return Assembly(Program(tuple(blocks), done.start or 0), done.symbols, by_label, listing)
