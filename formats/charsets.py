"""Finding the encoding in which a text was saved."""

import re
import sys

_NARROW = ["utf_8", "cp1252", "latin_1"]  # any bytes at all fit the last
_WIDE = ["utf_16", "utf_16_le", "utf_16_be", "utf_32", "latin_1"]  # these pad letters with zeros
_LAST_LETTER = re.compile(rb"[\xc2-\xf4][\x80-\xbf]*\Z")  # in UTF-8; a file's head may cut it short


def encoding_of(head: bytes) -> str:
    """Return the likeliest encoding of a text that starts with these bytes."""
    from charset_normalizer import from_bytes

    # The library expects prose: its usual threshold refuses coded reports as noise, and it ranks
    # sky symbols in UTF-8 below their misreading in cp1252.
    matches = from_bytes(
        head[:-3] + _LAST_LETTER.sub(b"", head[-3:]),
        cp_isolation=_WIDE if b"\0" in head[:100] else _NARROW,
        threshold=sys.maxsize,
        preemptive_behaviour=False,
    )
    fitting = [match.encoding for match in matches]
    return "utf_8" if "utf_8" in fitting else fitting[0]
