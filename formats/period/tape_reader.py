"""Five-hole paper tape, as it comes off a reader. A byte is a row of holes."""

import io
from typing import IO

from formats import limits
from formats.files import File

FIFTH_HOLE = 0x10
BLANK, RUB_OUT = 0x00, 0x1F  # no holes, and all five
UNPUNCHED = bytes([BLANK, RUB_OUT])


def start_of(file: File) -> bytes:
    """Return the file's first bytes; for a tape, those after its leader, however long that is."""
    head = file.head()
    if head and len(head.lstrip(UNPUNCHED)) < min(len(head) // 2, 1000):
        return file.head(limits.PERIOD_RECORD_BYTES).lstrip(UNPUNCHED)
    return head


def looks_punched(rows: bytes) -> bool:
    start = rows.lstrip(UNPUNCHED)[:40]
    return len(set(start)) > 4 and max(start) <= RUB_OUT


class Digits(io.RawIOBase):
    """BESK's reader. It passes on digits, skips signs, and never reads ahead."""

    def __init__(self, tape: IO[bytes]) -> None:
        self._tape = tape
        self.row = tape.tell()
        self.fault = ""
        self.skips_rub_outs = True  # unless the tape uses that row as the digit F
        self.last_rows: list[int] = []  # of the digits last read, counted from 1

    def read(self, size: int | None = -1) -> bytes:
        digits = bytearray()
        self.last_rows = []
        while len(digits) < (size or 0):
            self._take((size or 0) - len(digits), digits)
        return bytes(digits)

    def read_through(self, last_digit: int, word: int) -> bytes:
        """Return whole words, as far as the first that holds the given digit."""
        digits = bytearray()
        self.last_rows = []
        while last_digit not in digits[-word:]:
            self._take(word - len(digits) % word, digits)
        return bytes(digits)

    def _take(self, count: int, digits: bytearray) -> None:
        if not (rows := self._tape.read(count)):
            self.fault = "the tape is torn: it ends before its last word"
            raise EOFError
        for row in rows:
            self.row += 1
            if row > RUB_OUT:
                self.fault = f"an impossible row ({row:#04x}): the tape has only five holes"
                raise EOFError
            if row & FIFTH_HOLE and not (row == RUB_OUT and self.skips_rub_outs):
                digits.append(row ^ FIFTH_HOLE)
                self.last_rows.append(self.row)

    def tell(self) -> int:
        return self.row
