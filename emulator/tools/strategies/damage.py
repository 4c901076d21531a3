"""Strategies that spoil a record's bytes."""

import re
from collections.abc import Sequence

from hypothesis import strategies as st
from hypothesis.strategies import SearchStrategy

from emulator.tools.strategies.values import anywhere, check_bounds, choices
from formats.errors import InputError
from formats.period import baudot

FAULTS = ("hole", "skipped", "doubled", "torn", "channel")


def _with_fault(rows: bytes, fault: str, place: int, hole: int) -> bytes:
    before, row, after = rows[:place], rows[place : place + 1], rows[place + 1 :]
    match fault:
        case "hole":  # one is missed, or is seen where there is none
            return before + bytes(holes ^ 1 << hole for holes in row) + after
        case "skipped":
            return before + after
        case "doubled":
            return before + row + row + after
        case "torn":
            return before
        case _:  # one of the five sensors fails, and stays dark
            return before + bytes(holes & ~(1 << hole) for holes in row + after)


def misread(
    tape: bytes, *, faults: Sequence[str] = FAULTS, count: tuple[int, int] = (1, 1)
) -> SearchStrategy[bytes]:
    """Draw a five-hole tape as a faulty reader would give it, and never as it was."""
    check_bounds("count", count, 1, 100)
    if not isinstance(tape, bytes) or not any(tape):
        raise InputError("`tape` takes the bytes of a tape that has some holes")
    baudot.check_rows(tape, "`tape`")

    def with_faults(drawn: list[tuple[str, int, int]]) -> bytes:
        rows = tape
        for fault, place, hole in drawn:
            rows = _with_fault(rows, fault, place, hole)
        return rows

    one_fault = st.tuples(
        choices("faults", faults, FAULTS), st.integers(0, len(tape) - 1), st.integers(0, 4)
    )
    several = st.lists(one_fault, min_size=count[0], max_size=count[1])
    return several.map(with_faults).filter(lambda rows: rows != tape)


def damaged(data: bytes) -> SearchStrategy[bytes]:
    """Draw any file's bytes with a figure changed, or with pieces lost, added or replaced."""
    if not isinstance(data, bytes):
        raise InputError(f"`data` takes bytes, not {type(data).__name__}")
    junk = (
        st.binary(max_size=6)
        | st.text('0123456789-,;./"\n =MTe', max_size=6).map(str.encode)
        | st.sampled_from([b"nan", b"inf", b"1e999", b"99999999999", b"\x1f", b"\xff\xfe"])
    )
    places = st.integers(0, min(150, len(data))) | anywhere(range(len(data) + 1))
    splices = st.tuples(places, st.sampled_from([0, 1, 1, 2, 5, len(data)]), junk)
    figures = [found.start() for found in re.finditer(rb"\d", data)] or [0]
    slips = st.tuples(anywhere(figures), st.just(1), anywhere([b"%d" % n for n in range(10)]))
    endings = st.tuples(st.just(len(data)), st.just(0), st.sampled_from([b"\0", b"\n"]))

    def spliced(edits: Sequence[tuple[int, int, bytes]]) -> bytes:
        result = data
        for place, length, piece in edits:
            result = result[:place] + piece + result[place + length :]
        return result

    edits = st.lists(splices, min_size=1, max_size=3) | st.tuples(slips) | st.tuples(endings)
    return edits.map(spliced).filter(lambda result: result != data)
