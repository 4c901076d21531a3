"""The five-unit teletype code, with the weather circuits', ITA2's or American figures."""

import re
from typing import Any

from construct import Const, ExprAdapter, GreedyBytes, Struct

from formats.errors import InputError, option, warn
from formats.period.tape_reader import BLANK, UNPUNCHED, looks_punched

# By code. On weather machines the figures case had arrows and sky symbols for most punctuation,
# and the minus sign lay on the blank key. An ordinary teleprinter, in ITA2, ignores that key.
LETTERS = "\0E\nA SIU\rDRJNFCKTZLWHYPQOBG\0MXV\0"
FIGURES = {
    "weather": "-3\n↑ \a87\r↗4↙⦷→○←5+↖2↓6019⊕↘\0./⦶\0",
    "ita2": "\0003\n- '87\r\x054\a,\0:(5+)2\0006019?\0\0./=\0",
    "us": "\0003\n- \a87\r$4',!:(5\")2#6019?&\0./;\0",
}
CODES = tuple(FIGURES)
SPACE, FIGS, LTRS = 4, 27, 31
OPENING, CLOSING = "ZCZC", "NNNN"
_LEADER = bytes([LTRS] * 12)
_LINE_END = "\r\r\n"  # the second return gave the carriage time to get back
_PAGE_FEED = "\n" * 7  # with the line's own, eight before NNNN
# What takes the place of a sign that the code lacks. Each keeps its column, and none is a minus.
_NEAREST = {**dict.fromkeys(",;:='\"_`", " "), "*": "X", "\t": " "}
_OTHERWISE = "/"


def _to_rows(text: str, context: Any) -> bytes:
    figures = FIGURES[context._params.code]
    typed = text.replace("\n", _LINE_END).replace(f"\n{CLOSING}\r\r\n", f"\n{_PAGE_FEED}{CLOSING}")
    rows, case = bytearray(), LETTERS
    for character in typed:
        if character not in case:
            case = figures if case == LETTERS else LETTERS
            rows.append(LTRS if case == LETTERS else FIGS)
        if character not in case or character == "\0":
            raise ValueError(f"the code has no {character!r}")
        rows.append(case.index(character))
        if character in " \n" and case == figures:
            # Some printers fell back to letters after a space and some did not; this suits both.
            rows.append(LTRS)
            case = LETTERS
    return bytes(rows) + _LEADER


def printed(rows: bytes, code: str = "weather") -> list[str]:
    """Return what each row types, which is "" for a shift or a blank."""
    characters, case, shifts = [], LETTERS, {FIGS: FIGURES[code], LTRS: LETTERS}
    for row in rows:
        case = shifts.get(row, case)
        characters.append(case[row].replace("\0", ""))
    return characters


def _from_rows(rows: bytes, context: Any) -> str:
    typed = "".join(printed(rows.rstrip(UNPUNCHED), context._params.code)).replace("\r", "")
    return typed.replace(f"\n{_PAGE_FEED}{CLOSING}", f"\n{CLOSING}\n")


LAYOUT = Struct(Const(_LEADER), "text" / ExprAdapter(GreedyBytes, _from_rows, _to_rows))


def has_opening(head: bytes) -> bool:
    start = head.lstrip(UNPUNCHED)[:40]
    return max(start, default=32) <= LTRS and OPENING in "".join(printed(start))


def is_tape(head: bytes) -> bool:
    """Return whether the rows are punched tape. BESK's tapes pass too, so test for those first."""
    return has_opening(head) or looks_punched(head)


def in_code(text: str, code: str) -> tuple[str, list[str]]:
    """Return the text with the nearest sign for each that the code lacks, and those it lacked."""
    lacking = sorted(set(text) - set(LETTERS + FIGURES[code]) | set(text) & {"\0"})
    changes = {sign: _NEAREST.get(sign, _OTHERWISE) for sign in lacking}
    return text.translate(str.maketrans(changes)), lacking


def build(text: str, code: str = "weather") -> bytes:
    return bytes(LAYOUT.build({"text": text}, code=code))


def check_rows(rows: bytes, name: str) -> None:
    for number, row in enumerate(rows, 1):
        if row > LTRS:
            raise InputError(
                f"row {number}: an impossible row ({row:#04x}): the tape has only five holes",
                file=name,
            )


def parse(rows: bytes, name: str = "tape", code: str = "weather") -> str:
    check_rows(rows, name)
    return str(LAYOUT.parse(_LEADER + rows, code=code).text)  # a leader may have been torn off


def unshifted(rows: bytes) -> bytes:
    """Return the rows as a machine takes them that falls back to letters after a space."""
    return rows.replace(bytes([SPACE]), bytes([SPACE, LTRS]))


def check_tape(rows: bytes, name: str) -> None:
    """Refuse a tape that is torn or was put in wrongly, and warn of one that is in doubt."""
    text = parse(rows, name).strip()
    if not text.endswith(CLOSING):
        if rows.rstrip(UNPUNCHED).endswith(bytes(map(LETTERS.index, reversed(OPENING)))):
            raise InputError("ends with CZCZ; the tape may have been read from its end", file=name)
        # Turned over, NNNN reads IIII, and CR CR LF reads LF LF CR. ZCZC reads the same.
        line_ends = re.findall(rb"[\x02\x08]+", rows)
        if text.endswith("IIII") or line_ends.count(b"\x02\x02\x08") > len(line_ends) / 2:
            raise InputError(
                "the tape may be upside down: each row's holes seem reversed", file=name
            )
        if OPENING in text:
            raise InputError(f"row {len(rows)}: the tape is torn: it ends before NNNN", file=name)
        warn(f"{name}: has neither ZCZC nor NNNN, so nothing shows whether it is whole")
    if parse(unshifted(rows), name).strip() != text:
        warn(
            f"{name}: a machine that unshifts on a space would read this tape differently; "
            f"to read it that way, give {option('unshift_on_space')}"
        )


def readings(rows: bytes, name: str) -> dict[str, str]:
    """Return each different text that the tape may hold, with the first code that gives it."""
    # Only a weather machine shifts to figures for one blank, its minus. Other blanks may be gaps.
    has_minus = re.search(b"%c%c[^%c]" % (FIGS, BLANK, BLANK), rows)
    codes: dict[str, str] = {}
    for code in ["weather"] if has_minus else CODES:
        codes.setdefault(parse(rows, name, code), code)
    return codes
