"""One 63 by 63 field in 60-bit words, after NCAR's archive of the Navy's analyses.

The label's fields and widths are NCAR's. The century, the minute, the variables' codes, the mark
for a missing value and the checksum's rule are ours (docs/formats.md).
"""

import math
from typing import Any

import numpy as np
from attrs import asdict, field, fields_dict, frozen
from construct import BitsInteger, Bytes, ExprAdapter, Padding, Struct, Transformed
from numpy.typing import NDArray

from formats.arrays import Bools, Floats, Ints
from formats.errors import InputError

SHAPE = 63, 63
POINTS = math.prod(SHAPE)
WORD_BITS = 60
WORDS = 2 + 1 + 1059 + 1  # label, base value, packed values, checksum
RECORD_BYTES = -(-WORDS * WORD_BITS // 8)
BIAS = 1 << 15
MISSING = 0
_ALL_ONES = (1 << WORD_BITS) - 1
_SUMMED_BYTES = (WORDS - 1) * WORD_BITS // 8
_FINEST_SCALE = -900
_RECORDS_IN_CACHE = 16

Records = NDArray[np.uint8]  # (record, byte)


@frozen
class Label:
    century: int
    year: int
    month: int
    day: int
    hour: int
    minute: int
    level: int  # 1023 less the pressure in mb
    variable: int
    status: int = 0
    format: int = 3  # northern 63 by 63
    forecast: int = 0
    physical_record: int = 0
    source: int = 3  # the Navy


@frozen
class Field:
    """A field as it is stored. Each value is base + (packed - bias) × 2^(scale - bias)."""

    label: Label
    base: float
    scale: int
    packed: NDArray[np.uint16] = field(eq=lambda packed: packed.astype(int).tobytes())
    bias: int = BIAS

    @classmethod
    def of(cls, label: Label, values: Floats) -> "Field":
        """Return the values packed at the finest scale that holds their range. NaN is missing."""
        present = values[np.isfinite(values)]
        low, high = (present.min() / 2, present.max() / 2) if present.size else (0.0, 0.0)
        needed = max((high - low) / (BIAS - 2), abs(high + low) / 2**47, 2.0**_FINEST_SCALE)
        scale = math.frexp(needed)[1]
        base = round((high + low) / 2.0**scale)
        packed = np.where(np.isfinite(values), np.round(values / 2.0**scale) - base + BIAS, MISSING)
        return cls(label, base * 2.0**scale, scale + BIAS, packed.astype(np.uint16))

    @property
    def unit(self) -> float:
        """The step between two packed values."""
        return 2.0 ** (self.scale - self.bias)

    @property
    def values(self) -> Floats:
        unpacked = self.base + (self.packed.astype(float) - self.bias) * self.unit
        return np.where(self.packed == MISSING, np.nan, unpacked)


def to_cdc_float(value: float) -> int:
    """Return a CDC word: sign, exponent plus 2000 octal and 48-bit integer, in ones' complement."""
    fraction, power = math.frexp(abs(value))
    exponent = power - 48
    word = ((0o2000 if exponent >= 0 else 0o1777) + exponent) << 48 | int(fraction * 2**48)
    return 0 if value == 0 else word if value > 0 else word ^ _ALL_ONES


def from_cdc_float(word: int) -> float:
    negative = word >> 59
    biased, coefficient = divmod(word ^ (_ALL_ONES * negative), 1 << 48)
    exponent = biased - (0o2000 if biased >= 0o2000 else 0o1777)
    return (-1.0 if negative else 1.0) * coefficient * 2.0 ** min(exponent, 975)


def _bits(data: bytes) -> bytes:
    return np.unpackbits(np.frombuffer(data, np.uint8)).tobytes()


def _octets(bits: bytes) -> bytes:
    return np.packbits(np.frombuffer(bits, np.uint8)).tobytes()


_WIDTHS = {
    "format": 6,
    "year": 7,
    "month": 4,
    "day": 5,
    "hour": 5,
    "level": 10,
    "variable": 9,
    "forecast": 9,
    "century": 10,
    "physical_record": 2,
    "source": 6,
    "status": 5,
    "bias": 16,
    "scale": 16,
    "minute": 10,
}
LABEL_WIDTHS = {name: _WIDTHS[name] for name in fields_dict(Label)}
_WORDS = Struct(
    *(name / BitsInteger(width) for name, width in _WIDTHS.items()),
    "base"
    / ExprAdapter(
        BitsInteger(WORD_BITS),
        lambda word, _: from_cdc_float(word),
        lambda value, _: to_cdc_float(value),
    ),
    "packed"
    / ExprAdapter(
        Bytes(16 * POINTS),
        lambda bits, _: np.frombuffer(_octets(bits), ">u2").reshape(SHAPE),
        lambda packed, _: _bits(packed.astype(">u2").tobytes()),
    ),
    Padding(-16 * POINTS % WORD_BITS),
    "checksum" / BitsInteger(WORD_BITS),
    Padding(4),  # to the end of the byte
)
LAYOUT = Transformed(_WORDS, _bits, RECORD_BYTES, _octets, RECORD_BYTES)
_STARTS = dict(
    zip(
        (part.name for part in _WORDS.subcons),
        np.cumsum([0, *(part.sizeof() for part in _WORDS.subcons)]).tolist(),
        strict=False,
    )
)


def checksums(records: Records) -> list[int]:
    """Return the sum of each record's words but the last, with an end-around carry."""
    # Fifteen bytes are two words, so the bytes may be added in fifteen columns first.
    partial = records[:, :_SUMMED_BYTES].reshape(-1, 9, 59 * 15).sum(axis=1, dtype=np.uint16)
    columns = partial.reshape(-1, 59, 15).sum(axis=1).astype(object)
    return [
        int(total) % _ALL_ONES for total in columns @ [256**place for place in range(14, -1, -1)]
    ]


def are_whole(records: Records) -> Bools:
    stored = records[:, _SUMMED_BYTES:].copy().view(">u8")[:, 0]
    return np.asarray(stored == np.array(checksums(records), np.uint64) << np.uint64(4))


def build(stored: Field) -> bytes:
    draft = LAYOUT.build(asdict(stored.label) | asdict(stored, recurse=False) | {"checksum": 0})
    checksum = checksums(np.frombuffer(draft, np.uint8)[None])[0]
    return bytes(draft[:_SUMMED_BYTES] + (checksum << 4).to_bytes(8))


def parse(record: bytes, name: str = "field") -> Field:
    if len(record) != RECORD_BYTES:
        raise InputError(f"a field is {RECORD_BYTES} bytes, not {len(record)}", file=name)
    if not are_whole(np.frombuffer(record, np.uint8)[None])[0]:
        raise InputError("its checksum is wrong", file=name)
    found: Any = LAYOUT.parse(record)
    label = Label(**{part: found[part] for part in LABEL_WIDTHS})
    return Field(label, found.base, found.scale, found.packed.astype(np.uint16), found.bias)


def _bits_named(records: Records, name: str) -> Ints:
    """Return a named field of the first three words, for many records at once."""
    width = _WIDTHS.get(name, WORD_BITS)
    bits = np.unpackbits(records[:, :23], axis=1)[:, _STARTS[name] : _STARTS[name] + width]
    return np.asarray(bits @ (1 << np.arange(width - 1, -1, -1, dtype=np.int64)))


def values_of(records: Records) -> Floats:
    """Return `Field.values` for many records at once: a search reads thousands."""
    start, skipped = divmod(_STARTS["packed"], 8)
    bias = _bits_named(records, "bias")
    unit = np.ldexp(1.0, np.clip(_bits_named(records, "scale") - bias, -1022, 1007))
    base = np.array([from_cdc_float(word) for word in _bits_named(records, "base").tolist()])
    offset, values = base - bias * unit, np.empty((len(records), POINTS))
    for first in range(0, len(records), _RECORDS_IN_CACHE):
        part = slice(first, first + _RECORDS_IN_CACHE)
        pairs = records[part, start : start + 2 * POINTS + 2].copy().view(">u2").astype(np.uint16)
        packed = (pairs[:, :-1] << skipped) | (pairs[:, 1:] >> (16 - skipped))
        np.multiply(packed, unit[part, None], out=values[part])
        values[part] += offset[part, None]
        np.copyto(values[part], np.nan, where=packed == MISSING)
    return np.reshape(values, (-1, *SHAPE))
