"""A program's tape. It loads itself: the machine obeys each pair of orders as it is read.

    aaa39 0070C, and a word    puts the word at aaa
    00A68 0070C                takes the word at 00A into MR, as the number of a channel
    aaa3F 0070C                copies the 32 words from aaa to that channel
    aaa0C 00000                starts the program

The first two words to be put at 00A are the tape's label, and the sum of all that follows.
"""

from collections.abc import Iterator

from attrs import evolve, frozen
from construct import Bytes, ExprAdapter, GreedyRange

from formats.errors import InputError
from formats.files import File
from formats.period.besk_machine_tapes import (
    VERSION,
    as_rows,
    checked_label,
    digits_of,
    kind_of,
    label_digits,
)
from formats.period.besk_orders import LOADER, check_whole, half_word
from formats.period.besk_words import WORD
from formats.period.rows import Context, RecordRows, whole_record

_SCRATCH, FIRST_FREE = 0x00A, 0x00C
_READ, _LOAD_MR, _TO_DRUM, _JUMP = 0x39, 0x68, 0x3F, 0x0C
_CHANNEL_WORDS, _CHANNELS, _ADDRESSES = 32, 256, 0x400

HEX_WORD = ExprAdapter(
    Bytes(WORD),
    lambda digits, _: int(digits.hex()[1::2], 16),
    lambda word, _: bytes(int(figure, 16) for figure in f"{word:010X}"),
)


@frozen
class Block:
    address: int
    words: tuple[int, ...]
    channel: int | None = None  # where on the drum it begins, if it is an overlay


@frozen
class Program:
    blocks: tuple[Block, ...]
    start: int


def _pair(address: int, code: int) -> int:
    return half_word(address, code) << 20 | half_word(LOADER, _JUMP)


def _loading(block: Block) -> Iterator[int]:
    for place, word in enumerate(block.words):
        yield from (_pair(block.address + 2 * place, _READ), word)
    if block.channel is not None:
        for count, place in enumerate(range(0, len(block.words), _CHANNEL_WORDS)):
            yield from (_pair(_SCRATCH, _READ), half_word(block.channel + 2 * count, 0))
            yield from (_pair(_SCRATCH, _LOAD_MR), _pair(block.address + 2 * place, _TO_DRUM))


def _sum(words: list[int]) -> int:
    return sum(words) % (1 << 40)


def _check(block: Block) -> None:
    """Refuse a block that the machine would put somewhere else."""
    if not isinstance(block, Block) or not isinstance(block.words, tuple | list):
        raise InputError("`blocks` takes Blocks, each with a tuple of words")
    size = len(block.words)
    check_whole("address", block.address, _ADDRESSES - 2 * size, FIRST_FREE)
    if block.channel is not None:
        check_whole("channel", block.channel, 2 * (_CHANNELS + -size // _CHANNEL_WORDS))
    if block.address % 2 or (block.channel or 0) % 2:
        raise InputError("a block's `address` and `channel` must be even")
    for word in block.words:
        check_whole("words", word, (1 << 40) - 1)


def build(program: Program) -> bytes:
    check_whole("start", program.start, _ADDRESSES - 1)
    for block in program.blocks:
        _check(block)
    return _rows(program)


def _rows(program: Program) -> bytes:
    words = [word for block in program.blocks for word in _loading(block)]
    words.append(half_word(program.start, _JUMP) << 20)
    label, to_scratch = HEX_WORD.parse(label_digits("program")), _pair(_SCRATCH, _READ)
    return as_rows(map(HEX_WORD.build, [to_scratch, label, to_scratch, _sum(words), *words]))


def parse(rows: bytes, name: str) -> Program:
    digits = digits_of(rows)
    checked_label(digits[WORD:], name)
    words = list(GreedyRange(HEX_WORD).parse(digits))[4:]
    blocks: list[Block] = []
    for pair, word in zip(words[:-1:2], words[1::2], strict=False):
        address, last = pair >> 28, blocks[-1] if blocks else None
        is_open = last is not None and last.channel is None
        if address != _SCRATCH:
            if last and is_open and address == last.address + 2 * len(last.words):
                blocks[-1] = evolve(last, words=(*last.words, word))
            else:
                blocks.append(Block(address, (word,)))
        elif last and is_open:
            blocks[-1] = evolve(last, channel=word >> 8 & 0xFFF)
    program = Program(tuple(blocks), words[-1] >> 28 if words else 0)
    if digits_of(_rows(program)) != digits:
        raise InputError("the program's tape is spoiled: it fails its check", file=name)
    return program


def is_tape(head: bytes) -> bool:
    return kind_of(head) == "program"


def decode(file: File, context: Context) -> RecordRows:
    """Return the program as lines of source."""
    lines = context.disassemble(parse(whole_record(file), str(file)))
    about = {"kind": "program", "version": VERSION}
    records = [{"line": line} for line in lines]
    return RecordRows("besk_machine_tape", "A program for the emulated BESK", about, records)
