"""Strategies for BESK's tapes and orders."""

from collections.abc import Sequence
from typing import Any

from hypothesis import strategies as st
from hypothesis.strategies import SearchStrategy

from emulator.tools.strategies.values import (
    check_bounds,
    choices,
    decimals,
    or_missing,
    randoms,
    times,
    tuples_of,
    whole_numbers,
)
from formats.period import besk_tape, besk_words
from formats.period.besk_machine_tapes import WIDTHS, MachineTape
from formats.period.besk_orders import ROWS, Order, Row
from formats.period.besk_program import FIRST_FREE, Block, Program
from formats.period.besk_tape.records import WORDS

_MOST_ITEMS = 200
_STORE_ADDRESSES = 0x400
_FARTHEST = 40 * 10**8  # a position at the grid's edge; larger ones overflow a record's check


def _stations() -> SearchStrategy[str]:
    """Draw a WMO number, which is punched as a number, or a name, which is spelt in UTF-8."""
    numbers = st.integers(0, 99_999).map("{:05}".format)
    endings = st.text("ABCXYZ019 -", max_size=15)
    return numbers | st.builds(str.__add__, st.sampled_from("SKÅÖ"), endings)


def _winds() -> SearchStrategy[tuple[float, float] | None]:
    return or_missing(st.tuples(decimals(0, 360, 1), decimals(0, 300, 2)))


def _reports() -> SearchStrategy[besk_tape.Report]:
    place = decimals(-90, 90, 2), decimals(-180, 180, 2)
    return st.builds(besk_tape.Report, _stations(), *place, decimals(4200, 6400, 1), _winds())


def _corrections() -> SearchStrategy[besk_tape.Correction]:
    """Draw a change of the height, the wind or both; or of neither, which removes the report."""
    heights = st.none() | decimals(4200, 6400, 1)
    changes = st.builds(besk_tape.Correction, _stations(), heights, _winds())
    return st.builds(besk_tape.Correction, _stations()) | changes


def besk_tapes(
    *,
    kinds: Sequence[str] = besk_words.KINDS,
    versions: Sequence[int] = (2, 1),
    items: tuple[int, int] = (0, 7),
) -> SearchStrategy[besk_tape.Tape]:
    """Draw a run's tapes: reports from anywhere, corrections, or fields that fill five digits."""
    check_bounds("items", items, 0, _MOST_ITEMS)

    @st.composite
    def tapes(draw: st.DrawFn, kind: str, version: int) -> besk_tape.Tape:
        listed: Sequence[Any] = ()
        if kind == "data":
            listed = draw(tuples_of(_reports(), items))
        if kind == "corrections":
            listed = draw(tuples_of(_corrections(), items))
        fields = {}
        for name in besk_tape.field_names(kind):
            counts = draw(randoms()).randint(0, 100_000, (besk_words.ROWS, besk_words.COLUMNS))
            counts[0, :2] = 0, 99_999
            fields[name] = counts / 10 ** besk_words.FIELD_PLACES[name]
        count = besk_words.ROWS * besk_words.COLUMNS if fields else len(listed)
        label = besk_tape.Label(kind, draw(st.sampled_from(besk_words.AREAS)), draw(times()), count)
        return besk_tape.Tape(label, version, list(listed), fields)

    return st.tuples(
        choices("kinds", kinds, besk_words.KINDS), choices("versions", versions, WORDS)
    ).flatmap(lambda chosen: tapes(*chosen))


def besk_machine_tapes(
    *, kinds: Sequence[str] = tuple(WIDTHS), records: tuple[int, int] = (0, 3)
) -> SearchStrategy[MachineTape]:
    """Draw the emulated BESK's decimal tapes, with any figures that their fields hold."""
    check_bounds("records", records, 0, besk_words.COLUMNS)

    def of_kind(kind: str) -> SearchStrategy[MachineTape]:
        largest = (min(10**width - 1, _FARTHEST) for width in WIDTHS[kind])
        record = st.tuples(*(whole_numbers(0, most) for most in largest))
        areas = st.sampled_from(besk_words.AREAS)
        return st.builds(
            MachineTape, st.just(kind), areas, st.booleans(), tuples_of(record, records)
        )

    return choices("kinds", kinds, WIDTHS).flatmap(of_kind)


def besk_programs(*, words: tuple[int, int] = (1, 40)) -> SearchStrategy[Program]:
    """Draw programs of any words: a block for the store, and often one for the drum before it."""
    check_bounds("words", words, 1, _MOST_ITEMS)
    addresses = st.integers(FIRST_FREE // 2, _STORE_ADDRESSES // 2 - words[1]).map(
        lambda word: 2 * word
    )
    contents = tuples_of(whole_numbers(0, 2**40 - 1), words)
    channels = st.integers(0, 240).map(lambda number: 2 * number)
    overlays = tuples_of(st.builds(Block, addresses, contents, channels), (0, 1))
    return st.builds(
        lambda on_drum, block: Program((*on_drum, block), block.address),
        overlays,
        st.builds(Block, addresses, contents, st.none()),
    )


def besk_orders(*, address: tuple[int, int] = (0, 0xFFF)) -> SearchStrategy[Order]:
    """Draw orders, with any operation and any of its three marks."""
    check_bounds("address", address, 0, 0xFFF)
    marks = st.booleans(), st.booleans(), st.booleans()
    return st.builds(Order, whole_numbers(*address), *marks, st.integers(0, 0x1F))


def besk_rows(*, rows: tuple[int, int] = (0, 40)) -> SearchStrategy[tuple[Row, ...]]:
    """Draw lengths of BESK's tape, of any digits and signs."""
    check_bounds("rows", rows, 0, 1000)
    return tuples_of(st.sampled_from(ROWS), rows)
