"""Strategies for FNWC's packed fields, and for banks of them."""

import datetime as dt

import numpy as np
from hypothesis import strategies as st
from hypothesis.strategies import SearchStrategy

from emulator.tools.strategies.values import check_bounds, randoms, times
from formats.arrays import Floats
from formats.period import bank
from formats.period.bank import DataBank, Entry
from formats.period.packed_field import LABEL_WIDTHS, SHAPE, Field, Label

# Level; like a chart; negative; vast; minute; and just under and just over the most that 16 bits
# hold at one scale, where an overflow would show.
_SPANS = [
    (1013.2, 1013.2),
    (4900, 5900),
    (-310, 45),
    (-1e300, 1e300),
    (0, 1e-300),
    (0.49, 0.49 + 65_531.9),
    (0.49, 0.49 + 65_535),
]


def packed_labels() -> SearchStrategy[Label]:
    """Draw labels. Each part is anything that its bits hold, and often all ones."""
    parts = {
        name: st.integers(0, 2**width - 1) | st.just(2**width - 1)
        for name, width in LABEL_WIDTHS.items()
    }
    return st.builds(Label, **parts)


@st.composite
def packed_values(draw: st.DrawFn, span: tuple[float, float] | None = None) -> Floats:
    """Draw 63 by 63 values, with none, some or all of them missing (NaN)."""
    lowest, highest = span or draw(st.sampled_from(_SPANS))
    share_missing, random = draw(st.sampled_from([0, 0.1, 0, 0.1, 1])), draw(randoms())
    values = random.uniform(lowest, highest, SHAPE)
    values[0, :2] = lowest, highest
    return np.where(random.rand(*SHAPE) < share_missing, np.nan, values)


def packed_fields(*, values: tuple[float, float] | None = None) -> SearchStrategy[Field]:
    """Draw packed fields: level, vast, minute, filling all 16 bits, and with values missing."""
    if values is not None:
        check_bounds("values", values, -1e300, 1e300)
    return st.builds(Field.of, packed_labels(), packed_values(values))


@st.composite
def _entries(draw: st.DrawFn, time: dt.datetime) -> Entry:
    z500 = Field.of(bank.label_of("z500", time, True), draw(packed_values((4900, 5900))))
    slp = Field.of(bank.label_of("slp", time, True), draw(packed_values((950, 1050))))
    name = draw(st.text("abcÅ019.-", max_size=20))
    return Entry(time, (name, name), z500, slp)


def data_banks(*, entries: tuple[int, int] = (0, 3)) -> SearchStrategy[DataBank]:
    """Draw small data banks, whose entries are in order of time and may lack values."""
    check_bounds("entries", entries, 0, 100)

    @st.composite
    def banks(draw: st.DrawFn) -> DataBank:
        drawn = draw(st.sets(times(), min_size=entries[0], max_size=entries[1]))
        covered = np.ones(SHAPE, bool)
        covered[: draw(st.integers(0, SHAPE[0] - 1))] = False
        return DataBank(covered, tuple(draw(_entries(time)) for time in sorted(drawn)), True)

    return banks()
