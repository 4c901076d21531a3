"""A few fields of a GFS run, taken from its large files by byte ranges."""

import functools
import itertools
from pathlib import Path

import numpy as np

from emulator.core.calendar import as_datetime, iso_date
from emulator.runs.day_part import GFS_BEGINS
from emulator.tools.download.files import Download, now
from emulator.tools.download.session import Broken, Session, from_first_present, pieces_of
from formats import limits
from formats.arrays import HOUR, Time, Times
from formats.errors import InputError

_BUCKET = "https://noaa-gfs-bdp-pds.s3.amazonaws.com"
_EVERY_LEAD = (":HGT:500 mb:", ":PRMSL:mean sea level:")
_TERRAIN = ":HGT:surface:"
_MESSAGE_BYTES = 100_000
_VERSION_17_MESSAGE_BYTES = 1_000_000  # it has no grid coarser than a quarter of a degree
_VERSION_17_EXPECTED = np.datetime64("2027-10-01")  # only the estimate of size depends on this
_READY_AFTER = 4 * HOUR


def runs(starts: Times, hours: int) -> list[Download]:
    """Return a download for each run that can be out by now, with leads every six hours."""
    starts = starts[starts + _READY_AFTER <= now()]
    if not starts.size or starts[0] < GFS_BEGINS:
        raise InputError(f"the GFS is kept from {iso_date(GFS_BEGINS)} until about four hours ago")
    leads = tuple(range(0, hours + 6, 6))
    return [_run(start, leads) for start in starts]


def _run(start: Time, leads: tuple[int, ...]) -> Download:
    """Return a run's download. Its addresses are those of lead 0, in versions 16 and 17."""
    time = as_datetime(start)
    folder, prefix = f"{_BUCKET}/gfs.{time:%Y%m%d/%H}", f"gfs.t{time:%H}z"
    message_bytes = _MESSAGE_BYTES if start < _VERSION_17_EXPECTED else _VERSION_17_MESSAGE_BYTES
    return Download(
        f"gfs.{time:%Y-%m-%dT%H}.f{leads[-1]:03}.grib2",
        f"{folder}/atmos/{prefix}.pgrb2.1p00.f000",
        "grid",
        len(_EVERY_LEAD) * len(leads) * message_bytes,
        may_be_absent=True,
        grib_hours=leads,
        fallback_urls=(f"{folder}/products/atmos/grib2/0p25/{prefix}.pres_a.0p25.f000.grib2",),
    )


def receive(download: Download, part: Path, session: Session) -> None:
    """Add to the part file the messages that it lacks, a lead at a time."""
    from_first_present(download.urls, lambda url: _receive_from(url, download, part, session))


def _receive_from(first_url: str, download: Download, part: Path, session: Session) -> None:
    before_lead, _, after_lead = first_url.rpartition("000")
    messages = _whole_messages(part.read_bytes()) if part.exists() else []
    wanted = [(lead, field) for lead in download.grib_hours for field in _EVERY_LEAD]
    if len(download.grib_hours) > 1:  # for SAM
        wanted.insert(len(_EVERY_LEAD), (0, _TERRAIN))
    with part.open("ab") as stream:
        stream.truncate(sum(map(len, messages)))
        for lead, pairs in itertools.groupby(wanted[len(messages) :], key=lambda pair: pair[0]):
            url, fields = f"{before_lead}{lead:03}{after_lead}", [field for _, field in pairs]
            stream.write(session.with_retries(url, functools.partial(_lead, url, fields, session)))


def _lead(url: str, fields: list[str], session: Session) -> bytes:
    index = session.body(f"{url}.idx", limits.MEGABYTE).decode(errors="replace")
    return b"".join(_message(url, span, session) for span in _spans(index, fields))


def _whole_messages(data: bytes) -> list[bytes]:
    """Return the GRIB 2 messages at the start of the data that are as long as they say."""
    messages, start = [], 0
    while data.startswith(b"GRIB", start):
        length = int.from_bytes(data[start + 8 : start + 16], "big")
        message = data[start : start + length]
        if len(message) < length or not message.endswith(b"7777"):
            break
        messages.append(message)
        start += length
    return messages


def _spans(index: str, wanted: list[str]) -> list[str]:
    """Return the fields' byte ranges, from index lines of number:offset:date:field:level:lead."""
    lines = [
        line
        for line in index.splitlines()
        if line.count(":") > 4 and line.split(":")[1].isdecimal()
    ]
    offsets = sorted({int(line.split(":")[1]) for line in lines})
    ends = {start: stop - 1 for start, stop in itertools.pairwise(offsets)}
    spans = []
    for field in wanted:
        if (line := next((line for line in lines if field in line), None)) is None:
            raise Broken(f"its index does not list {field.strip(':')}")
        start = int(line.split(":")[1])
        spans.append(f"{start}-{ends.get(start, '')}")
    return spans


def _message(url: str, span: str, session: Session) -> bytes:
    with session.reply(url, {"Range": f"bytes={span}"}) as response:
        if response.status != 206:
            raise Broken("the server will not send a part of the file")
        message = b"".join(pieces_of(response, limits.DOWNLOAD_BYTES))
    if _whole_messages(message) != [message]:
        raise Broken(f"bytes {span} are not one whole GRIB message")
    return message
