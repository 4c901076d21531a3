"""An IGRA station's zip, inflated as it arrives, and left once it is past the period wanted."""

import re
import struct
import zlib
from collections.abc import Iterator
from pathlib import Path

from emulator.core.calendar import iso_date
from emulator.tools.download.files import Download
from emulator.tools.download.session import Broken, Session, from_first_present, pieces_of
from formats import limits
from formats.arrays import DAY
from formats.modern.soundings import igra

_ZIP_ENTRY = struct.Struct("<4s4xH8xI4xHH")  # mark, method, size, and the lengths of two names
_DEFLATED = 8
_HEADER = re.compile(rb"\n(#.*)")
_HEADER_OR_500_MB = re.compile(rb"\n(#.*|.{9}%s.*)" % igra.LEVEL_500.encode())
_DATE = slice(13, 23)
_KEPT_BYTES_A_DAY = 4 * (72 + 53)  # four soundings, each a header and one level


def discarded_bytes(download: Download) -> int:
    """Return how much of a download's estimated size needs no room on the disk."""
    if not download.only_500_mb or not download.estimated_bytes:
        return 0
    start, end = download.only_500_mb
    days = int((end - start) // DAY) + 3  # with a day's grace at each end
    return download.estimated_bytes - days * _KEPT_BYTES_A_DAY


def receive(download: Download, part: Path, session: Session) -> bool:
    """Keep the period's rows, and return whether the station's record goes on past them."""
    return from_first_present(
        download.urls,
        lambda url: session.with_retries(url, lambda: _receive_from(url, download, part, session)),
    )


def _receive_from(url: str, download: Download, part: Path, session: Session) -> bool:
    assert download.only_500_mb
    # A day's grace at each end, since a balloon of 23Z belongs to the next day's chart.
    start, end = download.only_500_mb
    first, last = (iso_date(time).replace("-", " ").encode() for time in (start - DAY, end + DAY))
    header, latest, in_order = b"", b"", True
    with session.reply(url) as response, part.open("wb") as kept:
        pieces = _inflated(pieces_of(response, limits.DOWNLOAD_BYTES))
        for text in _whole_lines(pieces):
            # Most of a record lies before the period, where its levels need not be searched.
            # The text may begin with levels that belong to the previous header.
            headers = _HEADER.findall(text)
            is_too_early = all(line[_DATE] < first for line in (header, *headers))
            for line in headers if is_too_early else _HEADER_OR_500_MB.findall(text):
                if line.startswith(b"#"):
                    header, in_order = line, in_order and line[_DATE] >= latest
                    latest = max(latest, line[_DATE])
                elif first <= header[_DATE] <= last:
                    count = igra.LEVEL_COUNT
                    kept.write(header[: count.start] + b"   1" + header[count.stop :] + b"\n")
                    kept.write(line + b"\n")
            if in_order and latest > last:
                break
    if not header:
        raise Broken("what the server sent is not sounding data")
    return latest > last


def _inflated(pieces: Iterator[bytes]) -> Iterator[bytes]:
    """Yield the zip's first member as it arrives, without waiting for the directory at its end."""
    unread = b""
    while len(unread) < 2**17 + _ZIP_ENTRY.size and (piece := next(pieces, b"")):
        unread += piece
    mark, method, size, *lengths = _ZIP_ENTRY.unpack_from(unread.ljust(_ZIP_ENTRY.size))
    if mark != b"PK\x03\x04":
        raise Broken("what the server sent is not a zip")
    unread = unread[_ZIP_ENTRY.size + sum(lengths) :]
    if method != _DEFLATED:
        if len(unread := unread + b"".join(pieces)) < size:
            raise Broken("the zip stops short")
        yield unread[:size]
        return
    inflater = zlib.decompressobj(-zlib.MAX_WBITS)
    while not inflater.eof:
        unread = unread or next(pieces, b"")
        try:
            text = inflater.decompress(unread, limits.MEGABYTE)
        except zlib.error:
            raise Broken("the zip is damaged") from None
        if not text and not unread:
            raise Broken("the zip stops short")
        unread = inflater.unconsumed_tail
        yield text


def _whole_lines(pieces: Iterator[bytes]) -> Iterator[bytes]:
    """Yield runs of whole lines, with a line break before each line."""
    rest = b""
    for piece in pieces:
        lines, _, rest = (rest[-limits.LINE_BYTES :] + piece).rpartition(b"\n")
        yield b"\n" + lines
    yield b"\n" + rest
