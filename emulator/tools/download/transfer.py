"""Getting one file: resumably, and under its own name only once it is whole and final."""

import json
import re
from pathlib import Path
from typing import Any

from emulator.core.progress import track
from emulator.tools.download import gfs, igra_stream
from emulator.tools.download.files import Download
from emulator.tools.download.session import Absent, Broken, Session, WrongRange, pieces_of
from emulator.tools.download.whole import no_reports, require_whole
from formats import limits
from formats.files import File
from formats.identify import identify
from formats.writing import OutputKind

# The one download that is fetched again over a whole file.
_STATION_LIST = OutputKind("a station list", lambda path: identify(File(path)).kind == "stations")
_MESONET_STAMPS = "generated_at", "generation_time"
_SUBSET_STAMP = re.compile(rb"(?<=Translation Date = )[\d:.TZ-]+")
_NETCDF_HEADER_BYTES = 2**14


def transfer(download: Download, folder: Path, session: Session) -> None:
    """Download one file. Until it is whole it lies under a hidden name, which readers skip."""
    if download.kind == "stations":
        _STATION_LIST.check(download.whole_path(folder))
    part, note = (folder / f".{download.name}.{ending}" for ending in ("part", "resume"))
    is_final = not download.is_provisional

    def receive_whole() -> None:
        try:
            _receive(download, part, note, session)
        except (WrongRange, Absent):
            note.unlink(missing_ok=True)  # so that the next try starts afresh
            raise
        note.unlink(missing_ok=True)
        require_whole(download, part, session)

    try:
        if download.grib_hours:
            gfs.receive(download, part, session)
        elif download.only_500_mb:
            is_final |= igra_stream.receive(download, part, session)
        else:
            session.with_retries(download.url, receive_whole)
            _drop_time_of_reply(download, part)
        _keep(download, part, folder, is_final)
    finally:
        can_go_on = part.exists() and part.stat().st_size and (download.grib_hours or note.exists())
        if not can_go_on:
            part.unlink(missing_ok=True)
            note.unlink(missing_ok=True)


def _drop_time_of_reply(download: Download, part: Path) -> None:
    """Make the same data the same bytes, since a replay goes by its inputs' hashes."""
    if download.name.endswith(".json") and download.sha256 is None:
        reply = json.loads(part.read_bytes())
        data = {key: value for key, value in reply.items() if key not in _MESONET_STAMPS}
        part.write_bytes(json.dumps(data).encode())
    elif "/thredds/ncss/" in download.url:
        with part.open("r+b") as stream:  # blanked in place, so that no offset moves
            if stamp := _SUBSET_STAMP.search(stream.read(_NETCDF_HEADER_BYTES)):
                stream.seek(stamp.start())
                stream.write(b" " * len(stamp[0]))


def _keep(download: Download, part: Path, folder: Path, is_final: bool) -> None:
    if not part.stat().st_size:  # an IGRA station that was silent in the period
        if not is_final:
            raise no_reports(download)
        download.empty_mark(folder).touch()
    elif is_final:
        part.replace(download.whole_path(folder))
        download.partial_path(folder).unlink(missing_ok=True)
    else:
        part.replace(download.partial_path(folder))


def _receive(download: Download, part: Path, note: Path, session: Session) -> None:
    earlier = _resume_note(download, part, note)
    offset = part.stat().st_size if earlier else 0
    headers = {"Range": f"bytes={offset}-"} if offset else {}
    if offset and earlier["validator"]:
        headers["If-Range"] = earlier["validator"]
    with session.reply(download.url, headers) as response:
        total, reply_headers = earlier.get("total"), response.headers
        validator = reply_headers.get("ETag") or reply_headers.get("Last-Modified")
        if response.status != 206:
            length = (
                ""
                if "Content-Encoding" in reply_headers
                else reply_headers.get("Content-Length", "")
            )
            offset, total = 0, int(length) if length.isdecimal() else None
            note.unlink(missing_ok=True)
        elif (
            not reply_headers["Content-Range"].endswith(f"/{total}")
            or validator != earlier["validator"]
        ):
            raise WrongRange("the file changed while it was being fetched")
        with part.open("ab" if offset else "wb") as stream:
            if total and total <= limits.DOWNLOAD_BYTES:
                note.write_text(
                    json.dumps({"url": download.url, "total": total, "validator": validator})
                )
            pieces = pieces_of(response, limits.DOWNLOAD_BYTES - offset)
            stream.writelines(track(pieces, download.name))
    if total is not None and (size := part.stat().st_size) != total:
        # The rest can be asked for only if these bytes are just what the reply said they were.
        is_as_announced = reply_headers.get("Content-Range") == f"bytes {offset}-{size - 1}/{total}"
        raise (Broken if is_as_announced else WrongRange)(f"{size} bytes came, of {total}")


def _resume_note(download: Download, part: Path, note: Path) -> dict[str, Any]:
    """Return the note left by an unfinished download of the same address, or an empty one."""
    try:
        known: dict[str, Any] = json.loads(note.read_bytes())
        is_same = known["url"] == download.url and part.stat().st_size < known["total"]
    except (OSError, ValueError, KeyError, TypeError):
        return {}
    return known if is_same else {}
