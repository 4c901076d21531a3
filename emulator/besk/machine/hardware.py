"""BESK's registers, store, drum and devices. A word is an unsigned integer of 40 bits."""

from collections.abc import Sequence

from attrs import define, field

from formats.errors import InputError
from formats.period.besk_orders import ROWS

WORD = (1 << 40) - 1
ONE = 1 << 39  # as a count of the last bit. As a word, it is the sign, and stands for -1
TWO = 2 * ONE
STORE_WORDS, DRUM_CHANNELS, CHANNEL_WORDS = 512, 256, 32
LAST_ADDRESS = 2 * STORE_WORDS - 1  # addresses count half-words
TWO_IN_EACH_ADDRESS = 0x0020000200
PERMANENT_WORDS = (TWO_IN_EACH_ADDRESS, 0x0010000100, 0x8000000001, 0x0000000839)
REGISTERS = {"ar": WORD, "mr": WORD, "spill": 1, "kr": LAST_ADDRESS}  # with the most each holds

PUNCH_US = 1_000_000 // 145
_CHARACTERS = [row.character.encode() for row in ROWS]


class MachineError(InputError):
    """The machine has halted, and cannot go on."""


class TapeEnded(Exception):
    """The reader has run out, and the machine waits for the operator."""


def signed(word: int) -> int:
    """Return a word's value, as a count of 2**-39."""
    return word if word < ONE else word - TWO


def _new_store() -> list[int]:
    return [*PERMANENT_WORDS, *[0] * (STORE_WORDS - len(PERMANENT_WORDS))]


def _new_drum() -> list[list[int]]:
    return [[0] * CHANNEL_WORDS for _ in range(DRUM_CHANNELS)]


@define(eq=False, repr=False)
class Hardware:
    ar: int = 0
    mr: int = 0
    spill: int = 0
    bit_40: int = 0  # the place below AR's last
    kr: int = 0
    store: list[int] = field(factory=_new_store)
    drum: list[list[int]] = field(factory=_new_drum)
    channels_written: set[int] = field(factory=set)
    # For each word of the store, the word of the drum that was last copied to it. BESK kept no such
    # record; it tells us which overlay is loaded.
    fetched_from: list[int | None] = field(factory=lambda: [None] * STORE_WORDS, kw_only=True)
    microseconds: int = 0

    tape: bytes = b""  # in the reader
    rows_read: int = 0
    punching: bool = False  # the console's output switch
    paper: bytearray = field(factory=bytearray)  # in the typewriter
    punched: bytearray = field(factory=bytearray)
    plotted: list[int] = field(factory=list)
    typed_us: list[int] = field(factory=list, kw_only=True)  # the clock as each character began

    # A channel takes one turn of the drum, and on average half a turn's wait.
    drum_ms: float = field(default=30, kw_only=True)
    typewriter_cps: float = field(default=12, kw_only=True)
    reader_rows_s: float = field(default=400, kw_only=True)

    @property
    def typed(self) -> str:
        return self.paper.decode()

    def accumulate(self, exact: int) -> None:
        """Put a sum in AR, and set spill by whether it fits."""
        self.ar = exact & WORD
        self.spill = 0 if -ONE <= exact < ONE else 1

    def read_rows(self, count: int, values: Sequence[int | None]) -> int:
        """Read so many rows that have a value, and return them as the digits of one number."""
        number, place = 0, self.rows_read
        while count:
            if place == len(self.tape):
                raise TapeEnded
            value = values[self.tape[place]]
            place += 1
            if value is not None:
                number, count = 16 * number + value, count - 1
        self.microseconds += (place - self.rows_read) * round(1e6 / self.reader_rows_s)
        self.rows_read = place
        return number

    def output(self, holes: int) -> None:
        if self.punching:
            self.punched.append(holes)
            self.microseconds += PUNCH_US
        else:
            self.paper += _CHARACTERS[holes]
            self.typed_us.append(self.microseconds)
            self.microseconds += round(1e6 / self.typewriter_cps)

    def select_channel(self) -> int:
        """Wait for the channel that bits 20 to 31 of MR name, and return its place on the drum."""
        number = self.mr >> 8 & 0xFFF  # channels have even numbers
        if number % 2 or number >= 2 * DRUM_CHANNELS:
            raise MachineError(f"the drum has no channel {number:03X}")
        self.microseconds += round(1000 * self.drum_ms)
        return number // 2
