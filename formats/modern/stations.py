"""Station identifiers, and the columns that every table of stations shares."""

import re
import unicodedata
from collections.abc import Sequence

PLACE_ALIASES: dict[str, Sequence[str]] = {
    "station": ("station_id", "id", "stid", "stn", "wmo", "wmo_id", "call", "station_number"),
    "lat": ("latitude", "lat_deg"),
    "lon": ("longitude", "long", "lng", "lon_deg"),
    "elevation": ("elev", "elevation_m", "elev_m"),
}
# As 71,823 or 71 823.
_IN_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}([\s,.'’])[0-9]{3}(\1[0-9]{3})*")
# With those that break a line or turn its direction, and a file name's undecoded bytes.
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]+")
CDO_PREFIX = "GHCND:"  # before each identifier from NCEI's Climate Data Online
# Each archive's way to write an identifier, and the plain one within it. The first that fits holds.
_SPELLINGS = (
    (re.compile(r"[A-Z]{2}M000(\d{5})"), r"\1"),  # a WMO number, in IGRA and GHCN
    (re.compile(r"(?!99999)(\d{5})0-?99999"), r"\1"),  # and in ISD and GSOD
    (re.compile(r"\d{6}-?(?!99999)(\d{5})"), r"USW000\1"),  # their WBAN number, as GHCN has it
    (re.compile(r"(?:[A-Z]{2}I0000)?(?:K|C(?=[WYZ]))(\w{3})"), r"\1"),  # a North American call
    (re.compile(r"[A-Z]{2}I0000(\w{4})"), r"\1"),  # any other, in GHCN
)


def printable(name: str) -> str:
    """Return a name with blanks for its control characters, and its accents in one form."""
    # macOS may split å into a and a ring.
    return unicodedata.normalize("NFC", _CONTROLS.sub(" ", name)).strip()


def identity(station: str) -> str:
    """Return what an identifier's spellings share: BOS for KBOS, and 72558 for USM00072558."""
    station = station.removeprefix(CDO_PREFIX)
    for spelling, plain in _SPELLINGS:
        if found := spelling.fullmatch(station):
            return found.expand(plain)
    return station


def station_id(typed: str) -> str:
    """Return the identifier in capitals, undoing what a spreadsheet does to a station's number."""
    text = printable(unicodedata.normalize("NFKC", typed))  # full-width letters become plain
    if grouped := _IN_THOUSANDS.fullmatch(text):
        text = text.replace(grouped[1], "")
    if number := re.fullmatch(r"(\d{1,5})(?:[.,]0+)?", text, re.A):
        return number[1].zfill(5)
    return text.upper()
