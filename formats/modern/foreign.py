"""Files that oldcast knows and does not read, each with a way forward."""

import re

from formats.modern.soundings import igra
from formats.modern.text import Start

_GRADS = re.compile(r"dset\s", re.I)
_WYOMING_COLUMNS = re.compile(r"\s*PRES +HGHT ")
_SYNOP = re.compile(r"(?:.*[\s,])?(?:AAXX \d{4}[\d/]|BBXX)\b")
_ECAD = re.compile(r".*\bDATE\W+(?!TX|TN|RR)([A-Z]{2})\W+Q_\1\b", re.I)


def _is_bufr(start: Start) -> bool:
    place = start.head.find(b"BUFR", 0, 256)  # a transmission heading may come first
    return place >= 0 and start.head[place + 7 : place + 8] in (b"\x02", b"\x03", b"\x04")


def refusal(start: Start) -> str | None:
    """Return why the file is not read and what to do, or None if it is of no kind listed here."""
    if _is_bufr(start):
        return "is BUFR, which is not read; make a table of it, as with pdbufr, and give that"
    if start.head.startswith(b"PAR1"):
        return "is Parquet, which is not read; save it as CSV, or load it with pandas in Python"
    if start.head.startswith(b"\xd0\xcf\x11\xe0"):
        return "is a spreadsheet or document; save it as CSV"
    if start.head.startswith(b"\x0e\x03\x13\x01"):
        return "is HDF4, which is not read; ask for netCDF, or convert it with ncks"
    if igra.is_derived(start):
        return "is IGRA's derived parameters; the station's -data.txt file is the one needed"
    if start.has_line(_WYOMING_COLUMNS, within=20):
        return (
            "is a Wyoming sounding with no title to give its station and time; put one above it, "
            "as '72558 Observations at 12Z 19 Aug 1991'"
        )
    if start.has_line(_GRADS):
        return "is a GrADS descriptor; convert it with: cdo -f nc import_binary FILE.ctl FILE.nc"
    if start.has_line(_SYNOP, within=20):
        return "is SYNOP code, which is not read; ISD and GHCN-Hourly hold the same reports decoded"
    if start.has_line(_ECAD, within=50):
        return "is an ECA&D series that no program uses; give the station's TX and TN, and its RR"
    return None
