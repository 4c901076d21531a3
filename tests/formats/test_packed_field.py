import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from emulator.tools.strategies.bank import packed_labels, packed_values
from emulator.tools.strategies.values import randoms
from formats.errors import InputError
from formats.period import packed_field
from formats.period.packed_field import RECORD_BYTES, SHAPE, Field, Label
from tests.reaching import reached, reaches

BATCH = packed_field._RECORDS_IN_CACHE
LABEL = Label(19, 71, 12, 20, 12, 0, 523, 1)


def packed(label, values):
    return packed_field.build(Field.of(label, values))


RECORD = packed(LABEL, np.linspace(4900, 5900, 3969).reshape(SHAPE))


@given(packed_labels())
def test_a_label_survives_exactly(label):
    assert packed_field.parse(packed(label, np.zeros(SHAPE))).label == label


@reaches("level", "some missing", "all missing", "below 0", "all 16 bits", "just too wide", "vast")
@settings(max_examples=80)
@given(packed_values())
def test_a_field_survives_to_half_a_unit(field):
    stored = packed_field.parse(packed(LABEL, field))
    values, unit = stored.values, stored.unit
    np.testing.assert_allclose(values, field, rtol=0, atol=unit / 2)

    present = field[np.isfinite(field)]
    reached("some missing", 0 < present.size < field.size)
    reached("all missing", not present.size)
    if present.size:
        span, size = np.ptp(present), np.abs(present).max()
        reached("level", span == 0)
        reached("below 0", present.mean() < 0)
        reached("all 16 bits", span / unit > 65_000)
        reached("just too wide", 32_766 < span / unit < 32_768)
        reached("vast", size > 1e299)
        assert unit <= max(span / 32766, size / 2**45, 1e-270)


@pytest.mark.parametrize("count", [1, BATCH, BATCH + 1])
@settings(max_examples=4)
@given(st.data())
def test_many_records_at_once_give_what_each_does(count, drawing):
    records = [packed(LABEL, drawing.draw(packed_values())) for _ in range(count)]
    together = packed_field.values_of(np.array([list(record) for record in records], np.uint8))
    np.testing.assert_equal(together, [packed_field.parse(record).values for record in records])


@pytest.mark.parametrize(
    "bits",
    [(0, 120), (120, 180), (180, 63_684), (63_684, 63_720), (63_720, 63_780), (63_780, 63_784)],
    ids=["label", "base", "values", "filling", "checksum", "last half byte"],
)
@settings(max_examples=10)
@given(randoms())
def test_one_flipped_bit_is_caught(bits, random):
    flipped = np.unpackbits(np.frombuffer(RECORD, np.uint8))
    flipped[random.randint(*bits)] ^= 1
    with pytest.raises(InputError, match="checksum"):
        packed_field.parse(np.packbits(flipped).tobytes())


def test_the_words_are_ncars():
    bits = f"{int.from_bytes(RECORD):0{RECORD_BYTES * 8}b}"
    words = [int(bits[start : start + 60], 2) for start in range(0, 1063 * 60, 60)]
    assert sum(words[:-1]) % (2**60 - 1) == words[-1]
    places = (0, 6), (6, 7), (13, 4), (17, 5), (22, 5), (27, 10), (55, 10), (67, 6)
    assert [int(bits[start : start + width], 2) for start, width in places] == [
        3,
        71,
        12,
        20,
        12,
        523,
        19,
        3,
    ]


def test_one_as_a_cdc_float():
    assert packed_field.to_cdc_float(1.0) == 0o1720_4000_0000_0000_0000
    assert packed_field.to_cdc_float(-1.0) == 0o6057_3777_7777_7777_7777
