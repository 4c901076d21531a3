"""Getting one file: resumably, and only if it proves to be data."""

import json
import re
from pathlib import Path
from typing import Any

from emulator.core.archive import survey_file
from emulator.core.progress import track
from emulator.download import gfs, igra_stream
from emulator.download.files import Download
from emulator.download.session import Absent, Broken, Session, pieces_of
from formats import limits
from formats.errors import InputError, gathering
from formats.files import File, digest
from formats.modern.hints import NO_HINTS
from formats.modern.layouts import layout_of
from formats.modern.station_lists import is_station_list
from formats.modern.text import Start
from formats.paths import expand

_SMALL_BYTES = 2**16  # a larger reply is not an empty one


def size_of(download: Download, session: Session) -> int | None:
    """Return the download's size in bytes, or None if the server will not say."""
    if download.estimated_bytes is not None or "?" in download.url:
        return download.estimated_bytes
    try:
        with session.reply(download.url, method="HEAD") as response:
            return int(response.headers["Content-Length"])
    except (Broken, KeyError, ValueError):
        return None
    except InputError as error:
        if "cannot be reached" in str(error):
            raise
        return None


def transfer(download: Download, folder: Path, session: Session) -> None:
    """Download one file. Until it is whole it lies under a hidden name, which readers skip."""
    part, note = (folder / f".{download.name}.{ending}" for ending in ("part", "resume"))
    try:
        if download.grib_hours:
            gfs.receive(download, part, session)
        elif download.only_500_mb:
            session.with_retries(download.url, lambda: igra_stream.receive(download, part, session))
        else:
            session.with_retries(download.url, lambda: _receive(download, part, note, session))
    except BaseException:
        if not note.exists():  # there is nothing to go on from
            part.unlink(missing_ok=True)
        raise
    try:
        _keep(download, part, folder)
    finally:
        part.unlink(missing_ok=True)
        note.unlink(missing_ok=True)


def _keep(download: Download, part: Path, folder: Path) -> None:
    if download.only_500_mb and not part.stat().st_size:
        if not download.is_unfinished:
            download.empty_mark(folder).touch()
        return
    if download.sha256 is not None:
        if digest(part) != download.sha256:
            raise InputError(
                f"{download.url}: what the server sent has the wrong hash, and is not kept"
            )
    elif not download.grib_hours:
        _require_data(download, part)
    if download.is_unfinished:
        part.replace(download.partial_path(folder))
    else:
        part.replace(download.whole_path(folder))
        download.partial_path(folder).unlink(missing_ok=True)


def _receive(download: Download, part: Path, note: Path, session: Session) -> None:
    earlier = _resume_note(download, part, note)
    held = part.stat().st_size if earlier else 0
    headers = {"Range": f"bytes={held}-"} if held else {}
    if held and earlier["validator"]:
        headers["If-Range"] = earlier["validator"]
    note.unlink(missing_ok=True)  # so that a refusal to resume is not met a second time
    with session.reply(download.url, headers) as response:
        total, told = earlier.get("total"), response.headers
        if response.status != 206:
            length = told.get("Content-Length", "")
            held, total = 0, int(length) if length.isdecimal() else None
        elif not re.fullmatch(rf"bytes {held}-\d+/{total}", told.get("Content-Range", "")):
            raise Broken("the file changed while it was being fetched")
        if total and total <= limits.DOWNLOAD_BYTES and "Content-Encoding" not in told:
            validator = told.get("ETag") or told.get("Last-Modified")
            note.write_text(
                json.dumps({"url": download.url, "total": total, "validator": validator})
            )
        with part.open("ab" if held else "wb") as stream:
            pieces = pieces_of(response, limits.DOWNLOAD_BYTES - held)
            stream.writelines(track(pieces, download.name))


def _resume_note(download: Download, part: Path, note: Path) -> dict[str, Any]:
    """Return the note left by an unfinished download of the same address, or an empty one."""
    try:
        known: dict[str, Any] = json.loads(note.read_bytes())
        is_same = known["url"] == download.url and part.stat().st_size < known["total"]
    except (OSError, ValueError, KeyError, TypeError):
        return {}
    return known if is_same else {}


def _require_data(download: Download, part: Path) -> None:
    """Refuse an error page or a bare heading, which a server may send with a status of success."""
    try:
        count = _count(expand(part)[0], download.kind)
    except InputError:
        count = None
    address = download.url.split("?")[0]
    if count is None:
        raise InputError(
            f"{address}: what the server sent is not {download.kind} data, and is not kept"
        )
    if not count:
        raise Absent(f"{address}: has no reports for {download.name}, so nothing is kept")


def _count(file: File, kind: str) -> int | None:
    """Return None if the file is not of this kind, 0 if it is empty, and otherwise more."""
    if kind == "grid":
        return 1 if (found := survey_file(file)) and found.sources else None
    if kind == "stations":
        return 1 if is_station_list(Start.of(file)) else None
    layout, text = layout_of(Start.of(file)), file.read()
    if (
        not layout
        or layout.record.kind != kind
        or re.search(rb"(?im)^(error|<html|<!doctype)", text[-4096:])
    ):
        return None
    with gathering():
        return 1 if len(text) > _SMALL_BYTES else len(layout.read(file, NO_HINTS))
