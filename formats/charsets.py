"""Finding the encoding in which a text was saved."""

import sys

# The library scores each encoding that fits by how unlike prose the result is. Coded reports and
# sky symbols are not prose, so the usual encodings get a head start. Latin-1 fits any bytes.
_HEAD_START = {"utf_8": 1, "cp1252": 0.5, "latin_1": 0.4}
_ENCODINGS = [*_HEAD_START, "utf_16", "utf_16_le", "utf_16_be", "utf_32"]


def encoding_of(data: bytes) -> str:
    """Return the likeliest encoding of a text."""
    from charset_normalizer import from_bytes

    matches = from_bytes(
        data, cp_isolation=_ENCODINGS, threshold=sys.maxsize, preemptive_behaviour=False
    )
    return min(matches, key=lambda match: match.chaos - _HEAD_START.get(match.encoding, 0)).encoding


def decode(data: bytes) -> str:
    """Return the text, without any byte-order mark."""
    return data.decode(encoding_of(data)).removeprefix("\ufeff")
