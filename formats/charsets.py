"""Finding the encoding in which a text was saved."""

import codecs
import re
import sys

_NARROW = ["utf_8", "cp1252"]
_WIDE = ["utf_16", "utf_16_le", "utf_16_be", "utf_32"]
_LAST_LETTER = re.compile(rb"[\xc2-\xf4][\x80-\xbf]*\Z")  # in UTF-8; a file's head may cut it short


def is_wide(head: bytes) -> bool:
    """Return whether the text pads its letters with zeros, as UTF-16 and UTF-32 do."""
    start = head[:400]
    is_marked = start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return is_marked or start.strip(b"\0").count(0) > len(start) / 5  # blank tape is no padding


def encoding_of(head: bytes) -> str:
    """Return the likeliest encoding of a text that starts with these bytes."""
    if is_wide(head):
        fitting = _fitting(head[: len(head) // 2 * 2], _WIDE)
        return fitting[0] if fitting else "cp1252"
    if head.isascii() or head.startswith(codecs.BOM_UTF8):
        return "utf_8"
    # The library ranks sky symbols in UTF-8 below their misreading, so UTF-8 need only fit.
    fitting = _fitting(head[:-3] + _LAST_LETTER.sub(b"", head[-3:]), _NARROW)
    return "utf_8" if "utf_8" in fitting else "cp1252"


def _fitting(data: bytes, candidates: list[str]) -> list[str]:
    from charset_normalizer import from_bytes

    # The library expects prose: its usual threshold refuses coded reports as noise.
    matches = from_bytes(
        data, cp_isolation=candidates, threshold=sys.maxsize, preemptive_behaviour=False
    )
    return [match.encoding for match in matches]
