"""Proof that a reply is data, and all of it. A server may call half a reply a success."""

import re
from pathlib import Path

import numpy as np

from emulator.core.archive import survey_file
from emulator.tools.download.files import Download, now
from emulator.tools.download.session import Absent, Broken, Session
from formats import limits
from formats.arrays import HOUR
from formats.errors import InputError, gathering
from formats.files import File, digest
from formats.identify import identify
from formats.modern.hints import NO_HINTS
from formats.modern.station_lists import read_station_list
from formats.paths import expand

_SMALL_BYTES = 2**16  # a larger reply is not an empty one
_ROW_TIME = re.compile(r",(\d{4}-\d\d-\d\d.\d\d:\d\d)")


def require_whole(download: Download, part: Path, session: Session) -> None:
    """Raise Broken if the file is worth asking for again, and Absent if there are no reports."""
    if download.sha256 is not None:
        if digest(part) != download.sha256:
            raise Broken("what the server sent has the wrong hash")
        return
    _require_data(download, part)
    if download.name.endswith((".csv", ".dly", ".txt")):  # nothing in these marks their end
        text = part.read_bytes()
        if not text.endswith(b"\n"):
            raise Broken("the reply ends in the middle of a line")
        if download.kind == "surface":
            _require_last_reports(download, text.decode(errors="replace"), session)
        elif len(text) < _length_on_second_asking(download.url, session):
            raise Broken("the reply is shorter than the server's file")


def _require_data(download: Download, part: Path) -> None:
    try:
        with gathering():
            count = _count(expand(part)[0], download)
    except InputError:
        count = None
    if count is None:
        raise Broken(f"what the server sent is not {download.kind} data, or not all of it")
    if not count:
        raise no_reports(download)


def no_reports(download: Download) -> Absent:
    yet = " yet" if download.is_provisional else ""
    address = download.url.split("?")[0]
    return Absent(f"has no reports for {download.name}{yet}, so nothing is kept", file=address)


def _count(file: File, download: Download) -> int | None:
    """Return None if the file is not what was asked for, 0 if it is empty, and otherwise more."""
    if download.kind == "grid":
        if not (found := survey_file(file)) or not found.sources:
            return None
        times = np.concatenate([source.contents.times for source in found.sources])
        return 1 if np.isin(np.array(download.chart_times, "M8[m]"), times).all() else None
    identity, text = identify(file), file.read()
    if re.search(rb"(?im)^(error|<html|<!doctype)", text[-4096:]):
        return None
    if identity.kind != download.kind:
        return None
    if len(text) > _SMALL_BYTES and not download.name.endswith(".json"):
        return 1
    return len(identity.layout.read(file, NO_HINTS) if identity.layout else read_station_list(file))


def _length_on_second_asking(url: str, session: Session) -> int:
    return session.with_retries(
        url, lambda: session.length(url) or len(session.body(url, limits.DOWNLOAD_BYTES))
    )


def _require_last_reports(download: Download, text: str, session: Session) -> None:
    """Ask again from the last time that came, since a record may also rightly end early."""
    last = max(_ROW_TIME.findall(text), default=None)
    if last is None or (download.ends is not None and now() < download.ends + HOUR):
        return  # reports are still coming in, and the file is provisional

    def last_rows(reply: str) -> set[str]:
        rows = reply.splitlines()
        return {row for row in rows if (time := _ROW_TIME.search(row)) and time[1] >= last}

    url = re.sub(r"sts=[^&]*", f"sts={last[:10]}T{last[11:]}:00Z", download.url)
    rest = session.with_retries(url, lambda: session.body(url, limits.DOWNLOAD_BYTES))
    if last_rows(rest.decode(errors="replace")) != last_rows(text):
        raise Broken(f"the reply stops at {last}, before the last of its reports")
